package org.ballast.studies.sweep;

import static java.util.Objects.requireNonNull;
import static org.ballast.studies.sweep.Chance.QUARTERS;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;

/**
 * Lays errors over a scenario's own forecasts, or its plans where it has none. Each quarter's error comes out shortly before the quarter, and with it the
 * share of it that later quarters can be expected to keep. So forecasts are unbiased, and better the later they are made.
 */
final class DrawnForecasts {
    /** After the default gates of the markets, and before that of the mechanism. */
    private static final Duration LEAD = Duration.ofMinutes(7);

    private static final int QUARTERS_AHEAD = 10;
    /** The weights of what the units of one type in one zone share, and of a unit's own error. Their squares add up to 1. */
    private static final double SHARED = 0.8;

    private static final double OWN = 0.6;

    private final long seed;
    private final double memory;
    private final Grid pieces;
    private final int periodStart;
    /** The first quarter that comes out early enough to say something of the period. */
    private final int first;

    private final int end;
    private final Map<String, double[]> shared = new HashMap<>();

    DrawnForecasts(Settings settings, long seed, double persistence) {
        this.seed = seed;
        memory = StrictMath.pow(persistence, QUARTERS.hours());
        pieces = settings.grid().millis() < QUARTERS.millis() ? settings.grid() : QUARTERS;
        periodStart = QUARTERS.floor(requireNonNull(settings.from()));
        first = periodStart - QUARTERS_AHEAD + 1;
        end = QUARTERS.ceil(requireNonNull(settings.to()));
    }

    /**
     * @param declared the unit's own updates, in order of arrival
     * @param deviation the standard deviation of the error, as a share of the forecast
     */
    List<Update> of(Unit unit, List<Update> declared, double deviation, long revision) {
        double[] common = shared.computeIfAbsent(Labels.of(unit.type()) + " in " + unit.zone(), this::drift);
        double[] errors = drift("error of " + unit.name());
        Arrays.setAll(errors, i -> deviation * (SHARED * common[i] + OWN * errors[i]));

        Map<Instant, List<Update>> arrivals = declared.stream()
                .filter(update -> update.series() == Series.PLAN || update.series() == Series.FORECAST)
                .collect(Collectors.groupingBy(Update::issuedAt, TreeMap::new, Collectors.toList()));
        IntStream.range(first, end)
                .forEach(quarter -> arrivals.putIfAbsent(QUARTERS.start(quarter).minus(LEAD), List.of()));
        var known = new Timelines();
        var drawn = new ArrayList<Update>();
        arrivals.forEach((time, updates) -> {
            int out = Math.min(end - 1, QUARTERS.floor(time.plus(LEAD)));
            // The drawn forecast overrules the scenario's, so it is made again wherever that one changes.
            int from = out;
            for (Update update : updates) {
                known.of(update.series()).apply(update, time);
                from = Math.min(from, update.reset() ? first : QUARTERS.floor(update.start()));
            }
            List<Segment> segments = forecast(unit, known, errors, Math.max(from, periodStart), out);
            if (!segments.isEmpty()) {
                drawn.add(new Update(unit.name(), Series.FORECAST, time, revision, segments));
            }
        });
        return drawn;
    }

    /** From one quarter on, once the errors up to that of the quarter {@code out} are known. */
    private List<Segment> forecast(Unit unit, Timelines known, double[] errors, int fromQuarter, int out) {
        var segments = new ArrayList<Segment>();
        int from = pieces.floor(QUARTERS.start(fromQuarter));
        int to = pieces.floor(QUARTERS.start(Math.min(end, out + QUARTERS_AHEAD)));
        if (from >= to) {
            return segments;
        }
        double[] plan = known.of(Series.PLAN).averages(pieces, from, to, piece -> Double.NaN);
        double[] base = known.of(Series.FORECAST).averages(pieces, from, to, piece -> plan[piece - from]);
        for (int piece = from; piece < to; piece++) {
            int quarter = QUARTERS.floor(pieces.start(piece));
            double error = errors[Math.min(quarter, out) - first] * StrictMath.pow(memory, Math.max(0, quarter - out));
            double mw = Math.min(unit.maxPower(), base[piece - from] * Math.max(0, 1 + error));
            if (!Double.isNaN(mw)) {
                segments.add(new Segment(pieces.start(piece), pieces.end(piece), Amounts.power(mw)));
            }
        }
        return segments;
    }

    private double[] drift(String thing) {
        return new Chance(seed, thing).drift(first, end, memory);
    }
}
