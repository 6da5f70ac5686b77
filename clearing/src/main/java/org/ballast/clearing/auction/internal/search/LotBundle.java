package org.ballast.clearing.auction.internal.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.Duals;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.OrderLot;
import org.ballast.model.internal.DisjointSets;

/**
 * Lots that couplings tie together, directly or not: as a rule, one unit's. In a regular bundle, roots exclude each
 * other and may have children that nothing else binds, so its best answer to given prices is quick to find.
 */
final class LotBundle {
    private static final int MOST_ROOTS = 512;
    private static final int MOST_SUBSETS = 20_000;

    private static final OrderLot[] NONE = {};

    final OrderLot[] lots;

    /** Those with no parent, in order of time, less the blocks that single orders dominate. None unless regular. */
    final OrderLot[] roots;

    /** By lot, for all bundles: its place among the roots of its own, or -1. */
    private final int[] places;

    static List<LotBundle> of(Market market) {
        var tied = new DisjointSets(market.lots.length);
        for (OrderLot lot : market.lots) {
            for (OrderLot.Parent parent : lot.parents) {
                tied.join(lot.index, parent.lot().index);
            }
            for (OrderLot.Exclusion exclusion : lot.exclusions) {
                tied.join(lot.index, exclusion.members()[0].index);
            }
        }
        int[] places = new int[market.lots.length];
        var bundles = new ArrayList<LotBundle>();
        tied.forEachSet((members, size) -> {
            var lots = new OrderLot[size];
            for (int i = 0; i < size; i++) {
                lots[i] = market.lots[members[i]];
            }
            bundles.add(new LotBundle(lots, places, market.gridRows.isEmpty() || isOfOneUnit(lots)));
        });
        return bundles;
    }

    private static boolean isOfOneUnit(OrderLot[] lots) {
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
    private LotBundle(OrderLot[] lots, int[] places, boolean interchangeable) {
        this.lots = lots;
        this.places = places;
        OrderLot[] all = regularRoots(lots);
        roots = interchangeable && all.length > 1 ? undominated(all) : all;
        number(roots);
    }

    private static OrderLot[] regularRoots(OrderLot[] lots) {
        int count = 0;
        for (OrderLot lot : lots) {
            boolean root = lot.parents.length == 0;
            count += root ? 1 : 0;
            if (root ? count > MOST_ROOTS || lot.isSelfExcluded() : !isPlainChild(lot)) {
                return NONE;
            }
        }
        if (lots.length == 1) {
            return lots;
        }
        var roots = new OrderLot[count];
        int found = 0;
        for (OrderLot lot : lots) {
            if (lot.parents.length == 0) {
                int place = found++;
                for (; place > 0 && firstNode(roots[place - 1]) > firstNode(lot); place--) {
                    roots[place] = roots[place - 1];
                }
                roots[place] = lot;
            }
        }
        return roots;
    }

    private static boolean isPlainChild(OrderLot lot) {
        return lot.parents.length == 1
                && !lot.parents[0].inFull()
                && lot.children.length == 0
                && lot.exclusions.length == 0;
    }

    private static int firstNode(OrderLot lot) {
        return lot.bids.length == 0 ? 0 : lot.bids[0].nodes[0];
    }

    boolean isRegular() {
        return roots.length > 0;
    }

    private void number(OrderLot[] some) {
        for (int i = 0; i < some.length; i++) {
            places[some[i].index] = i;
        }
    }

    private OrderLot[] undominated(OrderLot[] all) {
        BitSet[] allRivals = null;
        var kept = new OrderLot[all.length];
        int count = 0;
        for (int i = 0; i < all.length; i++) {
            boolean block = !all[i].isSingle() && all[i].isDivisible();
            if (block && allRivals == null) {
                number(all);
                allRivals = rivals(all);
            }
            if (block && isDominated(i, all, requireNonNull(allRivals))) {
                places[all[i].index] = -1;
            } else {
                kept[count++] = all[i];
            }
        }
        return count == all.length ? all : Arrays.copyOf(kept, count);
    }

    /** For each of some roots, which have their places, those that it shares an exclusion with, and itself. */
    private BitSet[] rivals(OrderLot[] some) {
        var sets = new BitSet[some.length];
        for (int i = 0; i < some.length; i++) {
            sets[i] = new BitSet(some.length);
            sets[i].set(i);
            for (OrderLot.Exclusion exclusion : some[i].exclusions) {
                for (OrderLot member : exclusion.members()) {
                    if (places[member.index] >= 0) {
                        sets[i].set(places[member.index]);
                    }
                }
            }
        }
        return sets;
    }

    /** Whether single orders, which a divisible block excludes, can do all that it does at no more cost and shut out no more. */
    private static boolean isDominated(int block, OrderLot[] roots, BitSet[] rivals) {
        BitSet excluded = rivals[block];
        var usable = (BitSet) excluded.clone();
        for (Bid bid : roots[block].bids) {
            for (int node : bid.nodes) {
                int single = usable.nextSetBit(0);
                while (single >= 0 && !(replaces(roots[single], bid, node) && contains(excluded, rivals[single]))) {
                    single = usable.nextSetBit(single + 1);
                }
                if (single < 0) {
                    return false;
                }
                usable.andNot(rivals[single]);
            }
        }
        return true;
    }

    private static boolean replaces(OrderLot single, Bid bid, int node) {
        if (!single.isSingle() || !single.isDivisible()) {
            return false;
        }
        Bid other = single.bids[0];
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
        double best = 0;
        for (OrderLot root : roots) {
            double gain = ReducedCosts.gain(root, duals);
            best = gain > best ? gain : best;
            regretsOff[root.index] = best;
            regretsOn[root.index] = best - gain;
        }
        if (!isRegular()) {
            return OptionalDouble.empty();
        }
        return best == 0 || roots.length == 1 ? OptionalDouble.of(best) : combine(duals, regretsOn, regretsOff);
    }

    /** The same where there are roots to choose among. */
    private OptionalDouble combine(Duals duals, double[] regretsOn, double[] regretsOff) {
        BitSet[] rivals = rivals(roots);
        double[] gains = new double[roots.length];
        var gainful = new BitSet(gains.length);
        for (int i = 0; i < gains.length; i++) {
            gains[i] = ReducedCosts.gain(roots[i], duals);
            gainful.set(i, gains[i] > 0);
        }
        var known = new HashMap<BitSet, Double>();
        double best = best(gainful, gains, rivals, known);
        for (int i = 0; i < gains.length; i++) {
            var others = (BitSet) gainful.clone();
            others.clear(i);
            regretsOff[roots[i].index] = best - best(others, gains, rivals, known);
            var compatible = (BitSet) gainful.clone();
            compatible.andNot(rivals[i]);
            regretsOn[roots[i].index] = best - gains[i] - best(compatible, gains, rivals, known);
        }
        return known.size() > MOST_SUBSETS ? OptionalDouble.empty() : OptionalDouble.of(best);
    }

    /** The heaviest set of these roots without rivals. Going in order of time keeps the subsets few. */
    private static double best(BitSet open, double[] gains, BitSet[] rivals, Map<BitSet, Double> known) {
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
        with.andNot(rivals[first]);
        double best = Math.max(gains[first] + best(with, gains, rivals, known), best(without, gains, rivals, known));
        known.put(open, best);
        return best;
    }
}
