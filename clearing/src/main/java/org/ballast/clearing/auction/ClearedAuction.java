package org.ballast.clearing.auction;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.Screening;
import org.ballast.clearing.auction.internal.model.Volumes;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.BestOffers;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.DomainRow;
import org.ballast.model.order.Order;

/** Turns volumes and prices into an auction's result: payments (C3), activations (P1) and balance shifts (P4). */
final class ClearedAuction {
    private static final Comparator<StepValue> BY_SUBJECT =
            Comparator.comparing(StepValue::subject).thenComparing(StepValue::start);

    private final Market market;
    private final Network network;
    private final Volumes volumes;
    private final PriceRegions regions;
    private final double[] prices;
    private final List<Bid> accepted;

    private record Place(String unit, int node, String outsideOrder) {}

    ClearedAuction(Market market, Volumes volumes, PriceRegions regions, double[] prices) {
        this.market = market;
        this.network = market.network;
        this.volumes = volumes;
        this.regions = regions;
        this.prices = prices;
        accepted = volumes.accepted;
    }

    AuctionResult result(Gate gate, Solve solve, Screening screening, GridReasons grid) {
        double[] makeWhole = makeWhole();
        var reasons = new OrderReasons(market, volumes, regions, prices);
        double welfare = accepted.stream()
                .mapToDouble(bid -> -bid.sign * bid.price * mwh(bid) * bid.nodes.length)
                .sum();
        double cost = accepted.stream()
                .filter(bid -> bid.bsp)
                .mapToDouble(bid -> makeWhole[bid.index]
                        + bid.sign
                                * mwh(bid)
                                * Arrays.stream(bid.nodes)
                                        .mapToDouble(node -> prices[node])
                                        .sum())
                .sum();
        return new AuctionResult(
                gate,
                solve,
                Amounts.money(welfare),
                Amounts.money(cost),
                matchedMwh(),
                byNode(node -> prices[node]),
                flows(),
                balanceShifts(),
                served(),
                screening.outcomes(
                        bid -> grid.explained(market.bids[bid], reasons.outcome(market.bids[bid], makeWhole[bid]))),
                activations(gate, makeWhole),
                bestOffers());
    }

    /** G4: in a domain no flow belongs to a border, so the zones' net positions are given. */
    private List<StepValue> flows() {
        long[] exports = exports();
        return Stream.concat(
                        network.arcs.stream()
                                .filter(arc -> !arc.isOfDomain())
                                .map(arc -> new StepValue(
                                        arc.border(),
                                        network.start(arc.step()),
                                        Amounts.megawatts(volumes.flowKw(arc)))),
                        IntStream.range(0, network.nodes())
                                .filter(node -> network.isInDomain(network.step(node)))
                                .mapToObj(node -> new StepValue(
                                        DomainRow.netPositionOf(network.zone(node)),
                                        start(node),
                                        Amounts.megawatts(exports[node]))))
                .sorted(BY_SUBJECT)
                .toList();
    }

    /** In kW, by node. */
    private long[] exports() {
        long[] exports = new long[network.nodes()];
        for (Network.Arc arc : network.arcs) {
            exports[arc.from()] += volumes.flowKw(arc);
            exports[arc.to()] -= volumes.flowKw(arc);
        }
        return exports;
    }

    private double mwh(Bid bid) {
        return volumes.mw(bid) * network.hours;
    }

    /** By bid. A family's net loss falls on its losing orders, in proportion. */
    private double[] makeWhole() {
        double[] payments = new double[market.bids.length];
        for (List<Bid> family : volumes.acceptedFamilies()) {
            double left = Amounts.money(family.stream().mapToDouble(this::loss).sum());
            double losses = family.stream()
                    .mapToDouble(this::loss)
                    .filter(loss -> loss > 0)
                    .sum();
            for (Bid bid : family) {
                double loss = loss(bid);
                if (left > 0 && loss > 0) {
                    payments[bid.index] = Amounts.money(left * Math.min(1, loss / losses));
                    left -= payments[bid.index];
                    losses -= loss;
                }
            }
        }
        return payments;
    }

    private double loss(Bid bid) {
        double surplus = 0;
        for (int node : bid.nodes) {
            surplus += Double.isNaN(prices[node]) ? 0 : bid.sign * (prices[node] - bid.price);
        }
        return -mwh(bid) * surplus;
    }

