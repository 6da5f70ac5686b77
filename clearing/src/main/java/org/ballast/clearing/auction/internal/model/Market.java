package org.ballast.clearing.auction.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.internal.DisjointSets;
import org.ballast.model.order.Coupling;
import org.ballast.model.settings.MarketSettings;
import org.ballast.model.settings.Settings;

/**
 * A screened book as lots and the ties between them. The objective is to be minimised: it is minus the welfare in
 * cents, plus small weights that rank equal optima as C2 does.
 */
public final class Market {
    public static final double CENTS = 100;

    // C2, per MWh. The largest is a twentieth of a cent.
    static final double NEED_TIE = 5e-4;
    static final double BSP_TIE = NEED_TIE / 20;
    private static final double FLOW_TIE = BSP_TIE / 20;

    /** A book with no more on-or-off lots than this is solved with no gap, so that the weights above tell. */
    private static final int SMALL = 60;

    private static final double NO_GAP = 1e-5;

    public final Network network;
    final Settings settings;
    public final Bid[] bids;

    /** The bids of TSOs. */
    public final List<Bid> needs = new ArrayList<>();

    public final OrderLot[] lots;
    public final List<OrderLot.Exclusion> exclusions = new ArrayList<>();

    /** D8, G4: the limits that have been taken up so far. They are added between searches. */
    public final List<GridRow> gridRows = new ArrayList<>();

    /** The objective's weight on one MW of flow for one step. */
    public final double flowCost;

    /** How far from the bound a solution may be, in cents. */
    public final double gap;

    public final double priceCap;

    /** By side of a node: the best price of a BSP, or not a number. */
    private final double[] bestOffers;

    private final Map<Integer, byte[]> signsByStep = new HashMap<>();

    public Market(Network network, Screening screening, Settings settings, MarketSettings rules) {
        this.network = network;
        this.settings = settings;
        priceCap = rules.priceCap();
        flowCost = FLOW_TIE * network.hours * CENTS;
        int count = screening.orders.size();
        boolean[] coupled = new boolean[count];
        var blocks = new DisjointSets(count);
        for (Screening.Tie tie : screening.ties) {
            for (int member : tie.members()) {
                coupled[member] = true;
                if (tie.type() == Coupling.Type.IDENTICAL_RATIO) {
                    blocks.join(tie.members()[0], member);
                }
            }
        }
        bids = new Bid[count];
        bestOffers = new double[2 * network.nodes()];
        Arrays.fill(bestOffers, Double.NaN);
        var all = new ArrayList<OrderLot>(count);
        blocks.forEachSet((members, size) -> {
            var block = new Bid[size];
            for (int i = 0; i < size; i++) {
                int member = members[i];
                block[i] = new Bid(member, screening.orders.get(member), network, coupled[member], priceCap);
                bids[member] = block[i];
            }
            all.add(new OrderLot(all.size(), block[0].id, block));
        });
        for (Bid bid : bids) {
            note(bid);
        }
        for (Screening.Tie tie : screening.ties) {
            tie(tie, all);
        }
        separateOwnNeeds(all);
        lots = all.toArray(new OrderLot[0]);
        int choices = 0;
        for (OrderLot lot : lots) {
            lot.trim();
            choices += !lot.isDivisible() || lot.exclusions.length > 0 ? 1 : 0;
        }
        gap = choices <= SMALL ? NO_GAP : Math.max(NO_GAP, rules.gap() * CENTS);
    }

    /** By bid: its sign if it covers a step, or else 0. */
    byte[] signsOn(int step) {
        return signsByStep.computeIfAbsent(step, unused -> {
            byte[] signs = new byte[bids.length];
            for (Bid bid : bids) {
                signs[bid.index] = (byte) (network.covers(bid, step) ? bid.sign : 0);
            }
            return signs;
        });
    }

    public OrderLot lotOf(Bid bid) {
        return lots[bid.lot];
    }

    public String areaOf(Bid bid) {
        return settings.areaOfZone(bid.order.zone()).orElseThrow().name();
    }

    /** V4: not a number where no BSP offers. */
    public double bestOffer(int node, int sign) {
        return bestOffers[Network.side(node, sign)];
    }

    private void note(Bid bid) {
        if (!bid.bsp) {
            needs.add(bid);
            return;
        }
        for (int node : bid.nodes) {
            int side = Network.side(node, bid.sign);
            if (Double.isNaN(bestOffers[side]) || bid.sign * bid.price < bid.sign * bestOffers[side]) {
                bestOffers[side] = bid.price;
            }
        }
    }

    private void tie(Screening.Tie tie, List<OrderLot> all) {
        if (tie.type() == Coupling.Type.IDENTICAL_RATIO) {
            return;
        }
        var members = new OrderLot[tie.members().length];
        for (int i = 0; i < members.length; i++) {
            members[i] = all.get(bids[tie.members()[i]].lot);
        }
        if (tie.type() == Coupling.Type.EXCLUSION) {
            exclude(tie.id(), members);
            return;
        }
        boolean multipart = tie.type() == Coupling.Type.MULTIPART;
        for (int i = 1; i < members.length; i++) {
            members[i].requires(members[multipart ? i - 1 : 0], multipart);
        }
    }

    private void exclude(String name, OrderLot... members) {
        var exclusion = new OrderLot.Exclusion(exclusions.size(), name, members);
        exclusions.add(exclusion);
        for (OrderLot member : members) {
            member.join(exclusion);
        }
    }

    /** C1: an area's own up and down orders of one step are never both accepted. */
    private void separateOwnNeeds(List<OrderLot> all) {
        var byArea = new TreeMap<String, SortedMap<Integer, List<Bid>>>();
        for (Bid bid : needs) {
            if (!bid.order.outside()) {
                for (int node : bid.nodes) {
                    byArea.computeIfAbsent(areaOf(bid), area -> new TreeMap<>())
                            .computeIfAbsent(network.step(node), step -> new ArrayList<>())
                            .add(bid);
                }
            }
        }
        byArea.forEach((area, bySteps) -> bySteps.values().stream()
                .filter(Market::mayCross)
                .forEach(own -> {
                    var up = new OrderLot(all.size(), "the up need of " + area);
                    var down = new OrderLot(all.size() + 1, "the down need of " + area);
                    all.addAll(List.of(up, down));
                    own.forEach(bid -> all.get(bid.lot).requires(bid.sign < 0 ? up : down, false));
                    exclude("C1", up, down);
                }));
    }

    /** Simple orders of one node that would lose by meeting each other are kept apart by their prices alone. */
    private static boolean mayCross(List<Bid> own) {
        double bestBuy = Double.NEGATIVE_INFINITY;
        double bestSell = Double.POSITIVE_INFINITY;
        boolean plain = true;
        for (Bid bid : own) {
            plain &= bid.simple && bid.nodes.length == 1 && bid.nodes[0] == own.get(0).nodes[0];
            if (bid.sign < 0) {
                bestBuy = Math.max(bestBuy, bid.price);
            } else {
                bestSell = Math.min(bestSell, bid.price);
            }
        }
        return Double.isFinite(bestBuy - bestSell) && (!plain || bestBuy + 4 * NEED_TIE >= bestSell);
    }
}
