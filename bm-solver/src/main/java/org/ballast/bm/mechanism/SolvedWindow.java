package org.ballast.bm.mechanism;

import java.util.List;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;

/** The moves found for a window, before they are rounded and checked. */
record SolvedWindow(Window window, List<UnitMoveBounds> fleet, FleetMoves moves) {}
