package org.ballast.clearing.auction.internal.model;

import org.ballast.optimizer.Model;
import org.ballast.optimizer.Row;

/**
 * C1 and B12: the couplings between lots hold.
 *
 * <pre>{@code
 * parent:     on(child) <= on(parent)
 * multipart:  span(parent) * on(child) <= extent(parent)
 * exclusion:  sum of on(member) <= 1
 * }</pre>
 */
final class CouplingRows {
    private CouplingRows() {}

    static void add(Model model, Market market, LotRows lots) {
        lots.present.forEach(child -> addParents(model, lots, child));
        for (int exclusion = 0; exclusion < market.exclusions.size(); exclusion++) {
            if (lots.isContested(exclusion)) {
                addExclusion(model, lots, market.exclusions.get(exclusion));
            }
        }
    }

    private static void addParents(Model model, LotRows lots, OrderLot child) {
        double scale = Math.max(1, child.span);
        for (OrderLot.Parent link : child.parents) {
            OrderLot parent = link.lot();
            if (lots.isFree(parent)) {
                model.row("parent", child, 0)
                        .plus(scale, lots.level(child))
                        .minus(scale, lots.level(parent))
                        .atMost(0);
            }
            if (link.inFull() && parent.span > 0) {
                model.row("multipart", child, 0)
                        .plus(parent.span, lots.level(child))
                        .minus(lots.extent(parent))
                        .atMost(0);
            }
        }
    }

    private static void addExclusion(Model model, LotRows lots, OrderLot.Exclusion exclusion) {
        Row row = model.row("exclusion", exclusion.name(), 0);
        for (OrderLot member : exclusion.members()) {
            if (lots.isPresent(member)) {
                row.plus(lots.level(member));
            }
        }
        row.atMost(1);
    }
}
