package org.ballast.studies.hindsight;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.ballast.bm.mechanism.Hindsight;
import org.ballast.engine.Ballast;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.feeds.study.Audit;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** L7, with costs worked out by hand. */
class DistanceTest {

    private static final Duration LIMIT = Duration.ofMinutes(2);
    private static final Instant TEN = Instant.parse("2030-01-07T10:00:00Z");

    @TempDir
    private Path folder;

    /** North is 100 MW short for two hours, and has only a dear engine. */
    private static Ballast north(String... settings) {
        return Ballast.create(
                        "from=" + TEN,
                        "to=" + TEN.plusSeconds(7200),
                        "areas.north=",
                        "areas.south=",
                        "borders.link.from=south",
                        "borders.link.to=north")
                .set(settings)
                .add(
                        Unit.builder("engine", UnitType.THERMAL, "north")
                                .maxPower(70)
                                .variableCost(200)
                                .build(),
                        Unit.builder("town", UnitType.LOAD, "north").build())
                .add("engine", Series.PLAN, 0)
                .add("town", Series.PLAN, -100);
    }

    private static Unit battery() {
        return Unit.builder("battery", UnitType.STORAGE, "north")
                .minPower(-50)
                .maxPower(50)
                .minEnergy(0)
                .maxEnergy(80)
                .variableCost(45)
                .build();
    }

    private static Update fullBattery() {
        return new Update(
                "battery",
                Series.STORED_ENERGY,
                Input.OUTSET,
                0,
                List.of(new Segment(TEN.minusSeconds(3600), TEN, 80)));
    }

    private Distance distance(Ballast scenario, double gap) {
        ScenarioWriter.write(scenario.scenario(), folder.resolve("scenario"));
        scenario.runInto(folder.resolve("results"));
        return Distance.of(folder.resolve("scenario"), folder.resolve("results"), List.of("bm.gap=0"), gap, LIMIT);
    }

    @Test
    void aRunThatShedsBesideANeighbourIsFarFromHindsight() throws IOException {
        Distance distance = distance(
                north("rules=atlas")
                        .add(Unit.builder("gas", UnitType.THERMAL, "south")
                                .minPower(20)
                                .maxPower(200)
                                .variableCost(60)
                                .startupCost(500)
                                .build())
                        .add("gas", Series.PLAN, 0)
                        .add("link", Series.MAX_FLOW, 50)
                        .set("processes=[bm]"),
                0);

        assertThat(distance.run()).isEqualTo(new Hindsight.Cost(70 * 2 * 200, 0, 60 * 26_000, 60, 0));
        assertThat(distance.best()).isEqualTo(new Hindsight.Cost(50 * 2 * 200 + 50 * 2 * 60, 500, 0, 0, 0));
        assertThat(distance.bound()).isEqualTo(26_500);
        assertThat(distance.proven()).isTrue();

        Path report = Files.writeString(folder.resolve("results/report.html"), "<body><main></main></body>");
        DistanceText.save(distance, folder.resolve("results"));
        DistanceText.save(distance, folder.resolve("results"));
        assertThat(report)
                .content()
                .containsOnlyOnce("The run cost 1,561,500.00 more than hindsight")
                .endsWith("</body>");
        assertThat(folder.resolve("results/hindsight.json")).content().contains("\"bound\" : 26500");
    }

    /** The first decision is at 09:30, so a start-up time of an hour leaves the unit the last 90 minutes. */
    @Test
    void noUnitStartsInsideItsStartUpTime() {
        Distance distance = distance(
                north().add("town", Series.PLAN, -70)
                        .add(Unit.builder("gas", UnitType.THERMAL, "north")
                                .minPower(70)
                                .maxPower(70)
                                .variableCost(60)
                                .startupTime(Duration.ofHours(1))
                                .build())
                        .add("gas", Series.PLAN, 0),
                0);

        assertThat(distance.bound()).isEqualTo(70 * 0.5 * 200 + 70 * 1.5 * 60);
    }

    @Test
    void storedEnergyHasItsPriceAndItsLimit() {
        Distance distance = distance(north().add(battery(), fullBattery()).add("battery", Series.PLAN, 0), 0);

        assertThat(distance.best().total()).isEqualTo(80 * 45 + 120 * 200);
    }

    /** Five days, on which the battery's 80 MWh may be used once. */
    private static Ballast fiveDays() {
        return north("to=" + TEN.plus(Duration.ofDays(5)), "processes=[rr]")
                .add("town", Series.PLAN, -70)
                .add(battery(), fullBattery())
                .add("battery", Series.PLAN, 0);
    }

    @Test
    void theDaysOfALongPeriodHandOnTheirStartsAndTheirStoredEnergy() {
        Distance distance = distance(
                fiveDays()
                        .add(Unit.builder("gas", UnitType.THERMAL, "north")
                                .minPower(50)
                                .maxPower(50)
                                .variableCost(60)
                                .startupCost(500)
                                .build())
                        .add("gas", Series.PLAN, 0),
                1);

        double least = 500 + 50 * 120 * 60 + 80 * 45 + (20 * 120 - 80) * 200;
        assertThat(distance.best().total()).isEqualTo(least);
        assertThat(distance.bound()).isEqualTo(least);
    }

    /** The first day cannot see that the battery will be needed on the last, when the engine is 40 MWh short. */
    @Test
    void theBoundOfALongPeriodHoldsBeyondTheSightOfADay() {
        Instant last = TEN.plus(Duration.ofHours(118));
        Ballast scenario = fiveDays()
                .add(new Update(
                        "town",
                        Series.PLAN,
                        Input.OUTSET,
                        1,
                        List.of(new Segment(last, last.plusSeconds(3600), -110))));
        double least = 80 * 45 + (70 * 120 + 40 - 80) * 200;

        assertThat(distance(scenario, 1).bound()).isBetween(0.99 * least, least);
        assertThat(Distance.of(folder.resolve("scenario"), folder.resolve("results"), List.of("bm.gap=0"), 0, LIMIT)
                        .best()
                        .total())
                .isEqualTo(least);
    }

    @Test
    void aGeneratedRunIsAuditedCleanAndCostsNoLessThanTheBound() {
        Ballast scenario = Ballast.of(Generator.generate(24, 2, 1, 3));
        Instant from = requireNonNull(scenario.scenario().settings().from());
        scenario = scenario.set("from=" + from.plusSeconds(16 * 3600), "to=" + from.plusSeconds(21 * 3600));
        Distance distance = distance(scenario, 0.05);

        assertThat(Audit.of(folder.resolve("scenario"), folder.resolve("results"), List.of())
                        .findings())
                .isEmpty();
        assertThat(distance.best().total())
                .isLessThan(distance.run().total())
                .isCloseTo(distance.bound(), within(0.05 * Math.abs(distance.bound()) + 1));
    }
}
