package org.ballast.feeds.study;

import static org.ballast.model.bidding.ErrorQuantiles.LEVELS;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.result.ResultReader;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.BadInputException;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;

/**
 * T6: estimates each area's error quantiles from a finished run. A step's error is the need at the last gate that saw
 * it, plus what was covered from its RR gate until then, less the need at that RR gate.
 */
public final class Calibration {
    /** An area's quantiles in MW at 0.01, 0.1 ... 0.9, 0.99, from so many steps. */
    public record Estimate(String area, int steps, List<Double> quantiles) {}

    private final Settings settings;
    private final Map<String, String> zoneOfUnit;

    /** The need that would be left if the forecast at the RR gate had been right. */
    private final Map<Place, Double> expected = new HashMap<>();

    private final Map<Place, Double> errors = new TreeMap<>();

    private Calibration(ResultReader results) {
        this.settings = results.settings();
        this.zoneOfUnit = results.zones();
    }

    /** @throws BadInputException if the run has no step that both RR and a later gate saw */
    public static List<Estimate> of(Path resultFolder) {
        var results = new ResultReader(resultFolder);
        List<Estimate> estimates = new Calibration(results).estimate(results);
        if (estimates.isEmpty()) {
            throw new BadInputException(
                    resultFolder.toString(),
                    "has no step that both an RR gate and a later gate saw; run with rr and also mfrr or bm");
        }
        return estimates;
    }

    private List<Estimate> estimate(ResultReader results) {
        SortedMap<String, Decision> decisions = Decision.read(results, settings);
        var gates = new ArrayList<Gate>();
        results.gates(row -> gates.add(new Gate(
                row.kind(),
                row.process(),
                row.time(),
                row.frameStart(),
                row.frameStart(),
                row.frameStart(),
                row.time())));
        for (Gate gate : gates.stream().filter(Gate::isDecision).sorted().toList()) {
            Decision decision = decisions.get(gate.frameId());
            if (decision != null) {
                observe(gate, decision);
                cover(gate, decision);
            }
        }
        var samples = new TreeMap<String, List<Double>>();
        errors.forEach((place, mw) ->
                samples.computeIfAbsent(place.name(), area -> new ArrayList<>()).add(mw));
        var estimates = new ArrayList<Estimate>();
        samples.forEach((area, values) -> {
            Collections.sort(values);
            estimates.add(new Estimate(
                    area,
                    values.size(),
                    LEVELS.stream().map(level -> quantile(values, level)).toList()));
        });
        return estimates;
    }

    private void observe(Gate gate, Decision decision) {
        if (gate.kind() == Gate.Kind.DIRECT) {
            return;
        }
        decision.needs.forEach((place, need) -> {
            double error = need - expected.getOrDefault(place, Double.NaN);
            if (gate.process() == BalancingProcess.RR) {
                expected.put(place, need);
            } else if (!Double.isNaN(error)) {
                errors.put(place, error);
            }
        });
    }

    private void cover(Gate gate, Decision decision) {
        for (Decision.Accepted accepted : decision.accepted) {
            Order order = accepted.order();
            if (order.party() == Order.Party.TSO && !order.outside()) {
                for (int step : Decision.steps(settings.grid(), order.start(), order.end())) {
                    cover(
                            order.zone(),
                            step,
                            order.direction().sign()
                                    * accepted.mw()
                                    * (decision.direct == null ? 1 : decision.direct.share(settings.grid(), step)));
                }
            }
        }
        if (gate.process() == BalancingProcess.BM) {
            decision.activations.forEach(
                    (unit, mw) -> cover(zoneOfUnit.getOrDefault(unit.name(), ""), unit.step(), mw));
        }
    }

    private void cover(String zone, int step, double mw) {
        settings.areaOfZone(zone)
                .ifPresent(area -> expected.computeIfPresent(new Place(area.name(), step), (place, need) -> need - mw));
    }

    /** Linear between the sorted values, and rounded to 0.1 MW. */
    private static double quantile(List<Double> sorted, double level) {
        double rank = level * (sorted.size() - 1);
        double below = sorted.get((int) rank);
        double value = below + (rank - Math.floor(rank)) * (sorted.get((int) Math.ceil(rank)) - below);
        return Math.round(value * 10) / 10.0;
    }
}
