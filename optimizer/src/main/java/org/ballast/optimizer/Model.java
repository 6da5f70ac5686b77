package org.ballast.optimizer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;

/**
 * A mixed-integer linear programme to be minimised. Variables and rows are numbered from 0 in the order in which they
 * are added. Each is named by a family, a subject and an index, as in {@code rampUp(coal,3)}; the subject's {@code
 * toString} is only called for a message or an MPS file. A model belongs to one thread.
 *
 * <pre>{@code
 * model.row("rampUp", unit, t).plus(output[t]).minus(output[t - 1]).atMost(ramp);
 * }</pre>
 */
public final class Model {
    /** HiGHS drops smaller coefficients, with a warning. */
    private static final double NEGLIGIBLE = 1e-9;

    final Entries variables = new Entries();
    final Entries rows = new Entries();
    double[] costs = new double[64];
    int[] integrality = new int[64];
    double offset;
    int[] rowStarts = new int[64];
    int[] termVariables = new int[256];
    double[] termFactors = new double[256];

    /** Where each variable's term lies while a row is added, plus one; otherwise 0. */
    private int[] places = new int[64];

    /** Receives the terms of a row. */
    @FunctionalInterface
    public interface Terms {
        void accept(double factor, int variable);
    }

    public int continuous(String family, Object subject, int index, double lower, double upper) {
        int variable = variables.add(family, subject, index, lower, upper);
        if (variable == costs.length) {
            costs = Arrays.copyOf(costs, 2 * variable);
            integrality = Arrays.copyOf(integrality, 2 * variable);
            places = Arrays.copyOf(places, 2 * variable);
        }
        return variable;
    }

    public int binary(String family, Object subject, int index) {
        int variable = continuous(family, subject, index, 0, 1);
        setInteger(variable, true);
        return variable;
    }

    public Row row(String family, Object subject, int index) {
        return new Row(this, family, subject, index);
    }

    public void setCost(int variable, double cost) {
        if (!Double.isFinite(cost)) {
            throw new IllegalArgumentException("The cost of " + variables.name(variable) + " is " + cost);
        }
        costs[Objects.checkIndex(variable, variables.size)] = cost;
    }

    public void addCost(int variable, double cost) {
        setCost(variable, costs[variable] + cost);
    }

    /** Adds a multiple of an expression, with its constant, to the objective. */
    public void addCost(Sum terms, double factor) {
        for (int i = 0; i < terms.size; i++) {
            addCost(terms.variables[i], factor * terms.factors[i]);
        }
        if (!Double.isFinite(factor * terms.constant)) {
            throw new IllegalArgumentException("A constant cost is " + factor * terms.constant);
        }
        offset += factor * terms.constant;
    }

    /** Makes the objective 0, ready for another. */
    public void clearCosts() {
        Arrays.fill(costs, 0);
        offset = 0;
    }

    public void setBounds(int variable, double lower, double upper) {
        variables.bound(variable, lower, upper);
    }

    public void fix(int variable, double value) {
        setBounds(variable, value, value);
    }

    public void setInteger(int variable, boolean integer) {
        integrality[Objects.checkIndex(variable, variables.size)] = integer ? 1 : 0;
    }

    /** These bound the row's variable terms alone: a constant written in the row has been moved into its bounds. */
    public void setRowBounds(int row, double lower, double upper) {
        rows.bound(row, lower, upper);
    }

    public int variableCount() {
        return variables.size;
    }

    public int rowCount() {
        return rows.size;
    }

    public double cost(int variable) {
        return costs[variable];
    }

    /** The objective's constant term. */
    public double offset() {
        return offset;
    }

    /** The index in the variable's name. */
    public int index(int variable) {
        return variables.index(variable);
    }

    public double lower(int variable) {
        return variables.lower[variable];
    }

    public double upper(int variable) {
        return variables.upper[variable];
    }

    public boolean isInteger(int variable) {
        return integrality[variable] != 0;
    }

    public double rowLower(int row) {
        return rows.lower[row];
    }

    public double rowUpper(int row) {
        return rows.upper[row];
    }

    public void forEachTerm(int row, Terms terms) {
        for (int i = rowStarts[row]; i < rowStarts[row + 1]; i++) {
            terms.accept(termFactors[i], termVariables[i]);
        }
    }

    /** Solves once. Use a {@link Session} to change the model and solve it again warm. */
    public Solution solve(Options options) {
        try (var session = new Session(this)) {
            return session.solve(options);
        }
    }

    /** Writes the model in free MPS format. The file's name must end in {@code .mps}; its folder is made if need be. */
    public void writeMps(Path file) throws IOException {
        Files.createDirectories(file.toAbsolutePath().getParent());
        try (var session = new Session(this)) {
            session.write(file);
        } catch (SolverException e) {
            throw new IOException("Cannot write " + file + ": " + e.getMessage(), e);
        }
    }

    /** HiGHS refuses a variable that is repeated in a row, so repeats are summed here. */
    int addRow(String family, Object subject, int index, Sum sum, double lower, double upper) {
        for (int i = 0; i < sum.size; i++) {
            Objects.checkIndex(sum.variables[i], variables.size);
            if (!Double.isFinite(sum.factors[i])) {
                throw new IllegalArgumentException("The factor of " + variables.name(sum.variables[i]) + " in a row "
                        + family + " is " + sum.factors[i]);
            }
        }
        int row = rows.add(family, subject, index, lower, upper);
        int start = rowStarts[row];
        if (row + 1 == rowStarts.length) {
            rowStarts = Arrays.copyOf(rowStarts, 2 * rowStarts.length);
        }
        if (start + sum.size > termVariables.length) {
            termVariables = Arrays.copyOf(termVariables, 2 * (start + sum.size));
            termFactors = Arrays.copyOf(termFactors, termVariables.length);
        }
        int end = start;
        for (int i = 0; i < sum.size; i++) {
            int variable = sum.variables[i];
            if (places[variable] == 0) {
                termVariables[end] = variable;
                termFactors[end] = 0;
                places[variable] = ++end;
            }
            termFactors[places[variable] - 1] += sum.factors[i];
        }
        int kept = start;
        for (int i = start; i < end; i++) {
            places[termVariables[i]] = 0;
            if (Math.abs(termFactors[i]) > NEGLIGIBLE) {
                termVariables[kept] = termVariables[i];
                termFactors[kept++] = termFactors[i];
            }
        }
        rowStarts[row + 1] = kept;
        return row;
    }
}
