package org.ballast.feeds.result;

import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.jspecify.annotations.Nullable;

/**
 * The totals of a run. Where mechanism frames overlap, each step's unserved and spilled energy is that of its last run.
 *
 * @param shortfallCost the part of the mechanism's cost that is for unserved and spilled energy
 * @param shortfalls that energy by area, the largest first
 * @param uncoveredUpMwh the need that the markets left, on steps where no mechanism ran
 * @param rejected how many inputs were refused
 * @param timings in seconds, by name
 * @param overloadMwh what lines carried beyond their ratings; NaN with no grid
 */
public record Summary(
        @Nullable Instant from,
        @Nullable Instant to,
        List<ProcessTotals> processes,
        double unservedMwh,
        double spilledMwh,
        double shortfallCost,
        List<Shortfall> shortfalls,
        double uncoveredUpMwh,
        double uncoveredDownMwh,
        int rejected,
        SortedMap<String, Double> timings,
        Outcome outcome,
        double overloadMwh) {

    public Summary(
            @Nullable Instant from,
            @Nullable Instant to,
            List<ProcessTotals> processes,
            double unservedMwh,
            double spilledMwh,
            double shortfallCost,
            List<Shortfall> shortfalls,
            double uncoveredUpMwh,
            double uncoveredDownMwh,
            int rejected,
            SortedMap<String, Double> timings) {
        this(
                from,
                to,
                processes,
                unservedMwh,
                spilledMwh,
                shortfallCost,
                shortfalls,
                uncoveredUpMwh,
                uncoveredDownMwh,
                rejected,
                timings,
                new Outcome(Double.NaN, 0, 0, 0, 0),
                Double.NaN);
    }

    /**
     * What became of the decisions.
     *
     * @param settledCost the sum of the payments; NaN if no step was settled
     * @param forcedBreaches how many breaches no cut could mend
     * @param shortMwh the areas' final imbalances, over the steps on which they were short
     */
    public record Outcome(double settledCost, int cuts, int forcedBreaches, double shortMwh, double longMwh) {}

    /**
     * One process.
     *
     * @param decisions auctions, or mechanism runs with each area counted apart
     * @param uncleared auctions left to someone else
     * @param timeLimited decisions whose solve was stopped by its time limit
     * @param acceptedOrders BSP orders accepted in whole or in part
     */
    public record ProcessTotals(
            BalancingProcess process,
            int decisions,
            int uncleared,
            long failedGates,
            long missedGates,
            int timeLimited,
            long bspOrders,
            long tsoOrders,
            long acceptedOrders,
            double upMwh,
            double downMwh,
            double cost) {}

    /** Energy that the mechanism could not balance in one area, on so many steps, with the cause on the worst. */
    public record Shortfall(
            String area, int steps, double unservedMwh, double spilledMwh, Instant worstStep, String cause) {}

    public double cost() {
        return Amounts.money(processes.stream().mapToDouble(ProcessTotals::cost).sum());
    }

    /** The closing summary, for a person. It ends with a line break. */
    public String text() {
        return text(ResultFormat.CSV);
    }

    /** The closing summary, which names the tables as they are stored. */
    public String text(ResultFormat format) {
        return SummaryText.of(this, format);
    }
}
