package org.ballast.dashboard.summary;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ballast.model.amount.Amounts;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.time.Grid;

/**
 * How the settled steps of a period ended.
 *
 * @param from the start of the first
 * @param to the end of the last
 * @param pointMinutes the time that each point stands for
 * @param cost V2: what was paid for what was delivered
 */
public record Settlement(
        Instant from, Instant to, double pointMinutes, List<Instant> times, List<AreaOutturn> areas, double cost) {
    /** V3, V4: an area's final imbalance, positive when short, and its imbalance price. Both are NaN where there is none. */
    public record AreaOutturn(
            String name, List<Double> imbalanceMw, List<Double> prices, double shortMwh, double longMwh, double cost) {}

    /**
     * @param balances in the order of their steps
     * @param cents the payments in each area
     */
    static Settlement of(Grid grid, List<AreaBalance> balances, Map<String, Long> cents) {
        var charted = new DownsampledSeries<List<String>>();
        for (AreaBalance balance : balances) {
            charted.add(grid.floor(balance.start()), List.of(balance.area(), "imbalance"), balance.imbalanceMw());
            if (!Double.isNaN(balance.price())) {
                charted.add(grid.floor(balance.start()), List.of(balance.area(), "price"), balance.price());
            }
        }
        var areas = new ArrayList<AreaOutturn>();
        balances.stream()
                .collect(Collectors.groupingBy(AreaBalance::area, TreeMap::new, Collectors.toList()))
                .forEach((area, own) -> areas.add(new AreaOutturn(
                        area,
                        charted.values(List.of(area, "imbalance")),
                        charted.values(List.of(area, "price")),
                        mwh(own, 1, grid),
                        mwh(own, -1, grid),
                        cents.getOrDefault(area, 0L) / 100.0)));
        return new Settlement(
                balances.get(0).start(),
                grid.end(grid.floor(balances.get(balances.size() - 1).start())),
                grid.minutes() * charted.width(),
                charted.steps().mapToObj(grid::start).toList(),
                areas,
                Amounts.money(areas.stream().mapToDouble(AreaOutturn::cost).sum()));
    }

    private static double mwh(List<AreaBalance> balances, int sign, Grid grid) {
        return Amounts.power(balances.stream()
                        .mapToDouble(balance -> Math.max(0, sign * balance.imbalanceMw()))
                        .sum()
                * grid.hours());
    }
}
