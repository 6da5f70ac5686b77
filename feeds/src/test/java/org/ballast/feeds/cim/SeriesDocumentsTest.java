package org.ballast.feeds.cim;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ballast.feeds.format.Samples.document;
import static org.ballast.feeds.format.Samples.outage;
import static org.ballast.feeds.format.Samples.period;
import static org.ballast.feeds.format.Samples.prices;
import static org.ballast.feeds.format.Samples.read;
import static org.ballast.feeds.format.Samples.tags;
import static org.ballast.feeds.format.Samples.values;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.format.FeedMemory;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeriesDocumentsTest {
    @TempDir
    Path folder;

    private static String price(String start, String end, String resolution, String points) {
        return period("Period", start, end, resolution, "price.amount", points);
    }

    private double[] dayAhead(String document, String start, int steps) {
        return values(read(folder, document).inputs(), "north", Series.DAY_AHEAD_PRICE, start, steps);
    }

    private double[] limits(String... documents) {
        return values(read(folder, documents).inputs(), "coal", Series.MAX_POWER, "10:00", 4);
    }

    @Test
    void lastPointOfA03HoldsToTheEndOfItsPeriodAndNoFurther() {
        assertThat(dayAhead(prices("A03", price("10:00", "11:00", "PT15M", "1=5 3=-7")), "10:00", 5))
                .containsExactly(5, 5, -7, -7, NaN);
    }

    @Test
    void missingPointOfA01IsAGapAndIsReported() {
        String document = prices("A01", price("10:00", "11:00", "PT15M", "3=7 1=5"));
        assertThat(dayAhead(document, "10:00", 4)).containsExactly(5, NaN, 7, NaN);
        assertThat(read(folder, document).warnings().toString()).contains("left as gaps");
    }

    @Test
    void holeBetweenPeriodsStaysAHole() {
        String periods = price("10:00", "10:15", "PT15M", "1=5") + price("10:45", "11:00", "PT15M", "1=5");
        assertThat(dayAhead(prices("A03", periods), "10:00", 4)).containsExactly(5, NaN, NaN, 5);
    }

    @Test
    void finerResolutionWinsInEitherOrderAndIsNeverAdded() {
        String fine = price("10:00", "10:30", "PT15M", "1=1 2=2");
        String coarse = price("10:00", "11:00", "PT60M", "1=50");
        assertThat(dayAhead(prices("A01", fine, coarse), "10:00", 4)).containsExactly(1, 2, 50, 50);
        assertThat(dayAhead(prices("A01", coarse, fine), "10:00", 4)).containsExactly(1, 2, 50, 50);
    }

    @ParameterizedTest
    @CsvSource({"2030-03-30T23:00Z,2030-03-31T22:00Z,92", "2030-10-26T22:00Z,2030-10-27T23:00Z,100"})
    void daysOfAClockChangeHaveTheirOwnLength(String start, String end, int quarters) {
        String points =
                IntStream.rangeClosed(1, quarters).mapToObj(i -> i + "=" + i).collect(Collectors.joining(" "));
        assertThat(dayAhead(prices("A01", price(start, end, "PT15M", points)), start, quarters + 1))
                .startsWith(1, 2)
                .endsWith(quarters - 1, quarters, NaN);
        assertThat(dayAhead(prices("A01", price(start, "2030-11-01T23:00Z", "P1D", "1=1 2=2")), start, quarters + 1))
                .endsWith(1, 2);
        assertThatThrownBy(() ->
                        read(folder, prices("A03", price(start, end, "PT15M", "1=1 " + (quarters + 1) + "=2"))))
                .hasMessageContaining("position " + (quarters + 1) + " lies outside its period");
    }

    @Test
    void outageKeepsEachOfItsLevels() {
        assertThat(limits(outage("a", 1, "08:00", "A05", "10:00", "11:00", "1=0 2=120 4=300")))
                .containsExactly(0, 120, 120, 300);
    }

    @Test
    void overlappingOutagesLeaveTheLeastWhateverTheirRevisions() {
        assertThat(limits(
                        outage("a", 7, "08:00", "A05", "10:00", "10:45", "1=200"),
                        outage("b", 1, "08:10", "A05", "10:15", "11:00", "1=50 2=350")))
                .containsExactly(200, 50, 200, 350);
    }

    @Test
    void shortenedOutageGivesBackTheRestAndALateOldRevisionChangesNothing() {
        assertThat(limits(
                        outage("a", 1, "08:00", "A05", "10:00", "11:00", "1=0"),
                        outage("a", 3, "08:10", "A05", "10:00", "10:30", "1=10"),
                        outage("a", 2, "08:20", "A05", "10:00", "11:00", "1=99")))
                .containsExactly(10, 10, 400, 400);
    }

    @Test
    void withdrawalUndoesOnlyItsOwnOutageAlsoAfterARestart() throws IOException {
        FeedMemory memory = FeedMemory.empty();
        var inputs = new ArrayList<>(read(
                        folder,
                        memory,
                        outage("a", 1, "08:00", "A05", "10:00", "11:00", "1=0"),
                        outage("b", 1, "08:30", "A05", "10:30", "11:00", "1=250"))
                .inputs());
        FeedMemory restarted = FeedMemory.restore(memory.save(Samples.at("09:00")));
        inputs.addAll(read(folder, restarted, outage("a", 2, "08:10", "A13", "10:00", "11:00", "1=0"))
                .inputs());
        assertThat(values(inputs, "coal", Series.MAX_POWER, "10:00", 4)).containsExactly(400, 400, 250, 250);
    }

    private static String exchange(String from, String to, String contract, String created, double mw) {
        return document(
                "Publication",
                from + to + contract,
                1,
                created,
                tags(
                        "type",
                        "A09",
                        "TimeSeries",
                        tags("out_Domain.mRID", from, "in_Domain.mRID", to, "contract_MarketAgreement.type", contract)
                                + period("Period", "10:00", "11:00", "PT60M", "quantity", "1=" + mw)));
    }

    @Test
    void balanceAddsBordersAndTheTotalScheduleReplacesTheDayAheadOne() {
        List<Input> inputs = read(
                        folder,
                        exchange("north", "south", "A05", "08:00", 300),
                        exchange("north", "south", "A01", "08:30", 100),
                        exchange("south", "north", "A01", "08:00", 20),
                        exchange("abroad", "north", "A01", "08:00", 50))
                .inputs();
        assertThat(values(inputs, "north", Series.BALANCE, "10:00", 1)).containsExactly(230);
        assertThat(values(inputs, "south", Series.BALANCE, "10:00", 1)).containsExactly(-280);
    }

    private static String planned(String business, String direction, String unit, double quantity) {
        return tags(
                "PlannedResource_TimeSeries",
                tags(
                                "businessType",
                                business,
                                "flowDirection.direction",
                                direction,
                                "registeredResource.mRID",
                                "coal",
                                "measurement_Unit.name",
                                unit)
                        + period("Series_Period", "10:00", "10:15", "PT15M", "quantity", "1=" + quantity));
    }

    @Test
    void planIsProductionLessConsumptionAndReservesOfOneKindAddUp() {
        Intake read = read(
                folder,
                document(
                        "PlannedResourceSchedule",
                        "p",
                        1,
                        "08:00",
                        planned("A01", "", "MWH", 50)
                                + planned("A04", "", "KWT", 8000)
                                + planned("C26", "A03", "MAW", 5)
                                + planned("C27", "A01", "MAW", 7)
                                + planned("A97", "A02", "MAW", 30)
                                + planned("A99", "", "MAW", 1)));
        assertThat(Stream.of(Series.PLAN, Series.FCR_UP, Series.FCR_DOWN, Series.MFRR_DOWN)
                        .map(series -> values(read.inputs(), "coal", series, "10:00", 1)[0]))
                .containsExactly(192.0, 12.0, 5.0, 30.0);
        assertThat(read.warnings().toString()).contains("not used: business type: A99");
    }

    @Test
    void newerScheduleWinsOverAHigherRevisionOfAnotherDocument() {
        List<Input> inputs = read(
                        folder,
                        document("PlannedResourceSchedule", "day-ahead", 5, "06:00", planned("A01", "", "MAW", 100)),
                        document("PlannedResourceSchedule", "intraday", 1, "09:00", planned("A01", "", "MAW", 140)))
                .inputs();
        assertThat(values(inputs, "coal", Series.PLAN, "10:00", 1)).containsExactly(140);
    }

    @Test
    void scheduleGivesPlansAndTrades() {
        String quarter = period("Period", "10:00", "10:15", "PT15M", "quantity", "1=75");
        List<Input> inputs = read(
                        folder,
                        document(
                                "Schedule",
                                "s",
                                1,
                                "08:00",
                                tags(
                                        "TimeSeries",
                                                tags("businessType", "A04", "marketEvaluationPoint.mRID", "towns")
                                                        + quarter,
                                        "TimeSeries",
                                                tags(
                                                                "businessType",
                                                                "A03",
                                                                "out_Domain.mRID",
                                                                "south",
                                                                "in_Domain.mRID",
                                                                "north")
                                                        + quarter)))
                .inputs();
        assertThat(values(inputs, "towns", Series.PLAN, "10:00", 1)).containsExactly(-75);
        assertThat(values(inputs, "south", Series.BALANCE, "10:00", 1)).containsExactly(75);
    }

    @Test
    void zoneForecastsGoToItsOnlyUnitOfThatType() {
        String quarter = period("Period", "10:00", "10:15", "PT15M", "quantity", "1=60");
        Function<String, String> wind = fuel -> tags(
                "TimeSeries",
                tags("inBiddingZone_Domain.mRID", "north", "MktPSRType", tags("psrType", fuel)) + quarter);
        List<Input> inputs = read(
                        folder,
                        document("GL", "w", 1, "08:00", tags("type", "A69") + wind.apply("B18") + wind.apply("B19")),
                        document(
                                "GL",
                                "l",
                                1,
                                "08:00",
                                tags(
                                        "type",
                                        "A65",
                                        "TimeSeries",
                                        tags("outBiddingZone_Domain.mRID", "north") + quarter)))
                .inputs();
        assertThat(values(inputs, "farms", Series.FORECAST, "10:00", 1)).containsExactly(120);
        assertThat(values(inputs, "towns", Series.FORECAST, "10:00", 1)).containsExactly(-60);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<quantity>0<|<quantity>0,5<|'0,5' is not a number",
                "<quantity>0<|<quantity>NaN<|is not a number",
                "10:00:00Z|10:00:00|is not a time with its offset",
                "PT15M|15|is not a duration",
                "<position>1|<position>0|lies outside its period",
                "11W-COAL-------1|nobody|no unit has this name or eic",
                "</Point>|</Pint>|is not well-formed XML"
            })
    void faultsAreRefusedWithTheirCause(String good, String bad, String cause) {
        String document =
                outage("a", 1, "08:00", "A05", "10:00", "11:00", "1=0").replace(good, bad);
        assertThatThrownBy(() -> read(folder, document))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
