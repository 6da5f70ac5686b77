package org.ballast.bsp.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.delivery.Breach;
import org.ballast.model.delivery.Deliverability;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

class OfferPropertiesTest {
    private static BalancingProcess process(int seed) {
        return seed % 4 == 0 ? BalancingProcess.MFRR : BalancingProcess.RR;
    }

    @Test
    void noCombinationThatTheCouplingsAllowCreatesOrWorsensABreach() {
        var random = new Random(1);
        var kinds = new EnumMap<Order.Kind, Integer>(Order.Kind.class);
        for (int i = 0; i < 4000; i++) {
            Plant plant = new RandomPlants(random).next();
            Offer offer = plant.offer(process(i));
            assertDeliverable(plant, offer, random);
            offer.orders().forEach(order -> kinds.merge(order.kind(), 1, Integer::sum));
        }
        assertThat(kinds)
                .hasSize(4)
                .allSatisfy((kind, count) -> assertThat(count).isGreaterThan(500));
    }

    @Test
    void recheckedOffersAreDeliverableAndNeverGrow() {
        var random = new Random(2);
        var statuses = new EnumMap<Order.Status, Integer>(Order.Status.class);
        for (int i = 0; i < 1500; i++) {
            var plants = new RandomPlants(random);
            Plant plant = plants.next();
            Offer original = plant.offer(process(i));
            Offer unchanged = plant.recheck(original);
            assertThat(unchanged.orders()).isEqualTo(original.orders());
            assertThat(unchanged.couplings()).isEqualTo(original.couplings());

            plants.disturb(plant);
            Offer rechecked = plant.recheck(original);
            assertDeliverable(plant, rechecked, random);
            for (int k = 0; k < original.orders().size(); k++) {
                Order was = original.orders().get(k);
                Order now = rechecked.orders().get(k);
                if (!now.equals(was.resized(
                        Math.max(was.minMw(), now.minMw()), Math.min(was.maxMw(), now.maxMw()), now.status()))) {
                    throw new AssertionError(was + " grew into " + now);
                }
                statuses.merge(now.status(), 1, Integer::sum);
            }
        }
        assertThat(statuses)
                .hasSize(3)
                .allSatisfy((status, count) -> assertThat(count).isGreaterThan(300));
    }

    private static void assertDeliverable(Plant plant, Offer offer, Random random) {
        UnitState state = plant.state(offer.gate());
        var buyer = new Buyer(offer);
        Set<String> ids = buyer.live().stream().map(Order::id).collect(Collectors.toSet());
        assertThat(offer.orders().stream().map(Order::id).distinct().count())
                .isEqualTo(offer.orders().size());
        assertThat(offer.couplings()).allMatch(coupling -> ids.containsAll(coupling.orders()));
        var purchases = new LinkedHashSet<Map<String, Double>>();
        for (Order order : buyer.live()) {
            purchases.add(buyer.with(Map.of(), order.id(), 0));
            purchases.add(buyer.with(Map.of(), order.id(), 1));
        }
        for (int i = 0; i < 10; i++) {
            purchases.add(buyer.anyPurchase(random));
        }
        for (var purchase : purchases) {
            List<Breach> breaches = buyer.breaches(state, purchase);
            if (!breaches.isEmpty() || !buyer.isAllowed(purchase)) {
                throw new AssertionError(breaches + " from " + purchase + " of " + offer + " on " + state);
            }
        }
    }

    /** Reservoir shares, price bands and B5's stop at 0 MW hold back on purpose, and so does B11 on other blocks. */
    @Test
    void oneMoreMegawattOnAPlainOrderWouldBreachARule() {
        var random = new Random(3);
        int tried = 0;
        for (int i = 0; i < 4000; i++) {
            Plant plant = new RandomPlants(random).next();
            Offer offer = plant.offer(process(i));
            UnitState state = plant.state(offer.gate());
            boolean thermal = state.unit().type() == UnitType.THERMAL;
            int end = state.grid().floor(offer.gate().end());
            int longest = thermal && plant.settings.market(process(i)).blocks() ? end - plant.first : 1;
            for (Direction direction : Direction.values()) {
                for (int from = plant.first; from < end; from++) {
                    for (int to = from + 1; to <= Math.min(end, from + longest); to++) {
                        tried += assertNotTimid(offer, state, Move.plain(direction, from, to)) ? 1 : 0;
                    }
                }
            }
        }
        assertThat(tried).isGreaterThan(20_000);
    }

    private static boolean assertNotTimid(Offer offer, UnitState state, Move move) {
        Grid grid = state.grid();
        Instant start = grid.start(move.from());
        int offset = move.from() - grid.floor(offer.gate().start());
        boolean thermal = state.unit().type() == UnitType.THERMAL;
        String block = (move.direction() == Direction.UP ? ".u" : ".d")
                + offset
                + (move.length() > 1 ? "-" + (offset + move.length() - 1) : "");
        double offered = offer.orders().stream()
                .filter(order ->
                        order.direction() == move.direction() && order.start().equals(start))
                .filter(order -> !thermal || (order.block().endsWith(block) && order.minMw() == 0))
                .mapToDouble(Order::maxMw)
                .sum();
        boolean heldBack = offer.limits().stream()
                .anyMatch(limit -> List.of("B2", "B4", "B5").contains(limit.rule())
                        && limit.direction() == move.direction()
                        && !limit.start().isAfter(start)
                        && limit.end().isAfter(start));
        boolean running =
                IntStream.range(move.from(), move.to()).allMatch(step -> state.mode(step) == UnitState.Mode.RUNNING);
        boolean stable = grid.steps(state.unit().minimumTimeStable()) > 1;
        if (heldBack || (thermal && (!running || (stable && offered == 0)))) {
            return false;
        }
        var moves = new TreeMap<Integer, Double>();
        IntStream.range(move.from(), move.to())
                .forEach(step -> moves.put(step, move.direction().sign() * (offered + 1)));
        if (Deliverability.check(state, offer.gate(), moves).isEmpty()) {
            throw new AssertionError(moves + " is deliverable, but not in " + offer + " on " + state);
        }
        return true;
    }
}
