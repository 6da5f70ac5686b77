package org.ballast.optimizer;

import com.sun.jna.Pointer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model kept open in HiGHS. Change the {@link Model} in any way between solves (costs, bounds, integrality, more
 * variables, more rows): each solve passes on what changed, and a linear programme restarts from its last basis. A
 * session belongs to one thread; separate sessions may solve at the same time.
 */
public final class Session implements AutoCloseable {
    private final Model model;
    private @Nullable Pointer handle;

    // What HiGHS holds.
    private double[] costs = {};
    private double[] lower = {};
    private double[] upper = {};
    private int[] integrality = {};
    private double[] rowLower = {};
    private double[] rowUpper = {};

    public Session(Model model) {
        this.model = model;
    }

    /** Never throws for a fault of the solver: the solution then has the status {@code FAILED} and says why. */
    public Solution solve(Options options) {
        if (options.start != null && options.start.length != model.variableCount()) {
            throw new IllegalArgumentException("A starting solution needs a value for every variable");
        }
        if (model.variableCount() == 0) {
            return withoutVariables();
        }
        try (var unused = new PlainLocale()) {
            Highs highs = HighsLibrary.get();
            boolean warm = handle != null;
            Pointer open = update(highs, options.relaxed);
            configure(highs, open, options, warm);
            if (options.start != null) {
                check(highs.Highs_setSolution(open, options.start, null, null, null), "the starting solution");
            }
            // The time limit would otherwise count the session's earlier solves.
            highs.Highs_zeroAllClocks(open);
            highs.Highs_run(open);
            Solution solution = read(highs, open);
            if (warm && solution.status() == Solution.Status.FAILED && !isLimit(highs.Highs_getModelStatus(open))) {
                // An old basis can leave the simplex method short of its tolerances, where a fresh start does not.
                Duration spent = Duration.ofMillis((long) (1000 * highs.Highs_getRunTime(open)));
                close();
                return solve(options.shortenedBy(spent));
            }
            return solution;
        } catch (SolverException e) {
            close();
            return Solution.none(Solution.Status.FAILED, String.valueOf(e.getMessage()));
        }
    }

    private Solution withoutVariables() {
        double[] zeros = new double[model.rowCount()];
        return IntStream.range(0, zeros.length).allMatch(row -> model.rowLower(row) <= 0 && model.rowUpper(row) >= 0)
                ? new Solution(
                        Solution.Status.OPTIMAL, model.offset, model.offset, new double[0], zeros, new double[0], "")
                : Solution.none(Solution.Status.INFEASIBLE, "the model is infeasible");
    }

    private static void configure(Highs highs, Pointer open, Options options, boolean warm) {
        var all = new LinkedHashMap<String, String>();
        if (warm) {
            highs.Highs_resetOptions(open);
            all.put("output_flag", "false");
        }
        all.put("threads", "1");
        all.put("random_seed", "0");
        all.put("mip_rel_gap", "0");
        all.put("mip_abs_gap", String.valueOf(options.gap));
        all.put("time_limit", String.valueOf(options.timeLimit.getSeconds() + options.timeLimit.getNano() / 1e9));
        all.putAll(options.extra);
        all.forEach((name, value) ->
                check(highs.Highs_setOptionValue(open, name, value), "the option " + name + "=" + value));
    }

    private Pointer update(Highs highs, boolean relaxed) {
        int columns = model.variableCount();
        int rows = model.rowCount();
        double[] newCosts = Arrays.copyOf(model.costs, columns);
        double[] newLower = Arrays.copyOf(model.variables.lower, columns);
        double[] newUpper = Arrays.copyOf(model.variables.upper, columns);
        int[] newIntegrality = relaxed ? new int[columns] : Arrays.copyOf(model.integrality, columns);
        double[] newRowLower = Arrays.copyOf(model.rows.lower, rows);
        double[] newRowUpper = Arrays.copyOf(model.rows.upper, rows);
        Pointer open = handle;
        if (open == null) {
            open = highs.Highs_create();
            handle = open;
            highs.Highs_setOptionValue(open, "output_flag", "false");
            check(
                    highs.Highs_passMip(
                            open,
                            columns,
                            rows,
                            model.rowStarts[rows],
                            Highs.ROW_WISE,
                            Highs.MINIMISE,
                            model.offset,
                            newCosts,
                            newLower,
                            newUpper,
                            model.rows.lower,
                            model.rows.upper,
                            model.rowStarts,
                            model.termVariables,
                            model.termFactors,
                            newIntegrality),
                    "the model");
        } else {
            append(highs, open);
            check(highs.Highs_changeObjectiveOffset(open, model.offset), "the constant cost");
            if (!Arrays.equals(costs, newCosts)) {
                check(highs.Highs_changeColsCostByRange(open, 0, columns - 1, newCosts), "the costs");
            }
            if (!Arrays.equals(lower, newLower) || !Arrays.equals(upper, newUpper)) {
                check(highs.Highs_changeColsBoundsByRange(open, 0, columns - 1, newLower, newUpper), "the bounds");
            }
            if (!Arrays.equals(integrality, newIntegrality)) {
                check(highs.Highs_changeColsIntegralityByRange(open, 0, columns - 1, newIntegrality), "the integers");
            }
            if (!Arrays.equals(rowLower, newRowLower) || !Arrays.equals(rowUpper, newRowUpper)) {
                check(
                        highs.Highs_changeRowsBoundsByRange(open, 0, rows - 1, newRowLower, newRowUpper),
                        "the rows' bounds");
            }
        }
        costs = newCosts;
        lower = newLower;
        upper = newUpper;
        integrality = newIntegrality;
        rowLower = newRowLower;
        rowUpper = newRowUpper;
        return open;
    }

