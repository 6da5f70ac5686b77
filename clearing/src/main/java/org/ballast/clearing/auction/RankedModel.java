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

    /** A cost of {@code weight} for each unit by which a variable passes {@code knee}: upwards if {@code side} is 1. */
    record Hinge(double knee, int side, double weight) {}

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

    /** Adds hinges on one variable as a single convex curve, which takes one row however many they are. */
    void charge(String name, Object subject, int variable, List<Hinge> hinges) {
        double lower = model.lower(variable);
        double upper = model.upper(variable);
        double slope = 0;
        var knees = new TreeMap<Double, Double>();
        for (Hinge hinge : hinges) {
            slope -= hinge.side() < 0 ? hinge.weight() : 0;
            if (hinge.knee() <= lower) {
                slope += hinge.weight();
            } else if (hinge.knee() < upper) {
                knees.merge(hinge.knee(), hinge.weight(), Double::sum);
            }
        }
        if (knees.isEmpty()) {
            model.addCost(variable, slope);
            return;
        }
        knees.put(upper, 0.0);
        Row row = model.row(name, subject, 0).plus(variable);
        double from = lower;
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
