package org.ballast.tso.need;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Capacity;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.need.AreaOutlook;
import org.ballast.model.need.AreaShare;
import org.ballast.model.need.Prospect;
import org.ballast.model.order.Direction;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;

/**
 * L1, L3: an area's needs after the mechanism's frame, and what the markets still to run can exchange for it.
 *
 * <p>Every area works out the same sharing from the same sums, so no margin is promised twice. On each step and each
 * way, areas whose running margin falls short are served first, by way of other areas if need be. If their own starts
 * cannot make up the rest, they then count on their neighbours' starts. What is left of an area's spare margin is split
 * evenly among its direct neighbours.
 */
final class Prospects {

    /** The exchange of one step, one way, in kW by area. */
    private final class Sharing {
        final long[] received = new long[areas.size()];
        final long[] promised = new long[areas.size()];
        final double[] priceSums = new double[areas.size()];

        private final List<AreaOutlook.Step> sums;
        private final Direction way;

        /** From the area that gives margin to the one that gets it. */
        private final long[][] capacity;

        Sharing(List<AreaOutlook.Step> sums, long[][] exports, Direction way) {
            this.sums = sums;
            this.way = way;
            int count = areas.size();
            capacity = new long[count][count];
            long[] spare = new long[count];
            long[] lacking = new long[count];
            for (int area = 0; area < count; area++) {
                for (int other = 0; other < count; other++) {
                    capacity[area][other] = way == Direction.UP ? exports[area][other] : exports[other][area];
                }
                long left = margin(area) - way.sign() * sums.get(area).needKw();
                spare[area] = Math.max(0, left);
                lacking[area] = canImport(area) ? Math.max(0, -left) : 0;
            }
            serve(spare, lacking);
            if (way == Direction.UP) {
                long[] startable = new long[count];
                for (int area = 0; area < count; area++) {
                    long own = sums.get(area).startableKw();
                    startable[area] = Math.max(0, own - lacking[area]);
                    lacking[area] = Math.max(0, lacking[area] - own);
                }
                serve(startable, lacking);
            }
            split(spare);
        }

        private long margin(int area) {
            return way == Direction.UP ? sums.get(area).upKw() : sums.get(area).downKw();
        }

        private void give(int from, int to, long kw) {
            long value = way == Direction.UP
                    ? sums.get(from).upValue()
                    : sums.get(from).downValue();
            received[to] += kw;
            priceSums[to] += margin(from) == 0 ? 0 : (double) kw * (double) value / (double) margin(from) / 100;
        }

        /** A maximum flow, by shortest paths from the areas that have spare margin. */
        private void serve(long[] spare, long[] lacking) {
            while (true) {
                int[] previous = new int[spare.length];
                var queue = new ArrayDeque<Integer>();
                for (int area = 0; area < spare.length; area++) {
                    previous[area] = spare[area] > 0 ? area : -1;
                    if (spare[area] > 0) {
                        queue.add(area);
                    }
                }
                while (!queue.isEmpty() && lacking[queue.element()] == 0) {
                    int area = queue.remove();
                    for (int next = 0; next < spare.length; next++) {
                        if (previous[next] < 0 && capacity[area][next] > 0) {
                            previous[next] = area;
                            queue.add(next);
                        }
                    }
                }
                if (queue.isEmpty()) {
                    return;
                }
                send(previous, queue.element(), spare, lacking);
            }
        }

        private void send(int[] previous, int to, long[] spare, long[] lacking) {
            long kw = lacking[to];
            int from = to;
            for (; previous[from] != from; from = previous[from]) {
                kw = Math.min(kw, capacity[previous[from]][from]);
            }
            kw = Math.min(kw, spare[from]);
            for (int area = to; area != from; area = previous[area]) {
                capacity[previous[area]][area] -= kw;
                capacity[area][previous[area]] += kw;
            }
            spare[from] -= kw;
            lacking[to] -= kw;
            promised[from] += kw;
            give(from, to, kw);
        }