    /** C1: opposite BSP volumes meet within a price group first; across full borders, only what no local need takes. */
    private double matchedMwh() {
        long[] bsp = new long[2 * network.nodes()];
        long[] need = new long[network.nodes()];
        for (Bid bid : accepted) {
            for (int node : bid.nodes) {
                if (bid.bsp) {
                    bsp[Network.side(regions.priceGroup(node), bid.sign)] += volumes.kw(bid);
                } else {
                    need[regions.priceGroup(node)] -= bid.sign * volumes.kw(bid);
                }
            }
        }
        long matched = 0;
        long[] spare = new long[bsp.length];
        for (int group = 0; group < need.length; group++) {
            long up = bsp[Network.side(group, 1)];
            long down = bsp[Network.side(group, -1)];
            int sign = up > down ? 1 : -1;
            matched += Math.min(up, down);
            spare[Network.side(regions.island(group), sign)] +=
                    Math.max(0, Math.abs(up - down) - Math.max(0, sign * need[group]));
        }
        for (int island = 0; island < need.length; island++) {
            matched += Math.min(spare[Network.side(island, 1)], spare[Network.side(island, -1)]);
        }
        return Amounts.power(Amounts.megawatts(matched) * network.hours);
    }

    private List<StepValue> balanceShifts() {
        long[] shifts = exports();
        for (Bid bid : accepted) {
            for (int node : bid.nodes) {
                shifts[node] -= bid.order.outside() ? bid.sign * volumes.kw(bid) : 0;
            }
        }
        return byNode(node -> shifts[node] == 0 ? Double.NaN : Amounts.megawatts(shifts[node]));
    }

    private List<StepValue> served() {
        var served = new TreeMap<StepValue, Long>(BY_SUBJECT);
        for (Bid bid : market.needs) {
            if (!bid.order.outside()) {
                for (int node : bid.nodes) {
                    served.merge(
                            new StepValue(market.areaOf(bid), start(node), 0), -bid.sign * volumes.kw(bid), Long::sum);
                }
            }
        }
        return served.entrySet().stream()
                .map(entry -> new StepValue(
                        entry.getKey().subject(), entry.getKey().start(), Amounts.megawatts(entry.getValue())))
                .toList();
    }

    /** V4. */
    private List<BestOffers> bestOffers() {
        return IntStream.range(0, network.nodes())
                .mapToObj(node -> new BestOffers(
                        network.zone(node), start(node), market.bestOffer(node, 1), market.bestOffer(node, -1)))
                .toList();
    }

    /** An order's make-whole payment is spread evenly over its steps. */
    private List<Activation> activations(Gate gate, double[] makeWhole) {
        var losses = new HashMap<Place, Double>();
        var moves = new TreeMap<Place, Long>(
                Comparator.comparing(Place::unit).thenComparingInt(Place::node).thenComparing(Place::outsideOrder));
        for (Bid bid : accepted) {
            Order order = bid.order;
            if (bid.bsp) {
                for (int node : bid.nodes) {
                    var place = new Place(
                            order.unit().isEmpty() ? order.id() : order.unit(),
                            node,
                            order.outside() ? order.id() : "");
                    moves.merge(place, bid.sign * volumes.kw(bid), Long::sum);
                    losses.merge(place, makeWhole[bid.index] / bid.nodes.length, Double::sum);
                }
            }
        }
        var activations = new ArrayList<Activation>();
        moves.forEach((place, kw) -> {
            int node = place.node();
            if (kw != 0) {
                activations.add(new Activation(
                                gate.process(),
                                gate.frameStart(),
                                place.unit(),
                                network.zone(node),
                                start(node),
                                network.start(network.step(node) + 1),
                                Amounts.megawatts(kw),
                                prices[node],
                                place.outsideOrder())
                        .paying(0, Amounts.money(losses.getOrDefault(place, 0.0))));
            }
        });
        return Collections.unmodifiableList(activations);
    }

    /** The figures that are numbers. */
    private List<StepValue> byNode(IntToDoubleFunction figure) {
        return IntStream.range(0, network.nodes())
                .mapToObj(node -> new StepValue(network.zone(node), start(node), figure.applyAsDouble(node)))
                .filter(value -> !Double.isNaN(value.value()))
                .sorted(BY_SUBJECT)
                .toList();
    }

    private Instant start(int node) {
        return network.start(network.step(node));
    }
}
