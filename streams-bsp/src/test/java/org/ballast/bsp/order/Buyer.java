package org.ballast.bsp.order;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.delivery.Breach;
import org.ballast.model.delivery.Deliverability;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.unit.UnitState;

/** Buys from an offer as an auction may, knowing only what the couplings mean. */
final class Buyer {
    private final Offer offer;
    private final Map<String, Order> live = new LinkedHashMap<>();
    private final Map<String, List<String>> block = new HashMap<>();
    private final Map<String, String> parent = new HashMap<>();

    Buyer(Offer offer) {
        this.offer = offer;
        offer.orders().stream()
                .filter(order -> order.status() != Order.Status.WITHDRAWN)
                .forEach(order -> live.put(order.id(), order));
        for (Coupling coupling : offer.couplings()) {
            for (String id : coupling.orders()) {
                if (coupling.type() == Coupling.Type.IDENTICAL_RATIO) {
                    block.put(id, coupling.orders());
                } else if (coupling.type() == Coupling.Type.PARENT_CHILDREN) {
                    parent.put(id, coupling.orders().get(0));
                }
            }
        }
    }

    List<Order> live() {
        return List.copyOf(live.values());
    }

    /** A purchase, as the share of each order's range, with one more order and all that it needs. */
    Map<String, Double> with(Map<String, Double> purchase, String id, double share) {
        var more = new TreeMap<>(purchase);
        take(more, id, share);
        return more;
    }

    private void take(Map<String, Double> purchase, String id, double share) {
        if (purchase.putIfAbsent(id, share) == null) {
            block.getOrDefault(id, List.of()).forEach(other -> take(purchase, other, share));
            take(purchase, parent.getOrDefault(id, id), share);
        }
    }

    boolean isAllowed(Map<String, Double> purchase) {
        for (Coupling coupling : offer.couplings()) {
            if (coupling.type() == Coupling.Type.EXCLUSION
                    && coupling.orders().stream().filter(purchase::containsKey).count() > 1) {
                return false;
            }
        }
        return true;
    }

    /** Takes orders in a random order while the couplings let it, mostly in full. */
    Map<String, Double> anyPurchase(Random random) {
        var orders = new ArrayList<>(live.values());
        Collections.shuffle(orders, random);
        long sides = random.nextLong();
        boolean oneSidePerStep = random.nextInt(4) > 0;
        Map<String, Double> purchase = Map.of();
        for (Order order : orders) {
            boolean up = ((sides >> (order.start().getEpochSecond() / 300 % 60)) & 1) == 1;
            if (!oneSidePerStep || up == (order.direction() == Direction.UP)) {
                var more = with(purchase, order.id(), random.nextInt(4) > 0 ? 1 : random.nextDouble());
                purchase = isAllowed(more) ? more : purchase;
            }
        }
        return purchase;
    }

    List<Breach> breaches(UnitState state, Map<String, Double> purchase) {
        var moves = new TreeMap<Integer, Double>();
        purchase.forEach((id, share) -> {
            Order order = requireNonNull(live.get(id));
            double mw = Amounts.power(order.minMw() + share * (order.maxMw() - order.minMw()));
            moves.merge(state.grid().floor(order.start()), order.direction().sign() * mw, Double::sum);
        });
        return Deliverability.check(state, offer.gate(), moves);
    }
}
