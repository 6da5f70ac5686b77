package org.ballast.clearing.auction.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Sum;

/**
 * C1: a lot is rejected, or its orders are accepted at the same share of their ranges.
 *
 * <pre>{@code
 * floor * on <= extent <= span * on
 * volume(order) = min * on + (max - min) * extent / span
 * }</pre>
 */
final class LotRows {
    /** The lots that are not off. */
    final List<OrderLot> present = new ArrayList<>();

    private final Model model;
    private final LotState[] states;

    /** By exclusion: how many of its members are present. */
    private final int[] contenders;

    private final Sum[] levels;
    private final Sum[] extents;

    LotRows(Model model, Market market, LotState[] states, WelfareModel.Form form) {
        this.model = model;
        this.states = states;
        levels = new Sum[states.length];
        extents = new Sum[states.length];
        contenders = new int[market.exclusions.size()];
        for (int lot = 0; lot < states.length; lot++) {
            if (states[lot] != LotState.OFF) {
                present.add(market.lots[lot]);
                for (OrderLot.Exclusion exclusion : market.lots[lot].exclusions) {
                    contenders[exclusion.index()]++;
                }
            }
        }
        present.forEach(lot -> add(lot, form));
    }

    boolean isPresent(OrderLot lot) {
        return states[lot.index] != LotState.OFF;
    }

    boolean isFree(OrderLot lot) {
        return states[lot.index] == LotState.FREE;
    }

    /** Whether more than one of its members is present. */
    boolean isContested(int exclusion) {
        return contenders[exclusion] > 1;
    }

    /** 1 when the lot is on. Where no binary is needed, the share of its span that is accepted. */
    Sum level(OrderLot lot) {
        return levels[lot.index];
    }

    Sum extent(OrderLot lot) {
        return extents[lot.index];
    }

    /** The MW accepted of one of a lot's orders. */
    Sum volume(OrderLot lot, Bid bid) {
        return new Sum().plus(bid.minMw(), level(lot)).plus(lot.span == 0 ? 0 : bid.rangeMw() / lot.span, extent(lot));
    }

    private void add(OrderLot lot, WelfareModel.Form form) {
        LotState state = states[lot.index];
        extents[lot.index] = state == LotState.FULL || lot.span == 0
                ? Sum.constant(lot.span)
                : Sum.of(model.continuous("extent", lot, 0, state == LotState.ON ? lot.floor() : 0, lot.span));
        if (state != LotState.FREE) {
            levels[lot.index] = Sum.constant(1);
        } else if (lot.isDivisible() && (form == WelfareModel.Form.LINEAR || !isBound(lot))) {
            levels[lot.index] = new Sum().plus(1 / lot.span, extent(lot));
        } else {
            levels[lot.index] = onOrOff(lot);
        }
    }

    private Sum onOrOff(OrderLot lot) {
        Sum on = Sum.of(model.binary("on", lot, 0));
        if (lot.span > 0) {
            model.row("ceiling", lot, 0).plus(extent(lot)).minus(lot.span, on).atMost(0);
        }
        if (lot.floor() > 0) {
            model.row("floor", lot, 0).plus(extent(lot)).minus(lot.floor(), on).atLeast(0);
        }
        return on;
    }

    /** Whether accepting any part of a divisible lot binds others as the whole would. */
    private boolean isBound(OrderLot lot) {
        return Stream.of(lot.exclusions).anyMatch(exclusion -> isContested(exclusion.index()))
                || Stream.of(lot.parents).anyMatch(OrderLot.Parent::inFull);
    }
}
