package org.ballast.dashboard.api;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Coverage;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.Settlement;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.Gate;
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

    /** A page that reads records for its whole window has a limit of its own. */
    static void requireShort(Query query) {
        query.number("hours", 1, 7 * 24);
    }

    /** The {@code hours} up to {@code to}, by default the last day, cut to the frames that there are. */
    static Window of(List<Frame> frames, Query query) {
        return within(
                frames.stream()
                        .map(frame -> startOf(frame.gate()))
                        .min(Comparator.naturalOrder())
                        .orElse(Instant.EPOCH),
                frames.stream()
                        .map(frame -> frame.gate().end())
                        .max(Comparator.naturalOrder())
                        .orElse(Instant.EPOCH),
                query);
    }

    /** A direct activation may start within a step, and a window must hold that step whole. */
    private static Instant startOf(Gate gate) {
        return gate.kind() == Gate.Kind.DIRECT ? gate.start().truncatedTo(ChronoUnit.HOURS) : gate.start();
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

    /** A window without the steps whose settlement is no longer kept. */
    static Window ofAccounts(History history, Query query) {
        Window whole = of(history.frames().all(), query);
        Instant kept =
                Collections.max(List.of(whole.earliest, history.accounts().keptFrom()));
        return within(Collections.min(List.of(kept, whole.latest)), whole.latest, query);
    }

    /** How long after the end of its frame a decision can still move a unit. */
    static Duration reach(Settings settings) {
        return settings.mechanism().lookAhead().plus(settings.mechanism().tail());
    }

    @Nullable
    Settlement settlement(History history) {
        Settings settings = history.settings();
        return settings == null ? null : history.accounts().settlement(settings.grid(), from, to);
    }

    /** Empty until the namespace has settings. */
    Optional<Coverage> coverage(History history, List<Frame> frames) {
        Settings settings = history.settings();
        if (settings == null) {
            return Optional.empty();
        }
        var coverage = new Coverage(settings, from, to);
        for (Cut cut : history.cuts().on(from, to)) {
            coverage.add(cut);
            history.fleet().find(cut.subject()).ifPresent(unit -> coverage.place(unit.name(), unit.zone()));
        }
        Instant reach = from.minus(reach(settings));
        frames.stream()
                .filter(frame -> frame.gate().end().isAfter(reach)
                        && frame.gate().start().isBefore(to))
                .forEach(coverage::add);
        return Optional.of(coverage);
    }
}
