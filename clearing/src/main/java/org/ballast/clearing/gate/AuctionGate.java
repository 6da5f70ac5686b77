package org.ballast.clearing.gate;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.ballast.clearing.auction.Auction;
import org.ballast.clearing.auction.Book;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Capacity;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.GridFact;
import org.ballast.model.grid.GridShare;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Offer;
import org.ballast.model.order.OfferBook;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** What the clearing does at a TSO gate: it gathers one auction's orders, and clears them. Both engines call this. */
public final class AuctionGate {
    private final OfferBook offers = new OfferBook();
    private final List<TsoOffer> needs = new ArrayList<>();
    private final List<Capacity> capacities = new ArrayList<>();
    private final List<GridFact> grid = new ArrayList<>();

    public void add(GridShare share) {
        grid.addAll(share.facts());
    }

    public void add(Offer offer) {
        offers.add(offer);
    }

    /** @param borders what is left on those that start in the area's zones */
    public void add(TsoOffer area, List<Capacity> borders) {
        needs.add(area);
        capacities.addAll(borders);
    }

    /** How many areas have bid. */
    public int areas() {
        return needs.size();
    }

    /** Known once an area has bid. */
    public Gate gate() {
        return needs.get(0).gate();
    }

    public Book book() {
        var orders = new ArrayList<Order>();
        var couplings = new ArrayList<Coupling>();
        for (Offer offer : offers.standing()) {
            orders.addAll(offer.orders());
            couplings.addAll(offer.couplings());
        }
        needs.forEach(need -> orders.addAll(need.orders()));
        return new Book(gate(), orders, couplings, capacities, grid);
    }

    /** Gives nothing where the auction is left to someone else. */
    public Optional<AuctionResult> clear(Settings settings, Duration timeLimit, @Nullable Path modelFolder) {
        Function<Book, AuctionResult> auction =
                book -> movingKnownUnits(Auction.clear(book, settings, timeLimit, modelFolder));
        if (gate().kind() == Gate.Kind.DIRECT) {
            return Optional.of(DirectAuction.clear(book(), settings.grid(), auction));
        }
        return settings.clears(gate()) ? Optional.of(auction.apply(book())) : Optional.empty();
    }

    /** R4: an outside bid for a unit that Ballast knows moves that unit, and not its zone's balance. */
    private AuctionResult movingKnownUnits(AuctionResult result) {
        Set<String> adopted = result.activations().stream().anyMatch(Activation::outside) ? offers.adopted() : Set.of();
        if (adopted.isEmpty()) {
            return result;
        }
        var shifts = new TreeMap<StepValue, Double>(
                Comparator.comparing(StepValue::subject).thenComparing(StepValue::start));
        result.balanceShifts().forEach(shift -> shifts.put(shift, shift.value()));
        var activations = new ArrayList<Activation>();
        for (Activation activation : result.activations()) {
            boolean known = adopted.contains(activation.outsideOrder());
            activations.add(known ? activation.movingUnit() : activation);
            shifts.merge(
                    new StepValue(activation.zone(), activation.start(), 0), known ? activation.mw() : 0, Double::sum);
        }
        return new AuctionResult(
                result.gate(),
                result.solve(),
                result.welfare(),
                result.cost(),
                result.matchedMwh(),
                result.prices(),
                result.flows(),
                shifts.entrySet().stream()
                        .map(shift -> new StepValue(
                                shift.getKey().subject(), shift.getKey().start(), Amounts.power(shift.getValue())))
                        .filter(shift -> shift.value() != 0)
                        .toList(),
                result.served(),
                result.outcomes(),
                activations,
                result.bestOffers());
    }
}
