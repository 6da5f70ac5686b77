package org.ballast.bm.mechanism;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;

/**
 * Finds the optimum of the complete model while giving the solver only the units that can matter. Every unit left out is
 * accounted for in the bound, so the gap means what it does in the complete model. One search can serve several needs,
 * and keeps its model from one to the next.
 */
final class Search implements AutoCloseable {
    private static final double NOISE = 1e-5;
    private static final int SMALLEST_BATCH = 12;
    private static final int SCOUTED_NODES = 50;
    private static final int PRIMAL_SIMPLEX = 4;

    private final Window window;
    private final List<Prospect> fleet;
    private final Formulation core;
    private final Outsiders outsiders;

    Search(Window window, List<Leeway> units) {
        this.window = window;
        fleet = units.stream().map(Prospect::new).toList();
        core = new Formulation(window, units.size());
        outsiders = new Outsiders(core.model, fleet, window.frameSize(), unit -> !core.holds(unit));
        core.open(new TreeMap<>(), outsiders::move);
    }

    Plan solve(double[] needs, Deadline deadline) throws SolveFailure {
        var merit = new MeritOrder(window, fleet, needs);
        Optional<Plan> simple = merit.provenOptimal();
        if (simple.isPresent()) {
            return simple.get();
        }
        core.setNeeds(needs);
        admit(outside().filter(merit::moves).boxed().toList());
        admit(attracted(merit.worth(), needs));
        Solution relaxation = relax(needs, deadline);
        List<Block> settled = core.blocks().stream()
                .filter(block -> Formulation.isWhole(block, relaxation.values()))
                .toList();
        if (settled.size() == core.blocks().size()) {
            return core.plan(relaxation, relaxation.objective(), true);
        }
        Solution first = core.solveFixing(settled, relaxation.values(), scouting(deadline));
        return branch(needs, relaxation, first, deadline);
    }

    /** The linear relaxation over the whole fleet: units are let in until none outside would gain at its prices. */
    private Solution relax(double[] needs, Deadline deadline) throws SolveFailure {
        boolean nearlySolved = false;
        while (true) {
            // After a few more units the last basis is still feasible, which suits the primal method.
            Options options = deadline.options().relaxed();
            Solution relaxation = core.solve(nearlySolved ? options.with("simplex_strategy", PRIMAL_SIMPLEX) : options);
            if (relaxation.status() != Solution.Status.OPTIMAL) {
                throw new SolveFailure("no solution was found: " + relaxation.detail());
            }
            List<Integer> attracted = attracted(core.marginalWeights(relaxation), needs);
            if (attracted.isEmpty()) {
                return relaxation;
            }
            nearlySolved = attracted.size() * 8 < core.blocks().size();
            admit(attracted);
        }
    }

    /** The outside units that would gain most per MW at these prices, enough of them to cover the need. */
    private List<Integer> attracted(double[] worth, double[] needs) {
        double[] gain = new double[fleet.size()];
        double[] size = new double[fleet.size()];
        outside().forEach(unit -> {
            Prospect prospect = fleet.get(unit);
            gain[unit] = -Math.min(prospect.netKeeping(worth), prospect.netSwitching(worth));
            for (int i = 0; gain[unit] > NOISE && i < needs.length; i++) {
                size[unit] += prospect.mostRoom(i, needs[i] < 0 ? Direction.DOWN : Direction.UP);
            }
        });
        List<Integer> ranked = outside()
                .filter(unit -> gain[unit] > NOISE)
                .boxed()
                .sorted(Comparator.comparingDouble(unit -> -gain[unit] / (size[unit] + Amounts.RESOLUTION)))
                .toList();
        double wanted = Arrays.stream(needs).map(Math::abs).sum();
        int count = 0;
        while (count < ranked.size()
                && (wanted > 0 || count < Math.max(SMALLEST_BATCH, core.blocks().size() / 4))) {
            wanted -= size[ranked.get(count++)];
        }
        return ranked.subList(0, count);
    }

