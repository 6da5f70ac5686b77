package org.ballast.tso.order;

import static org.ballast.model.bidding.ErrorQuantiles.LEVELS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.need.AreaView;
import org.ballast.model.order.Direction;
import org.ballast.model.settings.Area;

/** T2, T3, T5 and T6: how each strategy cuts a need and prices the pieces. */
final class Slices {
    /** Slices widen so that a frame's largest need takes no more than so many. */
    private static final int MOST_SLICES = 100;

    private Slices() {}

    /** T2: a signed quantity, cut to what the area's own BSPs offer if the area asks for that. */
    static double capped(double mw, AreaView.Step step, Area area) {
        return Amounts.power(area.capNeed() ? Math.max(-step.offeredDownMw(), Math.min(step.offeredUpMw(), mw)) : mw);
    }

    /** T3. */
    static Slice inelastic(AreaView.Step step, Area area) {
        double mw = capped(step.needMw(), step, area);
        return new Slice(step.start(), mw, Math.copySign(Double.POSITIVE_INFINITY, mw));
    }

    /** The slices of an elastic or risk-averse area, each side from 0 outwards. */
    static List<Slice> of(List<AreaView.Step> steps, Area area, AlternativeCost cost) {
        var slices = new ArrayList<Slice>();
        for (Direction side : Direction.values()) {
            if (area.strategy() == Area.Strategy.ELASTIC) {
                slices.addAll(elastic(steps, side.sign(), area, cost));
            } else {
                steps.forEach(step -> slices.addAll(riskAverse(step, side.sign(), area, cost)));
            }
        }
        return slices;
    }

    /** T5. */
    private static List<Slice> elastic(List<AreaView.Step> steps, int sign, Area area, AlternativeCost cost) {
        double[] needs = steps.stream()
                .mapToDouble(step -> sign * capped(step.needMw(), step, area))
                .toArray();
        double largest = Arrays.stream(needs).max().orElse(0);
        double width = Math.max(area.sliceMw(), Math.ceil(largest / MOST_SLICES));
        var slices = new ArrayList<Slice>();
        double filled = 0;
        while (filled < largest) {
            double stack = Amounts.power(filled + width);
            for (double need : needs) {
                stack = need > filled ? Math.min(stack, need) : stack;
            }
            for (int i = 0; i < needs.length; i++) {
                if (needs[i] > filled) {
                    double price = cost.perMwh(steps.get(i), sign * stack);
                    slices.add(new Slice(steps.get(i).start(), sign * Amounts.power(stack - filled), price));
                }
            }
            filled = stack;
        }
        return slices;
    }

    /** T6. A slice that T2 trims keeps the price of its level. */
    private static List<Slice> riskAverse(AreaView.Step step, int sign, Area area, AlternativeCost cost) {
        var slices = new ArrayList<Slice>();
        double filled = 0;
        for (int outwards = 1; outwards <= 9; outwards++) {
            int decile = sign > 0 ? outwards : 10 - outwards;
            double level = Amounts.power(step.needMw() + area.errorQuantiles().get(decile));
            double stack = sign * capped(level, step, area);
            if (stack > filled) {
                double price = riskPrice(step, level, LEVELS.get(decile), area, cost);
                slices.add(new Slice(step.start(), sign * Amounts.power(stack - filled), price));
                filled = stack;
            }
        }
        return slices;
    }

    private static double riskPrice(AreaView.Step step, double level, double a, Area area, AlternativeCost cost) {
        if (area.riskPricing() == Area.RiskPricing.EXPECTED_VALUE) {
            return (1 - a) * cost.perMwh(step, Math.abs(level)) + a * cost.perMwh(step, -Math.abs(level));
        }
        double tooMuch = error(area, (a + 0.01) / 2) - error(area, a);
        double tooLittle = error(area, (a + 0.99) / 2) - error(area, a);
        return (cost.hourly(step, level) + a * cost.hourly(step, tooMuch) + (1 - a) * cost.hourly(step, tooLittle))
                / level;
    }

    /** e(a), linear between the given quantiles. */
    private static double error(Area area, double a) {
        int above = 1;
        while (LEVELS.get(above) < a) {
            above++;
        }
        double low = area.errorQuantiles().get(above - 1);
        double share = (a - LEVELS.get(above - 1)) / (LEVELS.get(above) - LEVELS.get(above - 1));
        return low + share * (area.errorQuantiles().get(above) - low);
    }
}
