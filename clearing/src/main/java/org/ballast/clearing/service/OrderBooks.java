package org.ballast.clearing.service;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.ballast.clearing.auction.Book;
import org.ballast.model.decision.Capacity;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;

/** Puts an auction's book together from what was published for it. */
public final class OrderBooks {
    private record Owner(boolean outside, String name) {}

    private OrderBooks() {}

    /** An offer of the TSO gate replaces its owner's offer of the BSP gate (B13). */
    public static Book of(List<Offer> offers, List<TsoOffer> needs, List<Capacity> capacities) {
        var latest = new LinkedHashMap<Owner, Offer>();
        for (Offer offer : offers) {
            latest.merge(
                    new Owner(offer.outside(), offer.owner()),
                    offer,
                    (held, next) -> next.gate().compareTo(held.gate()) > 0 ? next : held);
        }
        var orders = new ArrayList<Order>();
        var couplings = new ArrayList<Coupling>();
        for (Offer offer : latest.values()) {
            orders.addAll(offer.orders());
            couplings.addAll(offer.couplings());
        }
        needs.forEach(need -> orders.addAll(need.orders()));
        return new Book(needs.get(0).gate(), orders, couplings, capacities);
    }
}