    /**
     * A solution in which a unit starts or stops differently costs at least the relaxation plus what that adds to the
     * unit's net. Only rivals, for which this could beat the best solution, are free to do so. While there are many, the
     * most promising are tried first, since a better solution rules out more of the others.
     */
    private Plan branch(double[] needs, Solution relaxation, Solution first, Deadline deadline) throws SolveFailure {
        double gap = window.rules().gap();
        double[] worth = core.marginalWeights(relaxation);
        double[] switching = new double[fleet.size()];
        double[] promise = new double[fleet.size()];
        var free = new TreeSet<Integer>();
        for (int unit = 0; unit < fleet.size(); unit++) {
            double net = fleet.get(unit).netSwitching(worth);
            switching[unit] = relaxation.objective() - core.net(unit, relaxation, worth) + net;
            promise[unit] = net - fleet.get(unit).netKeeping(worth);
            if (core.switches(unit, relaxation) || core.switches(unit, first)) {
                free.add(unit);
            }
        }
        Solution best = first;
        double bound = relaxation.objective();
        boolean proven = false;
        String trouble = first.detail();
        for (int round = 0; !proven && best.objective() - bound > gap + NOISE && !deadline.hasPassed(); round++) {
            double toBeat = best.objective() - gap;
            List<Integer> rivals = allBut(free)
                    .filter(unit -> switching[unit] < toBeat)
                    .boxed()
                    .sorted(Comparator.comparingDouble(unit -> promise[unit]))
                    .toList();
            int batch = SMALLEST_BATCH << Math.min(1 + 2 * round, 20);
            boolean scouts = rivals.size() > batch;
            List<Integer> freed = scouts ? rivals.subList(0, batch) : rivals;
            admit(freed.stream().filter(unit -> !core.holds(unit)).toList());
            if (round == 0) {
                admitNextInLine(needs);
            }
            if (!scouts) {
                outsiders.open();
            }
            Options options = scouts ? scouting(deadline) : branching(deadline);
            var open = new TreeSet<>(free);
            open.addAll(freed);
            Solution found = core.improve(best, relaxation, allBut(open), options);
            outsiders.close();
            if (!found.found()) {
                trouble = found.detail();
                break;
            }
            SortedSet<Integer> wanted = outsiders.wantedBy(found, 4 << Math.min(round, 20));
            if (wanted.isEmpty() && found.objective() < best.objective()) {
                best = found;
                freed.stream().filter(unit -> core.switches(unit, found)).forEach(free::add);
            }
            if (!scouts) {
                double others =
                        allBut(open).mapToDouble(unit -> switching[unit]).min().orElse(found.bound());
                bound = Math.max(bound, Math.min(found.bound(), others));
                proven = wanted.isEmpty() && found.status() == Solution.Status.OPTIMAL;
            }
            admit(wanted);
        }
        if (!best.found()) {
            throw new SolveFailure("no solution was found: " + trouble);
        }
        return core.plan(best, bound, proven || best.objective() - bound <= gap + NOISE);
    }

    /** Whole starts and stops leave a remainder, which the next units in the merit order are likely to take. */
    private void admitNextInLine(double[] needs) {
        var next = new TreeSet<Integer>();
        for (int i = 0; i < needs.length; i++) {
            next.addAll(outsiders.cheapest(i, needs[i] < 0 ? Direction.DOWN : Direction.UP, Math.abs(needs[i]) / 2));
        }
        admit(next);
    }

    /** A search for a good solution, ended by a count of nodes so that its result does not depend on the machine. */
    private Options scouting(Deadline deadline) {
        return branching(deadline).with("mip_max_nodes", SCOUTED_NODES);
    }

    private Options branching(Deadline deadline) {
        return deadline.options().gap(window.rules().gap()).with("mip_heuristic_run_feasibility_jump", false);
    }

    private IntStream allBut(Set<Integer> units) {
        return IntStream.range(0, fleet.size()).filter(unit -> !units.contains(unit));
    }

    private IntStream outside() {
        return IntStream.range(0, fleet.size()).filter(unit -> !core.holds(unit));
    }

    private void admit(Collection<Integer> units) {
        var blocks = new TreeMap<Integer, Block>();
        for (int unit : units) {
            blocks.put(
                    unit,
                    new Block(
                            core.model, fleet.get(unit).leeway, !fleet.get(unit).canSwitch()));
        }
        if (!blocks.isEmpty()) {
            core.add(blocks);
        }
    }

    @Override
    public void close() {
        core.close();
    }
}
