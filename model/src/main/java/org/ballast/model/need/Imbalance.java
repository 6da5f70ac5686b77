package org.ballast.model.need;

import java.util.List;
import org.ballast.model.gate.Gate;

/** An area's needs over a frame, as a TSO gate or a mechanism run sees them. */
public record Imbalance(Gate gate, String area, List<Need> needs) {}
