package org.ballast.clearing.auction.internal.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.DisjointSets;
import org.ballast.clearing.auction.internal.model.Duals;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.OrderLot;

/**
 * Lots that couplings tie together, directly or not: as a rule, one unit's. In a regular bundle, roots exclude each
 * other and may have children that nothing else binds, so its best answer to given prices is quick to find.
 */
final class LotBundle {
    private static final int MOST_ROOTS = 512;
    private static final int MOST_SUBSETS = 20_000;

    final List<OrderLot> lots;

    /** Those with no parent, in order of time, less the blocks that single orders dominate. None unless regular. */
    final List<OrderLot> roots;

    private final List<BitSet> rivals;

    static List<LotBundle> of(Market market) {
        var tied = new DisjointSets(market.lots.size());
        for (OrderLot lot : market.lots) {
            lot.children.forEach(child -> tied.join(lot.index, child.index));
            lot.exclusions.forEach(
                    exclusion -> tied.join(lot.index, exclusion.members().get(0).index));
        }
        int[] places = new int[market.lots.size()];
        return tied.split(market.lots).stream()
                .map(lots -> new LotBundle(lots, places, market.gridRows.isEmpty() || isOfOneUnit(lots)))
                .toList();
    }

    private static boolean isOfOneUnit(List<OrderLot> lots) {
        String first = null;
        for (OrderLot lot : lots) {
            for (Bid bid : lot.bids) {
                String unit = bid.bsp ? bid.order.unit() : "";
                if (first != null && !first.equals(unit)) {
                    return false;
                }
                first = unit;
            }
        }
        return true;
    }

    /** @param interchangeable whether the grid is the same to all its orders of one node */
    private LotBundle(List<OrderLot> lots, int[] places, boolean interchangeable) {
        this.lots = lots;
        var all = new ArrayList<OrderLot>();
        boolean regular = true;
        for (OrderLot lot : lots) {
            if (lot.parents.isEmpty()) {
                all.add(lot);
                regular &= !lot.isSelfExcluded();
            } else {
                regular &= lot.parents.size() == 1
                        && !lot.parents.get(0).inFull()
                        && lot.children.isEmpty()
                        && lot.exclusions.isEmpty();
            }
        }
        if (!regular || all.size() > MOST_ROOTS) {
            all.clear();
        }
        all.sort(Comparator.comparingInt(root -> root.bids.isEmpty() ? 0 : root.bids.get(0).nodes[0]));
        List<BitSet> allRivals = rivals(all, places);
        roots = new ArrayList<>(all.size());
        for (int i = 0; i < all.size(); i++) {
            if (!interchangeable || !isDominated(i, all, allRivals)) {
                roots.add(all.get(i));
            } else {
                places[all.get(i).index] = -1;
            }
        }
        rivals = roots.size() == all.size() ? allRivals : rivals(roots, places);
    }

    boolean isRegular() {
        return !roots.isEmpty();
    }

    /** For each root, those that it shares an exclusion with, and itself. A place of -1 marks a lot that is gone. */
    private static List<BitSet> rivals(List<OrderLot> roots, int[] places) {
        for (int i = 0; i < roots.size(); i++) {
            places[roots.get(i).index] = i;
        }
        var rivals = new ArrayList<BitSet>(roots.size());
        for (OrderLot root : roots) {
            var set = new BitSet(roots.size());
            set.set(places[root.index]);
            for (OrderLot.Exclusion exclusion : root.exclusions) {
                for (OrderLot member : exclusion.members()) {
                    if (places[member.index] >= 0) {
                        set.set(places[member.index]);
                    }
                }
            }
            rivals.add(set);
        }
        return rivals;
    }

    /** Whether single orders, which a block excludes, can do all that it does at no more cost and shut out no more. */
    private static boolean isDominated(int block, List<OrderLot> roots, List<BitSet> rivals) {
        OrderLot lot = roots.get(block);
        if (lot.isSingle() || !lot.isDivisible()) {
            return false;
        }
        BitSet excluded = rivals.get(block);
        var usable = (BitSet) excluded.clone();
        for (Bid bid : lot.bids) {
            for (int node : bid.nodes) {
                int single = usable.nextSetBit(0);
                while (single >= 0
                        && !(replaces(roots.get(single), bid, node) && contains(excluded, rivals.get(single)))) {
                    single = usable.nextSetBit(single + 1);
                }
                if (single < 0) {
                    return false;
                }
                usable.andNot(rivals.get(single));
            }
        }
        return true;
    }

    private static boolean replaces(OrderLot single, Bid bid, int node) {
        if (!single.isSingle() || !single.isDivisible()) {
            return false;
        }
        Bid other = single.bids.get(0);
        return other.nodes[0] == node && other.sign == bid.sign && other.cost <= bid.cost && other.maxKw >= bid.maxKw;
    }

    private static boolean contains(BitSet whole, BitSet part) {
        var rest = (BitSet) part.clone();
        rest.andNot(whole);
        return rest.isEmpty();
    }

    /**
     * The most that the bundle can gain at these duals. Also writes, by lot, how much of that is lost if a root is on
     * and if it is off. Empty if the bundle is not regular or has too many combinations.
     */
    OptionalDouble respond(Duals duals, double[] regretsOn, double[] regretsOff) {
        if (!isRegular()) {
            return OptionalDouble.empty();
        }
        if (roots.size() == 1) {
            OrderLot root = roots.get(0);
            double gain = ReducedCosts.gain(root, duals);
            double best = gain > 0 ? gain : 0;
            regretsOff[root.index] = best;
            regretsOn[root.index] = best - gain;
            return OptionalDouble.of(best);
        }
        double[] gains = new double[roots.size()];
        var gainful = new BitSet(gains.length);
        for (int i = 0; i < gains.length; i++) {
            gains[i] = ReducedCosts.gain(roots.get(i), duals);
            gainful.set(i, gains[i] > 0);
        }
        var known = new HashMap<BitSet, Double>();
        double best = best(gainful, gains, known);
        for (int i = 0; i < gains.length; i++) {
            var others = (BitSet) gainful.clone();
            others.clear(i);
            regretsOff[roots.get(i).index] = best - best(others, gains, known);
            var compatible = (BitSet) gainful.clone();
            compatible.andNot(rivals.get(i));
            regretsOn[roots.get(i).index] = best - gains[i] - best(compatible, gains, known);
        }
        return known.size() > MOST_SUBSETS ? OptionalDouble.empty() : OptionalDouble.of(best);
    }

    /** The heaviest set of these roots without rivals. Going in order of time keeps the subsets few. */
    private double best(BitSet open, double[] gains, Map<BitSet, Double> known) {
        int first = open.nextSetBit(0);
        if (first < 0 || known.size() > MOST_SUBSETS) {
            return 0;
        }
        Double seen = known.get(open);
        if (seen != null) {
            return seen;
        }
        var without = (BitSet) open.clone();
        without.clear(first);
        var with = (BitSet) open.clone();
        with.andNot(rivals.get(first));
        double best = Math.max(gains[first] + best(with, gains, known), best(without, gains, known));
        known.put(open, best);
        return best;
    }
}
