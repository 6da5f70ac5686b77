package org.ballast.feeds.cim;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.feeds.format.Samples.at;
import static org.ballast.feeds.format.Samples.document;
import static org.ballast.feeds.format.Samples.hourly;
import static org.ballast.feeds.format.Samples.importing;
import static org.ballast.feeds.format.Samples.period;
import static org.ballast.feeds.format.Samples.read;
import static org.ballast.feeds.format.Samples.tags;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ballast.feeds.format.FeedMemory;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Border;
import org.ballast.model.unit.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whose a value is, what it means, when it was known, and what a missing one does to a sum. */
class MeaningTest {
    private static final String PERIOD =
            tags("time_Period.timeInterval", tags("start", "2030-01-07T10:00Z", "end", "2030-01-07T12:00Z"));

    @TempDir
    Path folder;

    private static String series(String points, String... fields) {
        return tags("TimeSeries", tags(fields) + period("Period", "10:00", "12:00", "PT60M", "quantity", points));
    }

    private static String of(String kind, String type, String process, String created, String... series) {
        return document(
                kind,
                UUID.randomUUID().toString(),
                1,
                created,
                tags("type", type, "process.processType", process) + PERIOD + String.join("", series));
    }

    private static String load(String process, String created, String points) {
        return of("GL", "A65", process, created, series(points, "outBiddingZone_Domain.mRID", "north"));
    }

    private static String wind(String fuel, String points) {
        return series(points, "inBiddingZone_Domain.mRID", "north", "MktPSRType", tags("psrType", fuel));
    }

    private static String flow(String type, String business, String contract, String from, String to, String points) {
        return of(
                "Publication",
                type,
                "",
                "06:00",
                series(
                        points,
                        "businessType",
                        business,
                        "contract_MarketAgreement.type",
                        contract,
                        "out_Domain.mRID",
                        from,
                        "in_Domain.mRID",
                        to));
    }

    private static String generator(String code, String name, String points) {
        return series(
                points,
                "inBiddingZone_Domain.mRID",
                "north",
                "registeredResource.mRID",
                "11W-COAL-------1",
                "MktPSRType",
                tags("psrType", "B05", "PowerSystemResources", tags("mRID", code, "name", name)));
    }

    private Scenario imported(String... documents) {
        return importing()
                .cim(Stream.of(documents)
                        .map(text -> Samples.write(folder, text))
                        .toList())
                .scenario();
    }

    private static double[] hours(List<Input> inputs, String subject, Series series) {
        return hourly(inputs, subject, series, "10:00", 2);
    }

    @Test
    void nearerProcessWinsWhicheverCameLaterAndTheFurtherFillsItsHoles() {
        Intake intake = read(
                folder,
                load("A16", "12:00", "1=130"),
                load("A40", "12:01", "1=120 2=121"),
                load("A01", "12:02", "1=110 2=111"));
        assertThat(hours(intake.inputs(), "towns", Series.FORECAST)).containsExactly(-130, -121);
    }

    @Test
    void laterDayAheadScheduleLosesToAnIntradayOneAndAnIncrementIsReported() {
        Function<String, String> plan =
                points -> series(points, "businessType", "A01", "registeredResource.mRID", "coal");
        Intake intake = read(
                folder,
                of("Schedule", "A01", "A18", "06:00", plan.apply("1=200")),
                of("Schedule", "A01", "A01", "07:00", plan.apply("1=100 2=101")),
                of("Schedule", "A01", "A02", "08:00", plan.apply("1=5 2=5")));
        assertThat(hours(intake.inputs(), "coal", Series.PLAN)).containsExactly(200, 101);
        assertThat(intake.warnings().toString()).contains("increment on an earlier schedule, process: A02");
    }

    @ParameterizedTest
    @CsvSource({"A01,11:58,true", "A01,09:30,true", "A16,10:30,true", "A01,06:00,false", "A40,10:30,false"})
    void downloadIsKnownFromTheOutsetAndAReissueWhenItWasMade(String process, String created, boolean download) {
        assertThat(imported(load(process, created, "1=1 2=2")).all(Update.class))
                .extracting(Update::issuedAt)
                .containsExactly(download ? Input.OUTSET : at(created));
    }

    @Test
    void eachDayOfAScheduleHasRevisionsOfItsOwn() {
        String first = document(
                "Schedule",
                "plan",
                3,
                "06:00",
                PERIOD + series("1=1 2=1", "businessType", "A01", "registeredResource.mRID", "coal"));
        String next = first.replace("01-07T", "01-08T").replace("Number>3<", "Number>1<");
        assertThat(hourly(read(folder, first, next).inputs(), "coal", Series.PLAN, "2030-01-08T10:00", 2))
                .containsExactly(1, 1);
    }

    @Test
    void valueThatNoGateSeesIsReported() {
        assertThat(imported(load("A40", "11:30", "1=1 2=2")).warnings().toString())
                .contains("no gate sees them: forecast of north load");
    }

    @Test
    void sumWithAMissingPartIsLeftUnset() {
        Intake intake = read(folder, of("GL", "A69", "A01", "06:00", wind("B18", "1=5"), wind("B19", "1=50 2=60")));
        assertThat(hours(intake.inputs(), "farms", Series.FORECAST)).containsExactly(55, NaN);
        assertThat(intake.warnings().toString()).contains("forecast of farms: is left unset where a part of it (B18");
        Intake exchanges = read(
                folder,
                flow("A09", "A06", "A01", "north", "east", "1=10 2=10"),
                flow("A09", "A06", "A01", "north", "west", "1=1").replace("12:00:00Z</end", "11:00:00Z</end"));
        assertThat(hours(exchanges.inputs(), "north", Series.BALANCE)).containsExactly(11, NaN);
    }

