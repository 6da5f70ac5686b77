package org.ballast.feeds.generate;

import java.time.Duration;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;

/** Thermal technologies, with the ranges that their units are drawn from. */
enum ThermalKind {
    NUCLEAR("nuclear", 500, 900, 0.6, 0.01, 8, 14, 200, 720, 24),
    COAL("coal", 150, 450, 0.4, 0.02, 35, 60, 70, 240, 8),
    COMBINED_CYCLE("gas", 150, 420, 0.4, 0.04, 55, 90, 45, 60, 4),
    GAS_TURBINE("gas", 40, 150, 0.3, 0.12, 105, 150, 20, 5, 0.5),
    ENGINE("oil", 15, 60, 0.2, 0.25, 170, 260, 8, 3, 0.25);

    /** Within this distance of the day-ahead price, a unit is planned at part load. */
    private static final double MARGINAL_BAND = 8;

    private static final double STEP_MINUTES = 15;

    private final String fuel;
    private final int leastMw;
    private final int mostMw;
    private final double minimumShare;
    private final double rampShare;
    private final double leastCost;
    private final double mostCost;
    private final double startupCostPerMw;
    private final int startupMinutes;
    private final double minimumHours;

    ThermalKind(
            String fuel,
            int leastMw,
            int mostMw,
            double minimumShare,
            double rampShare,
            double leastCost,
            double mostCost,
            double startupCostPerMw,
            int startupMinutes,
            double minimumHours) {
        this.fuel = fuel;
        this.leastMw = leastMw;
        this.mostMw = mostMw;
        this.minimumShare = minimumShare;
        this.rampShare = rampShare;
        this.leastCost = leastCost;
        this.mostCost = mostCost;
        this.startupCostPerMw = startupCostPerMw;
        this.startupMinutes = startupMinutes;
        this.minimumHours = minimumHours;
    }

    Unit draw(UnitBuilder unit, Dice dice) {
        int size = dice.whole(leastMw, mostMw);
        return unit.fuel(fuel)
                .maxPower(size)
                .minPower(Math.rint(size * minimumShare))
                .ramp(Amounts.money(size * rampShare))
                .variableCost(Amounts.money(dice.between(leastCost, mostCost)))
                .startupCost(Math.rint(size * startupCostPerMw))
                .startupTime(Duration.ofMinutes(startupMinutes))
                .minimumTimeOn(Durations.ofMinutes(60 * minimumHours))
                .minimumTimeOff(Durations.ofMinutes(60 * minimumHours))
                .notice(Duration.ofMinutes(this == NUCLEAR ? 15 : 0))
                .minimumTimeStable(Duration.ofMinutes(this == NUCLEAR ? 30 : 0))
                .build();
    }

    /** An hourly plan that follows the price as far as D1-D3 allow, leaving a reserve free on both sides. */
    static double[] plan(Unit unit, double[] prices, double reserveMw) {
        double low = unit.minPower() + reserveMw;
        double high = unit.maxPower() - reserveMw;
        double move = Math.floor(unit.ramp() * STEP_MINUTES);
        double[] plan = new double[prices.length];
        boolean running = false;
        Duration held = Limits.UNIT_TIME;
        for (int hour = 0; hour < plan.length; hour++) {
            double margin = prices[hour] - unit.variableCost();
            boolean wanted = reserveMw > 0 || margin > (running ? -MARGINAL_BAND : 0);
            if (wanted != running && held.compareTo(running ? unit.minimumTimeOn() : unit.minimumTimeOff()) >= 0) {
                running = wanted;
                held = Duration.ZERO;
            }
            held = held.plus(Hours.HOUR);
            if (running) {
                double load = Math.max(0, Math.min(1, 0.5 + margin / (2 * MARGINAL_BAND)));
                double target = low + Math.floor((high - low) * load);
                double before = hour > 0 && plan[hour - 1] > 0 ? plan[hour - 1] : target;
                plan[hour] = Math.max(before - move, Math.min(before + move, target));
            }
        }
        return plan;
    }
}
