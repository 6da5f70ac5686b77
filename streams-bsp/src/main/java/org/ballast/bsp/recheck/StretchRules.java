package org.ballast.bsp.recheck;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/**
 * D3, D5 and D7: the rules that count steps. A stretch may be too short only where it overlaps one of the baseline's
 * that lacks as many steps.
 */
final class StretchRules {
    /** The steps [from, to); a rest between pumping and generating may hold none. */
    private record Stretch(int from, int to) {
        int length() {
            return to - from;
        }
    }

    private final PowerPath path;
    private final List<Violation> found;
    private final int first;
    private final int last;

    private StretchRules(PowerPath path, List<Violation> found) {
        this.path = path;
        this.found = found;
        int reach = path.state.unit().reach(path.state.grid());
        this.first = path.from - reach;
        this.last = path.to + reach;
    }

    static void find(PowerPath path, List<Violation> found) {
        Unit unit = path.state.unit();
        var rules = new StretchRules(path, found);
        if (path.isThermal()) {
            rules.check(
                    "D3",
                    "must run for",
                    unit.minimumTimeOn(),
                    power -> rules.modes(power, UnitState.Mode.RUNNING),
                    (stretch, step) -> Math.max(path.power(step), path.state.minPower(step)));
            rules.check(
                    "D3",
                    "must stay off for",
                    unit.minimumTimeOff(),
                    power -> rules.modes(power, UnitState.Mode.OFF),
                    (stretch, step) -> 0);
            rules.check(
                    "D5",
                    "must hold a level for",
                    unit.minimumTimeStable(),
                    rules::levels,
                    (stretch, step) -> path.power(stretch.from));
        } else if (unit.type().hasReservoir()
                && unit.transitionTime().compareTo(path.state.grid().step()) >= 0) {
            for (int way : new int[] {1, -1}) {
                rules.check(
                        "D7",
                        "must rest between pumping and generating for",
                        unit.transitionTime(),
                        power -> rules.rests(power, way),
                        (stretch, step) -> 0);
            }
        }
    }

    /** @param joining the power at which a step beside a stretch becomes part of it */
    private void check(
            String rule,
            String words,
            Duration time,
            Function<IntToDoubleFunction, List<Stretch>> stretches,
            ToDoubleBiFunction<Stretch, Integer> joining) {
        int least = path.state.grid().steps(time);
        int touching = rule.equals("D7") ? 1 : 0;
        if (least + touching <= 1) {
            return;
        }
        List<Stretch> planned = stretches.apply(path::baseline);
        for (Stretch stretch : stretches.apply(path::power)) {
            int missing = least - stretch.length();
            if (missing > 0
                    && stretch.to >= path.from
                    && planned.stream()
                            .noneMatch(old -> old.length() <= stretch.length()
                                    && old.from < stretch.to + touching
                                    && stretch.from < old.to + touching)) {
                String detail = "it " + words + " " + Amounts.text(Durations.minutes(time)) + " min, and would for "
                        + Amounts.text(stretch.length() * path.state.grid().minutes()) + " min from "
                        + path.state.grid().start(stretch.from);
                found.add(
                        new Violation(rule, stretch.from, missing, detail, false, remedies(stretch, missing, joining)));
            }
        }
    }

    /** Lengthen it on either side, merge it into a neighbour, or undo the moves in it or all those around it. */
    private List<Map<Integer, Double>> remedies(
            Stretch stretch, int missing, ToDoubleBiFunction<Stretch, Integer> joining) {
        int left = stretch.from;
        int right = stretch.to;
        while (left > path.from && path.moved(left - 1) != 0) {
            left--;
        }
        while (right < path.to && path.moved(right) != 0) {
            right++;
        }
        IntToDoubleFunction joined = step -> joining.applyAsDouble(stretch, step);
        return List.of(
                lengthened(stretch.to, 1, missing, joined),
                lengthened(stretch.from - 1, -1, missing, joined),
                targets(stretch.from, stretch.to, step -> path.power(stretch.from - 1)),
                targets(stretch.from, stretch.to, step -> path.power(stretch.to)),
                targets(stretch.from, stretch.to, path::baseline),
                targets(left, stretch.to, path::baseline),
                targets(stretch.from, right, path::baseline),
                targets(left, right, path::baseline));
    }

    /** As many steps one way as cuts can bring to their targets. */
    private Map<Integer, Double> lengthened(int start, int way, int steps, IntToDoubleFunction target) {
        var targets = new TreeMap<Integer, Double>();
        for (int step = start;
                targets.size() < steps && path.towards(step, target.applyAsDouble(step)) == target.applyAsDouble(step);
                step += way) {
            targets.put(step, target.applyAsDouble(step));
        }
        return targets;
    }

    private static Map<Integer, Double> targets(int from, int to, IntToDoubleFunction target) {
        var targets = new TreeMap<Integer, Double>();
        IntStream.range(from, to).forEach(step -> targets.put(step, target.applyAsDouble(step)));
        return targets;
    }

    private List<Stretch> modes(IntToDoubleFunction power, UnitState.Mode wanted) {
        IntPredicate is = step -> path.modeAt(step, power.applyAsDouble(step)) == wanted;
        return between(step -> is.test(step) != is.test(step - 1), stretch -> is.test(stretch.from));
    }

    /** A single step that lies strictly between its neighbours is part of a ramp, and no level. */
    private List<Stretch> levels(IntToDoubleFunction power) {
        IntPredicate runs = step -> path.modeAt(step, power.applyAsDouble(step)) == UnitState.Mode.RUNNING;
        IntToDoubleFunction rise = step -> power.applyAsDouble(step) - power.applyAsDouble(step - 1);
        return between(
                step -> rise.applyAsDouble(step) != 0 || runs.test(step) != runs.test(step - 1),
                stretch -> runs.test(stretch.from)
                        && !(stretch.length() == 1
                                && rise.applyAsDouble(stretch.from) * rise.applyAsDouble(stretch.to) > 0));
    }

    /** The stretches from one change to the next. One that reaches the edge of the window is long enough. */
    private List<Stretch> between(IntPredicate changesAt, Predicate<Stretch> wanted) {
        int[] changes = IntStream.rangeClosed(first, last).filter(changesAt).toArray();
        return IntStream.range(1, changes.length)
                .mapToObj(i -> new Stretch(changes[i - 1], changes[i]))
                .filter(wanted)
                .toList();
    }

    /** The rests after which power has this sign, and before which it had the other. */
    private List<Stretch> rests(IntToDoubleFunction power, int sign) {
        int[] active = IntStream.rangeClosed(first, last)
                .filter(step -> power.applyAsDouble(step) != 0)
                .toArray();
        return IntStream.range(1, active.length)
                .filter(i -> sign * power.applyAsDouble(active[i - 1]) < 0 && sign * power.applyAsDouble(active[i]) > 0)
                .mapToObj(i -> new Stretch(active[i - 1] + 1, active[i]))
                .toList();
    }
}
