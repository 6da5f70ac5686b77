package org.ballast.bsp.fleet;

import org.ballast.model.gate.Gate;
import org.ballast.model.need.AreaShare;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.unit.UnitState;

/** Takes what a fleet publishes. At a gate, the shares come last. */
public interface FleetOutputs {
    void offer(Offer offer);

    void unitState(Gate gate, String area, UnitState state);

    void positions(UnitPositions positions);

    void share(AreaShare share);
}
