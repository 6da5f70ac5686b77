package org.ballast.feeds.generate;

import java.time.Duration;
import java.time.Instant;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ballast.feeds.scenario.Steps;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;

/** The hours that a generated scenario has plans for. They start at a midnight, a day before its period. */
record Hours(Instant first, int count) {
    static final Duration HOUR = Duration.ofHours(1);
    static final int PER_DAY = 24;

    static Hours around(Instant from, int days) {
        return new Hours(from.minus(Duration.ofDays(1)), (days + 2) * PER_DAY);
    }

    Instant start(int hour) {
        return first.plus(HOUR.multipliedBy(hour));
    }

    int periodStart() {
        return PER_DAY;
    }

    int periodEnd() {
        return count - PER_DAY;
    }

    /** Values rounded to 0.001. */
    double[] values(IntToDoubleFunction value) {
        return IntStream.range(0, count).mapToDouble(value).map(Amounts::power).toArray();
    }

    /** An hourly series, known from the outset. */
    Update declare(String subject, Series series, IntToDoubleFunction value) {
        return new Update(
                subject,
                series,
                Input.OUTSET,
                0,
                Steps.of(
                        first,
                        start(count),
                        HOUR,
                        time -> value.applyAsDouble(
                                (int) Duration.between(first, time).toHours())));
    }
}
