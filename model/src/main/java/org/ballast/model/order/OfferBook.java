package org.ballast.model.order;

import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The offers that stand in one auction, whatever the order in which they come. */
public final class OfferBook {
    private final SortedMap<String, Offer> ofUnits = new TreeMap<>();
    private final SortedMap<String, Offer> fromOutside = new TreeMap<>();

    /** B13: an offer of the TSO gate replaces its owner's offer of the BSP gate. */
    public void add(Offer offer) {
        (offer.outside() ? fromOutside : ofUnits)
                .merge(offer.owner(), offer, (held, added) -> added.gate().compareTo(held.gate()) < 0 ? held : added);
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
        Set<String> adopted = fromOutside.isEmpty() ? Set.of() : adopted();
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
