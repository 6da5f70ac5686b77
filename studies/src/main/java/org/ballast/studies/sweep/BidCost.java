package org.ballast.studies.sweep;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.ballast.feeds.result.Summary;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.ForwardingOutputs;
import org.ballast.model.decision.Outputs;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.order.Offer;
import org.ballast.model.order.OfferBook;
import org.ballast.model.order.Order;
import org.ballast.model.time.Durations;

/** Adds up what was activated at its own bid. Markets pay one price and the mechanism pays as bid, so their payments alone do not compare. */
final class BidCost extends ForwardingOutputs {
    private final Outputs out;
    private final Map<String, OfferBook> books = new HashMap<>();
    private double markets;

    BidCost(Outputs out) {
        this.out = out;
    }

    @Override
    protected void forward(Object result, Consumer<Outputs> delivery) {
        if (result instanceof Offer offer) {
            books.computeIfAbsent(offer.gate().frameId(), unused -> new OfferBook())
                    .add(offer);
        } else if (result instanceof AuctionResult auction) {
            add(auction);
        } else if (result instanceof GateOutcome outcome && outcome.gate().isDecision()) {
            books.remove(outcome.gate().frameId());
        }
        delivery.accept(out);
    }

    private void add(AuctionResult auction) {
        var accepted = new HashMap<String, Double>();
        auction.outcomes().stream()
                .filter(outcome -> outcome.acceptedMw() > 0)
                .forEach(outcome -> accepted.put(outcome.order(), outcome.acceptedMw()));
        for (Offer offer :
                books.getOrDefault(auction.gate().frameId(), new OfferBook()).standing()) {
            for (Order order : offer.orders()) {
                double mw = order.party() == Order.Party.BSP ? accepted.getOrDefault(order.id(), 0.0) : 0;
                markets += order.direction().sign()
                        * mw
                        * order.price()
                        * Durations.minutes(Duration.between(order.start(), order.end()))
                        / 60;
            }
        }
    }

    double total(Summary summary) {
        double mechanism = summary.processes().stream()
                .filter(totals -> totals.process() == BalancingProcess.BM)
                .mapToDouble(Summary.ProcessTotals::cost)
                .sum();
        return Amounts.money(markets + mechanism - summary.shortfallCost());
    }
}
