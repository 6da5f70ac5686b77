package org.ballast.bsp.recheck;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.series.Profile;
import org.ballast.model.unit.UnitState;

/** D6 and R2: Emin <= E(t) <= Emax at the end of each step of a path, up to the storage horizon. */
final class StoredEnergy {
    /** Less than this is rounding, and would show in no file. */
    static final double SLACK_MWH = 0.0005;

    static final double NOISE_MWH = 1e-6;

    private static final int HALVINGS = 50;

    private final UnitState state;
    private final int horizon;
    private final int traded;
    private final IntToDoubleFunction share;
    private final LateStarts late;

    /**
     * @param traded the step after the market day. Past it (L5) activations are cut, and the plan only when its day comes.
     * @param share by step, how much of a move counts: less than all if a level was declared during the step, or if the move is to begin within it
     * @param late the activations that begin within a step already
     */
    StoredEnergy(UnitState state, int horizon, int traded, IntToDoubleFunction share, LateStarts late) {
        this.late = late;
        this.traded = traded;
        this.state = state;
        this.horizon = horizon;
        this.share = share;
    }

    /** Cuts in time order: activations, from the latest back, and only then the plan. A step that has begun gives way only for its own level. */
    void cut(PowerPath path) {
        double[] levels = levels(path);
        for (int step = path.from; step < horizon; step++) {
            for (int side : new int[] {1, -1}) {
                if (room(levels, path, step, side) < -SLACK_MWH) {
                    var cause = new PowerPath.Cause("R2", "D6: " + words(levels, path, step, side));
                    for (int earlier = step;
                            earlier >= earliest(path, step) && room(levels, path, step, side) < -SLACK_MWH;
                            earlier--) {
                        if (side * path.moved(earlier) > 0) {
                            double before = stored(path, earlier);
                            double wanted =
                                    powerAdding(path, earlier, -side * room(levels, path, step, side), side, false);
                            path.cut(earlier, path.towards(earlier, wanted), cause);
                            shift(levels, path, earlier, before);
                        }
                    }
                    if (step < traded) {
                        cutPlan(levels, path, step, side);
                    }
                }
            }
        }
    }

    private static int earliest(PowerPath path, int step) {
        return Math.min(step, path.from + 1);
    }

    /** A plan is cut towards 0 and no further, and never so that the level leaves its other limit on the way. */
    private void cutPlan(double[] levels, PowerPath path, int step, int side) {
        double spare = Double.POSITIVE_INFINITY;
        for (int earlier = step;
                earlier >= earliest(path, step) && room(levels, path, step, side) < -SLACK_MWH && spare > SLACK_MWH;
                earlier--) {
            spare = Math.min(spare, room(levels, path, earlier, -side));
            double before = stored(path, earlier);
            double most = Math.min(side * path.power(earlier), side * path.baseline(earlier));
            if (most > 0 && spare > SLACK_MWH && state.hasPlan(earlier) && share.applyAsDouble(earlier) > 0) {
                double wanted =
                        powerAdding(path, earlier, side * Math.min(spare, -room(levels, path, step, side)), side, true);
                path.shiftPlan(earlier, -side * Math.min(most, side * (path.power(earlier) - wanted)));
                spare -= Math.abs(shift(levels, path, earlier, before));
            }
        }
    }

    /**
     * Gives back, in time order, as much of a cut plan as the store now allows. That must not undo what has been sold
     * since, so it leaves an activated step alone, and any step whose plan would put an activation in breach.
     */
    void restore(PowerPath path, Profile plans, Mender mender) {
        double[] levels = levels(path);
        for (int step = path.from + 1; step < traded; step++) {
            double missing = path.moved(step) == 0 ? Amounts.power(plans.at(step) - path.baseline(step)) : 0;
            int side = missing > 0 ? 1 : -1;
            double spare = missing == 0
                    ? 0
                    : IntStream.range(step, traded)
                            .mapToDouble(later -> room(levels, path, later, side))
                            .filter(mwh -> !Double.isNaN(mwh))
                            .min()
                            .orElse(Double.POSITIVE_INFINITY);
            if (spare > 10 * SLACK_MWH) {
                int broken = mender.violations(path).size();
                double before = path.power(step);
                double storedBefore = stored(path, step);
                path.shiftPlan(
                        step,
                        side
                                * Math.min(
                                        side * missing,
                                        side * (powerAdding(path, step, -side * spare, side, true) - before)));
                if (mender.violations(path).size() > broken) {
                    path.shiftPlan(step, before - path.power(step));
                }
                shift(levels, path, step, storedBefore);
            }
        }
    }

