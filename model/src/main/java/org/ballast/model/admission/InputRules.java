package org.ballast.model.admission;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.answer.Answer;
import org.ballast.model.decision.Activation;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.BusShares;
import org.ballast.model.grid.Line;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Times;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;

/** What makes input valid, in a file and on a topic alike. Each fault's place is the name of a field. */
public final class InputRules {
    private final List<Fault> faults = new ArrayList<>();

    private InputRules() {}

    public static List<Fault> check(Unit unit, Settings settings) {
        var rules = new InputRules();
        rules.name("name", unit.name());
        rules.text("portfolio", unit.portfolio());
        rules.text("fuel", unit.fuel());
        rules.text("eic", unit.eic());
        rules.zone("zone", unit.zone(), settings);
        rules.issued(unit);
        rules.range("power", unit.minPower(), unit.maxPower());
        rules.range("energy", unit.minEnergy(), unit.maxEnergy());
        rules.require(
                unit.type() != UnitType.THERMAL || !(unit.minPower() < 0 && Double.isFinite(unit.minPower())),
                "min_power",
                "cannot be negative for a thermal unit");
        rules.between("ramp", unit.ramp(), 0, Limits.MAGNITUDE);
        rules.number("variable_cost", Double.isNaN(unit.variableCost()) ? 0 : unit.variableCost());
        rules.between("startup_cost", unit.startupCost(), 0, Limits.MAGNITUDE);
        rules.time("notice", unit.notice());
        rules.time("startup_time", unit.startupTime());
        rules.time("shutdown_time", unit.shutdownTime());
        rules.time("min_on", unit.minimumTimeOn());
        rules.time("min_off", unit.minimumTimeOff());
        rules.time("min_stable", unit.minimumTimeStable());
        rules.time("transition_time", unit.transitionTime());
        rules.between("charge_efficiency", unit.chargeEfficiency(), 0.01, 1);
        rules.between("discharge_efficiency", unit.dischargeEfficiency(), 0.01, 1);
        rules.between("curtailment", unit.curtailment(), 0, 1);
        rules.require(
                unit.retiredAt() == null || Times.isPlausible(unit.retiredAt()),
                "retired_at",
                "is not between 1971 and 2200");
        rules.hydro(unit);
        rules.buses(unit.bus());
        return rules.faults;
    }

    /** Checks an update that arrives at the given time. */
    public static List<Fault> check(Update update, Instant arrival, Settings settings) {
        var rules = new InputRules();
        switch (update.series().subject()) {
            case UNIT, LINE -> rules.name("subject", update.subject());
            case DOMAIN -> rules.domainRow(update, settings);
            case ZONE -> rules.zone("subject", update.subject(), settings);
            case BORDER ->
                rules.known(
                        "subject",
                        "border",
                        update.subject(),
                        settings.borders().stream().map(Border::name).toList());
        }
        rules.issued(update);
        rules.count("segments", update.segments().size(), Limits.SEGMENTS_PER_UPDATE);
        rules.require(update.reset() || !update.segments().isEmpty(), "segments", "is empty");
        if (Times.isPlausible(update.issuedAt()) && update.issuedAt().isAfter(arrival.plus(Limits.REACH))) {
            rules.faults.add(new Fault(
                    "issued_at",
                    update.issuedAt() + " is more than the limit of " + Limits.REACH.toDays() + " days ahead"));
        }
        for (Segment segment : update.segments()) {
            rules.span(segment.start(), segment.end(), arrival);
            rules.value("value", update.series(), segment.value());
            if (Double.compare(segment.value(), segment.endValue()) != 0) {
                rules.value("end_value", update.series(), segment.endValue());
            }
        }
        return rules.faults;
    }

    /** A minimum above the maximum is no fault here: the auction rejects that order by name. */
    public static List<Fault> check(Order order, Instant arrival, Settings settings) {
        var rules = new InputRules();
        rules.name("id", order.id());
        rules.text("unit", order.unit());
        rules.text("block", order.block());
        rules.zone("zone", order.zone(), settings);
        rules.span(order.start(), order.end(), arrival);
        if (rules.faults.isEmpty()) {
            rules.require(
                    settings.grid().isBoundary(order.start()),
                    "start",
                    "is not the start of a step of " + settings.grid().step());
            rules.require(
                    settings.grid().isBoundary(order.end()),
                    "end",
                    "is not the end of a step of " + settings.grid().step());
        }
        rules.between("min_mw", order.minMw(), 0, Limits.MAGNITUDE);
        rules.between("max_mw", order.maxMw(), 0, Limits.MAGNITUDE);
        rules.number("price", order.price());
        return rules.faults;
    }

