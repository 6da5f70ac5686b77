package org.ballast.bsp.recheck;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.series.Profile;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.jspecify.annotations.Nullable;

/**
 * A unit's power on the steps [from, to), beside the baseline that it may break no rule more than. A cut only ever
 * moves a step towards its baseline, so cutting always ends.
 */
final class PowerPath {
    /** The rule under which a step was first cut, and why. */
    record Cause(String rule, String detail) {}

    private static final double NO_SLACK = 1e-6;

    final UnitState state;

    /** The first step that may change. */
    final int from;

    final int to;
    /** Whose reserves may be used; only the mechanism has phases (M4). */
    final BalancingProcess process;
    /** MW by which a bound may be passed, for the rounding of the decisions that led there. */
    final double slack;

    private final Profile before;
    private final double[] baseline;
    private final double[] power;
    private final SortedMap<Integer, Cause> causes;

    private PowerPath(UnitState state, int from, int to, BalancingProcess process, double slack, Profile before) {
        this.state = state;
        this.from = from;
        this.to = to;
        this.process = process;
        this.slack = slack;
        this.before = before;
        this.baseline = IntStream.range(from, to).mapToDouble(before::at).toArray();
        this.power = IntStream.range(from, to).mapToDouble(state::position).toArray();
        this.causes = new TreeMap<>();
    }

    private PowerPath(PowerPath other, double slack) {
        this.state = other.state;
        this.from = other.from;
        this.to = other.to;
        this.process = other.process;
        this.slack = slack;
        this.before = other.before;
        this.baseline = other.baseline.clone();
        this.power = other.power.clone();
        this.causes = new TreeMap<>(other.causes);
    }

    /** R1: the position, against the plans alone. */
    static PowerPath ofCommitments(UnitState state, int from, int to) {
        return new PowerPath(state, from, to, BalancingProcess.BM, 5 * Amounts.RESOLUTION, state.bases());
    }

    /** R4: the position, against itself, for a market's moves to be tried on. */
    static PowerPath ofBids(UnitState state, int from, int to, BalancingProcess market) {
        return new PowerPath(state, from, to, market, NO_SLACK, state.positions());
    }

    PowerPath copy() {
        return new PowerPath(this, slack);
    }

    /** A copy that is held to its bounds exactly. */
    PowerPath strict() {
        return new PowerPath(this, NO_SLACK);
    }

    boolean sameAs(PowerPath other) {
        return Arrays.equals(power, other.power) && Arrays.equals(baseline, other.baseline);
    }

    double power(int step) {
        return step < from || step >= to ? state.position(step) : power[step - from];
    }

    double baseline(int step) {
        return step < from || step >= to ? before.at(step) : baseline[step - from];
    }

    /** Signed MW from the baseline. */
    double moved(int step) {
        return Amounts.power(power(step) - baseline(step));
    }

    boolean hasPowersOf(PowerPath other) {
        return Arrays.equals(power, other.power);
    }

    boolean isThermal() {
        return state.unit().type() == UnitType.THERMAL;
    }

    UnitState.Mode modeAt(int step, double mw) {
        return UnitState.Mode.of(mw, state.minPower(step));
    }

    UnitState.Mode mode(int step) {
        return modeAt(step, power(step));
    }

    boolean runs(int step) {
        return mode(step) == UnitState.Mode.RUNNING;
    }

    boolean baselineRuns(int step) {
        return modeAt(step, baseline(step)) == UnitState.Mode.RUNNING;
    }

    /** As near to a target as a cut can take a step. A thermal unit is not left between 0 and Pmin. */
    double towards(int step, double target) {
        double now = power(step);
        double base = baseline(step);
        double reached = Amounts.power(Math.max(Math.min(now, base), Math.min(Math.max(now, base), target)));
        if (reached == now || !isThermal() || modeAt(step, reached) != UnitState.Mode.IN_PHASE) {
            return reached;
        }
        return base > now ? Math.min(base, state.minPower(step)) : base;
    }

    void set(int step, double mw) {
        power[step - from] = Amounts.power(mw);
    }

    void cut(int step, double mw, Cause cause) {
        if (Amounts.power(mw) != power(step)) {
            set(step, mw);
            causes.putIfAbsent(step, cause);
        }
    }

    /** R2: moves a step's plan, and its power with it. */
    void shiftPlan(int step, double mw) {
        baseline[step - from] = Amounts.power(baseline(step) + mw);
        set(step, power(step) + mw);
    }

    @Nullable
    Cause cause(int step) {
        return causes.get(step);
    }

    /** The MW, over all steps, by which it has left the position. */
    double changeMw() {
        return IntStream.range(from, to)
                .mapToDouble(step -> Math.abs(power(step) - state.position(step)))
                .sum();
    }
}
