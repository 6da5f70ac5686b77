package org.ballast.bsp.order;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** A unit and its ledger around a frame that starts at 10:00. Steps count from there. */
final class Plant {
    static final Instant TEN = Instant.parse("2030-01-07T10:00:00Z");
    static final Settings SETTINGS = Settings.of("rules=atlas", "areas.north=");

    final Settings settings;
    final int first;
    private final UnitLedger ledger = new UnitLedger();
    private final String name;
    private Profile dayAhead = Profile.NONE;

    Plant(UnitBuilder unit, Settings settings) {
        this.settings = settings;
        this.first = settings.grid().floor(TEN);
        this.name = unit.build().name();
        ledger.define(unit.build(), settings);
    }

    Plant(UnitBuilder unit) {
        this(unit, SETTINGS);
    }

    static UnitBuilder unit(UnitType type) {
        return Unit.builder("u", type, "north");
    }

    /** The unit of the worked cases. */
    static UnitBuilder thermal() {
        return unit(UnitType.THERMAL)
                .minPower(20)
                .maxPower(100)
                .variableCost(80)
                .startupCost(500);
    }

    static UnitBuilder battery() {
        return unit(UnitType.STORAGE).minPower(-100).maxPower(100).variableCost(50);
    }

    static Duration minutes(int minutes) {
        return Duration.ofMinutes(minutes);
    }

    /** Sets a series from a step on. The first and last values are held for a day and a half. */
    Plant set(Series series, int from, double... values) {
        Grid grid = settings.grid();
        int held = grid.steps(Duration.ofHours(36));
        var segments = new ArrayList<Segment>();
        for (int i = 0; i < values.length; i++) {
            int step = first + from + i;
            if (!Double.isNaN(values[i])) {
                segments.add(new Segment(
                        grid.start(i == 0 ? step - held : step),
                        grid.end(i == values.length - 1 ? step + held : step),
                        values[i]));
            }
        }
        return update(series, segments);
    }

    /** A plan whose middle value falls on the first step. */
    Plant around(double... plan) {
        return set(Series.PLAN, -(plan.length / 2), plan);
    }

    /** Declares the level at 09:00, from which it follows the position. */
    Plant stored(double mwh) {
        return update(Series.STORED_ENERGY, List.of(new Segment(TEN.minusSeconds(7200), TEN.minusSeconds(3600), mwh)));
    }

    private Plant update(Series series, List<Segment> segments) {
        ledger.update(new Update(name, series, Input.OUTSET, 0, segments), Input.OUTSET, settings);
        return this;
    }

    Plant dayAhead(double price) {
        dayAhead = Profile.constant(price);
        return this;
    }

    Plant activate(BalancingProcess process, int step, double mw) {
        Instant start = settings.grid().start(first + step);
        Instant end = settings.grid().end(first + step);
        ledger.activate(new Activation(process, TEN, name, "north", start, end, mw, 0, ""), settings);
        return this;
    }

    Gate gate(Gate.Kind kind, BalancingProcess process) {
        return Timetable.marketGate(settings, kind, process, TEN);
    }

    UnitState state(Gate gate) {
        return ledger.stateAt(gate, settings, dayAhead);
    }

    Offer offer(BalancingProcess process) {
        Gate gate = gate(Gate.Kind.BSP, process);
        return BspOrders.formulate(state(gate), gate, settings);
    }

    Offer mfrr() {
        return offer(BalancingProcess.MFRR);
    }

    Offer rr() {
        return offer(BalancingProcess.RR);
    }

    Offer recheck(Offer original) {
        Gate gate = gate(Gate.Kind.TSO, original.gate().process());
        return Recheck.recheck(original, state(gate), gate, settings);
    }

    /** The offer's orders in the words of the worked cases. */
    static List<String> words(Offer offer) {
        return offer.orders().stream().map(Plant::words).toList();
    }

    static String words(Order order) {
        String volume = order.minMw() == order.maxMw()
                ? Amounts.text(order.maxMw())
                : "[" + Amounts.text(order.minMw()) + ", " + Amounts.text(order.maxMw()) + "]";
        return Labels.of(order.kind() == Order.Kind.PLAIN ? order.direction() : order.kind()) + " " + volume + " at "
                + Amounts.text(order.price());
    }

    static List<String> reasons(Offer offer) {
        return offer.limits().stream()
                .map(limit -> limit.rule() + " " + Amounts.text(limit.fromMw()) + " to " + Amounts.text(limit.toMw())
                        + ": " + limit.detail())
                .toList();
    }

    /** The order whose id ends so, such as {@code u0-3.1}. */
    static Order order(Offer offer, String suffix) {
        return offer.orders().stream()
                .filter(order -> order.id().endsWith("." + suffix))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no order " + suffix + " in " + offer.orders()));
    }
}
