package org.ballast.model.delivery;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import org.ballast.model.amount.Amounts;
import org.ballast.model.time.Durations;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState.Mode;
import org.ballast.model.unit.UnitType;

/**
 * D3, D5 and D7: the rules that count steps. A stretch that is too short after the moves is tolerated only if it
 * overlaps one of the same kind that lacked at least as many steps before them.
 *
 * <ul>
 *   <li>D3, for thermal units: a stretch is a maximal run of running steps, or of off steps. A step in a phase ends
 *       both and counts for neither.
 *   <li>D5, for thermal units: a stretch is a maximal run of running steps at exactly one power. A single step
 *       strictly between its neighbours lacks nothing, whether they run or not. Stretches match whatever their power.
 *   <li>D7, for hydro and storage: a stretch is the rest, of zero steps or more, between pumping and generating. Two
 *       rests match if they change mode the same way and share a boundary between steps.
 * </ul>
 *
 * Positions are flat beyond the state's window, so a stretch that reaches its edge is long enough.
 */
final class Stretches {
    /** The steps [from, to), or for a rest the boundaries that it spans. */
    private record Shortfall(int from, int to, int missing) {}

    private final Trajectory before;
    private final Trajectory after;
    private final Unit unit;
    private final Grid grid;
    private final int from;
    private final int to;
    private final List<Breach> breaches = new ArrayList<>();

    Stretches(Trajectory before, Trajectory after, int firstMove, int lastMove) {
        this.before = before;
        this.after = after;
        this.unit = before.state().unit();
        this.grid = before.state().grid();
        this.from = firstMove - unit.reach(grid);
        this.to = lastMove + 1 + unit.reach(grid);
    }

    List<Breach> breaches() {
        if (unit.type() == UnitType.THERMAL) {
            compare("D3", "runs for less than", unit.minimumTimeOn(), (path, n) -> modes(path, Mode.RUNNING, n));
            compare("D3", "is off for less than", unit.minimumTimeOff(), (path, n) -> modes(path, Mode.OFF, n));
            compare("D5", "holds a level for less than", unit.minimumTimeStable(), this::levels);
        } else if (unit.type().hasReservoir() && unit.transitionTime().compareTo(grid.step()) >= 0) {
            compare(
                    "D7",
                    "rests before generating for less than",
                    unit.transitionTime(),
                    (path, n) -> rests(path, 1, n));
            compare("D7", "rests before pumping for less than", unit.transitionTime(), (path, n) -> rests(path, -1, n));
        }
        return breaches;
    }

    private void compare(
            String rule, String words, Duration least, BiFunction<Trajectory, Integer, List<Shortfall>> find) {
        int steps = grid.steps(least);
        for (Shortfall now : find.apply(after, steps)) {
            int tolerated = find.apply(before, steps).stream()
                    .filter(old -> old.from() < now.to() && now.from() < old.to())
                    .mapToInt(Shortfall::missing)
                    .max()
                    .orElse(0);
            if (now.missing() > tolerated) {
                String detail = words + " " + Amounts.text(Durations.minutes(least)) + " min";
                breaches.add(new Breach(rule, grid.start(now.from()), tolerated, now.missing(), "steps", detail));
            }
        }
    }

    private List<Shortfall> modes(Trajectory path, Mode mode, int least) {
        List<Shortfall> found = runs(step -> path.mode(step) != path.mode(step - 1), least);
        found.removeIf(run -> path.mode(run.from()) != mode);
        return found;
    }

    private List<Shortfall> levels(Trajectory path, int least) {
        List<Shortfall> found = runs(
                step -> path.power(step) != path.power(step - 1) || path.running(step) != path.running(step - 1),
                least);
        found.removeIf(run -> !path.running(run.from()) || (run.to() - run.from() == 1 && isOnRamp(path, run.from())));
        return found;
    }

    private static boolean isOnRamp(Trajectory path, int step) {
        return (path.power(step) - path.power(step - 1)) * (path.power(step + 1) - path.power(step)) > 0;
    }

    /** The runs, from one change to the next, that are too short. */
    private List<Shortfall> runs(IntPredicate changesAt, int least) {
        var found = new ArrayList<Shortfall>();
        int start = from - least;
        for (int step = from; least > 1 && step <= to; step++) {
            if (changesAt.test(step)) {
                if (step - start < least) {
                    found.add(new Shortfall(start, step, least - (step - start)));
                }
                start = step;
            }
        }
        return found;
    }

    private List<Shortfall> rests(Trajectory path, int signAfter, int least) {
        var found = new ArrayList<Shortfall>();
        int lastActive = from;
        for (int step = from + 1; step <= to; step++) {
            if (path.power(step) != 0) {
                int rest = step - lastActive - 1;
                if (path.power(step) * signAfter > 0 && path.power(lastActive) * signAfter < 0 && rest < least) {
                    found.add(new Shortfall(lastActive + 1, step + 1, least - rest));
                }
                lastActive = step;
            }
        }
        return found;
    }
}