    /** The first open step of each run of steps on which the level is outside its limits. */
    List<Violation> violations(PowerPath path) {
        double[] levels = levels(path);
        var found = new ArrayList<Violation>();
        for (int side : new int[] {1, -1}) {
            double before = 0;
            for (int step = path.from; step < traded; step++) {
                double room = room(levels, path, step, side);
                if (room < -2 * SLACK_MWH && !(before < -2 * SLACK_MWH)) {
                    found.add(new Violation("D6", step, -room, words(levels, path, step, side), false, List.of()));
                }
                before = room;
            }
        }
        return found;
    }

    /** Whether a path takes the level past a limit further than another does. */
    boolean worsens(PowerPath path, PowerPath other) {
        return worsens(path, other, NOISE_MWH);
    }

    boolean worsens(PowerPath path, PowerPath other, double byMwh) {
        double[] levels = levels(path);
        double[] others = levels(other);
        return IntStream.range(path.from, horizon)
                .anyMatch(step -> IntStream.of(1, -1)
                        .anyMatch(side ->
                                room(levels, path, step, side) < Math.min(0, room(others, other, step, side)) - byMwh));
    }

    private double[] levels(PowerPath path) {
        double[] levels = new double[horizon - path.from];
        double added = 0;
        for (int step = path.from; step < horizon; step++) {
            added += stored(path, step) - stored(step, state.position(step), late.standingMw(step));
            levels[step - path.from] = state.storedEnergy(step) + added;
        }
        return levels;
    }

    /** Follows a change of what one step stores, and returns the MWh that it adds. */
    private double shift(double[] levels, PowerPath path, int step, double storedBefore) {
        double added = stored(path, step) - storedBefore;
        for (int i = step - path.from; i < levels.length; i++) {
            levels[i] += added;
        }
        return added;
    }

    /** MWh from the limit that producing (1) or consuming (-1) leads to; NaN where no level is known. */
    private double room(double[] levels, PowerPath path, int step, int side) {
        double level = levels[step - path.from];
        return side > 0 ? level - state.minEnergy(step) : state.maxEnergy(step) - level;
    }

    private String words(double[] levels, PowerPath path, int step, int side) {
        return "its store would hold " + Amounts.text(levels[step - path.from]) + " MWh at "
                + state.grid().end(step) + ", "
                + (side > 0
                        ? "below its least of " + Amounts.text(state.minEnergy(step))
                        : "above its most of " + Amounts.text(state.maxEnergy(step)))
                + " MWh";
    }

    /**
     * S6: the power at which a step stores so many MWh more, rounded away from the limit on one side.
     *
     * @param byPlan whether its plan changes, or else its activations
     */
    private double powerAdding(PowerPath path, int step, double mwh, int side, boolean byPlan) {
        double counted = share.applyAsDouble(step);
        if (counted == 0) {
            return path.power(step);
        }
        double wanted = stored(path, step) + mwh;
        double power = state.unit().powerStoring(wanted / counted, state.grid().hours());
        if (late.on(step)) {
            // No stretch of the step lies further than this from the power that is instructed.
            double low = power - late.grossMw(step);
            double high = power + late.grossMw(step);
            for (int i = 0; i < HALVINGS; i++) {
                power = (low + high) / 2;
                if (stored(step, power, byPlan ? path.moved(step) : power - path.baseline(step)) > wanted) {
                    low = power;
                } else {
                    high = power;
                }
            }
        }
        return rounded(power, side);
    }

    private static double rounded(double power, int side) {
        return side * Math.floor(side * power / Amounts.RESOLUTION + 1e-3) * Amounts.RESOLUTION;
    }

    private double stored(PowerPath path, int step) {
        return stored(step, path.power(step), path.moved(step));
    }

    /** The MWh that count of a step, at some power and with its activations cut to a net move. */
    private double stored(int step, double power, double movedMw) {
        return late.cutTo(step, movedMw).energyStored(state.unit(), power, state.grid(), share.applyAsDouble(step));
    }
}
