package org.ballast.bm.mechanism.internal.ahead;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.LineRules;
import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.PlainSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.grid.flow.LineLimit;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Sum;

/**
 * G3, L2: relief that an auction is about to make dear. It would serve the need wherever that is cheapest, and leave an
 * overload to be undone by swaps and starts. So the part of the need that can remove the overload is served first,
 * on the steps where one ramp of the running units is not ample for the relief.
 *
 * <pre>{@code
 * A(u,t) goes the way of need(t), and is 0 on a step with no overload
 * | sum over u of A(u,t) | <= | need(t) |
 * sum over u of effect(u) * A(u,t) - left <= -relief   for each overload
 * sum over u of effect(u) * A(u,t) <= room             for each limit that has been taken up
 * }</pre>
 */
public final class ReliefBeforeAuction {
    /** The auction and the other lines take their part of the margins, so these must hold the relief this many times. */
    private static final double AMPLE = 2;

    private final Horizon horizon;
    private final Window auctioned;
    private final LineRules rules;
    private final List<UnitMoveBounds> fleet;
    private final double[][] moves;

    /** By step of the auctioned window: what the run's other moves leave. */
    private final double[] needs;

    private final List<LineLimit> overloads;

    /**
     * Gives the further moves of the units that it orders, none of them on the frame.
     *
     * @param overloads those that are forecast after the frame
     * @param moves what the run orders of this fleet anyway
     */
    public static List<Instructions.Held> of(
            FleetMargins margins,
            List<LineLimit> overloads,
            LineRules rules,
            List<UnitMoveBounds> fleet,
            double[][] moves,
            Deadline deadline)
            throws SolveFailure {
        var relief = new ReliefBeforeAuction(margins, overloads, rules, fleet, moves);
        if (relief.overloads.isEmpty()) {
            return List.of();
        }
        while (true) {
            List<Instructions.Held> found = relief.solve(
                    margins.members.stream().map(FleetMargins.Member::state).toList(), deadline);
            if (!rules.takeUpBroken(
                    Stream.concat(fleet.stream(), found.stream().map(Instructions.Held::bounds))
                            .toList(),
                    Stream.concat(Stream.of(moves), found.stream().map(Instructions.Held::mw))
                            .toArray(double[][]::new))) {
                return found;
            }
        }
    }

    private ReliefBeforeAuction(
            FleetMargins margins,
            List<LineLimit> forecast,
            LineRules rules,
            List<UnitMoveBounds> fleet,
            double[][] moves) {
        horizon = margins.horizon;
        this.rules = rules;
        this.fleet = fleet;
        this.moves = moves;
        auctioned = horizon.window.only(horizon.window.end(), horizon.auctionedUntil);
        needs = new double[auctioned.size()];
        Arrays.setAll(needs, later -> {
            int i = horizon.window.frameSize() + later;
            return Amounts.power(horizon.step(i).needMw()
                    - Stream.of(moves)
                            .mapToDouble(mw -> i < mw.length ? mw[i] : 0)
                            .sum());
        });
        List<LineLimit> near = forecast.stream()
                .filter(limit -> limit.step() < auctioned.end()
                        && need(limit.step()) != 0
                        && lacking(limit) > EarlyRelief.LEAST_MW)
                .toList();
        Set<Integer> tight = near.stream()
                .filter(limit -> promptRelief(margins, limit) < AMPLE * lacking(limit))
                .map(LineLimit::step)
                .collect(Collectors.toSet());
        overloads = near.stream().filter(limit -> tight.contains(limit.step())).toList();
    }

    private double promptRelief(FleetMargins margins, LineLimit overload) {
        int i = overload.step() - horizon.window.first();
        return Lever.relief(margins.members.stream().map(unit -> {
            int noticed = unit.margins().noticed(horizon.nextDecision, horizon.nextFirst);
            return new Lever(
                    rules.effect(overload, unit.state().unit()),
                    unit.margins().prompt(Direction.UP, noticed)[i],
                    unit.margins().prompt(Direction.DOWN, noticed)[i]);
        }));
    }