    private void append(Highs highs, Pointer open) {
        int columns = model.variableCount();
        if (columns > costs.length) {
            check(
                    highs.Highs_addVars(
                            open,
                            columns - costs.length,
                            Arrays.copyOfRange(model.variables.lower, costs.length, columns),
                            Arrays.copyOfRange(model.variables.upper, costs.length, columns)),
                    "the new variables");
        }
        int first = rowLower.length;
        int rows = model.rowCount();
        if (rows > first) {
            int from = model.rowStarts[first];
            int to = model.rowStarts[rows];
            check(
                    highs.Highs_addRows(
                            open,
                            rows - first,
                            Arrays.copyOfRange(model.rows.lower, first, rows),
                            Arrays.copyOfRange(model.rows.upper, first, rows),
                            to - from,
                            Arrays.stream(model.rowStarts, first, rows)
                                    .map(start -> start - from)
                                    .toArray(),
                            Arrays.copyOfRange(model.termVariables, from, to + 1),
                            Arrays.copyOfRange(model.termFactors, from, to + 1)),
                    "the new rows");
        }
    }

    private Solution read(Highs highs, Pointer open) {
        int status = highs.Highs_getModelStatus(open);
        if (status == Highs.MODEL_INFEASIBLE) {
            return Solution.none(Solution.Status.INFEASIBLE, "the model is infeasible");
        }
        boolean optimal = status == Highs.MODEL_OPTIMAL;
        String detail = optimal ? "" : describe(status);
        int[] primal = {0};
        highs.Highs_getIntInfoValue(open, "primal_solution_status", primal);
        if (primal[0] != Highs.SOLUTION_FEASIBLE || !(optimal || isLimit(status))) {
            return Solution.none(
                    Solution.Status.FAILED, optimal ? "the solution is outside the solver's tolerances" : detail);
        }
        double[] values = new double[costs.length];
        double[] reducedCosts = new double[costs.length];
        double[] duals = new double[rowLower.length];
        highs.Highs_getSolution(open, values, reducedCosts, new double[duals.length], duals);
        double objective = highs.Highs_getObjectiveValue(open);
        boolean linear = Arrays.stream(integrality).allMatch(kind -> kind == 0);
        double[] bound = {optimal ? objective : Double.NEGATIVE_INFINITY};
        if (!linear) {
            highs.Highs_getDoubleInfoValue(open, "mip_dual_bound", bound);
        }
        return new Solution(
                optimal ? Solution.Status.OPTIMAL : Solution.Status.FEASIBLE,
                objective,
                Math.min(objective, bound[0]),
                values,
                linear && optimal ? duals : new double[0],
                linear && optimal ? reducedCosts : new double[0],
                detail);
    }

    /** Statuses 11 to 14 and 16 are those of a solve that a limit stopped. */
    private static boolean isLimit(int status) {
        return (status >= 11 && status <= 14) || status == 16;
    }

    private static String describe(int status) {
        return switch (status) {
            case 9 -> "the model is infeasible or unbounded";
            case 10 -> "the model is unbounded";
            case Highs.MODEL_TIME_LIMIT -> "the time limit was reached";
            default ->
                isLimit(status) ? "a limit on the search was reached" : "HiGHS ended with model status " + status;
        };
    }

    void write(Path file) {
        Highs highs = HighsLibrary.get();
        Pointer open = update(highs, false);
        List<String> columns = model.variables.uniqueNames();
        for (int column = 0; column < columns.size(); column++) {
            check(highs.Highs_passColName(open, column, columns.get(column)), "a name");
        }
        List<String> rows = model.rows.uniqueNames();
        for (int row = 0; row < rows.size(); row++) {
            check(highs.Highs_passRowName(open, row, rows.get(row)), "a name");
        }
        try (var unused = new PlainLocale()) {
            check(highs.Highs_writeModel(open, file.toString()), "the file");
        }
    }

    private static void check(int status, String what) {
        if (status == Highs.ERROR) {
            throw new SolverException("HiGHS refused " + what);
        }
    }

    /** Frees the solver's memory. A later solve starts cold. */
    @Override
    public void close() {
        if (handle != null) {
            HighsLibrary.get().Highs_destroy(handle);
            handle = null;
        }
    }
}
