package org.ballast.clearing.auction.internal.search;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.Gate;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;
import org.jspecify.annotations.Nullable;

/** One auction's access to HiGHS: it keeps the time limit and writes the models. */
public final class TimedSolver {
    /** The rest of the time limit is kept for prices and results. */
    private static final double SEARCH_SHARE = 0.85;

    private static final String SCALING = "simplex_scale_strategy";

    /**
     * Other ways to solve a model that HiGHS gave up on. Its dual simplex perturbs costs by more than the weights of
     * C2, and now and then cannot clean that up.
     */
    public static final List<UnaryOperator<Options>> RETRIES = List.of(
            options -> options.with("dual_simplex_cost_perturbation_multiplier", 0),
            options -> options.with("presolve", "on").with("random_seed", 1).with(SCALING, 1),
            options -> options.with("presolve", "off").with("simplex_strategy", 4));

    private final String frame;
    private final Deadline searchEnd;
    private final @Nullable Path modelFolder;

    private int written;
    private boolean mayStartAgain;
    private boolean hurried;

    /** The auction has failed, for the reason in the message. */
    public static final class NoSolution extends RuntimeException {
        private static final long serialVersionUID = 1;

        public NoSolution(String cause) {
            super(cause);
        }
    }

    public TimedSolver(Gate gate, Duration timeLimit, @Nullable Path modelFolder) {
        this.frame = gate.frameId();
        this.searchEnd = Deadline.after(timeLimit).share(SEARCH_SHARE);
        this.modelFolder = modelFolder;
    }

    /** For the linear programmes of the search. Scaling them to suit the grid's small factors only makes for more steps. */
    static Options plainlyRelaxed(Options options) {
        return options.relaxed().with("presolve", "off").with(SCALING, 0);
    }

    /** Solves within what is left of the time to search for volumes. */
    public Solution search(String name, Model model, UnaryOperator<Options> options) {
        return search(name, model, options, this::nextEnd);
    }

    /** The same, but leaves a tenth of that time, in which to make use of the solution. */
    Solution searchLeavingTime(String name, Model model, UnaryOperator<Options> options) {
        return search(name, model, options, () -> nextEnd().share(0.9));
    }

    private Solution search(String name, Model model, UnaryOperator<Options> options, Supplier<Deadline> end) {
        write(name, () -> model);
        Solution solution = model.solve(options.apply(end.get().options()));
        for (UnaryOperator<Options> retry : RETRIES) {
            if (solution.status() == Solution.Status.FAILED && !end.get().hasPassed()) {
                solution = model.solve(retry.apply(options.apply(end.get().options())));
            }
        }
        hurried |= solution.status() == Solution.Status.FEASIBLE;
        return solution;
    }

    /** The same by {@link Branching}, unless that gives up. */
    Optional<Solution> branch(Model model, double gap, double toBeat) {
        Deadline end = nextEnd().share(0.5);
        var found = new Branching(model, gap, toBeat).solve(end::options);
        hurried |= found.isEmpty() && end.hasPassed();
        return found;
    }

    /** Optimal, unless the clock has stopped a solve: another run could then choose otherwise within the gap. */
    Solve.Status statusOnceProved() {
        return hurried ? Solve.Status.FEASIBLE : Solve.Status.OPTIMAL;
    }

    /** From now on a solve leaves a third of what is left, since its solution may yet break a limit of the grid. */
    public void keepTimeToStartAgain() {
        mayStartAgain = true;
    }

    private Deadline nextEnd() {
        return mayStartAgain ? searchEnd.share(2 / 3.0) : searchEnd;
    }

    public void write(String name, Supplier<Model> model) {
        if (modelFolder != null) {
            try {
                model.get()
                        .writeMps(modelFolder.resolve(
                                String.format(Locale.ROOT, "%s-%02d-%s.mps", frame, written++, name)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
