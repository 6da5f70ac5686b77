package org.ballast.bm.mechanism;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.ballast.bm.mechanism.internal.ahead.FleetMargins;
import org.ballast.bm.mechanism.internal.ahead.Horizon;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.PlainSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.grid.flow.GridState;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.grid.GridFact;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.need.Prospect;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Deadline;
import org.jspecify.annotations.Nullable;

/** The Balancing Mechanism (M1-M6, L1, L2, L6) for one area and frame. Several threads may solve at once. */
public final class Mechanism {
    /** Two ways to the same optimum. */
    public enum Method {
        /** Merit order where that is provably optimal, and otherwise a model of the units that can matter. */
        FAST,
        /** The complete model, handed to the solver as it is: the baseline and oracle of the other. */
        PLAIN
    }

    /** A result with the value of M1, which is NaN if the solve failed. Where looking ahead changed it, that is over the horizon too. */
    public record Scored(MechanismResult result, double objective) {}

    private final String area;
    private final Method method;
    private final List<UnitState> units;
    private final List<Prospect> prospects;
    private final double[] needs;
    private final Window frame;
    private final List<GridFact> grid;
    private final @Nullable Path modelFolder;

    private Mechanism(
            Method method,
            Imbalance imbalance,
            List<UnitState> units,
            List<GridFact> grid,
            Settings settings,
            @Nullable Path modelFolder) {
        this.grid = grid;
        this.area = imbalance.area();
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
        this.method = method;
        this.units = UnitMoveBounds.movable(units);
        prospects = imbalance.prospects();
    }

    /**
     * Decides the activations. If the solver fails, or its solution does not pass the deliverability checker, the
     * result has the status failed, activates nothing and leaves the need unserved or spilled.
     *
     * @param units the area's units as {@code UnitLedger.stateAt} gives them, in any order
     * @param imbalance the mechanism looks ahead only if it has a prospect for each step of {@code bm.look_ahead}
     * @param modelFolder where to save each model as MPS; null to save only those whose solution is withheld
     */
    public static MechanismResult solve(
            Imbalance imbalance,
            List<UnitState> units,
            Settings settings,
            Duration timeLimit,
            @Nullable Path modelFolder) {
        return solve(imbalance, units, List.of(), settings, timeLimit, modelFolder);
    }

    /** The same under D8 and G3, given what the fleet has told of the grid. */
    public static MechanismResult solve(
            Imbalance imbalance,
            List<UnitState> units,
            List<GridFact> grid,
            Settings settings,
            Duration timeLimit,
            @Nullable Path modelFolder) {
        Deadline deadline = Deadline.after(timeLimit);
        return FaultyUnits.solve(
                units,
                some -> new Mechanism(Method.FAST, imbalance, some, grid, settings, modelFolder)
                        .run(deadline)
                        .result(),
                FaultyUnits::noting);
    }

    /** The same by a chosen method, for comparing them. */
    public static Scored solveBy(
            Method method, Imbalance imbalance, List<UnitState> units, Settings settings, Duration timeLimit) {
        return solveBy(method, imbalance, units, List.of(), settings, timeLimit);
    }

    /** On a grid, the plain method holds every line. */
    public static Scored solveBy(
            Method method,
            Imbalance imbalance,
            List<UnitState> units,
            List<GridFact> grid,
            Settings settings,
            Duration timeLimit) {
        return new Mechanism(method, imbalance, units, grid, settings, null).run(Deadline.after(timeLimit));
    }

    private Scored run(Deadline deadline) {
        FleetMargins margins = frame.rules().lookAhead().isZero()
                        || (prospects.isEmpty() && frame.lookingAhead().horizon() > frame.end())
                ? null
                : new FleetMargins(new Horizon(frame, needs, prospects), units);
        Scored scored = decide(margins, deadline);
        return margins == null ? scored : new Scored(scored.result.with(margins.published()), scored.objective);
    }

    private Scored decide(@Nullable FleetMargins margins, Deadline deadline) {
        try {
            SolvedWindow exact = solveFrame(units, needs, modelFolder, deadline);
            FleetMoves rounded =
                    DeliveryCheck.passed(exact.window(), exact.fleet(), exact.moves(), needs, area, modelFolder);
            var answer = new Answer(new SolvedWindow(exact.window(), exact.fleet(), rounded), Purposes.BALANCE, "");
            Answer ahead = margins == null
                    ? answer
                    : new LookAhead(
                                    area,
                                    units,
                                    needs,
                                    margins,
                                    (others, left, limit) -> solveFrame(others, left, null, limit))
                            .improve(answer, deadline);
            if (grid.isEmpty()) {
                return publish(ahead);
            }
            var lines = new LinePass(
                    area, method, units, needs, frame, GridState.of(grid).orElseThrow());
            Scored scored = publish(lines.improve(answer, ahead, margins, deadline));
            return new Scored(lines.marked(scored.result), scored.objective);
        } catch (SolveFailure e) {
            return new Scored(
                    CostedActivations.idle(frame, needs).result(area, Solve.failed(String.valueOf(e.getMessage()))),
                    Double.NaN);
        }
    }

    /** M1-M5. With no need on any step, no unit is even looked at. */
    private SolvedWindow solveFrame(List<UnitState> fleet, double[] wanted, @Nullable Path folder, Deadline deadline)
            throws SolveFailure {
        WindowSolver.Search search =
                method == Method.FAST ? WindowSolver.elsePlain(WindowSolver::fast, area) : PlainSearch::solve;
        return Arrays.stream(wanted).allMatch(need -> need == 0)
                ? new SolvedWindow(frame, List.of(), FleetMoves.NONE)
                : new FrameThenTail(area, wanted, new WindowSolver(search, area, fleet, wanted, folder))
                        .solve(frame, deadline);
    }

    private Scored publish(Answer answer) {
        SolvedWindow solved = answer.solved();
        FleetMoves moves = solved.moves();
        var activations = new CostedActivations(solved.window(), solved.fleet(), needs, moves, answer.purposes());
        // With no bound at all, the gap is given as the whole objective.
        double gap = Double.isFinite(moves.bound()) ? moves.objective() - moves.bound() : Math.abs(moves.objective());
        String causes = ShortfallCauses.of(
                solved.window(),
                solved.fleet(),
                moves,
                activations.shortfalls(),
                answer.purposes().reasons());
        var solve = new Solve(moves.status(), Amounts.money(Math.max(0, gap)), (causes + " " + answer.note()).strip());
        return new Scored(activations.result(area, solve), moves.objective());
    }
}