        private void split(long[] spare) {
            for (int from = 0; from < spare.length; from++) {
                long[] open = capacity[from];
                int[] neighbours = IntStream.range(0, spare.length)
                        .filter(to -> open[to] > 0 && canImport(to))
                        .toArray();
                for (int to : neighbours) {
                    give(from, to, Math.min(open[to], spare[from] / neighbours.length));
                }
            }
        }

        double price(int area) {
            return received[area] == 0 ? 0 : Amounts.money(priceSums[area] / (double) received[area]);
        }
    }

    private final Settings settings;
    private final List<String> areas;

    private Prospects(Settings settings, List<String> areas) {
        this.settings = settings;
        this.areas = areas;
    }

    static List<Prospect> of(List<AreaShare> shares, AreaShare.Facts facts) {
        var sums = new TreeMap<String, List<AreaOutlook.Step>>();
        shares.stream()
                .flatMap(share -> share.outlooks().stream())
                .forEach(outlook -> sums.merge(
                        outlook.area(),
                        outlook.steps(),
                        (one, other) -> IntStream.range(0, one.size())
                                .mapToObj(i -> one.get(i).plus(other.get(i)))
                                .toList()));
        String area = shares.get(0).area();
        Gate gate = shares.get(0).marker().gate();
        Settings settings = facts.settings();
        var prospects = new Prospects(settings, List.copyOf(sums.keySet()));
        Map<Instant, List<Capacity>> capacities =
                facts.laterCapacities().stream().collect(Collectors.groupingBy(Capacity::start));
        return IntStream.range(0, sums.getOrDefault(area, List.of()).size())
                .mapToObj(i -> {
                    Instant start = settings.grid().start(settings.grid().ceil(gate.end()) + i);
                    List<Capacity> open = Timetable.isAuctionedAfter(settings, start, gate.time())
                            ? capacities.getOrDefault(start, List.of())
                            : List.of();
                    return prospects.onStep(
                            prospects.areas.indexOf(area),
                            start,
                            sums.values().stream().map(steps -> steps.get(i)).toList(),
                            open);
                })
                .toList();
    }

    private Prospect onStep(int area, Instant start, List<AreaOutlook.Step> sums, List<Capacity> capacities) {
        double need = Amounts.megawatts(sums.get(area).needKw());
        if (capacities.isEmpty()) {
            return Prospect.alone(start, need);
        }
        long[][] exports = exports(capacities);
        var up = new Sharing(sums, exports, Direction.UP);
        var down = new Sharing(sums, exports, Direction.DOWN);
        return new Prospect(
                start,
                need,
                Amounts.megawatts(up.promised[area] - down.promised[area]),
                Amounts.megawatts(up.received[area]),
                up.price(area),
                Amounts.megawatts(down.received[area]),
                down.price(area));
    }

    /** kW that can flow from one area to another. Borders within an area do not count, as in the mechanism. */
    private long[][] exports(List<Capacity> capacities) {
        long[][] exports = new long[areas.size()][areas.size()];
        Map<String, Capacity> byBorder =
                capacities.stream().collect(Collectors.toMap(Capacity::border, capacity -> capacity));
        for (Border border : settings.borders()) {
            int from = areaOf(border.from());
            int to = areaOf(border.to());
            Capacity left = byBorder.get(border.name());
            if (from != to && left != null) {
                exports[from][to] += Amounts.kilowatts(left.maxFlow());
                exports[to][from] -= Amounts.kilowatts(left.minFlow());
            }
        }
        return exports;
    }

    private int areaOf(String zone) {
        return areas.indexOf(settings.areaOfZone(zone).orElseThrow().name());
    }

    /** T2: an area that caps its need asks the markets for no more than its own BSPs offer. */
    private boolean canImport(int area) {
        return !settings.area(areas.get(area)).capNeed();
    }
}
