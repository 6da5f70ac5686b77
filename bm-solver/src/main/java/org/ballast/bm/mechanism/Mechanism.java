package org.ballast.bm.mechanism;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Solution;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Balancing Mechanism (M1-M6) for one area and frame. Several threads may solve at once. */
public final class Mechanism {
    private static final Logger LOG = LoggerFactory.getLogger(Mechanism.class);

    /** The frame alone gets this share of the time limit, so that some is left should the tail be needed. */
    private static final double FRAME_SHARE = 0.8;

    /** Two ways to the same optimum. */
    public enum Method {
        /** Merit order where that is provably optimal, and otherwise a model of the units that can matter. */
        FAST,
        /** The complete model, handed to the solver as it is: the baseline and oracle of the other. */
        PLAIN
    }

    /** A result with the value of M1, which is NaN if the solve failed. */
    public record Scored(MechanismResult result, double objective) {}

    private record Attempt(Window window, List<Leeway> fleet, Plan plan) {}

    private final Method method;
    private final String area;
    private final List<UnitState> units;
    private final double[] needs;
    private final Window frame;
    private final @Nullable Path modelFolder;

    private Mechanism(
            Method method, Imbalance imbalance, List<UnitState> units, Settings settings, @Nullable Path modelFolder) {
        this.method = method;
        this.area = imbalance.area();
        this.units = movable(units);
        this.modelFolder = modelFolder;
        double largest = imbalance.needs().stream()
                .mapToDouble(need -> Math.abs(need.needMw()))
                .max()
                .orElse(0);
        frame = Window.frame(imbalance.gate(), settings, largest);
        needs = new double[frame.frameSize()];
        for (Need need : imbalance.needs()) {
            needs[settings.grid().floor(need.start()) - frame.first()] = Amounts.power(need.needMw());
        }
    }

    /**
     * Decides the activations. If the solver fails, or its solution does not pass the deliverability checker, the result
     * has the status failed, activates nothing and leaves the need unserved or spilled.
     *
     * @param units the area's units as {@code UnitLedger.stateAt} gives them, in any order
     * @param modelFolder where to save each model as MPS; null to save only those whose solution is withheld
     */
    public static MechanismResult solve(
            Imbalance imbalance,
            List<UnitState> units,
            Settings settings,
            Duration timeLimit,
            @Nullable Path modelFolder) {
        return new Mechanism(Method.FAST, imbalance, units, settings, modelFolder)
                .run(Deadline.after(timeLimit))
                .result();
    }

    /** The same by a chosen method, for comparing them. */
    public static Scored solveBy(
            Method method, Imbalance imbalance, List<UnitState> units, Settings settings, Duration timeLimit) {
        return new Mechanism(method, imbalance, units, settings, null).run(Deadline.after(timeLimit));
    }

    /** Sorted by name, so that the order of arrival changes nothing. */
    static List<UnitState> movable(List<UnitState> units) {
        return units.stream()
                .filter(state -> state.unit().type().moves())
                .sorted(Comparator.comparing(state -> state.unit().name()))
                .toList();
    }

    private Scored run(Deadline deadline) {
        if (Arrays.stream(needs).allMatch(need -> need == 0)) {
            return new Scored(Settlement.idle(frame, needs).result(area, new Solve(Solve.Status.OPTIMAL, 0, "")), 0);
        }
        try {
            return publish(decide(deadline));
        } catch (SolveFailure e) {
            return new Scored(
                    Settlement.idle(frame, needs).result(area, Solve.failed(String.valueOf(e.getMessage()))),
                    Double.NaN);
        }
    }

