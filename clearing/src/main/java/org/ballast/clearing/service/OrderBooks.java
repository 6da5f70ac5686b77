package org.ballast.clearing.service;

import java.util.List;
import org.ballast.clearing.auction.Book;
import org.ballast.clearing.gate.AuctionGate;
import org.ballast.model.decision.Capacity;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;

/** @deprecated use {@link AuctionGate} */
@Deprecated
public final class OrderBooks {
    private OrderBooks() {}

    public static Book of(List<Offer> offers, List<TsoOffer> needs, List<Capacity> capacities) {
        var auction = new AuctionGate();
        offers.forEach(auction::add);
        needs.forEach(need -> auction.add(need, auction.areas() == 0 ? capacities : List.of()));
        return auction.book();
    }
}
