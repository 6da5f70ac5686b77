package org.ballast.feeds.generate;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;

/** The forecast errors of one area, and the revisions that reveal them. Its units' errors move together. */
final class Forecasts {
    private static final Duration QUARTER = Duration.ofMinutes(15);
    private static final int QUARTERS = 4;
    private static final double QUARTERLY_MEMORY = 0.93;
    private static final double SEEN_EARLY = 0.7;
    private static final Duration LEAD = Duration.ofMinutes(30);
    private static final Duration LAST_LEAD = Duration.ofMinutes(7);

    private final Hours hours;
    private final Dice dice;
    private final Map<UnitType, double[]> shared = new EnumMap<>(UnitType.class);

    Forecasts(Hours hours, Dice dice) {
        this.hours = hours;
        this.dice = dice;
    }

    /**
     * One update an hour, half an hour ahead: that hour by quarters, in time for mFRR, and the next roughly, in time
     * for RR.
     *
     * @param error the standard deviation, as a share of the plan
     * @param lastMinute whether each quarter is revised once more, after the markets' gates
     */
    List<Update> revise(Unit unit, double[] plan, double error, boolean lastMinute) {
        double[] common = shared.computeIfAbsent(unit.type(), type -> drift());
        double[] own = drift();
        IntToDoubleFunction miss = quarter -> error * (0.8 * common[quarter] + 0.6 * own[quarter]);
        var updates = new ArrayList<Update>();
        for (int hour = hours.periodStart() - 1; hour < hours.periodEnd(); hour++) {
            if (plan[hour] == 0 && plan[hour + 1] == 0) {
                continue;
            }
            var segments = new ArrayList<Segment>();
            for (int quarter = 0; quarter < QUARTERS; quarter++) {
                Instant start = hours.start(hour).plus(QUARTER.multipliedBy(quarter));
                double missed = miss.applyAsDouble(hour * QUARTERS + quarter);
                segments.add(segment(unit, start, QUARTER, plan[hour], missed));
                if (lastMinute) {
                    Segment last = segment(unit, start, QUARTER, plan[hour], missed + error * dice.between(-0.3, 0.3));
                    updates.add(new Update(unit.name(), Series.FORECAST, start.minus(LAST_LEAD), 0, List.of(last)));
                }
            }
            double early = SEEN_EARLY * miss.applyAsDouble((hour + 1) * QUARTERS + 1);
            segments.add(segment(unit, hours.start(hour + 1), Hours.HOUR, plan[hour + 1], early));
            updates.add(
                    new Update(unit.name(), Series.FORECAST, hours.start(hour).minus(LEAD), 0, List.copyOf(segments)));
        }
        return updates;
    }

    private double[] drift() {
        return dice.drift(hours.count() * QUARTERS, QUARTERLY_MEMORY);
    }

    private static Segment segment(Unit unit, Instant start, Duration length, double planned, double miss) {
        return new Segment(
                start, start.plus(length), Amounts.power(Math.min(unit.maxPower(), planned * Math.max(0, 1 + miss))));
    }
}
