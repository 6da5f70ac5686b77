package org.ballast.dashboard.api;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Coverage;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.Overview;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The period that a page shows.
 *
 * @param earliest the start of the first frame that is kept
 * @param latest the end of the last
 */
record Window(Instant from, Instant to, int hours, Instant earliest, Instant latest) {
    private static final int HOURS = 24;
    private static final int MOST_HOURS = 24 * 366;

    /** The {@code hours} up to {@code to}, by default the last day, cut to the frames that there are. */
    static Window of(List<Frame> frames, Query query) {
        return within(
                frames.stream()
                        .map(frame -> frame.gate().start())
                        .min(Comparator.naturalOrder())
                        .orElse(Instant.EPOCH),
                frames.stream()
                        .map(frame -> frame.gate().end())
                        .max(Comparator.naturalOrder())
                        .orElse(Instant.EPOCH),
                query);
    }

    static Window within(Instant earliest, Instant latest, Query query) {
        return ending(query.time("to").orElse(latest), query.number("hours", HOURS, MOST_HOURS), earliest, latest);
    }

    /** A window of the same length with a time in its middle. */
    Window around(Instant time) {
        return ending(
                time.truncatedTo(ChronoUnit.HOURS).plus(Duration.ofHours(hours / 2 + 1)), hours, earliest, latest);
    }

    private static Window ending(Instant asked, int hours, Instant earliest, Instant latest) {
        Duration length = Duration.ofHours(hours);
        Instant to = Collections.min(List.of(latest, Collections.max(List.of(asked, earliest.plus(length)))));
        return new Window(Collections.max(List.of(earliest, to.minus(length))), to, hours, earliest, latest);
    }

    /** A window that ends with the last frame goes on to a later time; any other stays as it is. */
    Window reaching(Instant later) {
        return to.equals(latest) && later.isAfter(latest) ? new Window(from, later, hours, earliest, later) : this;
    }

    boolean holds(Instant start) {
        return !start.isBefore(from) && start.isBefore(to);
    }

    /** Null until the namespace has settings. */
    @Nullable
    Overview overview(History history, List<Frame> frames) {
        Settings settings = history.settings();
        if (settings == null) {
            return null;
        }
        var coverage = new Coverage(settings, from, to);
        Instant reach = from.minus(settings.mechanism().tail());
        frames.stream()
                .filter(frame -> frame.gate().end().isAfter(reach)
                        && frame.gate().start().isBefore(to))
                .forEach(coverage::add);
        return coverage.finish();
    }
}
