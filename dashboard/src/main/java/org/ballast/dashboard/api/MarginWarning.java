package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.ballast.model.decision.Margin;
import org.ballast.model.time.Grid;
import org.jspecify.annotations.Nullable;

/**
 * L6: consecutive steps on which an area's need is beyond its margins in the same way. The figures are those of the worst.
 *
 * @param needMw negative for a surplus
 * @param beyondMw what running units and neighbours cannot take; where starts do not suffice either, what is missing even then
 * @param orderBy the last moment at which every start is still open for all these steps; null if no start would help
 */
record MarginWarning(
        String area,
        Margin.Alert alert,
        Instant start,
        Instant end,
        double needMw,
        double beyondMw,
        double startableMw,
        @Nullable Instant orderBy) {

    static List<MarginWarning> of(String area, List<Margin> margins, Grid grid) {
        var warnings = new ArrayList<MarginWarning>();
        for (Margin margin : margins) {
            if (margin.alert() != Margin.Alert.NONE) {
                var next = new MarginWarning(
                        area,
                        margin.alert(),
                        margin.start(),
                        margin.start().plusMillis(grid.millis()),
                        margin.needMw(),
                        margin.alert() == Margin.Alert.BEYOND_STARTABLE
                                ? margin.beyondStartableMw()
                                : margin.beyondRunningMw(),
                        margin.startableMw(),
                        margin.needMw() > 0 ? margin.orderBy() : null);
                int last = warnings.size() - 1;
                if (last >= 0 && warnings.get(last).leadsTo(next)) {
                    warnings.set(last, warnings.get(last).and(next));
                } else {
                    warnings.add(next);
                }
            }
        }
        return warnings;
    }

    private boolean leadsTo(MarginWarning next) {
        return end.equals(next.start) && alert == next.alert && needMw * next.needMw > 0;
    }

    private MarginWarning and(MarginWarning next) {
        MarginWarning worst = next.beyondMw > beyondMw ? next : this;
        return new MarginWarning(
                area,
                alert,
                start,
                next.end,
                worst.needMw,
                worst.beyondMw,
                worst.startableMw,
                Stream.of(orderBy, next.orderBy)
                        .filter(Objects::nonNull)
                        .min(Comparator.naturalOrder())
                        .orElse(null));
    }
}
