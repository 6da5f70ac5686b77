package org.ballast.feeds.result;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.order.OfferBook;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** What has been published so far about one auction or mechanism run. */
final class OpenFrame {
    final Gate gate;
    final SortedMap<String, Imbalance> imbalances = new TreeMap<>();
    final SortedMap<String, TsoOffer> tsoOffers = new TreeMap<>();
    final SortedMap<String, MechanismResult> mechanisms = new TreeMap<>();
    final OfferBook book = new OfferBook();

    @Nullable
    AuctionResult auction;

    /** Why its decision failed or was missed. */
    @Nullable
    String failure;

    OpenFrame(Gate gate) {
        this.gate = gate;
    }

    /** By id. An outside order that takes the id of one of Ballast's comes second, as does its outcome. */
    List<Order> orders(List<Offer> standing) {
        var orders = new ArrayList<Order>();
        standing.forEach(offer -> orders.addAll(offer.orders()));
        tsoOffers.values().forEach(offer -> orders.addAll(offer.orders()));
        orders.sort((one, other) -> {
            int order = one.id().compareTo(other.id());
            return order != 0 ? order : Boolean.compare(one.outside(), other.outside());
        });
        return orders;
    }

    /** The auction as it counts: a result that came too late for its gate activates nothing. Null if not cleared. */
    @Nullable
    AuctionResult decided() {
        if (failure == null || (auction != null && auction.solve().status() == Solve.Status.FAILED)) {
            return auction;
        }
        return new AuctionResult(
                gate, Solve.failed(failure), 0, 0, 0, List.of(), List.of(), List.of(), List.of(), List.of(), List.of());
    }

    /** Each area's run. An area that has a need and no result has failed, and keeps its whole need. */
    Collection<MechanismResult> runs(Settings settings) {
        var runs = new TreeMap<>(mechanisms);
        imbalances.forEach((area, imbalance) -> runs.computeIfAbsent(
                area,
                unused -> new MechanismResult(
                        gate,
                        area,
                        Solve.failed(Objects.requireNonNullElse(failure, "no result came")),
                        imbalance.needs().stream()
                                .map(need -> MechanismTotals.uncovered(need, settings))
                                .toList(),
                        List.of())));
        return runs.values();
    }
}
