package org.ballast.feeds.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.name.Labels;

/** Puts a summary into words. */
final class SummaryText {
    private static final String LAYOUT = "%-9s %9s %11s %10s %9s %11s %11s %15s";
    private static final int AREAS_SHOWN = 3;

    private final List<String> lines = new ArrayList<>();

    private final ResultFormat stored;

    private SummaryText(ResultFormat stored) {
        this.stored = stored;
    }

    static String of(Summary summary, ResultFormat stored) {
        var text = new SummaryText(stored);
        if (summary.from() != null && summary.to() != null) {
            text.line("Balanced %s to %s\n", summary.from(), summary.to());
        }
        text.table(summary);
        text.energyLeft(summary);
        text.outcome(summary.outcome());
        if (!Double.isNaN(summary.overloadMwh())) {
            text.line("Lines carried %s MWh beyond their ratings (see line_flows.csv).", energy(summary.overloadMwh()));
        }
        summary.processes().forEach(text::troubles);
        if (summary.rejected() > 0) {
            text.line("Rejected input: %,d (see rejected.csv).", summary.rejected());
        }
        return String.join("\n", text.lines) + "\n";
    }

    private void table(Summary summary) {
        line(LAYOUT, "", "Decisions", "BSP orders", "TSO orders", "Accepted", "Up MWh", "Down MWh", "Cost");
        double up = 0;
        double down = 0;
        for (Summary.ProcessTotals totals : summary.processes()) {
            boolean market = totals.process() != BalancingProcess.BM;
            line(
                    LAYOUT,
                    name(totals.process()),
                    format("%,d", totals.decisions()),
                    market ? format("%,d", totals.bspOrders()) : "-",
                    market ? format("%,d", totals.tsoOrders()) : "-",
                    market ? format("%,d", totals.acceptedOrders()) : "-",
                    format("%,.1f", totals.upMwh()),
                    format("%,.1f", totals.downMwh()),
                    format("%,.2f", totals.cost()));
            up += totals.upMwh();
            down += totals.downMwh();
        }
        if (summary.processes().size() > 1) {
            line(
                    LAYOUT,
                    "Total",
                    "",
                    "",
                    "",
                    "",
                    format("%,.1f", up),
                    format("%,.1f", down),
                    format("%,.2f", summary.cost()));
        }
        line("");
    }

    private void energyLeft(Summary summary) {
        boolean mechanism = summary.processes().stream().anyMatch(totals -> totals.process() == BalancingProcess.BM);
        if (mechanism) {
            line(
                    "Unserved energy: %s MWh. Spilled energy: %s MWh.",
                    energy(summary.unservedMwh()), energy(summary.spilledMwh()));
        }
        if (!summary.shortfalls().isEmpty()) {
            line("They account for %,.2f of the cost. notes.csv has the cause on each step.", summary.shortfallCost());
        }
        summary.shortfalls().stream()
                .limit(AREAS_SHOWN)
                .forEach(area -> line(
                        "  %s: %s MWh on %,d step%s. The worst: %s",
                        area.area(),
                        energy(area.unservedMwh() + area.spilledMwh()),
                        area.steps(),
                        area.steps() == 1 ? "" : "s",
                        area.cause().contains(area.worstStep().toString())
                                ? area.cause()
                                : area.worstStep() + " " + area.cause()));
        if (summary.shortfalls().size() > AREAS_SHOWN) {
            line("  Other areas: %,d.", summary.shortfalls().size() - AREAS_SHOWN);
        }
        if (!mechanism || summary.uncoveredUpMwh() + summary.uncoveredDownMwh() > 0) {
            line(
                    "Need left uncovered, with no Balancing Mechanism run: %s MWh up, %s MWh down.",
                    energy(summary.uncoveredUpMwh()), energy(summary.uncoveredDownMwh()));
        }
    }

    private void outcome(Summary.Outcome outcome) {
        if (!Double.isNaN(outcome.settledCost())) {
            line(
                    "Paid for what was delivered: %,.2f. Final imbalance: %s MWh short, %s MWh long.",
                    outcome.settledCost(), energy(outcome.shortMwh()), energy(outcome.longMwh()));
        }
        if (outcome.cuts() + outcome.forcedBreaches() > 0) {
            line(
                    "Commitments cut: %,d. Breaches that no cut could mend: %,d (see cuts.csv).",
                    outcome.cuts(), outcome.forcedBreaches());
        }
    }

    private void troubles(Summary.ProcessTotals totals) {
        String name = name(totals.process());
        if (totals.failedGates() + totals.missedGates() > 0) {
            line("%s gates: %,d failed, %,d missed (see gates.csv).", name, totals.failedGates(), totals.missedGates());
        }
        if (totals.timeLimited() > 0) {
            line(
                    "%s decisions stopped by the time limit, and so not proved optimal: %,d (see the gaps in %s.csv).",
                    name, totals.timeLimited(), totals.process() == BalancingProcess.BM ? "mechanism" : "auctions");
        }
        if (totals.uncleared() > 0) {
            line("%s auctions whose orders were emitted but not cleared: %,d.", name, totals.uncleared());
        }
    }

    private static String name(BalancingProcess process) {
        return switch (process) {
            case RR -> "RR";
            case MFRR -> "mFRR";
            case BM -> "Mechanism";
        };
    }

    /** A small amount keeps its decimals, so that it is not mistaken for none. */
    private static String energy(double mwh) {
        return mwh < 10 ? Amounts.text(mwh) : format("%,.1f", mwh);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void line(String layout, Object... values) {
        lines.add(format(layout.replace(".csv", "." + Labels.of(stored)), values));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String layout, Object... values) {
        return String.format(Locale.ROOT, layout, values);
    }
}
