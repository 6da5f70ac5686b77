package org.ballast.studies.sweep;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ballast.feeds.result.Summary;
import org.ballast.feeds.result.Summary.ProcessTotals;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.name.Labels;

/** What a study measures of each run, in the order of its table and its page. */
enum Figure {
    BID_COST(
            "Cost at bid prices",
            "What was activated, each unit at its own bid. It compares markets with the mechanism."),
    SETTLED_COST("Paid", "What the TSOs paid for delivery: the clearing price in markets, the bid in the mechanism."),
    FINAL_SHORT_MWH("Left short, MWh", "The areas' final imbalances on the steps where they were short."),
    FINAL_LONG_MWH("Left long, MWh", "The same where they were long."),
    COST("Cost as decided", "The cost of summary.json. Only a case with the mechanism counts unserved energy in it."),
    UNSERVED_MWH("Unserved, MWh", "Need that the mechanism saw and could not cover."),
    SPILLED_MWH("Spilled, MWh", "Surplus that the mechanism saw and could not absorb."),
    UNCOVERED_MWH("Uncovered, MWh", "Need that the markets saw and left, either way, where no mechanism ran."),
    RR_MWH("RR volume, MWh", "Activated up and down."),
    MFRR_MWH("mFRR volume, MWh", "Activated up and down."),
    BM_MWH("Mechanism volume, MWh", "Activated up and down."),
    OVERLOAD_MWH("Overload, MWh", "What lines carried beyond their ratings."),
    CUTS("Cuts", "Commitments that could no longer be delivered."),
    REJECTED("Rejected input", "Updates that were refused."),
    FAILED_GATES("Failed gates", "Decisions that failed or were missed."),
    TIME_LIMITED("Solves stopped by their time limit", "A run with any may give other figures when it is repeated.");

    final String title;
    final String meaning;

    Figure(String title, String meaning) {
        this.title = title;
        this.meaning = meaning;
    }

    static SortedMap<String, Double> all(Summary summary, double bidCost) {
        var figures = new TreeMap<String, Double>();
        Stream.of(values())
                .forEach(figure -> figures.put(Labels.of(figure), Amounts.power(figure.of(summary, bidCost))));
        figures.values().removeIf(value -> !Double.isFinite(value));
        return figures;
    }

    private double of(Summary summary, double bidCost) {
        return switch (this) {
            case BID_COST -> bidCost;
            case SETTLED_COST -> summary.outcome().settledCost();
            case FINAL_SHORT_MWH -> summary.outcome().shortMwh();
            case FINAL_LONG_MWH -> summary.outcome().longMwh();
            case COST -> summary.cost();
            case UNSERVED_MWH -> summary.unservedMwh();
            case SPILLED_MWH -> summary.spilledMwh();
            case UNCOVERED_MWH -> summary.uncoveredUpMwh() + summary.uncoveredDownMwh();
            case RR_MWH -> volume(summary, BalancingProcess.RR);
            case MFRR_MWH -> volume(summary, BalancingProcess.MFRR);
            case BM_MWH -> volume(summary, BalancingProcess.BM);
            case OVERLOAD_MWH -> summary.overloadMwh();
            case CUTS -> summary.outcome().cuts();
            case REJECTED -> summary.rejected();
            case FAILED_GATES -> sum(summary, totals -> (double) (totals.failedGates() + totals.missedGates()));
            case TIME_LIMITED -> sum(summary, ProcessTotals::timeLimited);
        };
    }

    private static double volume(Summary summary, BalancingProcess process) {
        return sum(summary, totals -> totals.process() == process ? totals.upMwh() + totals.downMwh() : 0);
    }

    private static double sum(Summary summary, ToDoubleFunction<ProcessTotals> figure) {
        return summary.processes().stream().mapToDouble(figure).sum();
    }
}
