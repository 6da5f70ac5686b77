package org.ballast.bsp.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.series.Series;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

class OfferVolumeTest {
    private static final Grid GRID = Plant.SETTINGS.grid();
    private static final int FIRST = GRID.floor(Plant.TEN);

    private static double[] volumes(Offer offer, Direction direction) {
        return OfferVolume.perStep(offer.orders(), offer.couplings(), direction, GRID, FIRST, FIRST + 4);
    }

    @Test
    void t2CountsAUnitOnceHoweverManyBlocksItOffers() {
        Offer offer = new Plant(Plant.thermal()).set(Series.PLAN, 0, 50, 70, 0).rr();
        assertThat(volumes(offer, Direction.UP)).containsExactly(50, 30, 100, 100);
        assertThat(volumes(offer, Direction.DOWN)).containsExactly(50, 70, 0, 0);
    }

    @Test
    void t2AddsUpFragments() {
        Offer offer = new Plant(Plant.unit(UnitType.HYDRO).maxPower(70).variableCost(9))
                .around(45)
                .rr();
        assertThat(volumes(offer, Direction.UP)).containsOnly(25);
    }

    @Test
    void t2AgreesWithEnumerationOnArbitraryCouplings() {
        var random = new Random(4);
        for (int round = 0; round < 500; round++) {
            var orders = new ArrayList<Order>();
            for (int i = 0; i < 8; i++) {
                int from = FIRST + random.nextInt(2);
                orders.add(new Order(
                        String.valueOf(i),
                        Order.Party.BSP,
                        "",
                        "north",
                        random.nextInt(5) == 0 ? Direction.DOWN : Direction.UP,
                        Order.Kind.PLAIN,
                        "",
                        0,
                        GRID.start(from),
                        GRID.end(from + random.nextInt(2)),
                        0,
                        1 + random.nextInt(50),
                        0,
                        random.nextInt(12) == 0 ? Order.Status.WITHDRAWN : Order.Status.OFFERED,
                        true));
            }
            var couplings = new ArrayList<Coupling>();
            for (int i = random.nextInt(7); i > 0; i--) {
                List<String> ids = random.ints(0, 8)
                        .distinct()
                        .limit(2 + random.nextInt(2))
                        .mapToObj(String::valueOf)
                        .toList();
                couplings.add(new Coupling(
                        "c" + i, List.of(Coupling.Type.values()).get(Math.max(0, random.nextInt(6) - 2)), ids));
            }
            assertThat(OfferVolume.perStep(orders, couplings, Direction.UP, GRID, FIRST, FIRST + 2))
                    .containsExactly(enumerate(orders, couplings, FIRST), enumerate(orders, couplings, FIRST + 1));
        }
    }

    private static double enumerate(List<Order> orders, List<Coupling> couplings, int step) {
        double best = 0;
        for (int mask = 0; mask < 1 << orders.size(); mask++) {
            int chosen = mask;
            Predicate<String> taken = id -> ((chosen >> Integer.parseInt(id)) & 1) == 1;
            List<Order> accepted =
                    orders.stream().filter(order -> taken.test(order.id())).toList();
            if (accepted.stream().noneMatch(order -> order.status() == Order.Status.WITHDRAWN)
                    && couplings.stream().allMatch(coupling -> holds(coupling, taken))) {
                best = Math.max(
                        best,
                        accepted.stream()
                                .filter(order -> order.direction() == Direction.UP)
                                .filter(order -> GRID.floor(order.start()) <= step && step < GRID.floor(order.end()))
                                .mapToDouble(Order::maxMw)
                                .sum());
            }
        }
        return best;
    }

    private static boolean holds(Coupling coupling, Predicate<String> taken) {
        List<String> ids = coupling.orders();
        long count = ids.stream().filter(taken).count();
        return switch (coupling.type()) {
            case EXCLUSION -> count <= 1;
            case IDENTICAL_RATIO -> count == 0 || count == ids.size();
            case PARENT_CHILDREN -> count == 0 || taken.test(ids.get(0));
            case MULTIPART -> ids.stream().limit(count).allMatch(taken);
        };
    }
}