    @Test
    void generatorsStandAloneOrAddUpToTheirPlantIfOnlyThatIsKnown() {
        String both = of(
                "GL",
                "A73",
                "A16",
                "13:00",
                generator("11W-G1---------1", "One", "1=120 2=1"),
                generator("11W-G2---------2", "Two", "1=70 2=2"));
        assertThat(hours(imported(both).inputs(), "Two", Series.FORECAST)).containsExactly(70, 2);
        String ofPlant = of(
                "GL",
                "A71",
                "A01",
                "13:01",
                series("1=9 2=9", "inBiddingZone_Domain.mRID", "north", "registeredResource.mRID", "coal"));
        assertThat(hours(read(folder, both, ofPlant).inputs(), "coal", Series.FORECAST))
                .containsExactly(190, 3);
    }

    @Test
    void codeOutranksAName() {
        String first = of("GL", "A73", "A16", "13:00", generator("11W-G1---------1", "G1", "1=1 2=1"));
        Scenario scenario =
                imported(first, of("GL", "A73", "A16", "13:01", generator("11W-G2---------2", "G1", "1=2 2=2")));
        assertThat(scenario.all(Unit.class)).extracting(Unit::name).containsExactly("G1", "G1 (11W-G2---------2)");
        List<Input> known = read(
                        folder, of("GL", "A73", "A16", "13:00", generator("11W-COAL-------1", "farms", "1=7 2=7")))
                .inputs();
        assertThat(known).extracting(Input::key).containsExactly("coal");
    }

    @ParameterizedTest
    @CsvSource({
        "GL,A71,A33,businessType,A37,business type: A37",
        "GL,A65,A26,businessType,A04,process: A26",
        "Publication,A44,,classificationSequence_AttributeInstanceComponent.position,2,sequence: 2",
        "Publication,A44,,businessType,A47,business type: A47",
        "Publication,A25,,businessType,B10,business type: B10",
        "Publication,A09,,contract_MarketAgreement.type,A07,contract type: A07",
        "Publication,A31,,CONTRACT_MARKETAGREEMENT.TYPE,a04,contract type: A04",
        "Schedule,A01,A05,businessType,A01,process: A05"
    })
    void codeThatChangesTheMeaningIsReported(
            String kind, String type, String process, String field, String code, String said) {
        Intake intake = read(
                folder,
                of(
                        kind,
                        type,
                        Objects.toString(process, ""),
                        "06:00",
                        series(
                                "1=1 2=2",
                                field,
                                code,
                                "in_Domain.mRID",
                                "north",
                                "out_Domain.mRID",
                                "south",
                                "registeredResource.mRID",
                                "coal")));
        assertThat(intake.inputs()).isEmpty();
        assertThat(intake.warnings().toString()).contains("not used: ", said);
    }

    @Test
    void netPositionReplacesTheExchangesAndAnIntradayOneDoesNot() {
        String exchange = flow("A09", "A06", "A05", "north", "east", "1=10 2=20");
        Intake intake = read(
                folder,
                exchange,
                flow("A25", "B09", "A01", "REGION_CODE-----", "north", "1=70"),
                flow("A25", "B09", "A07", "north", "REGION_CODE-----", "1=3 2=3"));
        assertThat(hours(intake.inputs(), "north", Series.BALANCE)).containsExactly(-70, 20);
    }

    @Test
    void borderHasItsLeastCapacityLessTheNetSchedule() {
        Scenario scenario = imported(
                flow("A61", "A27", "", "a", "b", "1=500 2=500"),
                flow("A93", "B06", "", "a", "b", "1=600 2=250"),
                flow("A31", "A31", "A01", "b", "a", "1=400 2=400"),
                flow("A09", "A06", "A01", "a", "b", "1=100 2=300"),
                flow("A09", "A06", "A01", "b", "a", "1=30 2=0"));
        Border border = scenario.settings().borders().get(0);
        assertThat(border).isEqualTo(new Border("a-b", "a", "b"));
        assertThat(hours(scenario.inputs(), "a-b", Series.MAX_FLOW)).containsExactly(430, 0);
        assertThat(hours(scenario.inputs(), "a-b", Series.MIN_FLOW)).containsExactly(-470, -700);
        assertThat(scenario.warnings().toString()).doesNotContain("whole capacity");
    }

    @Test
    void capacityWithNoScheduleIsSaidToBeWholeAndOneByTheHourOutranksOneByTheDay() {
        String byDay = flow("A61", "A27", "", "a", "b", "1=900")
                .replace("PT60M", "P1D")
                .replace("06:00:00Z</created", "07:00:00Z</created");
        Scenario scenario = imported(flow("A61", "A27", "", "a", "b", "1=500"), byDay);
        assertThat(hours(scenario.inputs(), "a-b", Series.MAX_FLOW)).containsExactly(500, 900);
        assertThat(scenario.warnings().toString()).contains("is the whole capacity");
    }

    @Test
    void partsThatAnEarlierReleaseRememberedStillCount() throws IOException {
        FeedMemory memory = FeedMemory.empty();
        read(folder, memory, of("GL", "A69", "A01", "06:00", wind("B18", "1=5 2=6")));
        String old = new String(memory.save(at("06:00")), StandardCharsets.UTF_8)
                .replaceAll(",\"term\":\"B18\",\"covers\":null|,\"aliases\":\\{}", "");
        assertThat(old).doesNotContain("term", "aliases");
        Intake intake = read(
                folder,
                FeedMemory.restore(old.getBytes(StandardCharsets.UTF_8)),
                of("GL", "A69", "A01", "07:00", wind("B19", "1=50 2=60")));
        assertThat(hours(intake.inputs(), "farms", Series.FORECAST)).containsExactly(55, 66);
    }
}
