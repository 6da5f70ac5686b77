package org.ballast.bm.mechanism;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.Deadline;
import org.ballast.bm.mechanism.internal.search.FastSearch;
import org.ballast.bm.mechanism.internal.search.PlainSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.unit.UnitState;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Solves an area's window by the chosen method. If the fast search gives up with time left, the plain one takes over.
 */
final class WindowSolver {

    private final Mechanism.Method method;
    private final String area;
    private final List<UnitState> units;
    private final double[] needs;
    private final @Nullable Path modelFolder;

    WindowSolver(
            Mechanism.Method method, String area, List<UnitState> units, double[] needs, @Nullable Path modelFolder) {
        this.method = method;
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
        FleetMoves moves = switch (method) {
            case FAST -> fastElsePlain(window, fleet, deadline);
            case PLAIN -> PlainSearch.solve(window, fleet, needs, deadline);
        };
        return new SolvedWindow(window, fleet, moves);
    }

    private FleetMoves fastElsePlain(Window window, List<UnitMoveBounds> fleet, Deadline deadline) throws SolveFailure {
        String trouble = "the search stopped early";
        try (var search = new FastSearch(window, fleet)) {
            FleetMoves moves = search.solve(needs, deadline);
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
                .warn("{} in {}: {}; solving the complete model", window.gate().id(), area, trouble);
        return PlainSearch.solve(window, fleet, needs, deadline);
    }
}
