package org.ballast.model.unit;

/**
 * The settings that change how a unit is judged. They travel with its state.
 *
 * @param startRamp L4: its first and last running steps are at most Pmin + G
 * @param lossesPriced L5: a store that falls back on the day-ahead price adds its losses to it
 */
public record UnitRules(boolean startRamp, boolean lossesPriced) {

    public static final UnitRules PAPER = new UnitRules(false, false);
}
