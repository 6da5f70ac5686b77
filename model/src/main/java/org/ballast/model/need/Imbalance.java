package org.ballast.model.need;

import java.util.List;
import org.ballast.model.gate.Gate;

/**
 * An area's needs over a frame, as a TSO gate or a mechanism run sees them.
 *
 * @param prospects L1: the steps that follow the frame; none unless the mechanism looks ahead
 */
public record Imbalance(Gate gate, String area, List<Need> needs, List<Prospect> prospects) {

    public Imbalance(Gate gate, String area, List<Need> needs) {
        this(gate, area, needs, List.of());
    }
}
