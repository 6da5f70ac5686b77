package org.ballast.studies.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

class UncertaintyTest {
    private static final Instant START = Instant.parse("2030-01-07T00:00:00Z");
    private static final Duration DAY = Duration.ofDays(1);
    private static final Uncertainty DRAWS =
            new Uncertainty(new TreeMap<>(Map.of(UnitType.LOAD, 0.1, UnitType.WIND, 0.5)), 0.75, 365, 3);

    private static Scenario scenario(int days, List<Input> more, String... assignments) {
        var inputs = new ArrayList<Input>();
        Map.of("town", UnitType.LOAD, "city", UnitType.LOAD, "hill", UnitType.WIND, "gas", UnitType.THERMAL)
                .forEach((name, type) -> {
                    inputs.add(
                            type == UnitType.LOAD
                                    ? Unit.builder(name, type, "north").build()
                                    : Unit.builder(name, type, "north")
                                            .maxPower(110)
                                            .build());
                    inputs.add(update(
                            name,
                            Series.PLAN,
                            Input.OUTSET,
                            START,
                            DAY.multipliedBy(days),
                            type == UnitType.LOAD ? -100 : 100));
                });
        inputs.addAll(more);
        return new Scenario(
                Settings.of("areas.north=", "from=" + START, "to=" + START.plus(DAY.multipliedBy(days)))
                        .with(List.of(assignments)),
                inputs,
                List.of());
    }

    private static Update update(
            String unit, Series series, Instant issued, Instant start, Duration length, double mw) {
        return new Update(unit, series, issued, 0, List.of(new Segment(start, start.plus(length), mw)));
    }

    /** By quarter, the forecast as it stood so long before that quarter. */
    private static double[] seen(Scenario drawn, String unit, Duration before, int quarters) {
        var updates = new ArrayDeque<>(drawn.all(Update.class).stream()
                .filter(update -> update.subject().equals(unit) && update.series() == Series.FORECAST)
                .toList());
        var known = new Timeline();
        int first = Chance.QUARTERS.floor(START);
        return IntStream.range(first, first + quarters)
                .mapToDouble(quarter -> {
                    while (!updates.isEmpty()
                            && !updates.element()
                                    .issuedAt()
                                    .isAfter(Chance.QUARTERS.start(quarter).minus(before))) {
                        known.apply(updates.element(), updates.remove().issuedAt());
                    }
                    return known.averages(Chance.QUARTERS, quarter, quarter + 1, step -> Double.NaN)[0];
                })
                .toArray();
    }

    private static List<Update> outages(Scenario drawn) {
        return drawn.all(Update.class).stream()
                .filter(update -> update.series() == Series.MAX_POWER)
                .toList();
    }

    @Test
    void errorsAndOutagesHaveTheSizesAskedFor() {
        int quarters = 200 * 96;
        Scenario drawn = DRAWS.drawnOn(scenario(200, List.of()), 1);
        double[] town = seen(drawn, "town", Duration.ZERO, quarters);
        var correlation = new PearsonsCorrelation();
        assertThat(StatUtils.mean(town)).isCloseTo(-100, within(1.0));
        assertThat(Math.sqrt(StatUtils.variance(town))).isCloseTo(10, within(0.6));
        assertThat(correlation.correlation(Arrays.copyOf(town, quarters - 4), Arrays.copyOfRange(town, 4, quarters)))
                .isCloseTo(0.75, within(0.03));
        assertThat(correlation.correlation(town, seen(drawn, "city", Duration.ZERO, quarters)))
                .isCloseTo(0.64, within(0.05));

        // What is still unknown an hour before the error comes out is sqrt(1 - 0.75^2) of it, and has nothing to do
        // with the forecast.
        double[] early = seen(drawn, "town", Duration.ofMinutes(67), quarters);
        double[] surprise = IntStream.range(0, quarters)
                .mapToDouble(i -> town[i] - early[i])
                .toArray();
        assertThat(Math.sqrt(StatUtils.variance(surprise))).isCloseTo(6.61, within(0.3));
        assertThat(correlation.correlation(early, surprise)).isCloseTo(0, within(0.05));

        double[] wind = seen(drawn, "hill", Duration.ZERO, quarters);
        assertThat(List.of(StatUtils.min(wind), StatUtils.max(wind))).containsExactly(0.0, 110.0);
        assertThat(outages(drawn))
                .hasSizeBetween(160, 240)
                .allMatch(
                        trip -> trip.subject().equals("gas") && trip.issuedAt().equals(trip.start()));
        assertThat(outages(drawn).stream()
                        .mapToLong(trip ->
                                Duration.between(trip.start(), trip.end()).toMinutes())
                        .average()
                        .orElseThrow())
                .isBetween(145.0, 215.0);
    }

    @Test
    void aSeedDrawsTheSameUnderAnySettingsAndAnotherSeedDoesNot() {
        Scenario plain = DRAWS.drawnOn(scenario(5, List.of()), 7);
        Scenario other = DRAWS.drawnOn(
                scenario(
                        5,
                        List.of(Unit.builder("added", UnitType.LOAD, "north").build()),
                        "step=PT5M",
                        "processes=[bm]",
                        "seed=3",
                        "to=2030-01-11T00:00:00Z"),
                7);
        double[] town = seen(plain, "town", Duration.ZERO, 384);
        assertThat(seen(other, "town", Duration.ZERO, 384)).containsExactly(town, within(1e-9));
        assertThat(outages(other))
                .isNotEmpty()
                .isEqualTo(outages(plain).subList(0, outages(other).size()));
        Scenario reseeded = DRAWS.drawnOn(scenario(5, List.of()), 8);
        assertThat(seen(reseeded, "town", Duration.ZERO, 384)).isNotEqualTo(town);
        assertThat(outages(reseeded)).isNotEqualTo(outages(plain));
    }

    @Test
    void theScenariosOwnRevisionCountsFromItsArrivalAndItsMetersDoNot() {
        Instant noon = START.plus(Duration.ofHours(12));
        Duration quarter = Duration.ofMinutes(15);
        Scenario plain = DRAWS.drawnOn(scenario(1, List.of()), 1);
        Scenario revised = DRAWS.drawnOn(
                scenario(
                        1,
                        List.of(
                                update("town", Series.FORECAST, noon.minusSeconds(60), noon, quarter, -200),
                                update("town", Series.METERED, noon.plus(quarter), noon, quarter, -1))),
                1);
        double[] expected = seen(plain, "town", Duration.ZERO, 96);
        assertThat(seen(revised, "town", Duration.ofMinutes(2), 96)).containsExactly(expected);
        expected[48] *= 2;
        assertThat(seen(revised, "town", Duration.ZERO, 96)).containsExactly(expected, within(0.002));
        assertThat(revised.all(Update.class)).noneMatch(update -> update.series() == Series.METERED);
    }
}
