package org.ballast.dashboard.summary;

import java.time.Instant;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;

/**
 * The needs of a period against what covered them, for the overview page and the report.
 *
 * @param pointMinutes the time that each point stands for: one step, or the mean of several over a long period
 * @param times the start of each point
 * @param gateCount how many frames the period has
 * @param gates the latest of them
 * @param troubles the latest that failed or were missed
 */
public record Overview(
        String timezone,
        double stepMinutes,
        double pointMinutes,
        List<Instant> times,
        List<AreaCourse> areas,
        Energy energy,
        List<ProcessTotal> processes,
        double cost,
        int gateCount,
        int failed,
        int missed,
        int atTimeLimit,
        List<FrameSummary> gates,
        List<FrameSummary> troubles) {
    public Overview withGates(UnaryOperator<FrameSummary> shown) {
        return new Overview(
                timezone,
                stepMinutes,
                pointMinutes,
                times,
                areas,
                energy,
                processes,
                cost,
                gateCount,
                failed,
                missed,
                atTimeLimit,
                gates.stream().map(shown).toList(),
                troubles.stream().map(shown).toList());
    }

    /**
     * One area over time, in signed MW; NaN where no need was seen.
     *
     * @param need before any balancing: the last need seen, plus what earlier decisions had covered by then
     */
    public record AreaCourse(
            String name,
            List<String> zones,
            List<Double> need,
            List<Double> rr,
            List<Double> mfrr,
            List<Double> bm,
            List<Double> unserved,
            List<Double> spilled,
            List<Prices> prices,
            Energy energy) {}

    /** A market's clearing prices in a zone, or the mean price as bid of the mechanism's activations there. */
    public record Prices(BalancingProcess process, String zone, List<Double> values) {}

    /**
     * Unsigned sums over the steps.
     *
     * @param leftMwh need that nothing has covered, whether or not a mechanism has called it unserved or spilled
     */
    public record Energy(
            double shortMwh,
            double longMwh,
            double rrMwh,
            double mfrrMwh,
            double bmMwh,
            double unservedMwh,
            double spilledMwh,
            double leftMwh) {
        static final Energy NONE = new Energy(0, 0, 0, 0, 0, 0, 0, 0);

        Energy plus(Energy other) {
            return with(other, Double::sum);
        }

        Energy rounded() {
            return with(this, (value, unused) -> Amounts.power(value));
        }

        private Energy with(Energy other, DoubleBinaryOperator join) {
            return new Energy(
                    join.applyAsDouble(shortMwh, other.shortMwh),
                    join.applyAsDouble(longMwh, other.longMwh),
                    join.applyAsDouble(rrMwh, other.rrMwh),
                    join.applyAsDouble(mfrrMwh, other.mfrrMwh),
                    join.applyAsDouble(bmMwh, other.bmMwh),
                    join.applyAsDouble(unservedMwh, other.unservedMwh),
                    join.applyAsDouble(spilledMwh, other.spilledMwh),
                    join.applyAsDouble(leftMwh, other.leftMwh));
        }
    }

    /** What one process activated and paid. */
    public record ProcessTotal(BalancingProcess process, double upMwh, double downMwh, double cost) {
        ProcessTotal plus(ProcessTotal other) {
            return new ProcessTotal(process, upMwh + other.upMwh, downMwh + other.downMwh, cost + other.cost);
        }

        ProcessTotal rounded() {
            return new ProcessTotal(process, Amounts.power(upMwh), Amounts.power(downMwh), Amounts.money(cost));
        }
    }
}
