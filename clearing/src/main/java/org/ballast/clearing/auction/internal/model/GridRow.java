package org.ballast.clearing.auction.internal.model;

import java.util.function.IntToDoubleFunction;
import org.ballast.grid.flow.LineLimit;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.DomainRow;
import org.jspecify.annotations.Nullable;

/**
 * D8, G4: a limit of the grid on one step.
 *
 * <pre>{@code
 * sum over orders of effect(order) * volume(order) <= room
 * }</pre>
 */
public final class GridRow {
    public final String name;
    public final int step;
    public final double roomMw;

    /** Null for a line. */
    public final @Nullable DomainRow domain;

    private final double[] effects;

    /** @param factor by the index of a bid: what one MW injected at its place adds */
    public GridRow(
            Market market,
            String name,
            int step,
            double roomMw,
            @Nullable DomainRow domain,
            IntToDoubleFunction factor) {
        this.name = name;
        this.step = step;
        this.roomMw = roomMw;
        this.domain = domain;
        effects = new double[market.bids.length];
        byte[] signs = market.signsOn(step);
        for (int bid = 0; bid < signs.length; bid++) {
            effects[bid] = signs[bid] == 0 ? 0 : signs[bid] * factor.applyAsDouble(bid);
        }
    }

    /** What one accepted MW of an order adds. */
    public double effect(Bid bid) {
        return effects[bid.index];
    }

    double effect(int bid) {
        return effects[bid];
    }

    void addEffects(double times, double[] byBid) {
        for (int bid = 0; bid < effects.length; bid++) {
            byBid[bid] += times * effects[bid];
        }
    }

    /** The room that some volumes leave; negative if they break the limit. */
    public double slackMw(Volumes volumes) {
        double slack = roomMw;
        for (int bid = 0; bid < effects.length; bid++) {
            slack -= volumes.kw[bid] == 0 ? 0 : effects[bid] * Amounts.megawatts(volumes.kw[bid]);
        }
        return slack;
    }

    public boolean isBrokenBy(Volumes volumes) {
        return slackMw(volumes) < -LineLimit.TOLERANCE_MW;
    }

    public boolean binds(Volumes volumes) {
        return slackMw(volumes) < LineLimit.TOLERANCE_MW;
    }
}
