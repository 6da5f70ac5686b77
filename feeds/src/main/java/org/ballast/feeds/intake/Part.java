package org.ballast.feeds.intake;

import org.jspecify.annotations.Nullable;

/**
 * One part of a series that several sources make up together.
 *
 * @param source names the part; values of one source replace each other
 * @param term if not empty, the sum is known only where some part of this term has a value
 * @param covers if not null, the part is the total of all sources whose names start like this, and replaces them
 *     unless one of them has a higher rank
 */
public record Part(String source, String term, @Nullable String covers) {
    /** A zone's net position is the total of all its exchanges. */
    public static final Part NET_POSITION = new Part("net position", "", "");

    private static final String CAPACITY = "capacity ";

    public static Part of(String source) {
        return new Part(source, "", null);
    }

    /** A fuel's or a generator's share in a unit's forecast. The sign tells production from consumption. */
    public static Part forecast(String fuel, String generator, int sign) {
        // Every code of a fuel starts with B.
        boolean allFuels = fuel.isEmpty() && generator.isEmpty() && sign > 0;
        return new Part(fuel + " " + generator + " " + sign, (fuel + " " + generator).strip(), allFuels ? "B" : null);
    }

    /** A limit on a border's flow. The other parts of that series are schedules, which use it up. */
    public static Part capacity(String kind) {
        return of(CAPACITY + kind);
    }

    boolean isCapacity() {
        return source.startsWith(CAPACITY);
    }
}
