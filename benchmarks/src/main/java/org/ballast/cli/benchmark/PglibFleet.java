package org.ballast.cli.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.BadInputException;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/**
 * A pglib-uc instance as one area. The instances hold no plans, so thermal units are committed in merit order for the
 * demand of one hour, with a reserve margin, and hold that dispatch all day: a plan that breaks no rule.
 *
 * @param demandMw what needs are a share of
 */
record PglibFleet(String name, List<Unit> units, Map<String, Double> plans, double demandMw) {
    static final String AREA = "fleet";

    private static final int HOUR = 12;
    private static final double MARGIN = 1.03;

    /** @param money what the file's costs are multiplied by */
    static PglibFleet read(Path file, double money) throws IOException {
        JsonNode root = new ObjectMapper().readTree(file.toFile());
        double demand = root.path("demand").path(HOUR).asDouble();
        double thermalDemand = demand;
        for (JsonNode renewable : root.path("renewable_generators")) {
            thermalDemand -= renewable.path("power_output_maximum").path(HOUR).asDouble();
        }
        var units = new ArrayList<Unit>();
        var mustRun = new HashSet<String>();
        for (var generator : root.path("thermal_generators").properties()) {
            units.add(unit(generator.getKey(), generator.getValue(), money));
            if (generator.getValue().path("must_run").asInt() == 1) {
                mustRun.add(generator.getKey());
            }
        }
        if (units.isEmpty() || demand <= 0) {
            throw new BadInputException(
                    file.toString(), "is not a pglib-uc instance with thermal generators and demand");
        }
        units.sort(Comparator.comparingDouble(Unit::variableCost).thenComparing(Unit::name));
        String name = file.getFileName().toString();
        return new PglibFleet(
                name.substring(0, name.indexOf('_')), units, dispatch(units, mustRun, thermalDemand), demand);
    }

    /** The variable cost is the mean cost at full power, and the start-up cost that of a hot start. */
    private static Unit unit(String name, JsonNode data, double money) {
        JsonNode curve = data.path("piecewise_production");
        JsonNode full = curve.path(curve.size() - 1);
        return Unit.builder(name, UnitType.THERMAL, AREA)
                .minPower(Amounts.power(data.path("power_output_minimum").asDouble()))
                .maxPower(Amounts.power(data.path("power_output_maximum").asDouble()))
                .ramp(data.path("ramp_up_limit").asDouble() / 60)
                .variableCost(money
                        * full.path("cost").asDouble()
                        / Math.max(Amounts.RESOLUTION, full.path("mw").asDouble()))
                .startupCost(money * data.path("startup").path(0).path("cost").asDouble())
                .minimumTimeOn(Duration.ofHours(data.path("time_up_minimum").asLong()))
                .minimumTimeOff(Duration.ofHours(data.path("time_down_minimum").asLong()))
                .build();
    }

    private static Map<String, Double> dispatch(List<Unit> byCost, Set<String> mustRun, double demand) {
        double capacity = byCost.stream()
                .filter(unit -> mustRun.contains(unit.name()))
                .mapToDouble(Unit::maxPower)
                .sum();
        var committed = new ArrayList<Unit>();
        for (Unit unit : byCost) {
            if (mustRun.contains(unit.name())) {
                committed.add(unit);
            } else if (capacity < MARGIN * demand) {
                committed.add(unit);
                capacity += unit.maxPower();
            }
        }
        double left = Math.max(
                0, demand - committed.stream().mapToDouble(Unit::minPower).sum());
        var plans = new HashMap<String, Double>();
        for (Unit unit : committed) {
            double above = Math.min(left, unit.maxPower() - unit.minPower());
            plans.put(unit.name(), unit.minPower() + above);
            left -= above;
        }
        return plans;
    }

    List<UnitState> statesAt(Gate gate, Settings settings) {
        Instant from = gate.start().minus(Duration.ofDays(30));
        Instant to = gate.end().plus(Duration.ofDays(30));
        return units.stream()
                .map(unit -> {
                    var ledger = new UnitLedger();
                    ledger.define(unit, settings);
                    var plan = new Segment(from, to, plans.getOrDefault(unit.name(), 0.0));
                    ledger.update(new Update(unit.name(), Series.PLAN, from, 0, List.of(plan)), from, settings);
                    return ledger.stateAt(gate, settings, Profile.NONE);
                })
                .toList();
    }
}
