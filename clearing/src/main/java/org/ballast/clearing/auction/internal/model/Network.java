package org.ballast.clearing.auction.internal.model;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Capacity;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.DomainRow;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** The zones and borders over the frame. A node is one zone on one step, and steps count from the frame's first. */
public final class Network {
    public final List<String> zones;
    public final int steps;
    public final double hours;

    /** By step, then by border. G4: with a domain, every other zone also has an arc to the first, which limits nothing. */
    public final List<Arc> arcs = new ArrayList<>();

    private final Grid grid;
    private final int firstStep;
    private final Map<String, Integer> zoneNumbers = new HashMap<>();
    private final BitSet inDomain = new BitSet();

    /** By first node and length, once an order has asked for them. */
    private final int[][][] spans;

    /** A border on one step, between two nodes. */
    public record Arc(int index, String border, int step, int from, int to, long minKw, long maxKw) {
        public boolean isOfDomain() {
            return border.startsWith(DomainRow.netPositionOf(""));
        }

        public boolean hasCapacity() {
            return minKw < maxKw;
        }
    }

    /** @param mostMw no trade can be larger */
    public Network(Gate gate, List<Capacity> capacities, List<DomainRow> domain, double mostMw, Settings settings) {
        zones = settings.zones();
        zones.forEach(zone -> zoneNumbers.put(zone, zoneNumbers.size()));
        grid = settings.grid();
        hours = grid.hours();
        firstStep = grid.floor(gate.start());
        steps = grid.ceil(gate.end()) - firstStep;
        spans = new int[nodes()][][];
        Map<String, List<Capacity>> byBorder = capacities.stream().collect(Collectors.groupingBy(Capacity::border));
        domain.forEach(row -> inDomain.set(step(row.start())));
        for (int step = 0; step < steps; step++) {
            boolean byBorders = !inDomain.get(step);
            Instant start = start(step);
            for (Border border : settings.borders()) {
                List<Capacity> given = byBorder.getOrDefault(border.name(), List.of()).stream()
                        .filter(capacity -> byBorders && capacity.start().equals(start))
                        .toList();
                arcs.add(new Arc(
                        arcs.size(),
                        border.name(),
                        step,
                        node(border.from(), start),
                        node(border.to(), start),
                        -tightest(given, capacity -> -capacity.minFlow()),
                        tightest(given, Capacity::maxFlow)));
            }
            for (String zone : domain.isEmpty() ? List.<String>of() : zones.subList(1, zones.size())) {
                long kw = byBorders ? 0 : Amounts.kilowatts(mostMw + 1);
                arcs.add(new Arc(
                        arcs.size(),
                        DomainRow.netPositionOf(zone),
                        step,
                        node(zone, start),
                        node(zones.get(0), start),
                        -kw,
                        kw));
            }
        }
    }

    private static long tightest(List<Capacity> capacities, ToDoubleFunction<Capacity> side) {
        double mw = capacities.stream().mapToDouble(side).min().orElse(0);
        return Amounts.kilowatts(Math.max(0, Math.min(mw, Limits.MAGNITUDE)));
    }

    /** Numbers the sides: adding energy to a node, and taking some from it. */
    public static int side(int node, int sign) {
        return 2 * node + (sign > 0 ? 0 : 1);
    }

    public int nodes() {
        return zones.size() * steps;
    }

    int node(String zone, Instant start) {
        return (grid.floor(start) - firstStep) * zones.size() + requireNonNull(zoneNumbers.get(zone));
    }

    /** The nodes that an order covers, by step. */
    int[] nodes(Order order) {
        int first = node(order.zone(), order.start());
        int length = step(order.end()) - step(first);
        if (spans[first] == null) {
            spans[first] = new int[steps + 1][];
        }
        if (spans[first][length] == null) {
            spans[first][length] = IntStream.range(0, length)
                    .map(step -> first + step * zones.size())
                    .toArray();
        }
        return spans[first][length];
    }

    public String zone(int node) {
        return zones.get(node % zones.size());
    }

    public int step(int node) {
        return node / zones.size();
    }

    public int step(Instant start) {
        return grid.floor(start) - firstStep;
    }

    public boolean covers(Bid bid, int step) {
        return step >= step(bid.nodes[0]) && step <= step(bid.nodes[bid.nodes.length - 1]);
    }

    /** G4: whether a flow-based domain takes the place of the borders. */
    public boolean isInDomain(int step) {
        return inDomain.get(step);
    }

    public Instant start(int step) {
        return grid.start(firstStep + step);
    }

    public List<Arc> arcsOn(int step) {
        int borders = arcs.size() / steps;
        return arcs.subList(step * borders, (step + 1) * borders);
    }
}
