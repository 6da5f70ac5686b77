package org.ballast.clearing.auction;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ballast.clearing.auction.internal.search.TimedSolver;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Row;
import org.ballast.optimizer.Session;
import org.ballast.optimizer.Solution;
import org.ballast.optimizer.Sum;

/**
 * A linear programme with ranked objectives. After each, the variables with a reduced cost are fixed. All rows are
 * equalities, so that leaves exactly the optimal solutions, and later objectives cannot erode earlier ones.
 */
final class RankedModel implements AutoCloseable {
    private static final double NO_COST = 1e-6;

    /** These models are small. Volumes found at the time limit still need their prices. */
    private static final Options OPTIONS =
            Options.within(Duration.ofSeconds(60)).with("presolve", "off");

    final Model model = new Model();

    /** The objectives that HiGHS could not solve. The values of the earlier ones stand. */
    final List<String> skipped = new ArrayList<>();

    private final Session session = new Session(model);
    private final TimedSolver solver;
    private double[] values = {};

    /** Hinges on one variable. They make a single convex curve, which takes one row however many they are. */
    final class Curve {
        private final int variable;
        private final double lower;
        private final double upper;
        private final TreeMap<Double, Double> knees = new TreeMap<>();
        private double firstSlope;

        Curve(int variable) {
            this.variable = variable;
            lower = model.lower(variable);
            upper = model.upper(variable);
        }

        /** A cost of {@code weight} for each unit by which the variable passes {@code knee}: upwards if {@code side} is 1. */
        void addHinge(double knee, int side, double weight) {
            firstSlope -= side < 0 ? weight : 0;
            if (knee <= lower) {
                firstSlope += weight;
            } else if (knee < upper) {
                knees.merge(knee, weight, Double::sum);
            }
        }

        void charge(String name) {
            if (knees.isEmpty()) {
                model.addCost(variable, firstSlope);
                return;
            }
            knees.put(upper, 0.0);
            String subject = "price" + variable;
            Row row = model.row(name, subject, 0).plus(variable);
            double from = lower;
            double slope = firstSlope;
            int count = 0;
            for (Map.Entry<Double, Double> knee : knees.entrySet()) {
                int segment = model.continuous(name, subject, count++, 0, knee.getKey() - from);
                model.setCost(segment, slope);
                row.minus(segment);
                from = knee.getKey();
                slope += knee.getValue();
            }
            row.equalTo(lower);
        }
    }

    RankedModel(TimedSolver solver) {
        this.solver = solver;
    }

    double value(int variable) {
        return values[variable];
    }

    boolean isFixed(int variable) {
        return model.lower(variable) == model.upper(variable);
    }

    /** Adds a cost on the positive part of an expression, and another on its negative part. */
    void charge(String name, Object subject, Sum sum, double above, double below) {
        int positive = model.continuous(name + "Above", subject, 0, 0, Double.POSITIVE_INFINITY);
        int negative = model.continuous(name + "Below", subject, 0, 0, Double.POSITIVE_INFINITY);
        model.row(name, subject, 0).plus(sum).minus(positive).plus(negative).equalTo(0);
        model.setCost(positive, above);
        model.setCost(negative, below);
    }

    /** Minimises the costs added since the last call, and holds that optimum. */
    void minimise(String name) {
        if (values.length > 0
                && IntStream.range(0, model.variableCount())
                        .allMatch(v -> isFixed(v) || Math.abs(model.cost(v)) < NO_COST)) {
            model.clearCosts();
            return;
        }
        solver.write(name, () -> model);
        Solution solution = session.solve(OPTIONS);
        for (UnaryOperator<Options> retry : TimedSolver.RETRIES) {
            if (solution.status() != Solution.Status.OPTIMAL) {
                solution = model.solve(retry.apply(OPTIONS));
            }
        }
        model.clearCosts();
        if (solution.status() != Solution.Status.OPTIMAL) {
            if (values.length == 0) {
                throw new TimedSolver.NoSolution("no prices were found: " + solution.detail());
            }
            skipped.add(name);
            return;
        }
        values = solution.values();
        for (int variable = 0; variable < values.length; variable++) {
            if (Math.abs(solution.reducedCost(variable)) > NO_COST) {
                model.fix(variable, values[variable]);
            }
        }
    }

    @Override
    public void close() {
        session.close();
    }
}
