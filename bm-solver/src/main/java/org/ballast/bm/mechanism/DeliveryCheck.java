package org.ballast.bm.mechanism;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The last guard of a solve: only moves that the independent checker accepts are published. */
final class DeliveryCheck {
    private static final Logger LOG = LoggerFactory.getLogger(Mechanism.class);

    private DeliveryCheck() {}

    /** Rounds and checks the moves. If they are refused, the failure names the file in which their model was saved. */
    static FleetMoves passed(
            Window window,
            List<UnitMoveBounds> fleet,
            FleetMoves moves,
            double[] needs,
            String area,
            @Nullable Path modelFolder)
            throws SolveFailure {
        try {
            return Rounding.deliverable(moves, fleet, needs);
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
