package org.ballast.bm.mechanism.internal.ahead;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.PlainSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Model;

/**
 * L2: the part of the advice that is ordered now. That is the frame's moves, what the next run would be too late for,
 * and the least that these force, as a tail would weigh it.
 *
 * <pre>{@code
 * A(u,t) = advised(u,t)  on the frame, within the next run's notice, where a start is to beat an auction,
 *                        and on a stop that could not be lengthened later
 * on(u,t) = 1            where the advice starts the unit sooner than the next run could
 * A(u,t) lies between 0 and advised(u,t) on every other step
 * }</pre>
 */
public final class Instructions {

    /** What the solver's tolerances may have left in the advice. */
    private static final double SLACK = 2e-6;

    /** For the rare advice that is further from exact. It is still less than rounding to whole kW takes away. */
    private static final double WIDE_SLACK = 2e-4;

    /** Moves that differ by less than this are the same. */
    private static final double SAME_MW = 0.01;

    /**
     * What one unit is held to while the frame is solved again for the others.
     *
     * @param mw on each step of its window
     * @param reason the future need for which it departs from the frame's answer; empty if it only follows others
     */
    public record Held(UnitMoveBounds bounds, double[] mw, String reason) {}

    /** By place in the fleet. */
    public final SortedMap<Integer, Held> held = new TreeMap<>();

    /** The MW that the advice leaves unserved on each step of the frame, negative if they are spilled. */
    public final double[] shortfalls;

    /** The advice's value of M1, over the frame and the horizon. */
    public final double objective;

    private final Horizon horizon;
    private final Screen screen;
    private final Window window;
    private final Model model = new Model();
    private final double slack;

    /**
     * Gives nothing if the frame's answer needs no change.
     *
     * @param answer the frame's, by unit and then by step
     */
    public static Optional<Instructions> of(FleetMargins fleet, double[][] answer, Deadline deadline)
            throws SolveFailure {
        Horizon horizon = fleet.horizon;
        List<UnitOptions> units = IntStream.range(0, answer.length)
                .mapToObj(place -> new UnitOptions(horizon, fleet.members.get(place), answer[place]))
                .toList();
        var screen = new Screen(horizon, units);
        List<Candidate> candidates = screen.candidates();
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        var advice = new Advice(horizon, units, candidates, deadline);
        Instructions instructions;
        try {
            instructions = new Instructions(horizon, screen, candidates, advice, answer, SLACK, deadline);
        } catch (SolveFailure tooTight) {
            instructions = new Instructions(horizon, screen, candidates, advice, answer, WIDE_SLACK, deadline);
        }
        return instructions.held.values().stream().allMatch(unit -> unit.reason.isEmpty())
                ? Optional.empty()
                : Optional.of(instructions);
    }

    private Instructions(
            Horizon horizon,
            Screen screen,
            List<Candidate> candidates,
            Advice advice,
            double[][] answer,
            double slack,
            Deadline deadline)
            throws SolveFailure {
        this.horizon = horizon;
        this.screen = screen;
        this.slack = slack;
        window = horizon.window.withoutHorizon();
        objective = advice.moves.objective();
        shortfalls = IntStream.range(0, window.frameSize())
                .mapToDouble(advice::shortfall)
                .toArray();
        var bounds = new ArrayList<UnitMoveBounds>();
        var units = new TreeMap<Integer, UnitModel>();
        for (Candidate candidate : candidates) {
            var limits = new UnitMoveBounds(candidate.options().state, window, 1);
            units.put(bounds.size(), bind(candidate, limits, advice.moves.mw()[bounds.size()]));
            bounds.add(limits);
        }
        double[][] firm = PlainSearch.solveBriefly(new Formulation(model, units), window, 0, deadline)
                .mw();
        for (int i = 0; i < firm.length; i++) {
            Candidate candidate = candidates.get(i);
            Candidate.Urgency urgency = candidate.urgency();
            String reason = urgency != null && differ(firm[i], answer[candidate.place()]) ? urgency.reason() : "";
            held.put(candidate.place(), new Held(bounds.get(i), firm[i], reason));
        }
    }

    private UnitModel bind(Candidate candidate, UnitMoveBounds limits, double[] advised) {
        var unit = new UnitModel(model, limits, candidate.commitment());
        Candidate.Urgency urgency = candidate.urgency();
        IntPredicate runs = step -> step < window.first()
                ? limits.running(step)
                : UnitState.Mode.of(limits.position(step) + advised[step - window.first()], limits.state.minPower(step))
                        == UnitState.Mode.RUNNING;
        int firmUntil = firmUntil(candidate, limits, runs);
        for (int step = window.first(); step < window.last(); step++) {
            int i = step - window.first();
            boolean added = !limits.running(step) && runs.test(step);
            boolean firm = step < firmUntil
                    || (added && urgency != null && urgency.beatsAuction() && step < horizon.auctionedUntil);
            if (!unit.move(step).isConstant()) {
                double least = firm ? advised[i] : 0;
                model.row("advised", limits.unit.name(), i)
                        .plus(unit.move(step))
                        .between(Math.min(least, advised[i]) - slack, Math.max(least, advised[i]) + slack);
            }
            if (added && !runs.test(step - 1) && step < candidate.options().warmLater()) {
                model.row("started", limits.unit.name(), i)
                        .plus(unit.running(step))
                        .atLeast(1);
            }
        }
        return unit;
    }

    /**
     * The first step that is left to the next run. No run can put off the climb that ends a stop (M4), so a stop that begins
     * before that step is ordered for as long as it keeps energy from being spilled.
     */
    private int firmUntil(Candidate candidate, UnitMoveBounds limits, IntPredicate runs) {
        int until = Math.min(candidate.options().noticedLater(), horizon.window.horizon());
        IntPredicate stopped = step -> step < horizon.window.horizon() && limits.running(step) && !runs.test(step);
        if (limits.state.phaseSteps(Direction.UP) > 0) {
            for (int step = until - 1; stopped.test(step); step++) {
                until = screen.spills(step - window.first()) ? step + 1 : until;
            }
        }
        return until;
    }

    /** Whether two lists of moves differ, the shorter being 0 after its end. */
    private static boolean differ(double[] one, double[] other) {
        return IntStream.range(0, Math.max(one.length, other.length))
                .anyMatch(i -> Math.abs((i < one.length ? one[i] : 0) - (i < other.length ? other[i] : 0)) > SAME_MW);
    }
}
