package org.ballast.model.order;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The offers that stand in one auction, whatever the order in which they come. */
public final class OfferBook {
    private final Owners ofUnits = new Owners();
    private final Owners fromOutside = new Owners();

    /** Offers mostly come by owner, so they are put in order only when they are read. */
    private static final class Owners {
        private List<Offer> offers = new ArrayList<>();
        private boolean ordered = true;

        void add(Offer offer) {
            ordered = ordered && (offers.isEmpty() || byOwner(offers.get(offers.size() - 1), offer) < 0);
            offers.add(offer);
        }

        private static int byOwner(Offer one, Offer other) {
            return one.owner().compareTo(other.owner());
        }

        /** The latest of each owner. */
        List<Offer> values() {
            if (!ordered) {
                offers.sort(Owners::byOwner);
                var latest = new ArrayList<Offer>(offers.size());
                for (Offer offer : offers) {
                    int last = latest.size() - 1;
                    if (last < 0 || byOwner(latest.get(last), offer) != 0) {
                        latest.add(offer);
                    } else if (offer.gate().compareTo(latest.get(last).gate()) >= 0) {
                        latest.set(last, offer);
                    }
                }
                offers = latest;
                ordered = true;
            }
            return offers;
        }
    }

    /** B13: an offer of the TSO gate replaces its owner's offer of the BSP gate. */
    public void add(Offer offer) {
        (offer.outside() ? fromOutside : ofUnits).add(offer);
    }

    /** R4: the outside bids that stand in the offers of the units that they name. */
    public Set<String> adopted() {
        return ofUnits.values().stream()
                .flatMap(offer -> offer.orders().stream())
                .filter(Order::outside)
                .map(Order::id)
                .collect(Collectors.toSet());
    }

    /** By owner, those of units first. A unit's version of an outside bid replaces the one that was sent. */
    public List<Offer> standing() {
        if (fromOutside.values().isEmpty()) {
            return List.copyOf(ofUnits.values());
        }
        Set<String> adopted = adopted();
        return Stream.concat(
                        ofUnits.values().stream(),
                        fromOutside.values().stream().map(offer -> adopted.isEmpty() ? offer : without(offer, adopted)))
                .toList();
    }

    /** What a unit has left out of its bids, being too many, is withdrawn. */
    private Offer without(Offer offer, Set<String> adopted) {
        Set<String> known = ofUnits.values().stream()
                .filter(own -> own.orders().stream().anyMatch(Order::outside))
                .map(Offer::owner)
                .collect(Collectors.toSet());
        List<Order> left = offer.orders().stream()
                .filter(order -> !adopted.contains(order.id()))
                .map(order ->
                        order.party() == Order.Party.BSP && known.contains(order.unit()) ? order.withdrawn() : order)
                .toList();
        return new Offer(offer.gate(), offer.owner(), offer.zone(), true, left, offer.couplings(), offer.limits());
    }
}
