package org.ballast.dashboard.summary;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.StepValue;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** Adds up what auctions send over each border, in memory that does not grow with the period. */
final class BorderTotals {
    private static final class Sums {
        double forwardMwh;
        double backwardMwh;
        double congestion;
    }

    private final Settings settings;
    private final Predicate<Instant> counted;
    private final NavigableMap<Instant, Map<String, Double>> open = new TreeMap<>();
    private final Map<String, Sums> sums = new HashMap<>();

    BorderTotals(Settings settings, Predicate<Instant> counted) {
        this.settings = settings;
        this.counted = counted;
    }

    void add(AuctionResult auction) {
        Map<List<Object>, Double> prices = auction.prices().stream()
                .collect(Collectors.toMap(price -> List.of(price.subject(), price.start()), StepValue::value));
        Map<String, List<StepValue>> flows = auction.flows().stream()
                .filter(flow -> counted.test(flow.start()))
                .collect(Collectors.groupingBy(StepValue::subject));
        for (Border border : settings.borders()) {
            for (StepValue flow : flows.getOrDefault(border.name(), List.of())) {
                Grid grid = settings.grid();
                double meanMw = flow.value() * grid.shareFrom(flow.start());
                open.computeIfAbsent(grid.start(grid.floor(flow.start())), unused -> new TreeMap<>())
                        .merge(border.name(), meanMw, Double::sum);
                double spread = prices.getOrDefault(List.of(border.to(), flow.start()), Double.NaN)
                        - prices.getOrDefault(List.of(border.from(), flow.start()), Double.NaN);
                sums(border.name()).congestion += Double.isNaN(spread) ? 0 : spread * meanMw * grid.hours();
            }
        }
    }

    /** Gives the net flow of each step before a time, which no auction can change any more. */
    void close(Instant now, Consumer<StepValue> closed) {
        SortedMap<Instant, Map<String, Double>> past = open.headMap(now);
        past.forEach((start, flows) -> flows.forEach((border, mw) -> {
            sums(border).forwardMwh += Math.max(0, mw) * settings.grid().hours();
            sums(border).backwardMwh += Math.max(0, -mw) * settings.grid().hours();
            closed.accept(new StepValue(border, start, mw));
        }));
        past.clear();
    }

    Breakdown.BorderCourse course(Border border, List<Double> flows) {
        Sums own = sums(border.name());
        return new Breakdown.BorderCourse(
                border.name(),
                border.from(),
                border.to(),
                flows,
                Amounts.power(own.forwardMwh),
                Amounts.power(own.backwardMwh),
                Amounts.money(own.congestion));
    }

    private Sums sums(String border) {
        return sums.computeIfAbsent(border, unused -> new Sums());
    }
}
