package org.ballast.bsp.recheck;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.delivery.Breach;
import org.ballast.model.delivery.Deliverability;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitState;
import org.junit.jupiter.api.Test;

/** R4: whatever an auction may accept of a unit's adopted bids, the checker of D1-D7 passes. */
class AdoptedBidsTest {
    private static final int SEEDS = Integer.getInteger("seeds", 1000);

    /** In these the ends of the ranges hold, and what lies between them is in another mode, or is rounded past a bound. */
    private static final int[] RARE = {
        3928, 5267, 12848, 14252, 46578, 66692, 93245, 93495, 123246, 143032, 151695, 161735, 170382
    };

    /** An order is rejected, or accepted at one of these shares of its range. */
    private static final double[] SHARES = {Double.NaN, 0, 0.37, 1};

    @Test
    void everyCombinationThatTheCouplingsAllowIsDeliverable() {
        int combinations = 0;
        var failures = new TreeMap<Integer, String>();
        for (int seed : IntStream.concat(IntStream.of(RARE), IntStream.range(0, SEEDS))
                .distinct()
                .toArray()) {
            var random = new Random(new SplittableRandom(seed).nextLong());
            var plant = new RandomUnit(random);
            List<Order> bids = IntStream.range(0, 2 + random.nextInt(4))
                    .mapToObj(i -> bid("b" + i, plant, random))
                    .toList();
            var couplings = new ArrayList<Coupling>();
            for (int i = random.nextInt(3); i > 0; i--) {
                var ids = new ArrayList<>(bids.stream().map(Order::id).toList());
                Collections.shuffle(ids, random);
                couplings.add(new Coupling(
                        "c" + i,
                        List.of(Coupling.Type.values()).get(random.nextInt(4)),
                        ids.subList(0, Math.min(ids.size(), 2 + random.nextInt(2)))));
            }
            UnitState state = plant.state();
            var nothing = new Offer(plant.gate, "unit", "north", false, List.of(), List.of(), List.of());
            Offer offer = OutsideBids.adopt(nothing, bids, List.copyOf(couplings), state, plant.gate);
            couplings.addAll(offer.couplings());
            List<Order> left = offer.orders().stream()
                    .filter(order -> order.status() != Order.Status.WITHDRAWN)
                    .toList();

            Set<String> carried = tiedToAMinimum(left, couplings);
            for (int choice = 1; choice < 1 << (2 * left.size()); choice++) {
                var shares = new TreeMap<String, Double>();
                var moves = new TreeMap<Integer, Double>();
                for (int i = 0; i < left.size(); i++) {
                    accept(
                            left.get(i),
                            SHARES[(choice >> (2 * i)) & 3],
                            carried.contains(left.get(i).id()) ? 0 : Amounts.RESOLUTION,
                            state.grid(),
                            shares,
                            moves);
                }
                if (couplings.stream().allMatch(coupling -> holds(coupling, shares))) {
                    combinations++;
                    List<Breach> breaches = Deliverability.check(state, plant.gate, moves);
                    if (!breaches.isEmpty()) {
                        failures.putIfAbsent(
                                seed,
                                breaches.get(0) + " from " + state.positions() + " with " + shares + " of "
                                        + left.stream()
                                                .map(AdoptedBidsTest::text)
                                                .toList() + " under " + couplings);
                    }
                }
            }
        }
        System.out.println(combinations + " combinations of the bids of " + SEEDS + " units");
        failures.forEach((seed, breach) -> System.out.println("seed " + seed + ": " + breach));
        assertThat(failures.keySet()).isEmpty();
        assertThat(combinations).isGreaterThan(5 * SEEDS);
    }

    /** At a share of 0 these can be accepted and give nothing. Any other order gives at least a kW. */
    private static Set<String> tiedToAMinimum(List<Order> orders, List<Coupling> couplings) {
        var tied = new HashSet<String>();
        orders.stream().filter(order -> order.minMw() > 0).forEach(order -> tied.add(order.id()));
        for (int round = 0; round < couplings.size(); round++) {
            couplings.stream()
                    .filter(coupling -> coupling.type() == Coupling.Type.IDENTICAL_RATIO
                            && !Collections.disjoint(tied, coupling.orders()))
                    .forEach(coupling -> tied.addAll(coupling.orders()));
        }
        return tied;
    }

    private static String text(Order order) {
        return order.id() + " " + order.direction() + " " + order.minMw() + ".." + order.maxMw() + " " + order.start()
                + "/" + order.end();
    }

    private static Order bid(String id, RandomUnit plant, Random random) {
        int from = random.nextBoolean() ? 0 : random.nextInt(RandomUnit.STEPS);
        int to = random.nextBoolean() ? RandomUnit.STEPS : from + 1 + random.nextInt(RandomUnit.STEPS - from);
        double most = plant.pick(10, 20, 40, 70);
        return new Order(
                id,
                Order.Party.BSP,
                "unit",
                "north",
                random.nextBoolean() ? Direction.UP : Direction.DOWN,
                Order.Kind.PLAIN,
                "",
                0,
                plant.start(from),
                plant.start(to),
                plant.pick(0, 0, 5, most),
                most,
                random.nextInt(100),
                Order.Status.OFFERED,
                true);
    }

    private static void accept(
            Order order,
            double share,
            double least,
            Grid grid,
            Map<String, Double> shares,
            Map<Integer, Double> moves) {
        if (!Double.isNaN(share)) {
            shares.put(order.id(), share);
            double mw = Math.max(least, Amounts.power(order.minMw() + share * (order.maxMw() - order.minMw())));
            IntStream.range(grid.floor(order.start()), grid.ceil(order.end()))
                    .forEach(step -> moves.merge(step, order.direction().sign() * mw, Double::sum));
        }
    }

    private static boolean holds(Coupling coupling, Map<String, Double> shares) {
        List<Double> each = coupling.orders().stream()
                .map(id -> shares.getOrDefault(id, -1.0))
                .toList();
        long accepted = each.stream().filter(share -> share >= 0).count();
        return switch (coupling.type()) {
            case EXCLUSION -> accepted <= 1;
            case PARENT_CHILDREN -> accepted == 0 || each.get(0) >= 0;
            case IDENTICAL_RATIO -> each.stream().distinct().count() == 1;
            case MULTIPART -> IntStream.range(1, each.size()).allMatch(i -> each.get(i) < 0 || each.get(i - 1) == 1);
        };
    }
}
