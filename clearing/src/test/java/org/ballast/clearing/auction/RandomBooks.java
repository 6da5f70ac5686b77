package org.ballast.clearing.auction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;

/** Seeded books. */
final class RandomBooks {
    private RandomBooks() {}

    /** Two zones and two steps in whole MW, with few prices so that ties are common. Some optimum is in whole MW too. */
    static Draft tiny(long seed) {
        var random = new Random(seed * 7919);
        var draft = new Draft().over(0, 2).border("ab", -random.nextInt(3), random.nextInt(3));
        var ids = new ArrayList<String>();
        var parents = new ArrayList<String>();
        for (int i = 0; i < 9; i++) {
            String id = "o" + i;
            Order.Party party = i < 4 ? Order.Party.TSO : Order.Party.BSP;
            Direction direction = random.nextInt(3) > 0 ? Direction.UP : Direction.DOWN;
            int min = random.nextInt(i < 4 ? 8 : 2) == 0 ? 1 + random.nextInt(3) : 0;
            int max = Math.max(1, min + random.nextInt(3));
            double price = i < 2 ? direction.sign() * Draft.CAP : 10 * random.nextInt(6) - 10;
            int shape = random.nextInt(i < 4 ? 5 : 7);
            draft.in(random.nextBoolean() ? "a" : "b").outside(random.nextInt(4) == 0);
            (shape == 4 ? draft.over(0, 2) : draft.on(shape % 2)).order(id, party, direction, min, max, price);
            if (shape > 4) {
                draft.on(1 - shape % 2)
                        .order(id + "'", party, direction, min, max, price)
                        .tie(Coupling.Type.IDENTICAL_RATIO, id, id + "'");
            }
            ids.add(id);
            if (min > 0) {
                parents.add(id);
            }
        }
        for (int i = random.nextInt(4); i > 0; i--) {
            Collections.shuffle(ids, random);
            int kind = random.nextInt(4);
            if (kind == 0 && !parents.isEmpty()) {
                draft.tie(
                        Coupling.Type.PARENT_CHILDREN,
                        parents.get(random.nextInt(parents.size())),
                        ids.get(0),
                        ids.get(1));
            } else {
                draft.tie(
                        kind == 1 ? Coupling.Type.MULTIPART : Coupling.Type.EXCLUSION,
                        ids.get(0),
                        ids.get(1),
                        ids.get(2));
            }
        }
        return draft;
    }

    /** Three zones of units with blocks, starts and stops, among many simple offers. */
    static Draft fleet(long seed, int units) {
        var random = new Random(seed * 7919);
        var draft = new Draft()
                .over(0, 4)
                .border("ab", -random.nextInt(60), random.nextInt(60))
                .border("bc", -random.nextInt(200), random.nextInt(200));
        for (String zone : Draft.SETTINGS.zones()) {
            double need = random.nextGaussian() * 12 * units;
            for (int step = 0; step < 4; step++) {
                draft.in(zone).on(step).need("need-" + zone + step, Amounts.power(need + 40 * random.nextGaussian()));
                if (seed % 3 == 0) {
                    draft.need("hedge-" + zone + step, 30 * random.nextGaussian(), 50);
                }
                for (int i = 0; i < (seed % 2 == 0 ? 2 * units : 3); i++) {
                    draft.up(
                            "up-" + zone + step + "-" + i, 0, 1 + random.nextInt(9), 45 + random.nextInt(9000) / 100.0);
                    draft.down(
                            "down-" + zone + step + "-" + i,
                            0,
                            1 + random.nextInt(9),
                            50 - random.nextInt(9000) / 100.0);
                }
            }
        }
        for (int unit = 0; unit < units; unit++) {
            thermal(draft.in(Draft.SETTINGS.zones().get(unit % 3)).of("u" + unit), "u" + unit, random);
        }
        return draft;
    }

    private static void thermal(Draft draft, String unit, Random random) {
        boolean running = random.nextInt(3) > 0;
        double cost = 20 + random.nextInt(6000) / 100.0;
        double startUp = random.nextInt(1500);
        int minimum = 10 + random.nextInt(50);
        int room = 5 + random.nextInt(40);
        int shortest = random.nextInt(3) == 0 ? 2 : 1;
        List<List<String>> sets =
                Stream.<List<String>>generate(ArrayList::new).limit(10).toList();
        for (int first = 0; first < 4; first++) {
            for (int end = first + shortest; end <= 4; end++) {
                String name = unit + "-" + first + end;
                double spread = 4 * startUp / (minimum * (end - first));
                String whole = running
                        ? block(draft, name + "stop", first, end, Direction.DOWN, minimum, minimum, cost - spread)
                        : block(draft, name + "start", first, end, Direction.UP, minimum, minimum, cost + spread);
                sets.forEach(set -> set.add(whole));
                String up = block(
                        draft, name + "up", first, end, Direction.UP, 0, room + (random.nextInt(5) == 0 ? 3 : 0), cost);
                if (!running) {
                    for (int step = first; step < end; step++) {
                        draft.tie(Coupling.Type.PARENT_CHILDREN, name + "start" + step, name + "up" + step);
                    }
                    continue;
                }
                String down = block(draft, name + "down", first, end, Direction.DOWN, 0, room, cost);
                for (int set = 0; set < 10; set++) {
                    // The sets pair an up step with the down step before it, the same one, or the one after it.
                    int upStep = (set + 1) / 3;
                    int downStep = upStep + (set + 1) % 3 - 1;
                    if (first <= upStep && upStep < end) {
                        sets.get(set).add(up);
                    }
                    if (first <= downStep && downStep < end) {
                        sets.get(set).add(down);
                    }
                }
            }
        }
        sets.stream().distinct().forEach(set -> draft.tie(Coupling.Type.EXCLUSION, set.toArray(String[]::new)));
    }

    private static String block(
            Draft draft, String name, int first, int end, Direction direction, int min, int max, double price) {
        String[] ids = IntStream.range(first, end).mapToObj(step -> name + step).toArray(String[]::new);
        for (int step = first; step < end; step++) {
            draft.on(step).order(name + step, Order.Party.BSP, direction, min, max, Amounts.money(price));
        }
        draft.tie(Coupling.Type.IDENTICAL_RATIO, ids);
        return ids[0];
    }
}
