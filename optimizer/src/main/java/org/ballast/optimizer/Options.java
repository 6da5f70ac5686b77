package org.ballast.optimizer;

import java.time.Duration;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How to solve. Each method returns a changed copy. */
public final class Options {
    final Duration timeLimit;
    final double gap;
    final boolean relaxed;
    final double @Nullable [] start;
    final SortedMap<String, String> extra;

    private Options(
            Duration timeLimit,
            double gap,
            boolean relaxed,
            double @Nullable [] start,
            SortedMap<String, String> extra) {
        this.timeLimit = timeLimit;
        this.gap = gap;
        this.relaxed = relaxed;
        this.start = start;
        this.extra = extra;
    }

    /** Solves to a gap of 0 within this time. A negative time counts as none. */
    public static Options within(Duration timeLimit) {
        return new Options(timeLimit.isNegative() ? Duration.ZERO : timeLimit, 0, false, null, new TreeMap<>());
    }

    /** A solution this close to the bound, in the objective's units, is optimal. No relative gap applies. */
    public Options gap(double absolute) {
        return new Options(timeLimit, absolute, relaxed, start, extra);
    }

    /** Treats every variable as continuous. */
    public Options relaxed() {
        return new Options(timeLimit, gap, true, start, extra);
    }

    /** A value for every variable. If they are not feasible, HiGHS keeps the integers and solves for the rest. */
    public Options startingFrom(double[] values) {
        return new Options(timeLimit, gap, relaxed, values, extra);
    }

    /** Leaves out the heuristics that solve smaller programmes, which under dense rows take most of the time. */
    public Options withoutSubProgrammes() {
        return with("mip_heuristic_run_rins", false)
                .with("mip_heuristic_run_rens", false)
                .with("mip_heuristic_run_root_reduced_cost", false);
    }

    Options shortenedBy(Duration spent) {
        return new Options(within(timeLimit.minus(spent)).timeLimit, gap, relaxed, start, extra);
    }

    /** Sets any HiGHS option, as in {@code with("presolve", "off")}. */
    public Options with(String option, Object value) {
        var more = new TreeMap<>(extra);
        more.put(option, value.toString());
        return new Options(timeLimit, gap, relaxed, start, more);
    }
}