    /** Checks what ties outside orders together. A name that matches no order is for the auction to judge. */
    public static List<Fault> check(List<Coupling> couplings, List<Link> links) {
        var rules = new InputRules();
        couplings.forEach(coupling -> rules.require(
                length(coupling) <= Limits.COUPLING_LENGTH,
                "couplings",
                "one holds more than " + Limits.COUPLING_LENGTH + " characters of ids"));
        links.forEach(link -> rules.text("links.earlier_order", link.earlierOrder()));
        return rules.faults;
    }

    /** The characters of a coupling's ids, with one between each. */
    public static int length(Coupling coupling) {
        return coupling.id().length()
                + coupling.orders().stream().mapToInt(id -> id.length() + 1).sum();
    }

    /** Whether there is such an activation is known only where it is kept. */
    public static List<Fault> check(Answer answer) {
        var rules = new InputRules();
        rules.issued(answer);
        if (answer.order().isEmpty()) {
            rules.require(
                    answer.activation().length() <= 2 * Limits.NAME_LENGTH && Activation.isId(answer.activation()),
                    "activation",
                    answer.activation().isEmpty()
                            ? "is empty"
                            : "is not the id of an activation, such as mfrr-20300107T1000Z.20300107T1000Z.gas");
        } else {
            rules.name("order", answer.order());
            rules.require(answer.activation().isEmpty(), "order", "is given beside 'activation'; give one of them");
        }
        rules.require(
                answer.start() == null || answer.end() == null || answer.start().isBefore(answer.end()),
                "end",
                answer.end() + " is not after the start, " + answer.start());
        rules.require(
                answer.reason().length() <= Limits.REASON_LENGTH,
                "reason",
                "is longer than " + Limits.REASON_LENGTH + " characters");
        return rules.faults;
    }

    public static List<Fault> check(Bus bus) {
        var rules = new InputRules();
        rules.name("name", bus.name());
        rules.require(!bus.name().contains("|"), "name", "holds a |, which parts the buses of a unit");
        rules.text("zone", bus.zone());
        rules.between("load", bus.load(), 0, Limits.MAGNITUDE);
        return rules.faults;
    }

    static List<Fault> checkFields(Line line) {
        var rules = new InputRules();
        rules.name("name", line.name());
        rules.name("from", line.from());
        rules.name("to", line.to());
        rules.between("reactance", line.reactance(), -1e6, 1e6);
        rules.between("rating", line.rating() == Double.POSITIVE_INFINITY ? 0 : line.rating(), 0, Limits.MAGNITUDE);
        rules.between("phase_shift", line.phaseShift(), -360, 360);
        rules.number("set_point", line.setPoint());
        return rules.faults;
    }

    static List<Fault> checkIssue(Input input) {
        var rules = new InputRules();
        rules.issued(input);
        return rules.faults;
    }

    private void buses(String text) {
        require(text.length() <= Limits.BUSES_LENGTH, "bus", "is longer than " + Limits.BUSES_LENGTH + " characters");
        try {
            BusShares.parse(text).keySet().forEach(bus -> name("bus", bus));
        } catch (BadInputException wrong) {
            faults.addAll(wrong.faults());
        }
    }

    private void domainRow(Update update, Settings settings) {
        name("subject", update.subject());
        require(
                update.series() != Series.DOMAIN_FACTOR
                        || settings.zones().stream()
                                .anyMatch(zone -> update.subject().endsWith("/" + zone)),
                "subject",
                "is not a row's name, a / and a zone, as in east-west/"
                        + settings.zones().get(0));
    }

