package org.ballast.dashboard.api;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Breakdown;
import org.ballast.dashboard.summary.Coverage;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.FrameSummary;
import org.ballast.dashboard.summary.Overview;
import org.ballast.dashboard.summary.Settlement;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.jspecify.annotations.Nullable;

/**
 * Two namespaces over the period that both have decided in full.
 *
 * @param base what is compared against: the source of a replay
 * @param compared how many frames of the window either has decided
 * @param first the first of them that differs
 * @param cutShort whether steps are left out at the end, because one side has not closed all their gates
 */
record Comparison(
        Window window,
        Side base,
        Side other,
        List<Setting> settings,
        int compared,
        @Nullable Difference first,
        Table.Page<Difference> differences,
        boolean cutShort) {

    static final Table<Difference> DIFFERENCES = new Table<Difference>()
            .text("id", difference -> difference.gate().id())
            .column("start", difference -> difference.gate().start())
            .column("cost", Difference::costChange);

    /** One of the two. */
    record Side(
            String namespace,
            @Nullable Overview overview,
            @Nullable Breakdown breakdown,
            @Nullable Settlement settlement) {
        static Side of(History history, List<Frame> frames, Window window) {
            Optional<Coverage> coverage = window.coverage(history, frames);
            return new Side(
                    history.cluster().namespace(),
                    coverage.map(Coverage::finish).orElse(null),
                    coverage.map(Coverage::breakdown).orElse(null),
                    window.settlement(history));
        }
    }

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
        Instant earliest = Collections.max(List.of(one.earliest(), two.earliest()));
        Instant shared = Collections.min(List.of(one.latest(), two.latest()));
        Instant latest = beforeOpenAuctions(
                Collections.min(List.of(shared, firstUndecided(base, baseFrames), firstUndecided(other, otherFrames))),
                Stream.concat(baseFrames.stream(), otherFrames.stream())
                        .map(Frame::gate)
                        .toList());
        Window window = Window.within(earliest, Collections.max(List.of(earliest, latest)), query);

        Map<String, Frame> before = byId(baseFrames);
        Map<String, Frame> after = byId(otherFrames);
        List<String> compared = Stream.concat(baseFrames.stream(), otherFrames.stream())
                .filter(frame -> window.holds(frame.gate().start()))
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
                Side.of(base, baseFrames, window),
                Side.of(other, otherFrames, window),
                settings(Api.settings(base).recorded(), Api.settings(other).recorded()),
                compared.size(),
                differences.isEmpty() ? null : differences.get(0),
                DIFFERENCES.page(differences, query),
                latest.isBefore(shared));
    }

    private static Map<String, Frame> byId(List<Frame> frames) {
        return frames.stream().collect(Collectors.toMap(frame -> frame.gate().frameId(), frame -> frame));
    }

    private static List<Frame> decided(History history) {
        return history.frames().all().stream()
                .filter(frame -> frame.decision() != null)
                .toList();
    }

    /** The first step that a gate still to close will decide for. A need that one side leaves to such a gate would look like a saving. */
    private static Instant firstUndecided(History history, List<Frame> decided) {
        if (decided.isEmpty()) {
            return Instant.EPOCH;
        }
        return history.gatesAfter(decided.get(decided.size() - 1).gate()).stream()
                .filter(Gate::isDecision)
                .map(Gate::start)
                .min(Comparator.naturalOrder())
                .orElse(Instant.MAX);
    }

    /** An auction's cost is counted whole, so the period must not end inside one. */
    private static Instant beforeOpenAuctions(Instant end, List<Gate> gates) {
        return gates.stream()
                .filter(gate -> gate.process() != BalancingProcess.BM
                        && gate.start().isBefore(end)
                        && gate.end().isAfter(end))
                .map(Gate::start)
                .min(Comparator.naturalOrder())
                .map(earlier -> beforeOpenAuctions(earlier, gates))
                .orElse(end);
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
