package org.ballast.bsp.recheck;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.unit.UnitState;
import org.jspecify.annotations.Nullable;

/**
 * R1: cuts a path until no cut can mend what it still breaks. Each remedy of a violation, and leaving it alone, is
 * followed to its end, and the one that leaves the least broken, and then cuts the least, is taken. So a cut is never
 * made that only moves a breach elsewhere.
 */
final class Mender {
    private final Instant now;
    private final IntFunction<Instant> instructedAt;

    private record Score(int violations, double excess, double cutMw) {
        static final Comparator<Score> BEST_FIRST = Comparator.comparingInt(Score::violations)
                .thenComparingDouble(Score::excess)
                .thenComparingDouble(Score::cutMw);
    }

    /** @param now a path's first step has begun by then, and no other has */
    Mender(Instant now, IntFunction<Instant> instructedAt) {
        this.now = now;
        this.instructedAt = instructedAt;
    }

    List<Violation> violations(PowerPath path) {
        return Violation.all(path, instructedAt);
    }

    PowerPath mend(PowerPath path) {
        return mend(path, new HashSet<>(), true);
    }

    /** @param weighing whether to follow each remedy to its end, or to take the smallest */
    private PowerPath mend(PowerPath start, Set<String> left, boolean weighing) {
        PowerPath path = start;
        for (Violation next = next(path, left); next != null; next = next(path, left)) {
            List<PowerPath> remedied = remedied(path, next);
            Optional<PowerPath> chosen = weighing && !remedied.isEmpty()
                    ? best(path, next, remedied, left)
                    : remedied.stream().findFirst();
            if (chosen.isEmpty()) {
                left.add(next.key());
            }
            path = chosen.orElse(path);
        }
        return path;
    }

    private @Nullable Violation next(PowerPath path, Set<String> left) {
        return violations(path).stream()
                .filter(violation -> !left.contains(violation.key()))
                .findFirst()
                .orElse(null);
    }

    /** Nothing, if the violation is best left. What passes a unit's own range is never left. */
    private Optional<PowerPath> best(PowerPath path, Violation violation, List<PowerPath> remedied, Set<String> left) {
        if (violation.ownLimit()) {
            return Optional.of(remedied.get(0));
        }
        var leaving = new HashSet<>(left);
        leaving.add(violation.key());
        Score best = score(mend(path, leaving, false));
        PowerPath chosen = null;
        for (PowerPath candidate : remedied) {
            Score score = score(mend(candidate, new HashSet<>(left), false));
            if (Score.BEST_FIRST.compare(score, best) < 0) {
                best = score;
                chosen = candidate;
            }
        }
        return Optional.ofNullable(chosen);
    }

    private Score score(PowerPath path) {
        List<Violation> left = violations(path);
        return new Score(
                left.size(),
                Amounts.power(left.stream().mapToDouble(Violation::excess).sum()),
                Amounts.power(path.changeMw()));
    }

    /** The path after each remedy that changes it, the smallest first. */
    private List<PowerPath> remedied(PowerPath path, Violation violation) {
        var cause = new PowerPath.Cause("R1", violation.rule() + ": " + violation.detail());
        var paths = new ArrayList<PowerPath>();
        for (Map<Integer, Double> remedy : violation.remedies()) {
            PowerPath cut = path.copy();
            remedy.forEach((step, target) -> {
                double mw = path.towards(step, target);
                if (mayChange(cut, step, mw, violation)) {
                    cut.cut(step, mw, cause);
                }
            });
            if (!cut.hasPowersOf(path)) {
                paths.add(cut);
            }
        }
        paths.sort(Comparator.comparingDouble(PowerPath::changeMw));
        return paths;
    }

    /** A step that has begun is cut only to its own range, and a unit that is off needs its time to start again. */
    private boolean mayChange(PowerPath path, int step, double mw, Violation violation) {
        boolean switches = path.isThermal() && path.modeAt(step, mw) != path.mode(step);
        if (step <= path.from || step >= path.to) {
            return step == path.from && violation.ownLimit() && !switches;
        }
        boolean starts = switches && path.modeAt(step, mw) == UnitState.Mode.RUNNING && !path.runs(step - 1);
        return !starts
                || !now.plus(path.state.unit().startupTime())
                        .isAfter(path.state.grid().start(step));
    }
}
