package org.ballast.bm.mechanism.internal.search;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.ballast.model.decision.Solve;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;

/**
 * Goes from a fractional relaxation to the optimum. A solution in which a unit starts or stops differently costs at
 * least the relaxation plus what that adds to the unit's net. Only rivals, for which this could beat the best solution,
 * are free to do so. While there are many, the most promising are tried first, since a better solution rules out more
 * of the others.
 */
final class Branching {
    private static final int SCOUTED_NODES = 50;
    /** Keeps the shifts by which batches and margins grow from overflowing. */
    private static final int MOST_DOUBLINGS = 20;

    private enum State {
        SEARCHING,
        PROVEN,
        /** The solver returned nothing, for the reason in {@link #trouble}. */
        STUCK
    }

    private final CoreModel core;
    private final double[] needs;
    private final Solution relaxation;
    private final Deadline deadline;
    private final double gap;
    /** By unit: no solution in which it starts or stops differently has a lower objective. */
    private final double[] boundIfSwitched;
    /** By unit: what starting or stopping differently adds to its net. The least is tried first. */
    private final double[] switchingLoss;
    /** The units whose starts and stops stay open, because the relaxation or a good solution changed them. */
    private final Set<Integer> free = new TreeSet<>();

    private State state = State.SEARCHING;
    private Solution best;
    private double bound;
    private String trouble;

    Branching(CoreModel core, double[] needs, Solution relaxation, List<UnitModel> whole, Deadline deadline) {
        this.core = core;
        this.needs = needs;
        this.relaxation = relaxation;
        this.deadline = deadline;
        gap = core.window.rules().gap();
        bound = relaxation.objective();
        boundIfSwitched = new double[core.fleet.size()];
        switchingLoss = new double[core.fleet.size()];
        double[] worth = core.balance.marginalWeights(relaxation);
        for (int unit = 0; unit < core.fleet.size(); unit++) {
            double net = core.fleet.get(unit).netSwitching(worth);
            boundIfSwitched[unit] = relaxation.objective() - core.net(unit, relaxation, worth) + net;
            switchingLoss[unit] = net - core.fleet.get(unit).netKeeping(worth);
        }
        // The first solution holds the units that the relaxation left whole.
        best = core.solver.solveFixing(ModelSolver.binaries(whole), relaxation.values(), scouting());
        trouble = best.detail();
        for (int unit = 0; unit < core.fleet.size(); unit++) {
            if (core.switches(unit, relaxation) || core.switches(unit, best)) {
                free.add(unit);
            }
        }
    }

    FleetMoves solve() throws SolveFailure {
        for (int round = 0; state == State.SEARCHING && gapIsOpen() && !deadline.hasPassed(); round++) {
            List<Integer> rivals = rivals();
            int batch = FastSearch.SMALLEST_BATCH << Math.min(1 + 2 * round, MOST_DOUBLINGS);
            if (rivals.size() > batch) {
                scout(rivals.subList(0, batch), round);
            } else {
                prove(rivals, round);
            }
        }
        if (!best.found()) {
            throw new SolveFailure("no solution was found: " + trouble);
        }
        return core.moves(
                best, bound, state == State.PROVEN || !gapIsOpen() ? Solve.Status.OPTIMAL : Solve.Status.FEASIBLE);
    }

    private boolean gapIsOpen() {
        return best.objective() - bound > gap + FastSearch.NOISE;
    }

    /** The held units whose other starts and stops could beat the best solution, the most promising first. */
    private List<Integer> rivals() {
        double toBeat = best.objective() - gap;
        return heldBesides(List.of())
                .filter(unit -> boundIfSwitched[unit] < toBeat)
                .boxed()
                .sorted(Comparator.comparingDouble(unit -> switchingLoss[unit]))
                .toList();
    }

    /** Looks briefly for a better solution among some of the rivals. It proves nothing. */
    private void scout(List<Integer> rivals, int round) {
        admit(rivals, round);
        improve(rivals, scouting()).ifPresent(found -> keepIfBetter(found, rivals));
    }

    /** Solves to the end with every rival free and the stand-ins open, which bounds the whole fleet. */
    private void prove(List<Integer> rivals, int round) {
        admit(rivals, round);
        core.standIns.open();
        Optional<Solution> solution = improve(rivals, proving());
        core.standIns.close();
        if (solution.isEmpty()) {
            return;
        }
        Solution found = solution.get();
        double boundOfHeld = heldBesides(rivals)
                .mapToDouble(unit -> boundIfSwitched[unit])
                .min()
                .orElse(found.bound());
        bound = Math.max(bound, Math.min(found.bound(), boundOfHeld));
        Set<Integer> wanted = core.standIns.wantedBy(found, 4 << Math.min(round, MOST_DOUBLINGS));
        if (!wanted.isEmpty()) {
            core.admit(wanted);
            return;
        }
        keepIfBetter(found, rivals);
        if (found.status() == Solution.Status.OPTIMAL) {
            state = State.PROVEN;
        }
    }

    /** Whole starts and stops leave a remainder, so the first round also lets in the next units of the merit order. */
    private void admit(List<Integer> rivals, int round) {
        core.admit(rivals);
        if (round == 0) {
            var next = new TreeSet<Integer>();
            for (int i = 0; i < needs.length; i++) {
                Direction way = needs[i] < 0 ? Direction.DOWN : Direction.UP;
                next.addAll(core.standIns.cheapest(i, way, Math.abs(needs[i]) / 2));
            }
            core.admit(next);
        }
    }

    /**
     * Searches on from the best solution, if there is one. Held units keep their starts and stops, and a binary is
     * fixed if its reduced cost shows that flipping it would do worse. If nothing is found, the search is stuck.
     */
    private Optional<Solution> improve(List<Integer> rivals, Options options) {
        double margin = Math.max(0, best.objective() - relaxation.objective()) + 1;
        IntStream decided = ModelSolver.binaries(core.units())
                .filter(binary ->
                        binary < relaxation.values().length && Math.abs(relaxation.reducedCost(binary)) > margin);
        Solution found = core.solver.solveFixing(
                IntStream.concat(decided, heldBesides(rivals).flatMap(core::commitments)),
                core.solver.extended(relaxation),
                best.found() ? options.startingFrom(core.solver.extended(best)) : options);
        if (!found.found()) {
            state = State.STUCK;
            trouble = found.detail();
            return Optional.empty();
        }
        return Optional.of(found);
    }

    private void keepIfBetter(Solution found, List<Integer> rivals) {
        if (found.objective() < best.objective()) {
            best = found;
            rivals.stream().filter(unit -> core.switches(unit, found)).forEach(free::add);
        }
    }

    /** The units that are neither free nor among these. */
    private IntStream heldBesides(List<Integer> rivals) {
        var open = new TreeSet<>(free);
        open.addAll(rivals);
        return IntStream.range(0, core.fleet.size()).filter(unit -> !open.contains(unit));
    }

    /** Ended by a count of nodes, so that the result does not depend on the machine. */
    private Options scouting() {
        return proving().with("mip_max_nodes", SCOUTED_NODES);
    }

    private Options proving() {
        return deadline.options().gap(gap).with("mip_heuristic_run_feasibility_jump", false);
    }
}
