package org.ballast.bm.mechanism;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.Deadline;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;
import org.jspecify.annotations.Nullable;

/** The Balancing Mechanism (M1-M6) for one area and frame. Several threads may solve at once. */
public final class Mechanism {
    /** Two ways to the same optimum. */
    public enum Method {
        /** Merit order where that is provably optimal, and otherwise a model of the units that can matter. */
        FAST,
        /** The complete model, handed to the solver as it is: the baseline and oracle of the other. */
        PLAIN
    }

    /** A result with the value of M1, which is NaN if the solve failed. */
    public record Scored(MechanismResult result, double objective) {}

    private final String area;
    private final WindowSolver solver;
    private final double[] needs;
    private final Window frame;
    private final @Nullable Path modelFolder;

    private Mechanism(
            Method method, Imbalance imbalance, List<UnitState> units, Settings settings, @Nullable Path modelFolder) {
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
        solver = new WindowSolver(method, area, UnitMoveBounds.movable(units), needs, modelFolder);
    }

    /**
     * Decides the activations. If the solver fails, or its solution does not pass the deliverability checker, the
     * result has the status failed, activates nothing and leaves the need unserved or spilled.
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

    private Scored run(Deadline deadline) {
        if (Arrays.stream(needs).allMatch(need -> need == 0)) {
            return new Scored(
                    CostedActivations.idle(frame, needs).result(area, new Solve(Solve.Status.OPTIMAL, 0, "")), 0);
        }
        try {
            return publish(new FrameThenTail(area, needs, solver).solve(frame, deadline));
        } catch (SolveFailure e) {
            return new Scored(
                    CostedActivations.idle(frame, needs).result(area, Solve.failed(String.valueOf(e.getMessage()))),
                    Double.NaN);
        }
    }

    private Scored publish(SolvedWindow solved) throws SolveFailure {
        FleetMoves moves =
                DeliveryCheck.passed(solved.window(), solved.fleet(), solved.moves(), needs, area, modelFolder);
        var activations = new CostedActivations(solved.window(), solved.fleet(), needs, moves);
        // With no bound at all, the gap is given as the whole objective.
        double gap = Double.isFinite(moves.bound()) ? moves.objective() - moves.bound() : Math.abs(moves.objective());
        var solve = new Solve(
                moves.status(),
                Amounts.money(Math.max(0, gap)),
                ShortfallCauses.of(solved.window(), solved.fleet(), moves, activations.shortfalls()));
        return new Scored(activations.result(area, solve), moves.objective());
    }
}
