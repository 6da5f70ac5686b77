package org.ballast.dashboard.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.FrameSummary;
import org.ballast.dashboard.summary.Outages;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.Margin;
import org.ballast.model.gate.Gate;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The operator's next six hours: from now, or as they stood at an earlier run of the mechanism.
 *
 * @param run the run whose margins are shown; null if none has published any
 * @param early L2: what has been ordered ahead of its need, by unit and run
 * @param instructions the activations that still stand, whole or in part, and those that were refused
 */
record AheadView(
        Instant from,
        Instant to,
        double stepMinutes,
        @Nullable FrameSummary run,
        @Nullable String previous,
        @Nullable String next,
        List<AreaMargins> areas,
        List<Warning> warnings,
        Table.Page<Early> early,
        Table.Page<Outages.Outage> outages,
        Table.Page<Cut> cuts,
        Table.Page<Instruction> instructions) {
    private static final Duration SPAN = Duration.ofHours(6);
    private static final int MOST_CAUSES = 3;
    static final Table<Early> EARLY = new Table<Early>(8)
            .facet("unit", Early::unit)
            .column("start", Early::start)
            .column("mw", Early::mw);

    record AreaMargins(String name, List<Margin> steps) {}

    /** A warning, with the largest outages of its area at that time. */
    record Warning(@JsonUnwrapped MarginWarning warning, List<Outages.Outage> outages) {}

    /** One unit's moves at one run, with the largest of them. */
    record Early(String unit, String zone, String gate, Instant start, Instant end, double mw, String reason) {
        Early and(Early other) {
            return new Early(
                    unit,
                    zone,
                    gate,
                    Collections.min(List.of(start, other.start)),
                    Collections.max(List.of(end, other.end)),
                    Math.abs(other.mw) > Math.abs(mw) ? other.mw : mw,
                    reason);
        }
    }

    static AheadView of(History history, RecordLookup lookup, Query query) {
        Settings settings = Api.settings(history);
        List<Frame> runs = history.frames().all().stream()
                .filter(frame -> RecordLookup.hasMargins(history, frame))
                .toList();
        Optional<Frame> named =
                query.text("gate").map(id -> RecordLookup.entry(history, id).frame());
        Optional<Frame> run = named.or(() -> runs.stream().reduce((earlier, later) -> later));
        Gate last = history.lastGate();
        Instant now = run.filter(each -> named.isPresent() || last == null || last.kind() == Gate.Kind.END)
                .map(frame -> frame.gate().time())
                .orElse(last == null ? history.origin() : last.time());
        Instant from = settings.grid().start(settings.grid().floor(now));
        Instant to = settings.grid().start(settings.grid().ceil(now.plus(SPAN)));
        Predicate<Instant> known = time -> named.isEmpty() || !time.isAfter(now);

        List<Cut> cuts = history.cuts().on(from, to).stream()
                .filter(cut -> known.test(cut.time()))
                .toList();
        Set<String> decided = history.frames().all().stream()
                .map(Frame::gate)
                .filter(gate -> known.test(gate.time()))
                .map(Gate::frameId)
                .collect(Collectors.toSet());
        List<Instruction> standing = Instruction.current(Instruction.of(
                        lookup.activations(history, from, to, null), cuts, history.answers(), query.sight()))
                .stream()
                .filter(each -> decided.contains(each.gate()))
                .toList();
        List<Outages.Outage> outages = history.outages().during(from, to);
        List<AreaMargins> areas =
                run
                        .map(frame -> lookup.margins(history, frame))
                        .orElse(Collections.emptySortedMap())
                        .entrySet()
                        .stream()
                        .map(area -> new AreaMargins(area.getKey(), area.getValue()))
                        .toList();
        int place = run.map(runs::indexOf).orElse(-1);
        return new AheadView(
                from,
                to,
                settings.grid().minutes(),
                run.map(Frame::summary).orElse(null),
                place > 0 ? runs.get(place - 1).gate().frameId() : null,
                place >= 0 && place + 1 < runs.size()
                        ? runs.get(place + 1).gate().frameId()
                        : null,
                areas,
                areas.stream()
                        .flatMap(area -> MarginWarning.of(area.name(), area.steps(), settings.grid()).stream())
                        .filter(warning -> warning.end().isAfter(now))
                        .sorted(Comparator.comparing(MarginWarning::start))
                        .map(warning -> new Warning(warning, causes(warning, outages, settings)))
                        .toList(),
                EARLY.page(early(standing), query.table("early")),
                Shocks.outages(outages, query),
                Shocks.cuts(cuts, query),
                Instruction.TABLE.page(standing, query));
    }

    private static List<Outages.Outage> causes(MarginWarning warning, List<Outages.Outage> outages, Settings settings) {
        return outages.stream()
                .filter(outage -> warning.needMw() > 0
                        && outage.overlaps(warning.start(), warning.end())
                        && settings.areaOfZone(outage.zone())
                                .filter(area -> area.name().equals(warning.area()))
                                .isPresent())
                .limit(MOST_CAUSES)
                .toList();
    }

    private static List<Early> early(List<Instruction> standing) {
        var joined = new LinkedHashMap<List<String>, Early>();
        for (Instruction each : standing) {
            Activation move = each.activation();
            if (move.purpose() == Activation.Purpose.LOOK_AHEAD && each.standingMw() != 0) {
                joined.merge(
                        List.of(move.unit(), each.gate()),
                        new Early(
                                move.unit(),
                                move.zone(),
                                each.gate(),
                                move.start(),
                                move.end(),
                                each.standingMw(),
                                move.reason()),
                        Early::and);
            }
        }
        return List.copyOf(joined.values());
    }
}
