package org.ballast.bsp.order;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Limit;

/** B14: the log of limits. Equal cuts of moves that overlap or touch become one record over their joint span. */
final class Reasons {
    private static final class Cut {
        final Move move;
        final Reason reason;
        final double fromMw;
        final double toMw;
        int from;
        int to;

        Cut(Move move, Reason reason, double fromMw, double toMw) {
            this.move = move;
            this.reason = reason;
            this.fromMw = fromMw;
            this.toMw = toMw;
            this.from = move.from();
            this.to = move.to();
        }

        boolean absorbs(Cut next) {
            return next.fromMw == fromMw
                    && next.toMw == toMw
                    && next.move.direction() == move.direction()
                    && next.move.kind() == move.kind()
                    && next.from <= to
                    && from <= next.to
                    && next.reason.equals(reason);
        }
    }

    private final IntFunction<Instant> starts;
    private final List<Cut> cuts = new ArrayList<>();

    /** @param starts of each step */
    Reasons(IntFunction<Instant> starts) {
        this.starts = starts;
    }

    /** The volume that a bound leaves, which is never negative. The cut is recorded if there is one. */
    double cut(Move move, double mw, double bound, Reason reason) {
        double left = Amounts.powerTowardZero(Math.max(0, bound));
        if (left >= mw) {
            return mw;
        }
        record(move, mw, left, reason);
        return left;
    }

    void remove(Move move, double mw, Reason reason) {
        record(move, mw, 0, reason);
    }

    /** A volume that had no limit yet is recorded as what is left of it, so that all figures are finite. */
    void record(Move move, double fromMw, double toMw, Reason reason) {
        var next = new Cut(move, reason, Double.isFinite(fromMw) ? fromMw : toMw, toMw);
        for (Cut cut : cuts) {
            if (cut.absorbs(next)) {
                cut.from = Math.min(cut.from, next.from);
                cut.to = Math.max(cut.to, next.to);
                return;
            }
        }
        cuts.add(next);
    }

    List<Limit> limits() {
        var limits = new ArrayList<Limit>(cuts.size());
        for (Cut cut : cuts) {
            limits.add(new Limit(
                    cut.reason.rule(),
                    cut.move.direction(),
                    cut.move.kind(),
                    starts.apply(cut.from),
                    starts.apply(cut.to),
                    cut.fromMw,
                    cut.toMw,
                    cut.reason.detail()));
        }
        return limits;
    }
}
