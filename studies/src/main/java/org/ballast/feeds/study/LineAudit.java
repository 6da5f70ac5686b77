package org.ballast.feeds.study;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.feeds.result.ResultReader;
import org.ballast.grid.check.FullLoadFlow;
import org.ballast.grid.flow.LastLinks;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.settings.PowerGridSettings;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** D8 and G1, by full load flows: before and after each decision, and of the final positions. */
final class LineAudit {
    private final Settings settings;
    private final Ledgers ledgers;
    private final Verdict verdict;
    private final Map<Decision.Place, LineFlow> published = new HashMap<>();

    /** The runs of the mechanism that say that D8 gave way (G3). */
    private final Set<String> gaveWay = new HashSet<>();

    private final Map<BitSet, FullLoadFlow> models = new HashMap<>();

    /** By the lines that are open and one that is lost: where its flow would go. Empty if its loss splits the grid. */
    private final Map<List<Object>, Optional<double[]>> detours = new HashMap<>();

    private @Nullable PowerGrid modelled;

    LineAudit(Settings settings, Ledgers ledgers, Verdict verdict, ResultReader results) {
        this.settings = settings;
        this.ledgers = ledgers;
        this.verdict = verdict;
        results.lineFlows(flow ->
                published.put(new Decision.Place(flow.line(), settings.grid().floor(flow.start())), flow));
        if (!published.isEmpty()) {
            results.notes((frame, note) -> {
                if (note.endsWith(MechanismResult.GAVE_WAY)) {
                    gaveWay.add(frame);
                }
            });
        }
    }

    private Optional<StepLoadFlow> at(int step) {
        return ledgers.grid.inForce().map(grid -> {
            if (!grid.equals(modelled)) {
                models.clear();
                detours.clear();
                modelled = grid;
            }
            return new StepLoadFlow(
                    settings,
                    ledgers,
                    grid,
                    step,
                    open -> models.computeIfAbsent(open, unused -> new FullLoadFlow(grid, open)));
        });
    }

    /** @param apply applies the decision to the ledgers */
    void around(Gate gate, Decision decision, Runnable apply) {
        var before = new TreeMap<Integer, StepLoadFlow>();
        if (settings.powerGrid().mode() == PowerGridSettings.Mode.ENFORCE && !gaveWay.contains(gate.frameId())) {
            Stream.of(decision.activations, decision.flows)
                    .flatMap(figures -> figures.entrySet().stream())
                    .filter(figure -> figure.getValue() != 0)
                    .map(figure -> figure.getKey().step())
                    .filter(step -> settings.grid().start(step).isBefore(requireNonNull(settings.to())))
                    .distinct()
                    .forEach(step -> at(step).ifPresent(flows -> before.put(step, flows)));
        }
        apply.run();
        before.forEach((step, was) -> {
            StepLoadFlow now = at(step).orElseThrow();
            compare(gate, step, was, now, -1, new double[now.flows.length]);
            for (int lost = 0; lost < now.flows.length; lost++) {
                int line = lost;
                if (!now.out.get(lost)
                        && (settings.powerGrid().losesAnyLine()
                                || settings.powerGrid()
                                        .contingencies()
                                        .contains(now.grid.lines().get(lost).name()))) {
                    detour(now, lost).ifPresent(shares -> compare(gate, step, was, now, line, shares));
                }
            }
        });
    }

    /** Flows are linear, so two load flows without a line say where any flow of it would go. */
    private Optional<double[]> detour(StepLoadFlow now, int lost) {
        return detours.computeIfAbsent(List.of(now.open, lost), unused -> {
            var without = (BitSet) now.open.clone();
            without.set(lost);
            if (!LastLinks.among(now.grid, without).isEmpty()) {
                return Optional.empty();
            }
            var model = new FullLoadFlow(now.grid, without);
            double[] injections = new double[now.grid.buses().size()];
            double[] idle = model.flows(injections);
            now.transfer(lost, 1, injections);
            double[] shares = model.flows(injections);
            Arrays.setAll(shares, line -> shares[line] - idle[line]);
            return Optional.of(shares);
        });
    }

    private void compare(Gate gate, int step, StepLoadFlow was, StepLoadFlow now, int lost, double[] shares) {
        verdict.count("load flows");
        // Each area's mechanism rounds on its own.
        double slack = 2 * Verdict.SLACK * (1 + settings.areas().size());
        for (int line = 0; line < now.flows.length; line++) {
            double before = was.flows[line] + (lost < 0 ? 0 : shares[line] * was.flows[lost]);
            double after = now.flows[line] + (lost < 0 ? 0 : shares[line] * now.flows[lost]);
            if (line != lost && Math.abs(after) > Math.max(now.ratings[line], Math.signum(after) * before) + slack) {
                verdict.find(
                        gate.frameId(),
                        "D8",
                        new Decision.Place(now.grid.lines().get(line).name(), step),
                        (lost < 0
                                        ? ""
                                        : "after the loss of "
                                                + now.grid.lines().get(lost).name() + ", ") + "its flow goes from "
                                + Amounts.text(before) + " to " + Amounts.text(after) + " MW, beyond its rating of "
                                + Amounts.text(now.ratings[line]));
            }
        }
    }

    /** The published flows are those of the final positions, and every overload has its cause. */
    void ended(int step) {
        if (settings.powerGrid().mode() == PowerGridSettings.Mode.IGNORE) {
            return;
        }
        at(step).ifPresent(last -> {
            for (int line = 0; line < last.flows.length; line++) {
                var place = new Decision.Place(last.grid.lines().get(line).name(), step);
                LineFlow row = published.get(place);
                verdict.count("line flows");
                verdict.expect(
                        "line_flows.csv",
                        "G1",
                        place,
                        "the flow",
                        row == null ? Double.NaN : row.flowMw(),
                        last.flows[line]);
                if (row != null) {
                    verdict.expect("line_flows.csv", "G1", place, "the rating", row.ratingMw(), last.ratings[line]);
                    if (Math.abs(last.flows[line]) > last.ratings[line] + 2 * Verdict.SLACK
                            && row.cause().isEmpty()) {
                        verdict.find("line_flows.csv", "G3", place, "an overload has no cause");
                    }
                }
            }
        });
    }
}
