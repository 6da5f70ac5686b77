package org.ballast.settlement.price;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.ballast.model.order.Direction;

/** The offers or the bids of a period, from which {@code gb} takes volume price by price. */
record ActionStack(Direction direction, List<Entry> entries) {
    /** One action on its way through the steps. Volumes are unsigned. */
    static final class Entry {
        final PriceAction action;
        double leftMwh;
        double price;
        boolean flagged;
        double afterDeMinimisMwh;
        double afterArbitrageMwh;
        double pricedMwh;

        Entry(PriceAction action) {
            this.action = action;
            this.leftMwh = Math.abs(action.mwh());
            this.price = action.price();
            this.flagged = action.flagged();
        }

        TaggedAction tagged() {
            return new TaggedAction(
                    action,
                    signed(afterDeMinimisMwh),
                    signed(afterArbitrageMwh),
                    flagged,
                    signed(leftMwh),
                    price,
                    signed(pricedMwh));
        }

        private double signed(double mwh) {
            return mwh == 0 ? 0 : Math.copySign(mwh, action.mwh());
        }
    }

    /** The part of an entry that lies within some volume. */
    record Share(Entry entry, double mwh) {}

    static ActionStack of(Direction direction, List<Entry> all) {
        return new ActionStack(
                direction,
                all.stream().filter(entry -> entry.action.goes(direction)).toList());
    }

    List<Entry> left() {
        return entries.stream().filter(entry -> entry.leftMwh > 0).toList();
    }

    ActionStack unflagged() {
        return new ActionStack(
                direction, entries.stream().filter(entry -> !entry.flagged).toList());
    }

    double leftMwh() {
        return leftMwh(entries);
    }

    /** What a MWh costs the TSO: the dearest offer has the highest price, and the dearest bid the lowest. */
    double cost(Entry entry) {
        return direction.sign() * entry.price;
    }

    /** The entries with volume left, in groups of equal rank, the lowest rank first. */
    List<List<Entry>> tiers(ToDoubleFunction<Entry> rank) {
        var tiers = new TreeMap<Double, List<Entry>>();
        // Adding 0 turns -0 into 0, which the map would tell apart.
        left().forEach(entry -> tiers.computeIfAbsent(rank.applyAsDouble(entry) + 0.0, key -> new ArrayList<>())
                .add(entry));
        return List.copyOf(tiers.values());
    }

    List<Share> dearest(double mwh) {
        return first(mwh, tiers(entry -> -cost(entry)));
    }

    /** The first {@code mwh} of the tiers. The tier in which they end is shared pro rata. */
    static List<Share> first(double mwh, List<List<Entry>> tiers) {
        var shares = new ArrayList<Share>();
        double wanted = mwh;
        for (List<Entry> tier : tiers) {
            if (wanted < PriceAction.NEGLIGIBLE_MWH) {
                break;
            }
            double held = leftMwh(tier);
            double part = held - wanted < PriceAction.NEGLIGIBLE_MWH ? 1 : wanted / held;
            tier.forEach(entry -> shares.add(new Share(entry, entry.leftMwh * part)));
            wanted -= held;
        }
        return shares;
    }

    static void remove(double mwh, List<List<Entry>> tiers) {
        first(mwh, tiers).forEach(share -> share.entry().leftMwh -= share.mwh());
    }

    static double leftMwh(List<Entry> entries) {
        return entries.stream().mapToDouble(entry -> entry.leftMwh).sum();
    }
}
