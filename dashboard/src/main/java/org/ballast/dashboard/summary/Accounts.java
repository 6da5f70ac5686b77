package org.ballast.dashboard.summary;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.Payment;
import org.ballast.model.settlement.PortfolioImbalance;
import org.ballast.model.settlement.Settled;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.model.time.Grid;
import org.jspecify.annotations.Nullable;

/** V5: the last version of each settled record, those of units without their detail. One thread adds while others read. */
public final class Accounts {
    /**
     * What a unit delivered and was paid, on one step or on several.
     *
     * @param outside whether Ballast does not know the unit
     * @param missingMwh instructed and not delivered, in either direction
     */
    public record Earned(
            String portfolio,
            String unit,
            boolean outside,
            double upMwh,
            double downMwh,
            double missingMwh,
            double payment) {
        static Earned of(UnitSettlement settled) {
            ToDoubleFunction<ToDoubleFunction<Payment>> sum = figure -> Amounts.power(
                    settled.payments().stream().mapToDouble(figure).sum());
            return new Earned(
                    settled.portfolio().intern(),
                    settled.unit().intern(),
                    settled.outside(),
                    sum.applyAsDouble(line -> Math.max(0, line.deliveredMwh())),
                    sum.applyAsDouble(line -> Math.max(0, -line.deliveredMwh())),
                    sum.applyAsDouble(line -> Math.abs(line.instructedMwh() - line.deliveredMwh())),
                    settled.payment());
        }

        Earned plus(Earned other) {
            return new Earned(
                    portfolio,
                    unit,
                    outside,
                    Amounts.power(upMwh + other.upMwh),
                    Amounts.power(downMwh + other.downMwh),
                    Amounts.power(missingMwh + other.missingMwh),
                    Amounts.money(payment + other.payment));
        }
    }

    /** @param portfolio empty within a step, where a later version may name another */
    private record Payee(String unit, boolean outside, String area, String portfolio) {}

    private static final class Step {
        final Map<Payee, Earned> units = new HashMap<>();
        final SortedMap<String, AreaBalance> areas = new TreeMap<>();
        final SortedMap<String, PortfolioImbalance> portfolios = new TreeMap<>();

        int size() {
            return units.size() + areas.size() + portfolios.size();
        }
    }

    private final int mostRecords;
    private final NavigableMap<Instant, Step> steps = new TreeMap<>();
    private Instant keptFrom = Instant.MIN;
    private int records;

    /** Past so many records, the earliest steps are dropped whole. */
    public Accounts(int mostRecords) {
        this.mostRecords = mostRecords;
    }

    public synchronized void add(Settled record) {
        if (record.start().isBefore(keptFrom)) {
            return;
        }
        Step step = steps.computeIfAbsent(record.start(), unused -> new Step());
        records -= step.size();
        if (record instanceof UnitSettlement unit) {
            Earned earned = Earned.of(unit);
            step.units.put(new Payee(earned.unit(), unit.outside(), unit.area().intern(), ""), earned);
        } else if (record instanceof AreaBalance area) {
            step.areas.put(area.area(), area);
        } else if (record instanceof PortfolioImbalance portfolio) {
            step.portfolios.put(portfolio.portfolio(), portfolio);
        }
        records += step.size();
        while (records > mostRecords && steps.size() > 1) {
            records -= steps.pollFirstEntry().getValue().size();
            keptFrom = steps.firstKey();
        }
    }

    /** Adds a last version to its unit's sum, which counts in a span that starts at {@link Instant#MIN}. Its step is not kept. */
    public synchronized void addToSum(UnitSettlement unit) {
        steps.computeIfAbsent(Instant.MIN, unused -> new Step())
                .units
                .merge(
                        new Payee(unit.unit(), unit.outside(), unit.area(), unit.portfolio()),
                        Earned.of(unit),
                        Earned::plus);
    }

    /** The steps before this have been dropped. */
    public synchronized Instant keptFrom() {
        return keptFrom;
    }

    /** One sum for each unit that was activated in [from, to), and each portfolio that it was in. The dearest come first. */
    public synchronized List<Earned> byUnit(Instant from, Instant to) {
        var sums = new HashMap<List<Object>, Earned>();
        steps.subMap(from, to)
                .values()
                .forEach(step -> step.units
                        .values()
                        .forEach(line -> sums.merge(
                                List.of(line.unit(), line.outside(), line.portfolio()), line, Earned::plus)));
        return sums.values().stream()
                .sorted(Comparator.comparingDouble(Earned::payment)
                        .reversed()
                        .thenComparing(Earned::unit)
                        .thenComparing(Earned::portfolio)
                        .thenComparing(Earned::outside))
                .toList();
    }

    /** By step and area. */
    public synchronized List<AreaBalance> balances(Instant from, Instant to) {
        return steps.subMap(from, to).values().stream()
                .flatMap(step -> step.areas.values().stream())
                .toList();
    }

    /** By step and portfolio. */
    public synchronized List<PortfolioImbalance> imbalances(Instant from, Instant to) {
        return steps.subMap(from, to).values().stream()
                .flatMap(step -> step.portfolios.values().stream())
                .toList();
    }

    /** Null if no step of [from, to) has been settled. */
    public synchronized @Nullable Settlement settlement(Grid grid, Instant from, Instant to) {
        var cents = new HashMap<String, Long>();
        steps.subMap(from, to)
                .values()
                .forEach(step -> step.units.forEach(
                        (payee, line) -> cents.merge(payee.area(), Math.round(line.payment() * 100), Long::sum)));
        List<AreaBalance> balances = balances(from, to);
        return balances.isEmpty() ? null : Settlement.of(grid, balances, cents);
    }
}
