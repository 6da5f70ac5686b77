package org.ballast.clearing.auction.internal.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Session;
import org.ballast.optimizer.Solution;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound on HiGHS's simplex, with no cuts. Under the grid's dense rows a core needs few nodes, while HiGHS's own
 * search spends seconds on cuts that are as dense. It dives until a node is closed, and then takes the lowest bound.
 */
final class Branching {
    private static final int MOST_NODES = 2000;
    private static final double WHOLE = 1e-7;

    private final Model model;
    private final double gap;
    private final int[] binaries;
    private final PriorityQueue<Node> open =
            new PriorityQueue<>(Comparator.comparingDouble(Node::bound).thenComparingInt(Node::number));

    /** By side and binary: what the bound has risen per unit that it was moved, summed, and how often. */
    private final double[][] rises;

    private final int[][] trials;
    private double toBeat;
    private double[] best = {};
    private double leastClosed = Double.POSITIVE_INFINITY;
    private int made;

    /** @param moved how far its last binary lay from the side that it was given */
    private record Node(int number, double bound, BitSet off, BitSet on, int last, double moved) {}

    /** @param toBeat the cost of a solution that is known, if only outside the model */
    Branching(Model model, double gap, double toBeat) {
        this.model = model;
        this.gap = gap;
        this.toBeat = toBeat;
        binaries = binaries(model);
        rises = new double[2][binaries.length];
        trials = new int[2][binaries.length];
    }

    static int[] binaries(Model model) {
        return IntStream.range(0, model.variableCount())
                .filter(model::isInteger)
                .toArray();
    }

    /** Gives nothing if nodes or time run out, or HiGHS fails. If none beats the known solution, it is infeasible, with a bound. */
    Optional<Solution> solve(Supplier<Options> options) {
        open.add(new Node(made++, Double.NEGATIVE_INFINITY, new BitSet(), new BitSet(), -1, 0));
        try (var session = new Session(model)) {
            Node next = null;
            int solved = 0;
            while (next != null || !open.isEmpty()) {
                Node node = next == null ? open.remove() : next;
                next = null;
                if (closes(node.bound)) {
                    continue;
                }
                for (int i = 0; i < binaries.length; i++) {
                    model.setBounds(binaries[i], node.on.get(i) ? 1 : 0, node.off.get(i) ? 0 : 1);
                }
                Solution relaxed = session.solve(TimedSolver.plainlyRelaxed(options.get()));
                if (relaxed.status() == Solution.Status.OPTIMAL && ++solved < MOST_NODES) {
                    next = branch(node, relaxed);
                } else if (relaxed.status() != Solution.Status.INFEASIBLE) {
                    return Optional.empty();
                }
            }
        } finally {
            Arrays.stream(binaries).forEach(binary -> model.setBounds(binary, 0, 1));
        }
        double[] none = {};
        boolean found = best.length > 0;
        return !found && leastClosed == Double.POSITIVE_INFINITY
                ? Optional.of(new Solution(
                        Solution.Status.INFEASIBLE, leastClosed, Double.NEGATIVE_INFINITY, none, none, none, ""))
                : Optional.of(new Solution(
                        found ? Solution.Status.OPTIMAL : Solution.Status.INFEASIBLE,
                        found ? toBeat : Double.POSITIVE_INFINITY,
                        found ? Math.min(toBeat, leastClosed) : leastClosed,
                        best,
                        none,
                        none,
                        ""));
    }

    private boolean closes(double bound) {
        boolean closed = toBeat - bound <= gap;
        leastClosed = closed ? Math.min(leastClosed, bound) : leastClosed;
        return closed;
    }

    /** Returns the child to go on with, or null. */
    private @Nullable Node branch(Node node, Solution relaxed) {
        double bound = relaxed.objective();
        if (node.last >= 0) {
            int side = node.on.get(node.last) ? 1 : 0;
            rises[side][node.last] += Math.max(0, bound - node.bound) / node.moved;
            trials[side][node.last]++;
        }
        if (closes(bound)) {
            return null;
        }
        var off = (BitSet) node.off.clone();
        var on = (BitSet) node.on.clone();
        double[] usual = {usualRise(0), usualRise(1)};
        int chosen = -1;
        double most = -1;
        for (int i = 0; i < binaries.length; i++) {
            double value = relaxed.value(binaries[i]);
            if (Math.abs(value - Math.rint(value)) > WHOLE) {
                double score =
                        Math.max(1e-6, value * rise(0, i, usual)) * Math.max(1e-6, (1 - value) * rise(1, i, usual));
                chosen = score > most ? i : chosen;
                most = Math.max(most, score);
            } else if (!off.get(i) && !on.get(i) && closes(bound + Math.abs(relaxed.reducedCost(binaries[i])))) {
                (value > 0.5 ? on : off).set(i);
            }
        }
        if (chosen < 0) {
            best = relaxed.values();
            toBeat = bound;
            return null;
        }
        double value = relaxed.value(binaries[chosen]);
        var down = new Node(made++, bound, with(off, chosen), on, chosen, value);
        var up = new Node(made++, bound, off, with(on, chosen), chosen, 1 - value);
        boolean upFirst = (1 - value) * rise(1, chosen, usual) < value * rise(0, chosen, usual);
        open.add(upFirst ? down : up);
        return upFirst ? up : down;
    }

    private double rise(int side, int binary, double[] usual) {
        return trials[side][binary] == 0 ? usual[side] : rises[side][binary] / trials[side][binary];
    }

    private double usualRise(int side) {
        return (1 + Arrays.stream(rises[side]).sum())
                / (1 + Arrays.stream(trials[side]).sum());
    }

    private static BitSet with(BitSet set, int member) {
        var more = (BitSet) set.clone();
        more.set(member);
        return more;
    }
}
