package org.ballast.bm.mechanism.internal.model;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;

/**
 * How long a stretch of one kind (running, off, or at one level) must last, by the step on which it begins. M3: a
 * stretch may be as short as a planned one that it overlaps, and no shorter.
 */
public final class MinimumStretch {
    /** Stands for the end of a stretch that no move can make too short. */
    static final int FAR = 1 << 29;

    private record Stretch(int from, int to) {}

    private final int least;
    private final List<Stretch> planned = new ArrayList<>();

    /**
     * @param counts whether the stretch that begins on a step is of this kind
     * @param changes whether a new stretch begins on a step
     */
    MinimumStretch(UnitMoveBounds bounds, Duration time, IntPredicate counts, IntPredicate changes) {
        Window window = bounds.window;
        least = Math.max(1, window.grid().steps(time));
        int from = window.first() - least - 1;
        int to = window.last() + least + 1;
        if (!bounds.state.series().containsKey(Series.MIN_POWER)) {
            // Minimum times can be thousands of steps, and nothing changes outside the stored positions.
            Profile positions = bounds.state.positions();
            from = Math.max(from, positions.first());
            to = Math.min(to, positions.first() + positions.size());
        }
        int start = -FAR;
        for (int step = from + 1; step <= to; step++) {
            if (changes.test(step)) {
                if (counts.test(Math.max(start, from))) {
                    planned.add(new Stretch(start, step));
                }
                start = step;
            }
        }
        if (counts.test(start == -FAR ? window.first() : start)) {
            planned.add(new Stretch(start, FAR));
        }
    }

    int steps() {
        return least;
    }

    /** The first step that a stretch that begins here need not cover. */
    public int earliestEnd(int start) {
        int length = least;
        for (Stretch old : planned) {
            if (old.to > start) {
                length = Math.min(length, Math.max(old.to - old.from, old.from - start + 1));
            }
        }
        return start + length;
    }

    /** The first step that the planned stretch over this step need not cover; far in the past if there is none. */
    public int releasedAfter(int step) {
        for (Stretch old : planned) {
            if (old.from <= step && step < old.to) {
                return earliestEnd(old.from);
            }
        }
        return -FAR;
    }

    /** The first step from this one on that no planned stretch covers. */
    public int plannedEnd(int step) {
        for (Stretch old : planned) {
            if (old.from <= step && step < old.to) {
                return old.to;
            }
        }
        return step;
    }
}
