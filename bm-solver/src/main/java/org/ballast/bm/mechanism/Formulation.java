package org.ballast.bm.mechanism;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Session;
import org.ballast.optimizer.Solution;
import org.ballast.optimizer.Sum;

/** The MILP: a balance row for each step of the frame (M2), over the units that have been let in so far. */
final class Formulation implements AutoCloseable {
    private static final double WHOLE = 1e-7;

    final Model model = new Model();
    private final Session session = new Session(model);
    private final Window window;
    private final int fleetSize;
    private final SortedMap<Integer, Block> blocks = new TreeMap<>();
    private final int[] balance;

    /** For each step, the variable that will carry the moves of the units let in next. It is 0 until then. */
    private final int[] later;

    Formulation(Window window, int fleetSize) {
        this.window = window;
        this.fleetSize = fleetSize;
        balance = new int[window.frameSize()];
        later = new int[window.frameSize()];
    }

    /** The plain model: every unit, with all its starts and stops. */
    static Formulation complete(Window window, List<Leeway> fleet, double[] needs) {
        var formulation = new Formulation(window, fleet.size());
        var blocks = new TreeMap<Integer, Block>();
        for (int unit = 0; unit < fleet.size(); unit++) {
            blocks.put(unit, new Block(formulation.model, fleet.get(unit), false));
        }
        formulation.open(blocks, i -> new Sum());
        formulation.setNeeds(needs);
        return formulation;
    }

    /** Writes the balance rows over the first units, and over anything else that may serve the need. */
    void open(SortedMap<Integer, Block> first, IntFunction<Sum> others) {
        for (int i = 0; i < balance.length; i++) {
            int unserved = model.continuous("unserved", "", i, 0, Double.POSITIVE_INFINITY);
            int spilled = model.continuous("spilled", "", i, 0, Double.POSITIVE_INFINITY);
            model.setCost(unserved, window.shortfallWeight(Direction.UP));
            model.setCost(spilled, window.shortfallWeight(Direction.DOWN));
            balance[i] = model.row("balance", "", i)
                    .plus(moves(first, i))
                    .plus(others.apply(i))
                    .plus(unserved)
                    .minus(spilled)
                    .equalTo(0);
        }
        blocks.putAll(first);
    }

    /** Lets more units in. Only rows and variables are added, so the solver keeps its basis. */
    void add(SortedMap<Integer, Block> more) {
        for (int i = 0; i < balance.length; i++) {
            int carrier = later[i];
            model.setBounds(carrier, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
            model.row("laterUnits", "", i).plus(moves(more, i)).minus(carrier).equalTo(0);
        }
        blocks.putAll(more);
    }

    private Sum moves(SortedMap<Integer, Block> batch, int i) {
        later[i] = model.continuous("later", "", i, 0, 0);
        Sum moves = Sum.of(later[i]);
        batch.values().forEach(block -> moves.plus(1, block.move(window.first() + i)));
        return moves;
    }

    void setNeeds(double[] needs) {
        for (int i = 0; i < balance.length; i++) {
            model.setRowBounds(balance[i], needs[i], needs[i]);
        }
    }

    boolean holds(int unit) {
        return blocks.containsKey(unit);
    }

    /** The net of a unit in a solution; 0 if it is not in the model. */
    double net(int unit, Solution solution, double[] worth) {
        Block block = blocks.get(unit);
        return block == null ? 0 : block.net(solution.values(), worth);
    }

    /** Whether a solution changes the unit's starts or stops, even by a fraction. */
    boolean switches(int unit, Solution solution) {
        return commitments(unit)
                .anyMatch(binary -> binary < solution.values().length && solution.value(binary) > WHOLE);
    }

    private IntStream commitments(int unit) {
        Block block = blocks.get(unit);
        return block == null ? IntStream.empty() : block.commitments.stream().mapToInt(Integer::intValue);
    }

    Collection<Block> blocks() {
        return blocks.values();
    }

    Solution solve(Options options) {
        return session.solve(options);
    }

    /** What one more MW of need on each step would add to the objective of a relaxation. */
    double[] marginalWeights(Solution relaxation) {
        return Arrays.stream(balance).mapToDouble(relaxation::dual).toArray();
    }

    static boolean isWhole(Block block, double[] values) {
        return block.binaries.stream().allMatch(binary -> Math.abs(values[binary] - Math.rint(values[binary])) < WHOLE);
    }

    /** Solves with the binaries of some units held at their nearest whole values. */
    Solution solveFixing(Collection<Block> fixed, double[] values, Options options) {
        return solveFixing(binaries(fixed).toArray(), values, options);
    }

    /**
     * Searches on from the best solution so far, if there is one. A binary is fixed if its reduced cost shows that
     * flipping it would do worse.
     *
     * @param held units that keep their starts and stops, as they do in the relaxation
     */
    Solution improve(Solution best, Solution relaxation, IntStream held, Options options) {
        double margin = Math.max(0, best.objective() - relaxation.objective()) + 1;
        IntStream decided = binaries(blocks())
                .filter(binary ->
                        binary < relaxation.values().length && Math.abs(relaxation.reducedCost(binary)) > margin);
        return solveFixing(
                IntStream.concat(decided, held.flatMap(this::commitments)).toArray(),
                extended(relaxation),
                best.found() ? options.startingFrom(extended(best)) : options);
    }

    private Solution solveFixing(int[] binaries, double[] values, Options options) {
        Arrays.stream(binaries).forEach(binary -> model.fix(binary, Math.rint(values[binary])));
        Solution solution = solve(options);
        Arrays.stream(binaries).forEach(binary -> model.setBounds(binary, 0, 1));
        return solution;
    }

    private static IntStream binaries(Collection<Block> of) {
        return of.stream().flatMapToInt(block -> block.binaries.stream().mapToInt(Integer::intValue));
    }

    /** The values of an earlier solution, with the units let in since then staying where they are. */
    private double[] extended(Solution solution) {
        return Arrays.copyOf(solution.values(), model.variableCount());
    }

    /** Reads the moves. A binary that is only nearly whole lets power leak past it, so it is made whole first. */
    Plan plan(Solution solution, double bound, boolean optimal) {
        double[] values = extended(solution);
        double[] found = values;
        if (!blocks().stream().allMatch(block -> isWhole(block, found))) {
            Solution exact = solveFixing(
                    blocks(), found, Options.within(window.rules().timeLimit()).relaxed());
            values = exact.found() ? exact.values() : found;
        }
        double[][] moves = new double[fleetSize][window.size()];
        for (var entry : blocks.entrySet()) {
            for (int i = 0; i < window.size(); i++) {
                moves[entry.getKey()][i] =
                        entry.getValue().move(window.first() + i).at(values);
            }
        }
        return new Plan(moves, solution.objective(), bound, optimal);
    }

    @Override
    public void close() {
        session.close();
    }
}
