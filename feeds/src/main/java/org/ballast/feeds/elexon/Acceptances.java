package org.ballast.feeds.elexon;

import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.intake.Spans;
import org.ballast.model.series.Piece;
import org.ballast.model.series.Timeline;
import org.ballast.model.time.Grid;

/**
 * What the operator really instructed over a period: each unit's latest acceptance less its plan, priced through its
 * bid-offer pairs as the Balancing Mechanism prices a move.
 */
final class Acceptances {
    /** Levels turn on whole minutes, so the middle of each slice of this length gives its mean. */
    private static final long SLICE = 5_000;

    private static final double SLICE_HOURS = SLICE / 3_600_000.0;

    private final Grid grid;
    private final int from;
    private final double[] netMw;
    private double upMwh;
    private double downMwh;
    private double unpricedMwh;
    private double upCost;
    private double downCost;

    Acceptances(Collection<BmUnit> units, Grid grid, int from, int to) {
        this.grid = grid;
        this.from = from;
        this.netMw = new double[to - from];
        units.stream().filter(unit -> !unit.acceptances.isEmpty()).forEach(this::add);
    }

    private void add(BmUnit unit) {
        Timeline plan = BmUnit.timeline(unit.plans);
        List<BmUnit.Pair> pairs = unit.pairs.stream()
                .distinct()
                .sorted(Comparator.comparing(pair -> Math.abs(pair.number())))
                .toList();
        for (Piece accepted : BmUnit.timeline(unit.acceptances).pieces()) {
            long start = Math.max(accepted.start(), from * grid.millis());
            long end = Math.min(accepted.end(), (from + netMw.length) * grid.millis());
            List<BmUnit.Pair> near = pairs.stream()
                    .filter(pair -> pair.width().start().toEpochMilli() < end
                            && pair.width().end().toEpochMilli() > start)
                    .toList();
            for (long time = start + SLICE / 2; time < end; time += SLICE) {
                Piece planned = plan.reaching(time);
                // A unit that notifies no plan is taken to plan 0 MW.
                move(accepted.at(time) - (planned == null ? 0 : planned.at(time)), Instant.ofEpochMilli(time), near);
            }
        }
    }

    private void move(double mw, Instant time, List<BmUnit.Pair> pairs) {
        netMw[grid.floor(time) - from] += mw * SLICE / grid.millis();
        double left = Math.abs(mw);
        double cost = 0;
        for (BmUnit.Pair pair : pairs) {
            if (pair.number() * mw > 0
                    && !time.isBefore(pair.width().start())
                    && time.isBefore(pair.width().end())) {
                double filled = Math.min(left, Spans.at(pair.width(), time));
                cost += filled * (mw > 0 ? pair.offer() : -pair.bid()) * SLICE_HOURS;
                left -= filled;
            }
        }
        unpricedMwh += left * SLICE_HOURS;
        if (mw > 0) {
            upMwh += mw * SLICE_HOURS;
            upCost += cost;
        } else {
            downMwh += mw * SLICE_HOURS;
            downCost += cost;
        }
    }

    double netMw(int step) {
        return netMw[step - from];
    }

    String summary() {
        return String.format(
                        Locale.ROOT,
                        "The real acceptances come to %+.1f MWh for %.0f and %+.1f MWh for %.0f: %+.1f MWh net, costing %.0f at the submitted prices.",
                        upMwh,
                        upCost,
                        downMwh,
                        downCost,
                        upMwh + downMwh,
                        upCost + downCost)
                + (unpricedMwh < 0.05
                        ? ""
                        : String.format(
                                Locale.ROOT, " %.1f MWh lie outside all pairs and are not priced.", unpricedMwh));
    }
}
