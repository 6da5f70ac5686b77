package org.ballast.model.order;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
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

    /** By owner, those of units first. */
    public List<Offer> standing() {
        return Stream.concat(ofUnits.values().stream(), fromOutside.values().stream())
                .toList();
    }
}
