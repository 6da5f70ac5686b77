package org.ballast.dashboard.api;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.summary.Breakdown;
import org.ballast.dashboard.summary.Coverage;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.Outages;
import org.ballast.dashboard.summary.Overview;
import org.ballast.dashboard.summary.Settlement;
import org.ballast.model.decision.Cut;
import org.ballast.model.need.Need;
import org.jspecify.annotations.Nullable;

/**
 * A period as it was decided, and as far as it is settled.
 *
 * @param overview null, like the breakdown, until the namespace has settings
 * @param unitsWithoutPlan by area, at its last gate
 */
record OverviewView(
        Window window,
        @Nullable Overview overview,
        long rejected,
        Map<String, Integer> unitsWithoutPlan,
        @Nullable Breakdown breakdown,
        @Nullable Settlement settlement,
        Table.Page<Outages.Outage> outages,
        Table.Page<Cut> cuts) {

    static OverviewView of(History history, Query query) {
        List<Frame> frames = history.frames().all();
        Window window = Window.of(frames, query);
        Sight sight = query.sight();
        var unplanned = new TreeMap<String, Integer>();
        frames.stream()
                .flatMap(frame -> frame.needs().stream())
                .forEach(imbalance -> unplanned.put(
                        imbalance.area(),
                        imbalance.needs().stream()
                                .mapToInt(Need::unitsWithoutPlan)
                                .max()
                                .orElse(0)));
        unplanned.values().removeIf(count -> count == 0 || !sight.isWhole());
        Optional<Coverage> coverage = window.coverage(history, frames);
        return new OverviewView(
                window,
                coverage.map(each -> each.finish().withGates(sight::of)).orElse(null),
                sight.isWhole() ? history.rejected() : 0,
                unplanned,
                coverage.map(Coverage::breakdown).orElse(null),
                window.settlement(history),
                Shocks.outages(history.outages().during(window.from(), window.to()), query),
                Shocks.cuts(history.cuts().on(window.from(), window.to()), query));
    }
}
