package org.ballast.bm.mechanism;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.FastSearch;
import org.ballast.bm.mechanism.internal.search.PlainSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Deadline;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Solves an area's window by a chosen search. */
final class WindowSolver {

    /** A way to the optimum of a window. */
    interface Search {
        FleetMoves solve(Window window, List<UnitMoveBounds> fleet, double[] needs, Deadline deadline)
                throws SolveFailure;
    }

    private final Search search;
    private final String area;
    private final List<UnitState> units;
    private final double[] needs;
    private final @Nullable Path modelFolder;

    WindowSolver(Search search, String area, List<UnitState> units, double[] needs, @Nullable Path modelFolder) {
        this.search = search;
        this.area = area;
        this.units = units;
        this.needs = needs;
        this.modelFolder = modelFolder;
    }

    SolvedWindow solve(Window window, Deadline deadline) throws SolveFailure {
        List<UnitMoveBounds> fleet = units.stream()
                .map(state -> new UnitMoveBounds(state, window, 1))
                .toList();
        if (modelFolder != null) {
            try {
                ModelFiles.save(modelFolder, area, window, fleet, needs);
            } catch (IOException e) {
                LoggerFactory.getLogger(WindowSolver.class)
                        .warn(
                                "Cannot save the model of {} in {}: {}",
                                window.gate().id(),
                                modelFolder,
                                e.toString());
            }
        }
        return new SolvedWindow(window, fleet, search.solve(window, fleet, needs, deadline));
    }

    static FleetMoves fast(Window window, List<UnitMoveBounds> fleet, double[] needs, Deadline deadline)
            throws SolveFailure {
        try (var search = new FastSearch(window, fleet)) {
            return search.solve(needs, deadline);
        }
    }

    /** If a search gives up with time left, the plain one takes over. */
    static Search elsePlain(Search first, String area) {
        return (window, fleet, needs, deadline) -> {
            String trouble = "the search stopped early";
            try {
                FleetMoves moves = first.solve(window, fleet, needs, deadline);
                if (moves.isOptimal() || deadline.hasPassed()) {
                    return moves;
                }
            } catch (SolveFailure e) {
                if (deadline.hasPassed()) {
                    throw e;
                }
                trouble = e.getMessage();
            }
            LoggerFactory.getLogger(WindowSolver.class)
                    .warn(
                            "{} in {}: {}; solving the complete model",
                            window.gate().id(),
                            area,
                            trouble);
            return PlainSearch.solve(window, fleet, needs, deadline);
        };
    }
}
