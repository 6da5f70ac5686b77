package org.ballast.clearing.auction;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.OrderLot;
import org.ballast.clearing.auction.internal.model.Volumes;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.OrderOutcome.Reason;
import org.jspecify.annotations.Nullable;

/** Says why each order got its volume. */
final class OrderReasons {
    private static final double HALF_CENT = 0.005;

    private final Market market;
    private final Volumes volumes;
    private final PriceRegions regions;
    private final double[] prices;

    // By side of a price group or island: the best price for one more MW, negated for buyers, so that more is better.
    private final double[] priceOrNeed;
    private final double[] priceOrNeedOnIsland;
    private final double[] waiting;
    private final double[] waitingOnIsland;

    // By side of a price group: the worst priced accepted order that cannot give way alone, and the best priced such
    // order that was left unfilled.
    private final @Nullable Bid[] acceptedWhole;
    private final @Nullable Bid[] waitingWhole;

    /** By side of a price group: the worst priced of all its accepted orders. */
    private final @Nullable Bid[] lastAccepted;

    OrderReasons(Market market, Volumes volumes, PriceRegions regions, double[] prices) {
        this.market = market;
        this.volumes = volumes;
        this.regions = regions;
        this.prices = prices;
        waiting = new double[2 * prices.length];
        Arrays.fill(waiting, Double.NEGATIVE_INFINITY);
        acceptedWhole = new Bid[waiting.length];
        waitingWhole = new Bid[waiting.length];
        lastAccepted = new Bid[waiting.length];
        waitingOnIsland = waiting.clone();
        priceOrNeed = waiting.clone();
        priceOrNeedOnIsland = waiting.clone();
        for (int node = 0; node < prices.length; node++) {
            if (!Double.isNaN(prices[node])) {
                raise(priceOrNeed, priceOrNeedOnIsland, node, 1, prices[node]);
                raise(priceOrNeed, priceOrNeedOnIsland, node, -1, prices[node]);
            }
        }
        for (Bid bid : market.bids) {
            if (volumes.kw(bid) > 0) {
                keep(lastAccepted, bid, 1);
                if (isRigid(bid)) {
                    keep(acceptedWhole, bid, 1);
                }
            }
            if (volumes.kw(bid) < bid.maxKw && volumes.rival(bid) == null) {
                if (isRigid(bid)) {
                    keep(waitingWhole, bid, -1);
                }
                for (int node : bid.nodes) {
                    raise(waiting, waitingOnIsland, node, -bid.sign, bid.price);
                    if (!bid.bsp) {
                        raise(priceOrNeed, priceOrNeedOnIsland, node, -bid.sign, bid.price);
                    }
                }
            }
        }
    }

    /** Whether its volume on one step cannot be chosen freely. */
    private boolean isRigid(Bid bid) {
        return !bid.simple || bid.nodes.length > 1;
    }

    /** Keeps the order that is latest in merit order, or with a rank of -1 the earliest. */
    private void keep(@Nullable Bid[] bySide, Bid bid, int rank) {
        for (int node : bid.nodes) {
            int side = Network.side(regions.priceGroup(node), bid.sign);
            Bid held = bySide[side];
            if (held == null || rank * bid.sign * (bid.price - held.price) > 0) {
                bySide[side] = bid;
            }
        }
    }

    private void raise(double[] byGroup, double[] byIsland, int node, int sign, double price) {
        int group = Network.side(regions.priceGroup(node), sign);
        int island = Network.side(regions.island(node), sign);
        byGroup[group] = Math.max(byGroup[group], sign * price);
        byIsland[island] = Math.max(byIsland[island], sign * price);
    }

    OrderOutcome outcome(Bid bid, double makeWhole) {
        long kw = volumes.kw(bid);
        return kw == 0
                ? rejection(bid)
                : new OrderOutcome(
                        bid.id,
                        volumes.mw(bid),
                        kw == bid.maxKw ? Reason.ACCEPTED : Reason.PARTLY_ACCEPTED,
                        makeWhole,
                        "");
    }

