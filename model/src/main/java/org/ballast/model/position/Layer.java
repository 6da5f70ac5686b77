package org.ballast.model.position;

import org.ballast.model.unit.UnitState;

/**
 * S4: what activations have done to one step.
 *
 * @param activated MW on top of the uncut base
 * @param baseMode how a thermal unit's base stood at the last activation
 * @param resultMode how that activation left it
 */
public record Layer(double activated, double byRr, double byMfrr, UnitState.Mode baseMode, UnitState.Mode resultMode) {
    boolean lapsesUnder(UnitState.Mode newBaseMode) {
        return newBaseMode != baseMode && newBaseMode != UnitState.Mode.IN_PHASE && baseMode != UnitState.Mode.IN_PHASE;
    }
}
