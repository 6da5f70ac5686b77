package org.ballast.bm.mechanism;

import java.util.Arrays;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.decision.Solve;
import org.ballast.optimizer.Deadline;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** M5: solves the frame alone, and then with its tail if that leaves a shortfall. */
final class FrameThenTail {
    private static final Logger LOG = LoggerFactory.getLogger(Mechanism.class);
    /** The frame alone gets this share of the time limit, so that some is left should the tail be needed. */
    private static final double FRAME_SHARE = 0.8;

    private final String area;
    private final double[] needs;
    private final WindowSolver solver;

    FrameThenTail(String area, double[] needs, WindowSolver solver) {
        this.area = area;
        this.needs = needs;
        this.solver = solver;
    }

    SolvedWindow solve(Window frame, Deadline deadline) throws SolveFailure {
        Window longer = frame.withTail();
        if (!longer.hasTail()) {
            return solver.solve(frame, deadline);
        }
        SolvedWindow alone = solver.solve(frame, deadline.share(FRAME_SHARE));
        FleetMoves moves = alone.moves();
        if (!moves.fallsShort(needs)) {
            return alone;
        }
        try {
            SolvedWindow withTail = solver.solve(longer, deadline);
            return new SolvedWindow(longer, withTail.fleet(), better(moves, withTail.moves(), longer));
        } catch (SolveFailure e) {
            LOG.warn(
                    "{} in {}: the frame's solution stands, since with the tail {}",
                    frame.gate().id(),
                    area,
                    e.getMessage());
            return new SolvedWindow(
                    frame,
                    alone.fleet(),
                    new FleetMoves(moves.mw(), moves.objective(), moves.bound(), Solve.Status.FEASIBLE));
        }
    }

    /** The tail is used only if it lowers the objective. Its bound holds either way. */
    private static FleetMoves better(FleetMoves alone, FleetMoves withTail, Window longer) {
        Solve.Status status = alone.isOptimal() ? withTail.status() : Solve.Status.FEASIBLE;
        if (withTail.objective() < alone.objective() - 1e-4) {
            return new FleetMoves(withTail.mw(), withTail.objective(), withTail.bound(), status);
        }
        double[][] idleInTail = Arrays.stream(alone.mw())
                .map(unit -> Arrays.copyOf(unit, longer.size()))
                .toArray(double[][]::new);
        return new FleetMoves(idleInTail, alone.objective(), withTail.bound(), status);
    }
}
