package org.ballast.bm.mechanism;

import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.model.decision.Solve;

/**
 * Moves that are rounded and checked, with what they are for.
 *
 * @param note what the result's detail must say besides the causes of a shortfall
 */
record Answer(SolvedWindow solved, Purposes purposes, String note) {

    /** @param timedOut whether the time limit is why, so that the result depends on the machine */
    Answer withoutLookingAhead(String why, boolean timedOut) {
        FleetMoves moves = solved.moves();
        return new Answer(
                new SolvedWindow(
                        solved.window(),
                        solved.fleet(),
                        new FleetMoves(
                                moves.mw(),
                                moves.objective(),
                                moves.bound(),
                                timedOut ? Solve.Status.FEASIBLE : moves.status())),
                purposes,
                "Looking ahead was given up: " + why + ".");
    }
}
