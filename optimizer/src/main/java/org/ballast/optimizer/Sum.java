package org.ballast.optimizer;

import java.util.Arrays;

/** A linear expression: a constant plus multiples of variables. The methods that add to it change it and return it. */
public final class Sum {
    int size;
    int[] variables = new int[4];
    double[] factors = new double[4];
    double constant;

    public static Sum of(int variable) {
        return new Sum().plus(1, variable);
    }

    public static Sum constant(double value) {
        return new Sum().plusConstant(value);
    }

    public Sum plus(double factor, int variable) {
        if (factor == 0) {
            return this;
        }
        if (size == variables.length) {
            variables = Arrays.copyOf(variables, 2 * size);
            factors = Arrays.copyOf(factors, 2 * size);
        }
        variables[size] = variable;
        factors[size++] = factor;
        return this;
    }

    public Sum plus(double factor, Sum other) {
        int terms = other.size;
        for (int i = 0; i < terms; i++) {
            plus(factor * other.factors[i], other.variables[i]);
        }
        return plusConstant(factor * other.constant);
    }

    public Sum plusConstant(double value) {
        constant += value;
        return this;
    }

    /** Whether it holds no variable. */
    public boolean isConstant() {
        return size == 0;
    }

    /** The constant term. */
    public double offset() {
        return constant;
    }

    /** Its value at a point that gives every variable of the model a value. */
    public double at(double[] values) {
        double total = constant;
        for (int i = 0; i < size; i++) {
            total += factors[i] * values[variables[i]];
        }
        return total;
    }
}
