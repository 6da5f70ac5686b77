package org.ballast.clearing.auction.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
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
    public final List<Bid> bids = new ArrayList<>();
    public final List<OrderLot> lots = new ArrayList<>();
    public final List<OrderLot.Exclusion> exclusions = new ArrayList<>();

    /** D8, G4: the limits that have been taken up so far. They are added between searches. */
    public final List<GridRow> gridRows = new ArrayList<>();

    /** The objective's weight on one MW of flow for one step. */
    public final double flowCost;

    /** How far from the bound a solution may be, in cents. */
    public final double gap;

    public final double priceCap;

    private final int[] lotOfBid;
    private final SortedMap<Integer, List<Bid>> bidsByStep = new TreeMap<>();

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
        for (int i = 0; i < count; i++) {
            bids.add(new Bid(i, screening.orders.get(i), network, coupled[i], rules.priceCap()));
        }
        lotOfBid = new int[count];
        for (List<Bid> block : blocks.split(bids)) {
            OrderLot lot = addLot(block.get(0).order.id(), block);
            block.forEach(bid -> lotOfBid[bid.index] = lot.index);
        }
        screening.ties.forEach(this::tie);
        separateOwnNeeds();
        long choices = lots.stream()
                .filter(lot -> !lot.isDivisible() || !lot.exclusions.isEmpty())
                .count();
        gap = choices <= SMALL ? NO_GAP : Math.max(NO_GAP, rules.gap() * CENTS);
    }

    /** Those that cover a step. */
    List<Bid> bidsOn(int step) {
        return bidsByStep.computeIfAbsent(
                step,
                unused -> bids.stream().filter(bid -> network.covers(bid, step)).toList());
    }

    public OrderLot lotOf(Bid bid) {
        return lots.get(lotOfBid[bid.index]);
    }

    public String areaOf(Bid bid) {
        return settings.areaOfZone(bid.order.zone()).orElseThrow().name();
    }

    private OrderLot addLot(String name, List<Bid> members) {
        var lot = new OrderLot(lots.size(), name, members);
        lots.add(lot);
        return lot;
    }

    private void tie(Screening.Tie tie) {
        var members = new ArrayList<OrderLot>(tie.members().length);
        for (int member : tie.members()) {
            members.add(lots.get(lotOfBid[member]));
        }
        if (tie.type() == Coupling.Type.EXCLUSION) {
            exclude(tie.id(), members);
        }
        for (int i = 1; i < members.size(); i++) {
            if (tie.type() == Coupling.Type.PARENT_CHILDREN) {
                members.get(i).requires(members.get(0), false);
            } else if (tie.type() == Coupling.Type.MULTIPART) {
                members.get(i).requires(members.get(i - 1), true);
            }
        }
    }

    private void exclude(String name, List<OrderLot> members) {
        var exclusion = new OrderLot.Exclusion(exclusions.size(), name, members);
        exclusions.add(exclusion);
        members.forEach(member -> member.exclusions.add(exclusion));
    }

    /** C1: an area's own up and down orders of one step are never both accepted. */
    private void separateOwnNeeds() {
        var needs = new TreeMap<String, SortedMap<Integer, List<Bid>>>();
        for (Bid bid : bids) {
            if (!bid.bsp && !bid.order.outside()) {
                for (int node : bid.nodes) {
                    needs.computeIfAbsent(areaOf(bid), area -> new TreeMap<>())
                            .computeIfAbsent(network.step(node), step -> new ArrayList<>())
                            .add(bid);
                }
            }
        }
        needs.forEach((area, bySteps) -> bySteps.values().stream()
                .filter(Market::mayCross)
                .forEach(own -> {
                    OrderLot up = addLot("the up need of " + area, List.of());
                    OrderLot down = addLot("the down need of " + area, List.of());
                    own.forEach(bid -> lotOf(bid).requires(bid.sign < 0 ? up : down, false));
                    exclude("C1", List.of(up, down));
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
                bestBuy = Math.max(bestBuy, bid.order.price());
            } else {
                bestSell = Math.min(bestSell, bid.order.price());
            }
        }
        return Double.isFinite(bestBuy - bestSell) && (!plain || bestBuy + 4 * NEED_TIE >= bestSell);
    }
}
