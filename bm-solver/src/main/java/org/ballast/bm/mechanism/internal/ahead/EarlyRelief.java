package org.ballast.bm.mechanism.internal.ahead;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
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
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Model;

/**
 * G3, L2: relief that cannot wait. For each overload that is forecast after the frame, the margins say how much the next
 * run could still take off it. Where that is too little, the best placed units whose start or climb must begin now are
 * instructed, with the least that takes them there and back.
 */
public final class EarlyRelief {
    /** Less than this is left to be reported when it comes. */
    static final double LEAST_MW = 0.5;

    /** By step: the MW each way that a run could order of a unit. */
    private record Rooms(double[] up, double[] down) {}

    private final FleetMargins fleet;
    private final Horizon horizon;
    private final Window window;
    private final LineRules rules;
    private final Set<String> settled;
    private final List<Rooms> now;
    private final List<Rooms> later;
    private final SortedMap<Integer, Instructions.Held> held = new TreeMap<>();

    /**
     * @param overloads those that are forecast after the frame, in the order of their steps
     * @param settled the units that this run moves anyway
     */
    public static List<Instructions.Held> of(
            FleetMargins fleet, List<LineLimit> overloads, LineRules rules, Set<String> settled, Deadline deadline)
            throws SolveFailure {
        if (overloads.isEmpty()) {
            return List.of();
        }
        var relief = new EarlyRelief(fleet, rules, settled);
        for (LineLimit overload : overloads) {
            relief.secure(overload, deadline);
        }
        return List.copyOf(relief.held.values());
    }

    private EarlyRelief(FleetMargins fleet, LineRules rules, Set<String> settled) {
        this.fleet = fleet;
        this.horizon = fleet.horizon;
        this.window = horizon.window.withoutHorizon();
        this.rules = rules;
        this.settled = settled;
        now = fleet.members.stream()
                .map(unit -> rooms(unit, window.gate().execution(), window.first()))
                .toList();
        later = fleet.members.stream()
                .map(unit -> rooms(unit, horizon.nextDecision, horizon.nextFirst))
                .toList();
    }

    private Rooms rooms(FleetMargins.Member unit, Instant decided, int first) {
        int noticed = unit.margins().noticed(decided, first);
        double[] running = unit.margins().running(Direction.UP, noticed);
        double[] up = unit.margins()
                .starts(decided, first, window.last() + first - window.first())
                .mw();
        Arrays.setAll(up, i -> up[i] + running[i]);
        return new Rooms(up, unit.margins().running(Direction.DOWN, noticed));
    }

    /** @param share of what waiting would lose; a unit that is held has it all */
    private Lever lever(int place, LineLimit overload, double share) {
        Unit unit = fleet.members.get(place).state().unit();
        int i = overload.step() - window.first();
        double gained = held.containsKey(place) || settled.contains(unit.name()) ? 1 : share;
        Rooms waiting = later.get(place);
        return new Lever(
                rules.effect(overload, unit),
                waiting.up[i] + gained * Math.max(0, now.get(place).up[i] - waiting.up[i]),
                waiting.down[i] + gained * Math.max(0, now.get(place).down[i] - waiting.down[i]));
    }

    private void secure(LineLimit overload, Deadline deadline) throws SolveFailure {
        var tried = new HashSet<Integer>();
        while (true) {
            double lacking = overload.reliefMw() - relief(overload, -1, 0);
            int best = -1;
            double gain = LEAST_MW;
            for (int place = 0; lacking > LEAST_MW && place < later.size(); place++) {
                if (!tried.contains(place) && !lever(place, overload, 1).equals(lever(place, overload, 0))) {
                    double own = lacking - overload.reliefMw() + relief(overload, place, 1);
                    best = own > gain ? place : best;
                    gain = Math.max(gain, own);
                }
            }
            if (best < 0) {
                return;
            }
            tried.add(best);
            double wanted = overload.reliefMw() - lacking + Math.min(lacking, gain);
            instruct(best, overload, leastShare(overload, best, wanted), Math.min(lacking, gain), deadline);
        }
    }

    private double leastShare(LineLimit overload, int place, double reliefMw) {
        double low = 0;
        double high = 1;
        while (high - low > 1e-6) {
            double middle = (low + high) / 2;
            if (relief(overload, place, middle) < reliefMw - 1e-9) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    /**
     * The most that swaps take off the line. The step's need may be served too, which is a swap with the loads.
     *
     * @param hurried the unit that this run would instruct, or -1
     */
    private double relief(LineLimit overload, int hurried, double share) {
        double need = horizon.needs[overload.step() - window.first()];
        return Lever.relief(Stream.concat(
                IntStream.range(0, later.size())
                        .mapToObj(place -> lever(place, overload, place == hurried ? share : 0)),
                Stream.of(new Lever(0, Math.max(0, -need), Math.max(0, need)))));
    }

    /**
     * The unit is ordered to where the next run can take it the rest of the way, unless that costs more than the overload.
     *
     * @param share of what waiting would lose
     */
    private void instruct(int place, LineLimit overload, double share, double reliefMw, Deadline deadline)
            throws SolveFailure {
        Lever hurried = lever(place, overload, share);
        Lever waiting = lever(place, overload, 0);
        Direction way =
                hurried.upMw() > waiting.upMw() && (hurried.effect() < 0 || hurried.downMw() == waiting.downMw())
                        ? Direction.UP
                        : Direction.DOWN;
        double wanted = way == Direction.UP ? hurried.upMw() : hurried.downMw();
        var bounds = new UnitMoveBounds(fleet.members.get(place).state(), window, 1);
        var model = new Model();
        var unit = new UnitModel(model, bounds, UnitModel.Commitment.FREE);
        int missed = model.continuous("missed", overload, 0, 0, wanted);
        model.setCost(missed, rules.leavingWeight() * reliefMw / wanted);
        model.row("relieving", overload, 0)
                .plus(way.sign(), unit.move(overload.step()))
                .plus(missed)
                .atLeast(wanted);
        double[] mw = PlainSearch.solveBriefly(
                        new Formulation(model, new TreeMap<>(Map.of(0, unit))), window, 0, deadline)
                .mw()[0];
        if (way.sign() * mw[overload.step() - window.first()] > Amounts.TOLERANCE) {
            held.put(place, new Instructions.Held(bounds, mw, reason(overload, window.grid())));
        }
    }

    static String reason(LineLimit overload, Grid grid) {
        return "to relieve " + overload + ", which would be " + Amounts.text(overload.reliefMw()) + " MW over at "
                + grid.start(overload.step());
    }
}
