package org.ballast.clearing.auction;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.GridRow;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Volumes;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.OrderOutcome;

/** D8, G4: names the limit of the grid for which an order was passed over. */
final class GridReasons {
    private static final double HALF_CENT = 0.005;

    private final Market market;
    private final Volumes volumes;
    private final Volumes unlimited;
    private final double[] prices;
    private final List<Standing> rows;

    /** @param meanFactor that of the energy which the BSPs were asked for instead */
    private record Standing(GridRow row, double slackMw, double meanFactor) {}

    /** @param unlimited the volumes of the first search, which took no notice of the grid */
    GridReasons(Market market, Volumes volumes, Volumes unlimited, double[] prices) {
        this.market = market;
        this.volumes = volumes;
        this.unlimited = unlimited;
        this.prices = prices;
        List<Bid> changed = market.gridRows.isEmpty()
                ? List.of()
                : Stream.of(market.bids)
                        .filter(bid -> volumes.kw(bid) != unlimited.kw(bid))
                        .toList();
        rows = market.gridRows.stream()
                .map(row -> new Standing(row, row.slackMw(volumes), meanFactor(row, changed)))
                .toList();
    }

    /** Where no order gained by the grid, the needs that went without stand in. */
    private double meanFactor(GridRow row, List<Bid> changed) {
        double sum = 0;
        double mw = 0;
        for (Bid bid : changed) {
            double instead = market.network.covers(bid, row.step)
                    ? Math.max(0, (bid.bsp ? 1 : -1) * (volumes.mw(bid) - unlimited.mw(bid)))
                    : 0;
            sum += instead * bid.sign * row.effect(bid);
            mw += instead;
        }
        return mw == 0 ? 0 : sum / mw;
    }

    /** The outcome as it is, unless the grid explains it better. */
    OrderOutcome explained(Bid bid, OrderOutcome outcome) {
        long kw = volumes.kw(bid);
        if (rows.isEmpty() || kw == bid.maxKw || volumes.rival(bid) != null) {
            return outcome;
        }
        boolean lost = kw < unlimited.kw(bid);
        boolean inTheMoney = bid.surplus(prices) > HALF_CENT;
        boolean byDomain = outcome.reason() == OrderOutcome.Reason.BORDER_FULL
                && market.network.isInDomain(market.network.step(bid.nodes[0]));
        if (!lost && !byDomain && !inTheMoney) {
            return outcome;
        }
        double leftMw = Amounts.megawatts(bid.maxKw - kw);
        ToDoubleFunction<Standing> beyond =
                limit -> (bid.bsp ? leftMw * (limit.row.effect(bid) - bid.sign * limit.meanFactor) : 0) - limit.slackMw;
        return rows.stream()
                .filter(limit -> market.network.covers(bid, limit.row.step))
                .max(Comparator.comparingDouble(beyond))
                .filter(limit -> lost || byDomain || bid.simple || beyond.applyAsDouble(limit) > 0)
                .map(limit -> new OrderOutcome(
                        outcome.order(),
                        outcome.acceptedMw(),
                        kw == 0 ? OrderOutcome.Reason.LINE_FULL : outcome.reason(),
                        outcome.makeWhole(),
                        "held back by " + limit.row.name + ", which had " + Amounts.text(limit.row.roomMw)
                                + " MW to spare at " + market.network.start(limit.row.step)))
                .orElse(outcome);
    }
}