    private void hydro(Unit unit) {
        count("fragments", Math.max(unit.fragments().size(), unit.spreads().size()), Limits.FRAGMENTS);
        unit.fragments().forEach(share -> between("fragments", share, 0, 1));
        unit.spreads().forEach(spread -> number("spreads", spread));
        if (!unit.fragments().isEmpty()) {
            double total =
                    unit.fragments().stream().mapToDouble(Double::doubleValue).sum();
            require(Math.abs(total - 1) <= 0.011, "fragments", "shares add up to " + Amounts.text(total) + ", not 1");
            require(
                    unit.spreads().isEmpty()
                            || unit.spreads().size() == unit.fragments().size(),
                    "spreads",
                    "has " + unit.spreads().size() + " values for "
                            + unit.fragments().size() + " fragments");
        }
        count("water_values", unit.waterValues().points().size(), Limits.WATER_VALUES_PER_UNIT);
        for (WaterValues.Point point : unit.waterValues().points()) {
            number("water_values.energy", point.energy());
            number("water_values.value", point.value());
        }
    }

    private void value(String field, Series series, double value) {
        if (series.measure() == Series.Measure.RATIO) {
            between(field, value, -10, 10);
            require(
                    series != Series.AVAILABLE || value == 0 || value == 1,
                    field,
                    "must be 1 for a line that is in, or 0 for one that is out");
            return;
        }
        boolean unsigned = series.measure() == Series.Measure.VOLUME || series.measure() == Series.Measure.RATE;
        between(field, value, unsigned ? 0 : -Limits.MAGNITUDE, series == Series.MIN_FLOW ? 0 : Limits.MAGNITUDE);
    }

    private void span(Instant start, Instant end, Instant arrival) {
        if (!end.isAfter(start)) {
            faults.add(new Fault("end", end + " is not after the start, " + start));
        } else if (start.isBefore(arrival.minus(Limits.REACH))) {
            faults.add(
                    new Fault("start", start + " is more than the limit of " + Limits.REACH.toDays() + " days back"));
        } else if (end.isAfter(arrival.plus(Limits.REACH))) {
            faults.add(new Fault("end", end + " is more than the limit of " + Limits.REACH.toDays() + " days ahead"));
        }
    }

    private void issued(Input input) {
        if (!input.issuedAt().equals(Input.OUTSET) && !Times.isPlausible(input.issuedAt())) {
            faults.add(new Fault("issued_at", input.issuedAt() + " is not between 1971 and 2200"));
        }
    }

    private void range(String what, double min, double max) {
        number("min_" + what, min == Double.NEGATIVE_INFINITY ? 0 : min);
        number("max_" + what, max == Double.POSITIVE_INFINITY ? 0 : max);
        if (min > max) {
            faults.add(
                    new Fault("min_" + what, Amounts.text(min) + " is above max_" + what + ", " + Amounts.text(max)));
        }
    }

    private void time(String field, Duration time) {
        require(
                !time.isNegative() && time.compareTo(Limits.UNIT_TIME) <= 0,
                field,
                "must be from 0 to " + Limits.UNIT_TIME.toDays() + " days");
    }

    private void number(String field, double value) {
        between(field, value, -Limits.MAGNITUDE, Limits.MAGNITUDE);
    }

    private void between(String field, double value, double least, double most) {
        if (!Double.isFinite(value)) {
            faults.add(new Fault(field, value + " is not a finite number"));
        } else if (value < least) {
            faults.add(new Fault(field, value + " is below " + Amounts.text(least)));
        } else if (value > most) {
            faults.add(new Fault(field, value + " is above " + Amounts.text(most)));
        }
    }

    private void count(String field, int count, int most) {
        if (count > most) {
            faults.add(new Fault(field, "has " + count + " entries; the limit is " + most));
        }
    }

    private void text(String field, String text) {
        require(text.length() <= Limits.NAME_LENGTH, field, "is longer than " + Limits.NAME_LENGTH + " characters");
    }

    private void name(String field, String name) {
        require(!name.isBlank(), field, "is empty");
        text(field, name);
        require(name.chars().noneMatch(Character::isISOControl), field, "holds a control character");
    }

    private void zone(String field, String zone, Settings settings) {
        if (settings.areaOfZone(zone).isEmpty()) {
            known(field, "zone", zone, settings.zones());
        }
    }

    private void known(String field, String what, String name, List<String> valid) {
        if (!valid.contains(name)) {
            faults.add(new Fault(field, Labels.unknown(what, name, valid)));
        }
    }

    private void require(boolean holds, String field, String cause) {
        if (!holds) {
            faults.add(new Fault(field, cause));
        }
    }
}