    private OrderOutcome rejection(Bid bid) {
        OrderLot rival = volumes.rival(bid);
        if (rival != null) {
            return rejected(bid, Reason.EXCLUDED, "by " + rival.name);
        }
        if (surplus(bid, priceOrNeed, false) > HALF_CENT) {
            return inTheMoney(bid);
        }
        if (surplus(bid, priceOrNeedOnIsland, true) > HALF_CENT) {
            return rejected(bid, Reason.BORDER_FULL, "");
        }
        boolean priced = !Double.isNaN(bid.surplus(prices));
        return rejected(
                bid,
                priced || Double.isFinite(surplus(bid, waitingOnIsland, true))
                        ? Reason.OUT_OF_THE_MONEY
                        : Reason.NO_COUNTERPART,
                "");
    }

    private OrderOutcome inTheMoney(Bid bid) {
        OrderLot lot = market.lotOf(bid);
        for (OrderLot.Parent link : lot.parents) {
            OrderLot parent = link.lot();
            if (Stream.of(parent.bids).anyMatch(above -> volumes.kw(above) < (link.inFull() ? above.maxKw : 1))) {
                return rejected(bid, Reason.COUPLED, "it needs " + parent.name + (link.inFull() ? " in full" : ""));
            }
        }
        if (volumes.isAccepted(lot)) {
            return rejected(bid, Reason.COUPLED, "its block is accepted at its minimum");
        }
        double ofBlock = Stream.of(lot.bids)
                .mapToDouble(member -> Amounts.megawatts(member.maxKw) * surplus(member, priceOrNeed, false))
                .sum();
        if (ofBlock <= 0 || (lot.bids.length > 1 && !lot.hasMinimum)) {
            return rejected(bid, Reason.COUPLED, "the rest of its block was not worth accepting");
        }
        if (surplus(bid, waiting, false) < 0 && surplus(bid, waitingOnIsland, true) >= 0) {
            return rejected(bid, Reason.BORDER_FULL, "");
        }
        return lot.hasMinimum
                ? rejected(
                        bid,
                        Reason.TOO_LARGE,
                        bid.minKw == 0 ? "" : "its minimum is " + Amounts.text(bid.minMw()) + " MW")
                : passedOver(bid);
    }

    /** Any part of it would have gained at the price, so the cause lies with an order that is less flexible. */
    private OrderOutcome passedOver(Bid bid) {
        Optional<OrderLot> inItsPlace = lotBeside(bid, acceptedWhole, bid.sign);
        if (inItsPlace.isPresent()) {
            return rejected(
                    bid,
                    Reason.EXCLUDED,
                    "by " + inItsPlace.get().name + ", which took its place and cannot give way on this step alone");
        }
        return rejected(
                bid,
                Reason.NO_COUNTERPART,
                lotBeside(bid, waitingWhole, -bid.sign)
                        .map(lot -> lot.name + " would take it, but only whole or with other orders")
                        .orElseGet(() -> outbid(bid)));
    }

    /** Coupled orders can hold the price beyond the last order that was needed. */
    private String outbid(Bid bid) {
        Bid last = lastAccepted[Network.side(regions.priceGroup(bid.nodes[0]), bid.sign)];
        return last == null || bid.sign * (last.price - bid.price) > 0
                ? ""
                : "all that was asked was met at prices as good as its own, last by " + last.id;
    }

    /** The lot kept for one side of its price group, if priced no lower than a seller or no higher than a buyer. */
    private Optional<OrderLot> lotBeside(Bid bid, @Nullable Bid[] bySide, int sign) {
        return Arrays.stream(bid.nodes)
                .mapToObj(node -> bySide[Network.side(regions.priceGroup(node), sign)])
                .filter(other -> other != null && bid.sign * (other.price - bid.price) >= 0)
                .findFirst()
                .map(market::lotOf);
    }

    private double surplus(Bid bid, double[] best, boolean onIsland) {
        double total = 0;
        for (int node : bid.nodes) {
            int side = Network.side(onIsland ? regions.island(node) : regions.priceGroup(node), bid.sign);
            total += best[side] - bid.sign * bid.price;
        }
        return total;
    }

    private static OrderOutcome rejected(Bid bid, Reason reason, String detail) {
        return new OrderOutcome(bid.id, 0, reason, 0, detail);
    }
}