    private double need(int step) {
        return needs[step - auctioned.first()];
    }

    private Optional<LineLimit> worstOn(int step) {
        return overloads.stream().filter(limit -> limit.step() == step).max(Comparator.comparingDouble(this::lacking));
    }

    private double lacking(LineLimit overload) {
        return overload.reliefMw() + rules.added(overload, fleet, moves);
    }

    private List<Instructions.Held> solve(List<UnitState> states, Deadline deadline) throws SolveFailure {
        var ordered = new HashMap<String, double[]>();
        IntStream.range(0, moves.length)
                .forEach(place -> ordered.put(fleet.get(place).unit.name(), moves[place]));
        var model = new Model();
        var units = new TreeMap<Integer, UnitModel>();
        for (UnitState state : states) {
            UnitState moved = UnitOptions.moved(
                    state,
                    horizon.window.first(),
                    ordered.getOrDefault(state.unit().name(), new double[0]));
            units.put(
                    units.size(),
                    new UnitModel(model, new UnitMoveBounds(moved, auctioned, 1), UnitModel.Commitment.AS_PLANNED));
        }
        for (int step = auctioned.first(); step < auctioned.end(); step++) {
            double most = worstOn(step).isPresent() ? need(step) : 0;
            bound(model, "need", "", step, UnitModel.totalMove(units.values(), step), most);
            for (int place = 0; place < states.size(); place++) {
                bound(
                        model,
                        "way",
                        states.get(place).unit().name(),
                        step,
                        requireNonNull(units.get(place)).move(step),
                        most);
            }
        }
        Function<LineLimit, Sum> added = limit -> {
            var sum = new Sum();
            units.forEach((place, unit) ->
                    sum.plus(rules.effect(limit, states.get(place).unit()), unit.move(limit.step())));
            return sum;
        };
        for (LineLimit overload : overloads) {
            int i = overload.step() - auctioned.first();
            int left = model.continuous("overloadLeft", overload, i, 0, Double.POSITIVE_INFINITY);
            model.setCost(left, rules.leavingWeight());
            model.row("relief", overload, i)
                    .plus(added.apply(overload))
                    .minus(left)
                    .atMost(-lacking(overload));
        }
        rules.limits.taken().stream()
                .filter(limit -> limit.step() >= auctioned.first() && limit.step() < auctioned.end())
                .forEach(limit -> model.row("line", limit, limit.step() - auctioned.first())
                        .plus(added.apply(limit))
                        .atMost(Math.max(0, limit.roomMw() - rules.added(limit, fleet, moves))));
        double[][] found = PlainSearch.solveBriefly(new Formulation(model, units), auctioned, 0, deadline)
                .mw();
        return IntStream.range(0, found.length)
                .mapToObj(place -> held(states.get(place), found[place]))
                .flatMap(Optional::stream)
                .toList();
    }

    private void bound(Model model, String family, String name, int step, Sum move, double mw) {
        if (!move.isConstant()) {
            model.row(family, name, step - auctioned.first()).plus(move).between(Math.min(0, mw), Math.max(0, mw));
        }
    }

    private Optional<Instructions.Held> held(UnitState state, double[] found) {
        Window whole = horizon.window.withoutHorizon();
        double[] mw = new double[whole.size()];
        System.arraycopy(found, 0, mw, whole.frameSize(), found.length);
        return IntStream.range(0, found.length)
                .filter(i -> Math.abs(found[i]) > Amounts.TOLERANCE)
                .mapToObj(i -> worstOn(auctioned.first() + i))
                .flatMap(Optional::stream)
                .findFirst()
                .map(limit -> new Instructions.Held(
                        new UnitMoveBounds(state, whole, 1), mw, EarlyRelief.reason(limit, whole.grid())));
    }
}
