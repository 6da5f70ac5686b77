package org.ballast.clearing.auction;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.GridRow;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.Volumes;
import org.ballast.model.amount.Amounts;
import org.ballast.optimizer.Row;
import org.ballast.optimizer.Sum;
import org.jspecify.annotations.Nullable;

/** C3: the price of each zone and step, given the volumes. */
final class Pricing {
    private final Market market;
    private final Network network;
    private final Volumes volumes;
    private final PriceRegions regions;
    private final RankedModel ranked;

    /** By node: the variable of its price, or -1 where no BSP order is accepted on its island. */
    private final int[] variables;

    private final double[] prices;

    /** By node; not a number where there is no price. */
    static double[] prices(Market market, Volumes volumes, PriceRegions regions, RankedModel ranked) {
        return new Pricing(market, volumes, regions, ranked).solve();
    }

    private Pricing(Market market, Volumes volumes, PriceRegions regions, RankedModel ranked) {
        this.market = market;
        this.network = market.network;
        this.volumes = volumes;
        this.regions = regions;
        this.ranked = ranked;
        variables = new int[network.nodes()];
        prices = midpoints();
    }

    private double[] solve() {
        addPrices();
        addFullBorders();
        List<Integer> shadowPrices = addDomain();
        minimiseLosses();
        minimiseMoneyLeft();
        minimisePayments();
        shadowPrices.forEach(shadow -> ranked.model.addCost(shadow, 1));
        ranked.minimise("shadowPrices");
        minimiseVariation();
        minimiseStepByStep();
        Arrays.setAll(
                prices, node -> Amounts.money(variables[node] < 0 ? prices[node] : ranked.value(variables[node])));
        return prices;
    }

    private double[] midpoints() {
        double[] bestUp = filled(network.nodes(), Double.POSITIVE_INFINITY);
        double[] bestDown = filled(network.nodes(), Double.NEGATIVE_INFINITY);
        for (int node = 0; node < bestUp.length; node++) {
            int island = regions.island(node);
            bestUp[island] = market.bestOffer(node, 1) < bestUp[island] ? market.bestOffer(node, 1) : bestUp[island];
            bestDown[island] =
                    market.bestOffer(node, -1) > bestDown[island] ? market.bestOffer(node, -1) : bestDown[island];
        }
        return IntStream.range(0, network.nodes())
                .map(regions::island)
                .mapToDouble(island -> (bestUp[island] + bestDown[island]) / 2)
                .map(midpoint -> Double.isFinite(midpoint) ? midpoint : Double.NaN)
                .toArray();
    }

    /** A price lies among those of its step's accepted BSP orders and partly served elastic needs. Under G4 it may lie beyond them. */
    private void addPrices() {
        double[] lowest = filled(network.steps, Double.POSITIVE_INFINITY);
        double[] highest = filled(network.steps, Double.NEGATIVE_INFINITY);
        boolean[] active = new boolean[network.nodes()];
        for (Bid bid : volumes.accepted) {
            if (bid.bsp || (!bid.inelastic && volumes.kw(bid) < bid.maxKw)) {
                for (int node : bid.nodes) {
                    int step = network.step(node);
                    lowest[step] = Math.min(lowest[step], bid.price);
                    highest[step] = Math.max(highest[step], bid.price);
                    active[regions.island(node)] |= bid.bsp;
                }
            }
        }
        for (int node = 0; node < variables.length; node++) {
            int step = network.step(node);
            if (!active[regions.island(node)]) {
                variables[node] = -1;
            } else if (regions.isSplitByDomain(step)) {
                variables[node] =
                        ranked.model.continuous("price", network.zone(node), step, -market.priceCap, market.priceCap);
            } else if (regions.priceGroup(node) == node) {
                variables[node] =
                        ranked.model.continuous("price", network.zone(node), step, lowest[step], highest[step]);
            } else {
                variables[node] = variables[regions.priceGroup(node)];
            }
        }
    }

    /** Across a full border, {@code price(importer) - price(exporter) = spread >= 0}. */
    private void addFullBorders() {
        for (Network.Arc arc : network.arcs) {
            if (arc.hasCapacity() && !arc.isOfDomain() && variables[arc.from()] != variables[arc.to()]) {
                int towardsImporter = volumes.flowKw(arc) == arc.maxKw() ? 1 : -1;
                int spread = ranked.model.continuous("spread", arc.border(), arc.step(), 0, Double.POSITIVE_INFINITY);
                ranked.model
                        .row("fullBorder", arc.border(), arc.step())
                        .plus(variables[arc.to()])
                        .minus(variables[arc.from()])
                        .minus(towardsImporter, spread)
                        .equalTo(0);
            }
        }
    }

