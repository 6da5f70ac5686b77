package org.ballast.dashboard.api;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.FrameSummary;
import org.ballast.dashboard.summary.Overview;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Two namespaces over the period that they share.
 *
 * @param base what is compared against: the source of a replay
 * @param compared how many frames of the window either has decided, up to the time that both have reached
 * @param first the first of them that differs
 */
record Comparison(
        Window window,
        Side base,
        Side other,
        List<Setting> settings,
        int compared,
        @Nullable Difference first,
        Table.Page<Difference> differences) {

    private static final Table<Difference> DIFFERENCES = new Table<Difference>()
            .text("id", difference -> difference.gate().id())
            .column("start", difference -> difference.gate().start())
            .column("cost", Difference::costChange);

    /** One of the two. */
    record Side(String namespace, @Nullable Overview overview) {}

    /** A setting that differs; null where it is left at its default. */
    record Setting(
            String key,
            @Nullable List<String> base,
            @Nullable List<String> other) {}

    /** A frame that was decided otherwise. One side is null if its settings have no such frame. */
    record Difference(
            FrameSummary gate,
            @Nullable FrameSummary base,
            @Nullable FrameSummary other,
            double costChange) {
        static Difference of(@Nullable Frame base, @Nullable Frame other) {
            FrameSummary before = base == null ? null : base.summary();
            FrameSummary after = other == null ? null : other.summary();
            return new Difference(
                    before == null ? requireNonNull(after) : before,
                    before,
                    after,
                    Amounts.money((after == null ? 0 : after.cost()) - (before == null ? 0 : before.cost())));
        }
    }

    static Comparison of(History base, History other, Query query) {
        List<Frame> baseFrames = decided(base);
        List<Frame> otherFrames = decided(other);
        Window one = Window.of(baseFrames, query);
        Window two = Window.of(otherFrames, query);
        // A source that is still running, or that ran for longer, is taken only as far as the other has come.
        Instant reached = Collections.min(List.of(reached(base), reached(other)));
        Predicate<Frame> shared = frame -> !frame.gate().time().isAfter(reached);
        Instant earliest = Collections.max(List.of(one.earliest(), two.earliest()));
        Instant latest = Collections.min(List.of(one.latest(), two.latest()));
        Window window = Window.within(earliest, Collections.max(List.of(earliest, latest)), query);

        Map<String, Frame> before = byId(baseFrames);
        Map<String, Frame> after = byId(otherFrames);
        List<String> compared = Stream.concat(baseFrames.stream(), otherFrames.stream())
                .filter(frame -> shared.test(frame) && window.holds(frame.gate().start()))
                .map(Frame::gate)
                .sorted()
                .map(Gate::frameId)
                .distinct()
                .toList();
        var differences = new ArrayList<Difference>();
        for (String id : compared) {
            Frame was = before.get(id);
            Frame is = after.get(id);
            if (was == null || is == null || !was.decidedLike(is)) {
                differences.add(Difference.of(was, is));
            }
        }
        return new Comparison(
                window,
                new Side(
                        base.cluster().namespace(),
                        window.overview(base, baseFrames.stream().filter(shared).toList())),
                new Side(
                        other.cluster().namespace(),
                        window.overview(
                                other, otherFrames.stream().filter(shared).toList())),
                settings(Api.settings(base).given(), Api.settings(other).given()),
                compared.size(),
                differences.isEmpty() ? null : differences.get(0),
                DIFFERENCES.page(differences, query));
    }

    private static Map<String, Frame> byId(List<Frame> frames) {
        return frames.stream().collect(Collectors.toMap(frame -> frame.gate().frameId(), frame -> frame));
    }

    private static List<Frame> decided(History history) {
        return history.frames().all().stream()
                .filter(frame -> frame.decision() != null)
                .toList();
    }

    /** The time up to which its gates are known: without end, if it finished the period of its settings. */
    private static Instant reached(History history) {
        Gate last = history.lastGate();
        if (last == null) {
            return Instant.EPOCH;
        }
        Settings settings = Api.settings(history);
        return settings.to() != null
                        && new Timetable(settings, history.origin()).after(last).isEmpty()
                ? Instant.MAX
                : last.time();
    }

    private static List<Setting> settings(Map<String, List<String>> base, Map<String, List<String>> other) {
        return Stream.concat(base.keySet().stream(), other.keySet().stream())
                .distinct()
                .sorted()
                .filter(key -> !Objects.equals(base.get(key), other.get(key)))
                .map(key -> new Setting(key, base.get(key), other.get(key)))
                .toList();
    }
}