    /** M5: the frame alone, and then with its tail if that leaves a shortfall. */
    private Attempt decide(Deadline deadline) throws SolveFailure {
        Window longer = frame.withTail();
        if (!longer.hasTail()) {
            return attempt(frame, deadline);
        }
        Attempt alone = attempt(frame, deadline.share(FRAME_SHARE));
        if (!alone.plan.fallsShort(needs)) {
            return alone;
        }
        try {
            Attempt held = attempt(longer, deadline);
            Plan better =
                    held.plan.objective() < alone.plan.objective() - 1e-4 ? held.plan : idleInTail(alone.plan, longer);
            return new Attempt(
                    longer,
                    held.fleet,
                    new Plan(
                            better.moves(),
                            better.objective(),
                            held.plan.bound(),
                            alone.plan.optimal() && held.plan.optimal()));
        } catch (SolveFailure e) {
            LOG.warn(
                    "{} in {}: the frame's solution stands, since with the tail {}",
                    frame.gate().id(),
                    area,
                    e.getMessage());
            return new Attempt(
                    frame,
                    alone.fleet,
                    new Plan(alone.plan.moves(), alone.plan.objective(), alone.plan.bound(), false));
        }
    }

    private static Plan idleInTail(Plan plan, Window window) {
        double[][] moves = Arrays.stream(plan.moves())
                .map(unit -> Arrays.copyOf(unit, window.size()))
                .toArray(double[][]::new);
        return new Plan(moves, plan.objective(), plan.bound(), plan.optimal());
    }

    private Attempt attempt(Window window, Deadline deadline) throws SolveFailure {
        List<Leeway> fleet =
                units.stream().map(state -> new Leeway(state, window, 1)).toList();
        if (modelFolder != null) {
            try {
                ModelFiles.save(modelFolder, area, window, fleet, needs);
            } catch (IOException e) {
                LOG.warn("Cannot save the model of {} in {}: {}", window.gate().id(), modelFolder, e.toString());
            }
        }
        if (method == Method.FAST) {
            try (var search = new Search(window, fleet)) {
                Plan plan = search.solve(needs, deadline);
                if (plan.optimal() || deadline.hasPassed()) {
                    return new Attempt(window, fleet, plan);
                }
                LOG.warn(
                        "{} in {}: the search stopped early; solving the complete model",
                        window.gate().id(),
                        area);
            } catch (SolveFailure e) {
                if (deadline.hasPassed()) {
                    throw e;
                }
                LOG.warn(
                        "{} in {}: {}; solving the complete model",
                        window.gate().id(),
                        area,
                        e.getMessage());
            }
        }
        try (var complete = Formulation.complete(window, fleet, needs)) {
            Solution solution =
                    complete.solve(deadline.options().gap(window.rules().gap()));
            if (!solution.found()) {
                throw new SolveFailure("no solution was found: " + solution.detail());
            }
            return new Attempt(
                    window,
                    fleet,
                    complete.plan(solution, solution.bound(), solution.status() == Solution.Status.OPTIMAL));
        }
    }

    private Scored publish(Attempt attempt) throws SolveFailure {
        Plan plan = checked(attempt.window, attempt.fleet, attempt.plan, needs, area, modelFolder);
        var settlement = new Settlement(attempt.window, attempt.fleet, needs, plan);
        // With no bound at all, the gap is given as the whole objective.
        double gap = Double.isFinite(plan.bound()) ? plan.objective() - plan.bound() : Math.abs(plan.objective());
        var solve = new Solve(
                plan.optimal() ? Solve.Status.OPTIMAL : Solve.Status.FEASIBLE,
                Amounts.money(Math.max(0, gap)),
                Causes.of(attempt.window, attempt.fleet, plan, settlement.shortfalls()));
        return new Scored(settlement.result(area, solve), plan.objective());
    }

    /** Rounds and checks a plan. If it is refused, the failure names the file in which its model was saved. */
    static Plan checked(
            Window window, List<Leeway> fleet, Plan plan, double[] needs, String area, @Nullable Path modelFolder)
            throws SolveFailure {
        try {
            return Rounding.deliverable(plan, fleet, needs);
        } catch (SolveFailure breach) {
            String saved;
            try {
                Path folder = modelFolder == null ? Files.createTempDirectory("ballast-model-") : modelFolder;
                saved = "the model is saved in " + ModelFiles.save(folder, area, window, fleet, needs);
            } catch (IOException e) {
                saved = "the model could not be saved: " + e;
            }
            LOG.error("{} in {}: {}; {}", window.gate().id(), area, breach.getMessage(), saved);
            throw new SolveFailure(breach.getMessage() + "; " + saved);
        }
    }
}