    /**
     * G4: {@code price(zone) = price(first zone) - sum over binding rows of shadow(row) * (factor(zone) - factor(first zone))}, with
     * {@code shadow >= 0}. Returns the shadow prices.
     */
    private List<Integer> addDomain() {
        List<Integer> shadows = regions.bindingDomain.stream()
                .map(row -> ranked.model.continuous("shadow", row.name, row.step, 0, Double.POSITIVE_INFINITY))
                .toList();
        for (Network.Arc arc : network.arcs) {
            if (arc.isOfDomain() && variables[arc.from()] != variables[arc.to()] && arc.hasCapacity()) {
                Row row = ranked.model
                        .row("domain", arc.border(), arc.step())
                        .plus(variables[arc.from()])
                        .minus(variables[arc.to()]);
                for (int i = 0; i < shadows.size(); i++) {
                    GridRow binding = regions.bindingDomain.get(i);
                    SortedMap<String, Double> factors =
                            requireNonNull(binding.domain).factors();
                    if (binding.step == arc.step()) {
                        row.plus(
                                factors.getOrDefault(network.zone(arc.from()), 0.0)
                                        - factors.getOrDefault(network.zone(arc.to()), 0.0),
                                shadows.get(i));
                    }
                }
                row.equalTo(0);
            }
        }
        return shadows;
    }

    /** Minimises the sum over accepted families of {@code max(0, -volume * surplus)}. */
    private void minimiseLosses() {
        var losses = new Losses("loss");
        for (List<Bid> family : volumes.acceptedFamilies()) {
            losses.add(family, bid -> -volumes.mw(bid));
        }
        losses.minimise();
    }

    /** Minimises the sum over simple orders of {@code max(0, unfilled volume * surplus)}. */
    private void minimiseMoneyLeft() {
        var left = new Losses("moneyLeft");
        for (Bid bid : market.bids) {
            if (bid.simple && !bid.inelastic && volumes.kw(bid) < bid.maxKw && volumes.rival(bid) == null) {
                left.add(bid, Amounts.megawatts(bid.maxKw - volumes.kw(bid)));
            }
        }
        left.minimise();
    }

    /** TSOs pay for what BSPs sell and are paid for what BSPs buy. */
    private void minimisePayments() {
        for (Bid bid : volumes.accepted) {
            if (bid.bsp) {
                for (int node : bid.nodes) {
                    ranked.model.addCost(variables[node], bid.sign * volumes.mw(bid));
                }
            }
        }
        ranked.minimise("payments");
    }

    /** Minimises the sum over zones and steps of {@code |price(t) - price(t-1)|}. */
    private void minimiseVariation() {
        for (int node = network.zones.size(); node < variables.length; node++) {
            int before = node - network.zones.size();
            if ((isOpen(node) || isOpen(before)) && hasPrice(node) && hasPrice(before)) {
                ranked.charge("change", network.zone(node), price(node).plus(-1, price(before)), 1, 1);
            }
        }
        ranked.minimise("variation");
    }

    private void minimiseStepByStep() {
        for (int node = 0; node < variables.length; node++) {
            if (isOpen(node)) {
                ranked.model.addCost(variables[node], 1);
            }
            if ((node + 1) % network.zones.size() == 0) {
                ranked.minimise("lowest");
            }
        }
    }

    private boolean isOpen(int node) {
        return variables[node] >= 0 && !ranked.isFixed(variables[node]);
    }

    private boolean hasPrice(int node) {
        return variables[node] >= 0 || !Double.isNaN(prices[node]);
    }

    private Sum price(int node) {
        return variables[node] < 0 ? Sum.constant(prices[node]) : Sum.of(variables[node]);
    }

    private static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    /** An objective that sums, over sets of orders, the positive part of a weighted surplus. */
    private final class Losses {
        private final String name;

        /** By the variable of a price. */
        private final RankedModel.@Nullable Curve[] curves = new RankedModel.Curve[variables.length];

        Losses(String name) {
            this.name = name;
        }

        /** Most orders have one step, and so one slope. */
        void add(Bid bid, double mw) {
            int variable = variables[bid.nodes[0]];
            if (bid.nodes.length > 1) {
                add(List.of(bid), same -> mw);
            } else if (variable >= 0) {
                addHinge(variable, bid.sign * mw, 0 - bid.sign * mw * bid.price);
            }
        }

        private void addHinge(int variable, double slope, double constant) {
            double knee = Math.rint(-constant / slope * 1e6) / 1e6;
            if (curves[variable] == null) {
                curves[variable] = ranked.new Curve(variable);
            }
            curves[variable].addHinge(knee, slope > 0 ? 1 : -1, Math.abs(slope));
        }

        void add(List<Bid> bids, ToDoubleFunction<Bid> weights) {
            var slopes = new TreeMap<Integer, Double>();
            double constant = 0;
            for (Bid bid : bids) {
                double weight = bid.sign * weights.applyAsDouble(bid);
                for (int node : bid.nodes) {
                    if (variables[node] >= 0) {
                        slopes.merge(variables[node], weight, Double::sum);
                        constant -= weight * bid.price;
                    } else if (hasPrice(node)) {
                        constant += weight * (prices[node] - bid.price);
                    }
                }
            }
            slopes.values().removeIf(slope -> Math.abs(slope) < Amounts.TOLERANCE);
            if (slopes.size() == 1) {
                addHinge(slopes.firstKey(), requireNonNull(slopes.get(slopes.firstKey())), constant);
            } else if (slopes.size() > 1) {
                Sum sum = Sum.constant(constant);
                slopes.forEach((variable, slope) -> sum.plus(slope, variable));
                ranked.charge(name, bids.get(0).order.id(), sum, 1, 0);
            }
        }

        void minimise() {
            Stream.of(curves).filter(Objects::nonNull).forEach(curve -> curve.charge(name));
            ranked.minimise(name);
        }
    }
}
