package org.ballast.bm.mechanism;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.BalanceRows;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.PeriodSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Capacity;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.order.Direction;
import org.ballast.model.series.Profile;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Prices;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Sum;
import org.jspecify.annotations.Nullable;

/**
 * L7: the least real cost of a whole period, had its final data been known at the first decision. It is the mechanism's
 * model with no penalty, for all areas at once and with the borders between them.
 *
 * <pre>{@code
 * sum over the area's units of A(u,t) + imports(t) - exports(t) + unserved(t) - spilled(t) = need(area,t)
 * least flow <= flow(border,t) <= most flow
 * }</pre>
 */
public final class Hindsight {

    /**
     * What moves cost against the plans. After the period a move or a start costs as much, and earns nothing.
     *
     * @param energy moves at their prices in M1
     * @param starts those added, less those cancelled
     * @param shortfall unserved energy at {@code bm.voll}, and spilled energy at {@code bm.spill_cost}
     */
    public record Cost(double energy, double starts, double shortfall, double unservedMwh, double spilledMwh) {

        public double total() {
            return Amounts.money(energy + starts + shortfall);
        }
    }

    /**
     * Moves, and the flows that carry them, in signed MW by name and then by step.
     */
    public record Schedule(
            Map<String, SortedMap<Integer, Double>> moves, Map<String, SortedMap<Integer, Double>> flows) {}

    /**
     * @param schedule null if the time limit came before any was found
     * @param bound no schedule costs less
     * @param proven false if the search ended before the gap was closed
     */
    public record Best(@Nullable Schedule schedule, double bound, boolean proven) {}

    /** What rounding many moves to whole kW may leave of a balance. */
    private static final double ROUNDING_MW = 0.01;

    private final Window window;
    private final Settings settings;
    private final List<UnitState> units;
    private final SortedMap<String, Profile> needs;
    private final List<Capacity> capacities;

    /**
     * @param units as {@code UnitLedger.stateAt} gives them at {@link #gate}, with no activation
     * @param needs T1 by area, with no activation
     * @param capacities those of every border, on the steps of the period
     */
    public Hindsight(Settings settings, List<UnitState> units, Map<String, Profile> needs, List<Capacity> capacities) {
        Gate gate = gate(settings);
        this.settings = settings;
        this.units = UnitMoveBounds.movable(units);
        this.needs = new TreeMap<>(needs);
        this.capacities = capacities;
        double largest = IntStream.range(
                        settings.grid().floor(gate.start()), settings.grid().ceil(gate.end()))
                .mapToDouble(step -> this.needs.values().stream()
                        .mapToDouble(need -> Math.abs(need.at(step)))
                        .sum())
                .max()
                .orElse(0);
        window = Window.frame(gate, settings, largest).inHindsight();
    }

    /** One decision for the settings' period, taken when the earliest of a run is. */
    public static Gate gate(Settings settings) {
        Instant from = requireNonNull(settings.from());
        Instant first = new Timetable(settings)
                .gates()
                .filter(Gate::isDecision)
                .map(Gate::execution)
                .min(Comparator.naturalOrder())
                .orElse(from);
        return new Gate(
                Gate.Kind.MECHANISM, BalancingProcess.BM, first, from, from, requireNonNull(settings.to()), first);
    }

    /**
     * @param gapShare the search ends within this share of the bound
     * @throws IllegalStateException if not even a bound is found in time, or if the schedule cannot be delivered
     */
    public Best solve(double gapShare, Duration timeLimit) {
        Deadline deadline = Deadline.after(timeLimit);
        var model = new Model();
        var planned = new TreeMap<Integer, UnitModel>();
        var byArea = new HashMap<String, List<UnitModel>>();
        for (UnitState state : units) {
            var unit = new UnitModel(
                    model, new UnitMoveBounds(asAnyProcessMovesIt(state), window, 1), UnitModel.Commitment.FREE);
            unit.forbidStarts(window.first(), window.firstStepAfter(state.unit().startupTime()));
            planned.put(planned.size(), unit);
            byArea.computeIfAbsent(area(state.unit().zone()), name -> new ArrayList<>())
                    .add(unit);
        }
        SortedMap<String, int[]> flows = addFlows(model);
        needs.forEach((area, need) -> new BalanceRows(model, window, i -> {
                    Sum served = UnitModel.totalMove(byArea.getOrDefault(area, List.of()), window.first() + i);
                    settings.borders()
                            .forEach(border ->
                                    served.plus(importSign(border, area), requireNonNull(flows.get(border.name()))[i]));
                    return served;
                })
                .setNeeds(IntStream.range(window.first(), window.end())
                        .mapToDouble(need::at)
                        .toArray()));
        try {
            PeriodSearch.Found found = PeriodSearch.solve(new Formulation(model, planned), window, gapShare, deadline);
            return new Best(
                    found.values().length == 0 ? null : schedule(found.values(), planned.values(), flows),
                    Amounts.money(found.bound()),
                    found.proven());
        } catch (SolveFailure e) {
            throw new IllegalStateException("In hindsight " + e.getMessage(), e);
        }
    }

    /** M4's phases are the mechanism's alone, so a start or a stop that a market could make has none. This shortens its lead too. */
    private UnitState asAnyProcessMovesIt(UnitState state) {
        Optional<Duration> lead = settings.processes().stream()
                .filter(process -> process != BalancingProcess.BM)
                .map(settings::market)
                .map(market -> market.results()
                        .plus(market.frame())
                        .minus(settings.grid().step()))
                .max(Comparator.naturalOrder());
        Unit unit = state.unit();
        if (lead.isEmpty()) {
            return state;
        }
        Duration noPhase = Collections.min(List.of(
                unit.startupTime(), settings.grid().step().multipliedBy(2).minusMillis(1)));
        Unit free = unit.toBuilder()
                .shutdownTime(Duration.ZERO)
                .startupTime(unit.startupTime().compareTo(lead.get()) <= 0 ? noPhase : unit.startupTime())
                .build();
        return new UnitState(
                free,
                state.grid(),
                state.from(),
                state.to(),
                state.horizon(),
                state.bases(),
                state.positions(),
                state.planned(),
                state.storedLevels(),
                state.activatedByRr(),
                state.activatedByMfrr(),
                state.series(),
                state.rules());
    }

