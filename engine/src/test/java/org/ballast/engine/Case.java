package org.ballast.engine;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Outputs;
import org.ballast.model.input.Input;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;

/** A small scenario written in a few lines. Times are on 7 January 2030, and the period is 10:00 to 11:00. */
final class Case {
    private Ballast ballast;

    Case(String... settings) {
        ballast = Ballast.create("from=" + at("10:00"), "to=" + at("11:00"), "areas.north=")
                .set(settings);
    }

    /** A time of day, with or without its seconds, and with a sign in front for each day before or after. */
    static Instant at(String time) {
        long days = time.chars().filter(c -> c == '+').count()
                - time.chars().filter(c -> c == '-').count();
        return Instant.parse("2030-01-07T" + time.replaceAll("[+-]", "")
                        + (time.lastIndexOf(':') == time.indexOf(':') ? ":00Z" : "Z"))
                .plus(Duration.ofDays(days));
    }

    static UnitBuilder thermal(String name, double min, double max, double cost) {
        return Unit.builder(name, UnitType.THERMAL, "north")
                .minPower(min)
                .maxPower(max)
                .variableCost(cost);
    }

    static UnitBuilder battery() {
        return Unit.builder("battery", UnitType.STORAGE, "north")
                .minPower(-100)
                .maxPower(100)
                .minEnergy(0)
                .maxEnergy(100)
                .variableCost(50);
    }

    /** Adds a unit with a flat plan. */
    Case unit(UnitBuilder builder, double plan) {
        Unit unit = builder.build();
        return add(unit).known(unit.name(), Series.PLAN, "-00:00", "+++00:00", plan);
    }

    /** Adds a town that plans to take nothing, and from 08:00 is forecast to take so much in the period. */
    Case shortBy(double mw) {
        return unit(Unit.builder("town", UnitType.LOAD, "north"), 0)
                .at("08:00", "town", Series.FORECAST, "10:00", "11:00", -mw);
    }

    Case known(String subject, Series series, String from, String to, double value) {
        return add(new Update(subject, series, Input.OUTSET, 0, List.of(new Segment(at(from), at(to), value))));
    }

    Case at(String issued, String subject, Series series, String from, String to, double value) {
        return add(new Update(subject, series, at(issued), 0, List.of(new Segment(at(from), at(to), value))));
    }

    Case add(Input input) {
        ballast = ballast.add(input);
        return this;
    }

    void runInto(Outputs out) {
        ballast.run(out, () -> false, time -> {});
    }

    RunResults run() {
        return ballast.run();
    }

    static List<Double> positions(RunResults results, String unit) {
        return results.positions().get(unit).stream()
                .map(UnitPositions.Step::positionMw)
                .toList();
    }

    static double paid(RunResults results, String unit) {
        return Amounts.money(results.settlements().stream()
                .filter(row -> row.unit().equals(unit))
                .mapToDouble(UnitSettlement::payment)
                .sum());
    }

    static List<Double> imbalances(RunResults results, String area) {
        return results.balances().stream()
                .filter(row -> row.area().equals(area))
                .map(AreaBalance::imbalanceMw)
                .toList();
    }
}
