package org.ballast.engine;

import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;

/**
 * Three buses joined by equal lines, with a cheap unit at a, a dear one at b and the load at c. Two thirds of a MW from a
 * to c take the direct line, and one third of a MW from b. The plans of 60 and 30 MW put 50 on ac, 40 on bc and 10 on ab.
 */
final class Triangle {
    static final Instant FROM = Instant.parse("2030-01-07T10:00:00Z");
    static final double NO_LIMIT = Double.POSITIVE_INFINITY;

    private Triangle() {}

    static PowerGrid grid(double ratingOfAc, Line... more) {
        return new PowerGrid(
                Stream.of("a", "b", "c").map(name -> new Bus(name, "", 0)).toList(),
                Stream.concat(
                                Stream.of(
                                        Line.ac("ab", "a", "b", 0.1, NO_LIMIT),
                                        Line.ac("ac", "a", "c", 0.1, ratingOfAc),
                                        Line.ac("bc", "b", "c", 0.1, NO_LIMIT)),
                                Stream.of(more))
                        .toList());
    }

    static UnitBuilder plant(String name, String zone, String bus, double cost) {
        return Unit.builder(name, UnitType.THERMAL, zone).bus(bus).maxPower(200).variableCost(cost);
    }

    static Unit load(String name, String zone, String bus) {
        return Unit.builder(name, UnitType.LOAD, zone).bus(bus).build();
    }

    /** One step of one process. */
    static Ballast on(PowerGrid grid, String process, String... settings) {
        return Ballast.create(
                        "from=" + FROM,
                        "to=" + FROM.plusSeconds(900),
                        "areas.z=",
                        "processes=[" + process + "]",
                        "rules=operator")
                .set(settings)
                .add(grid.parts(Input.OUTSET).toArray(Input[]::new))
                .add(
                        plant("cheap", "z", "a", 20).build(),
                        plant("dear", "z", "b", 50).build(),
                        load("town", "z", "c"));
    }

    static Ballast planned(Ballast triangle) {
        return triangle.add("cheap", Series.PLAN, 60)
                .add("dear", Series.PLAN, 30)
                .add("town", Series.PLAN, -90);
    }

    /** The town takes 30 MW more than planned. */
    static Ballast short30(Ballast triangle) {
        return planned(triangle).add("town", Series.FORECAST, -120);
    }

    static Map<String, Double> positions(RunResults results) {
        var positions = new TreeMap<String, Double>();
        results.positions()
                .forEach((unit, steps) -> positions.put(unit, steps.get(0).positionMw()));
        return positions;
    }

    static LineFlow flow(RunResults results, String line) {
        return results.lineFlows().stream()
                .filter(flow -> flow.line().equals(line))
                .findFirst()
                .orElseThrow();
    }
}
