package org.ballast.bsp.order;

import java.util.List;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Offer;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** B1-B12 and B14: a unit offers all that it can deliver, and says what held it back. */
public final class BspOrders {
    private BspOrders() {}

    /** The unit's offer for the gate's frame. Its ids are the same at the frame's BSP gate and at its TSO gate. */
    public static Offer formulate(UnitState state, Gate gate, Settings settings) {
        Unit unit = state.unit();
        if (!unit.type().moves()) {
            return new Offer(gate, unit.name(), unit.zone(), false, List.of(), List.of(), List.of());
        }
        Draft draft = draft(state, gate, settings);

        return new Offer(
                gate,
                unit.name(),
                unit.zone(),
                false,
                draft.orders(),
                Couplings.of(draft, draft.blocks()),
                draft.reasons().limits());
    }

    static Draft draft(UnitState state, Gate gate, Settings settings) {
        var draft = new Draft(state, gate, settings);
        if (state.unit().type() == UnitType.THERMAL) {
            new ThermalBlocks(draft, settings.market(gate.process()).blocks()).offer();
        } else if (state.unit().type().moves()) {
            new SingleSteps(draft).offer();
        }
        return draft;
    }
}
