package org.ballast.bm.mechanism.internal.search;

import java.util.Arrays;
import java.util.Collection;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Session;
import org.ballast.optimizer.Solution;

/** Keeps a model of units open in HiGHS: solves it with chosen binaries held, and reads the moves from a solution. */
final class ModelSolver implements AutoCloseable {
    /** A binary this close to 0 or 1 is whole. */
    static final double WHOLE = 1e-7;

    private final Model model;
    private final Window window;
    private final Session session;

    ModelSolver(Model model, Window window) {
        this.model = model;
        this.window = window;
        session = new Session(model);
    }

    static boolean isWhole(UnitModel unit, double[] values) {
        return unit.binaries.stream().allMatch(binary -> isWhole(values[binary]));
    }

    static boolean isWhole(double value) {
        return Math.abs(value - Math.rint(value)) < WHOLE;
    }

    static IntStream binaries(Collection<UnitModel> units) {
        return units.stream().flatMapToInt(unit -> unit.binaries.stream().mapToInt(Integer::intValue));
    }

    Solution solve(Options options) {
        return session.solve(options);
    }

    /** Solves with some binaries held at the whole numbers nearest to their values. */
    Solution solveFixing(IntStream fixed, double[] values, Options options) {
        int[] binaries = fixed.toArray();
        Arrays.stream(binaries).forEach(binary -> model.fix(binary, Math.rint(values[binary])));
        Solution solution = solve(options);
        Arrays.stream(binaries).forEach(binary -> model.setBounds(binary, 0, 1));
        return solution;
    }

    /** The values of an earlier solution, with the units let in since then staying where they are. */
    double[] extended(Solution solution) {
        return Arrays.copyOf(solution.values(), model.variableCount());
    }

    /** MW by unit and step. A binary that is only nearly whole lets power leak past it, so it is made whole first. */
    double[][] moves(Solution solution, SortedMap<Integer, UnitModel> units, int fleetSize) {
        double[] values = whole(extended(solution), units.values());
        double[][] moves = new double[fleetSize][window.size()];
        units.forEach((place, unit) ->
                Arrays.setAll(moves[place], i -> unit.move(window.first() + i).at(values)));
        return moves;
    }

    double[] whole(double[] values, Collection<UnitModel> units) {
        return whole(values, binaries(units).toArray());
    }

    double[] whole(double[] values, int[] binaries) {
        if (Arrays.stream(binaries).allMatch(binary -> isWhole(values[binary]))) {
            return values;
        }
        Solution exact = solveFixing(
                Arrays.stream(binaries),
                values,
                Options.within(window.rules().timeLimit()).relaxed());
        return exact.found() ? exact.values() : values;
    }

    @Override
    public void close() {
        session.close();
    }
}