    private SortedMap<String, int[]> addFlows(Model model) {
        var flows = new TreeMap<String, int[]>();
        settings.borders()
                .forEach(border -> flows.put(
                        border.name(),
                        IntStream.range(0, window.frameSize())
                                .map(i -> model.continuous("flow", border.name(), i, 0, 0))
                                .toArray()));
        capacities.forEach(left -> model.setBounds(
                requireNonNull(flows.get(left.border()))[settings.grid().floor(left.start()) - window.first()],
                left.minFlow(),
                left.maxFlow()));
        return flows;
    }

    /** 0 for a border that is not the area's, or that lies within it. */
    private int importSign(Border border, String area) {
        return (area(border.to()).equals(area) ? 1 : 0) - (area(border.from()).equals(area) ? 1 : 0);
    }

    private String area(String zone) {
        return settings.areaOfZone(zone).orElseThrow().name();
    }

    /** The moves are rounded and checked as a run's are, against the units as they are declared. */
    private Schedule schedule(double[] values, Collection<UnitModel> planned, SortedMap<String, int[]> flows)
            throws SolveFailure {
        var schedule = new Schedule(new TreeMap<>(), new TreeMap<>());
        Iterator<UnitState> states = units.iterator();
        for (UnitModel unit : planned) {
            var declared = new UnitMoveBounds(states.next(), window, 1);
            double[] exact = IntStream.range(window.first(), window.last())
                    .mapToDouble(step -> unit.move(step).at(values))
                    .toArray();
            schedule.moves.put(declared.unit.name(), declared.byStep(Rounding.round(declared, exact)));
        }
        flows.forEach((border, variables) ->
                schedule.flows.put(border, byStep(variables.length, i -> values[variables[i]])));
        return schedule;
    }

    private SortedMap<Integer, Double> byStep(int steps, IntToDoubleFunction mw) {
        var byStep = new TreeMap<Integer, Double>();
        IntStream.range(0, steps)
                .filter(i -> Amounts.power(mw.applyAsDouble(i)) != 0)
                .forEach(i -> byStep.put(window.first() + i, Amounts.power(mw.applyAsDouble(i))));
        return byStep;
    }

    /** Costs a run's schedule or the best one, from its moves and flows alone. */
    public Cost cost(Schedule schedule) {
        double energy = 0;
        double starts = 0;
        var left = new TreeMap<String, double[]>();
        needs.forEach((area, need) -> left.put(
                area,
                IntStream.range(window.first(), window.end())
                        .mapToDouble(need::at)
                        .toArray()));
        for (UnitState state : units) {
            SortedMap<Integer, Double> moves =
                    schedule.moves.getOrDefault(state.unit().name(), new TreeMap<>());
            for (var move : moves.entrySet()) {
                double cost = cost(state, move.getKey(), move.getValue());
                energy += move.getKey() < window.end() ? cost : Math.max(0, cost);
            }
            starts += state.unit().startupCost()
                    * (startsAdded(state, moves, window.first(), window.end())
                            + Math.max(0, startsAdded(state, moves, window.end(), window.last() + 1)));
            serve(requireNonNull(left.get(area(state.unit().zone()))), 1, moves);
        }
        for (Border border : settings.borders()) {
            left.forEach((area, need) ->
                    serve(need, importSign(border, area), schedule.flows.getOrDefault(border.name(), new TreeMap<>())));
        }
        double unserved = shortfallMwh(left.values(), 1);
        double spilled = shortfallMwh(left.values(), -1);
        return new Cost(
                Amounts.money(energy),
                Amounts.money(starts),
                Amounts.money(unserved * window.rules().voll()
                        + spilled * window.rules().spillCost()),
                Amounts.power(unserved),
                Amounts.power(spilled));
    }

    private void serve(double[] needs, int sign, SortedMap<Integer, Double> mw) {
        mw.subMap(window.first(), window.end()).forEach((step, each) -> needs[step - window.first()] -= sign * each);
    }

    private double shortfallMwh(Collection<double[]> left, int sign) {
        return left.stream()
                        .flatMapToDouble(Arrays::stream)
                        .map(mw -> sign * mw)
                        .filter(mw -> mw > ROUNDING_MW)
                        .sum()
                * window.hours();
    }

    /** A run can end up past the last of the final bands, since it decided on earlier ones. That part has the last price. */
    private double cost(UnitState state, int step, double mw) {
        double value = 0;
        double left = Math.abs(mw);
        double price = 0;
        for (Prices.Band band : Prices.bands(state, step, mw > 0 ? Direction.UP : Direction.DOWN)) {
            price = band.price();
            value += price * Math.min(left, band.mw());
            left -= Math.min(left, band.mw());
        }
        return Math.signum(mw) * (value + price * left) * window.hours();
    }

    private static int startsAdded(UnitState state, Map<Integer, Double> moves, int from, int to) {
        return state.unit().type() != UnitType.THERMAL
                ? 0
                : IntStream.range(from, to)
                        .map(step -> CostedActivations.starts(state, moves, step)
                                - CostedActivations.starts(state, Map.of(), step))
                        .sum();
    }
}
