package org.ballast.feeds.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.admission.Limits;
import org.ballast.model.answer.Answer;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioReaderTest {
    private static final String SERIES = "issued_at,subject,series,start,end,value\n";
    private static final String ORDERS = "id,party,zone,direction,start,end,min_mw,max_mw,price";
    private static final String SPAN = "2030-01-07T10:00Z,2030-01-07T12:00Z";
    private static final String STEP = "2030-01-07T10:00Z,2030-01-07T10:15Z";

    @TempDir
    Path folder;

    @BeforeEach
    void scenario() throws IOException {
        write("ballast.yaml", """
                from: 2030-01-07T10:00:00Z
                to: 2030-01-07T12:00:00Z
                rr: {blocks: false}
                areas:
                  north:
                  south: {zones: [coast, hills]}
                borders:
                  pass: {from: north, to: hills}
                """);
        write("units.csv", """
                name,type,zone,min_power,max_power,notice,min_on,min_off,fragments,spreads,eic
                =gas,thermal,north,20,100,7.5,PT2H,1:30,,,11W-GAS
                dam,Hydro,hills,,50,,,,0.5|0.5,-10|10,
                """);
        write(
                "series.csv",
                SERIES + ",=gas,plan," + SPAN + ",50\n,dam,plan," + SPAN + ",5\n,pass,max_flow," + SPAN + ",9\n");
        write("water_values.csv", "unit,time,energy,value\ndam,2030-01-07,100,40\ndam,2030-01-07,0,60\n");
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    private Scenario read(String... overrides) {
        return ScenarioReader.read(folder, List.of(overrides));
    }

    private List<String> faults(String... overrides) {
        return assertThrows(BadInputException.class, () -> read(overrides)).faults().stream()
                .map(Fault::toString)
                .toList();
    }

    private static Instant at(String clock) {
        return Instant.parse("2030-01-07T" + clock + ":00Z");
    }

    @Test
    void readsUnitsAndSettings() {
        Scenario scenario = read("rr.price_cap=500");
        assertThat(scenario.warnings()).isEmpty();
        assertThat(scenario.settings().zones()).containsExactly("coast", "hills", "north");
        assertThat(scenario.settings().rr().blocks()).isFalse();
        assertThat(scenario.settings().rr().priceCap()).isEqualTo(500);
        assertThat(scenario.inputs().get(0))
                .isEqualTo(Unit.builder("=gas", UnitType.THERMAL, "north")
                        .minPower(20)
                        .maxPower(100)
                        .eic("11W-GAS")
                        .notice(Duration.ofSeconds(450))
                        .minimumTimeOn(Duration.ofHours(2))
                        .minimumTimeOff(Duration.ofMinutes(90))
                        .build());
        Unit dam = scenario.all(Unit.class).get(1);
        assertThat(dam.spreads()).containsExactly(-10.0, 10.0);
        assertThat(dam.waterValues().at(at("10:00"), 25)).isEqualTo(55);
    }

    @Test
    void everyFaultOfEveryFileIsListedWithItsPlace() throws IOException {
        write("ballast.yaml", Files.readString(folder.resolve("ballast.yaml")).replace("blocks", "bloks"));
        write(
                "units.csv",
                "name,type,zone,min_power,max_power\n=gas,thermal,nord,120,100\ndam,hydra,hills,,NaN\ndam,hydro,hills\n");
        write(
                "series2.csv",
                SERIES + ",dam,plann," + SPAN + ",1\n,damm,plan," + SPAN + ",1\n,dam,plan,2030-01-08,2030-01-07,1\n");
        assertThat(faults("seed=x"))
                .containsExactly(
                        "--set seed: 'x' is not a whole number",
                        "ballast.yaml, line 3, column 6 (rr.bloks): unknown setting 'rr.bloks'; did you mean 'rr.blocks'?",
                        "units.csv, line 2, column zone: unknown zone 'nord'; did you mean 'north'?",
                        "units.csv, line 2, column min_power: 120 is above max_power, 100",
                        "units.csv, line 3, column type: unknown type 'hydra'; did you mean 'hydro'?",
                        "units.csv, line 3, column max_power: 'NaN' is not a number",
                        "units.csv, line 4, column name: 'dam' is already on line 3",
                        "series2.csv, line 2, column series: unknown series 'plann'; did you mean 'plan'?",
                        "series2.csv, line 3, column subject: unknown unit 'damm'; did you mean 'dam'?",
                        "series2.csv, line 4, column end: 2030-01-07T00:00:00Z is not after the start, 2030-01-08T00:00:00Z");
    }

    @Test
    void aRunNeedsAPeriodAndAServiceDoesNot() throws IOException {
        write("ballast.yaml", "areas: [north, hills]\nborders: {pass: {from: north, to: hills}}\n");
        assertThat(faults()).containsExactly("ballast.yaml (from): is required", "ballast.yaml (to): is required");
        assertThat(SettingsFile.read(folder.resolve("ballast.yaml"), List.of()).zones())
                .containsExactly("hills", "north");
    }

    @Test
    void aSettingGivenTwiceIsAFault() throws IOException {
        write("ballast.yaml", Files.readString(folder.resolve("ballast.yaml")) + "rr.blocks: true\n");
        assertThat(faults()).containsExactly("ballast.yaml, line 9, column 1: 'rr.blocks' is set twice");
    }

    @Test
    void updatesArriveByIssueTimeThenFileThenRow() throws IOException {
        write(
                "series_b.csv",
                SERIES + "2030-01-07T09:00Z,dam,plan," + STEP + ",3\n2030-01-07T08:00Z,dam,plan," + STEP + ",1\n");
        write("series_a.csv", SERIES + "2030-01-07T09:00Z,dam,plan," + STEP + ",2\n");
        Scenario scenario = read();
        assertThat(scenario.all(Update.class).stream()
                        .flatMap(update -> update.segments().stream())
                        .map(Segment::value))
                .containsExactly(50.0, 5.0, 9.0, 1.0, 2.0, 3.0);
        assertThat(scenario.warnings()).singleElement().asString().contains("plan of dam", "the later row wins");
    }

    @Test
    void aLongSeriesIsCutToTheLimit() throws IOException {
        write(
                "series2.csv",
                SERIES
                        + IntStream.rangeClosed(0, Limits.SEGMENTS_PER_UPDATE)
                                .mapToObj(i -> ",north,balance," + at("10:00").plusSeconds(i) + ","
                                        + at("10:00").plusSeconds(i + 1) + ",1\n")
                                .collect(Collectors.joining()));
        assertThat(read().all(Update.class))
                .extracting(update -> update.segments().size())
                .endsWith(Limits.SEGMENTS_PER_UPDATE, 1);
    }

    @ParameterizedTest
    @CsvSource({"2030-03-31,2030-04-01,92", "2030-10-27,2030-10-28,100"})
    void daysOfAClockChange(String day, String next, int quarters) throws IOException {
        ZoneId paris = ZoneId.of("Europe/Paris");
        ZonedDateTime midnight = LocalDate.parse(day).atStartOfDay(paris);
        write(
                "series.csv",
                SERIES + ",=gas,plan," + day + " 00:00," + day + " 24:00,50\n"
                        + IntStream.range(0, quarters)
                                .mapToObj(i -> ",dam,plan,"
                                        + midnight.plusMinutes(15L * i).toOffsetDateTime() + ","
                                        + midnight.plusMinutes(15L * i + 15).toOffsetDateTime() + "," + i + "\n")
                                .collect(Collectors.joining()));
        Scenario scenario = read("timezone=Europe/Paris", "from=" + day, "to=" + next);
        Segment whole = scenario.all(Update.class).get(0).segments().get(0);
        assertThat(Duration.between(whole.start(), whole.end())).isEqualTo(Duration.ofMinutes(15L * quarters));
        assertThat(new Timetable(scenario.settings())
                        .gates()
                        .filter(gate -> gate.kind() == Gate.Kind.TSO && gate.process() == BalancingProcess.MFRR))
                .hasSize(quarters);
        assertThat(scenario.warnings()).extracting(Fault::place).containsExactly("border pass");
    }

    @Test
    void warnsOfWhatIsProbablyNotMeant() throws IOException {
        write("units.csv", "name,type,zone,max_energy\n=gas,thermal,north,\ndam,hydro,hills,100\n");
        write("serie.csv", SERIES);
        assertThat(read("to=2030-01-07T12:15:00Z").warnings())
                .extracting(Fault::toString)
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("serie.csv: is not read", "series.csv"),
                        warning -> assertThat(warning).contains("unit =gas: has no plan at 2030-01-07T12:00:00Z"),
                        warning -> assertThat(warning).contains("unit dam: has no plan"),
                        warning -> assertThat(warning).contains("unit dam: has energy limits but no stored_energy"));
    }

    private void orders() throws IOException {
        write(
                "orders.csv",
                ORDERS + ",issued_at,process,status\n"
                        + "a,bsp,north,up," + STEP + ",0,10,50,,,\n"
                        + "b,bsp,north,up," + STEP + ",30,20,60,,,\n"
                        + "gone,bsp,north,up," + STEP + ",0,0,60,,,withdrawn\n"
                        + "need,tso,north,down," + STEP + ",,15,,,mfrr,\n"
                        + "a,bsp,north,up," + STEP + ",0,0,50,2030-01-07T09:00Z,,\n"
                        + "a,bsp,north,up,2030-01-07T11:00Z,2030-01-07T11:30Z,0,5,50,,,\n");
        write(
                "couplings.csv",
                "id,type,orders,frame_start\nx,exclusion,a|gone|b,2030-01-07T10:00Z\nm,multipart,b|lost,\n");
        write("links.csv", "order,earlier_order,when_activated,enables\nb,z,TRUE,no\n");
    }

    @Test
    void ordersAreBatchedByAuctionAndIssueTime() throws IOException {
        orders();
        Scenario scenario = read();
        List<OutsideOrders> batches = scenario.all(OutsideOrders.class);
        assertThat(batches)
                .extracting(
                        OutsideOrders::process,
                        OutsideOrders::issuedAt,
                        batch -> batch.orders().size(),
                        batch -> batch.couplings().size())
                .containsExactly(
                        tuple(null, Input.OUTSET, 2, 2),
                        tuple(BalancingProcess.MFRR, Input.OUTSET, 1, 0),
                        tuple(null, Input.OUTSET, 1, 0),
                        tuple(null, at("09:00"), 1, 0));
        assertThat(batches.get(0).couplings().get(0).orders()).containsExactly("a", "b");
        assertThat(batches.get(0).links()).containsExactly(new Link("b", "z", true, false));
        assertThat(batches.get(1).orders().get(0).price()).isEqualTo(-Limits.MAGNITUDE);
        assertThat(scenario.warnings())
                .extracting(Fault::place)
                .containsExactly("orders.csv, line 3, column min_mw", "couplings.csv, line 3, column orders");
    }

    @Test
    void aCouplingTravelsWithOneOfItsOrders() throws IOException {
        write(
                "orders.csv",
                ORDERS
                        + IntStream.rangeClosed(0, Limits.ORDERS_PER_RECORD)
                                .mapToObj(i -> "\no" + i + ",bsp,north,up," + STEP + ",0,1,1")
                                .collect(Collectors.joining()));
        write("couplings.csv", "id,type,orders\nx,exclusion,o2000|o0\n");
        assertThat(read().all(OutsideOrders.class))
                .extracting(
                        batch -> batch.orders().size(),
                        batch -> batch.couplings().size())
                .containsExactly(tuple(2000, 0), tuple(1, 1));
    }

    @Test
    void anIdIsUniqueInItsAuctionAndABidNeedsAPrice() throws IOException {
        write(
                "orders.csv",
                ORDERS + ("\na,bsp,north,up," + STEP + ",0,1,1").repeat(2) + "\nb,bsp,north,up," + STEP + ",0,1,");
        assertThat(faults())
                .containsExactly(
                        "orders.csv, line 3, column id: 'a' is already on line 2, in the same auction",
                        "orders.csv, line 4, column price: is empty");
    }

    @Test
    void aLoneAuctionTakesItsPeriodMarketAndFrameFromItsOrders(@TempDir Path auction) throws IOException {
        Files.writeString(auction.resolve("ballast.yaml"), "step: PT1H\nareas: [north]\n");
        Files.writeString(
                auction.resolve("orders.csv"),
                ORDERS + ",process"
                        + "\na,bsp,north,up,2030-01-07T17:00Z,2030-01-07T18:00Z,0,1,1,mfrr\nb,tso,north,up,2030-01-07T22:00Z,2030-01-07T23:00Z,0,1,,mfrr");
        Scenario scenario = ScenarioReader.readAuction(auction, List.of());
        assertThat(new Timetable(scenario.settings()).gates().filter(Gate::isDecision))
                .extracting(Gate::process, Gate::start, Gate::end)
                .containsExactly(tuple(BalancingProcess.MFRR, at("17:00"), at("23:00")));
        assertThat(scenario.warnings()).isEmpty();
    }

    @Test
    void aLoneAuctionKeepsItsFrameInALongerPeriod() throws IOException {
        write("orders.csv", ORDERS + "\na,bsp,north,up," + STEP + ",0,1,1");
        assertThat(ScenarioReader.readAuction(folder, List.of()).settings().rr().frame())
                .isEqualTo(Duration.ofHours(1));
    }

    @Test
    void singleFilesAreRecognisedByTheirHeaders() throws IOException {
        orders();
        Scenario whole = read();
        Settings live = Settings.of("areas.north=", "areas.hills=", "borders.pass.from=north", "borders.pass.to=hills");
        Path renamed = Files.move(folder.resolve("series.csv"), folder.resolve("monday.txt"));
        assertThat(ScenarioReader.readFile(renamed, live)).isEqualTo(whole.all(Update.class));
        assertThat(ScenarioReader.readFile(folder.resolve("water_values.csv"), live))
                .isEqualTo(whole.all(Unit.class));
        assertThat(ScenarioReader.readFile(folder.resolve("orders.csv"), live))
                .isEqualTo(whole.all(OutsideOrders.class));
        assertThat(ScenarioReader.isScenarioFile(TextSource.of(renamed))).isTrue();
        assertThat(ScenarioReader.isScenarioFile(TextSource.of(folder.resolve("ballast.yaml"))))
                .isFalse();
        Files.delete(folder.resolve("orders.csv"));
        assertThatThrownBy(() -> ScenarioReader.readFile(folder.resolve("couplings.csv"), live))
                .hasMessageContaining("is sent with its orders.csv");
    }

    @Test
    void whatIsWrittenReadsBackTheSame(@TempDir Path copy) throws IOException {
        orders();
        write(
                "series2.csv",
                "revision,end_value," + SERIES + "3,0.1,2030-01-07T09:00:00.250Z,=gas,plan," + STEP + ",1.234\n");
        Scenario scenario =
                read("areas.a.b: #c=", "areas.null.eic=10Y \"x\"", "decimal_mark=comma", "processes=[rr,mfrr]");
        ScenarioWriter.write(scenario, copy);
        Scenario again = ScenarioReader.read(copy, List.of());
        assertThat(again.inputs()).isEqualTo(scenario.inputs());
        assertThat(again.settings())
                .usingRecursiveComparison()
                .ignoringFields("given")
                .isEqualTo(scenario.settings());
    }

    @Test
    void writingRefusesAFolderWhoseOtherSeriesWouldMixIn() throws IOException {
        Scenario scenario = read();
        write("series_mine.csv", SERIES);
        assertThatThrownBy(() -> ScenarioWriter.write(scenario, folder)).hasMessageContaining("series_mine.csv");
        assertThat(read().inputs()).isEqualTo(scenario.inputs());
    }

    @Test
    void damagedFilesAreReadOrRefusedCleanly() throws IOException {
        orders();
        assertThat(Damage.refusals(folder, 600, this::read)).isBetween(300, 599);
        // A lone auction's frame holds all its orders, so no id may come twice.
        write(
                "orders.csv",
                Files.readString(folder.resolve("orders.csv"))
                        .replace("a,bsp,north,up,2030-01-07T11", "c,bsp,north,up,2030-01-07T11"));
        assertThat(ScenarioReader.readAuction(folder, List.of()).inputs()).isNotEmpty();
        assertThat(Damage.refusals(folder, 300, () -> ScenarioReader.readAuction(folder, List.of())))
                .isBetween(150, 299);
    }

    @ParameterizedTest
    @CsvSource({"copy", "copy.xlsx"})
    void answersAndTheTermsOfDirectActivationAreReadAndWrittenBack(String copy, @TempDir Path other)
            throws IOException {
        write(
                "orders.csv",
                ORDERS + ",process,direct\nb,bsp,north,up," + STEP + ",,9,70,mfrr,yes\nc,bsp,north,up," + STEP
                        + ",,9,70,mfrr,\n");
        write(
                "links.csv",
                "order,earlier_order,when_activated,enables,counts\nb,a,true,false,Direct\nc,a,true,false,\n");
        write("answers.csv", """
                issued_at,activation,status,reason,order,start,end
                2030-01-07T09:53Z,mfrr-20300107T1000Z.20300107T1000Z.=gas,Unavailable,007,,,
                2030-01-07T09:54Z,,accepted,,b,2030-01-07T10:00Z,2030-01-07T10:15Z
                """);
        write("answer_results.csv", "activation,unit,start,time,status,late,stands,reason\n");

        Scenario scenario = read();
        assertThat(scenario.all(Answer.class))
                .containsExactly(
                        new Answer(
                                "mfrr-20300107T1000Z.20300107T1000Z.=gas",
                                Answer.Status.UNAVAILABLE,
                                "007",
                                at("09:53")),
                        new Answer("", Answer.Status.ACCEPTED, "", at("09:54"), "b", at("10:00"), at("10:15")));
        OutsideOrders bids = scenario.all(OutsideOrders.class).get(0);
        assertThat(bids.orders()).extracting(Order::direct).containsExactly(true, false);
        assertThat(bids.links()).extracting(Link::counts).containsExactly(Link.Counts.DIRECT, Link.Counts.ANY);
        assertThat(ScenarioReader.readFile(folder.resolve("answers.csv"), scenario.settings()))
                .isEqualTo(scenario.all(Answer.class));

        ScenarioWriter.write(scenario, other.resolve(copy));
        assertThat(ScenarioReader.read(other.resolve(copy), List.of()).inputs()).isEqualTo(scenario.inputs());
    }

    @Test
    void anAnswerThatCanAnswerNothingIsRefused() throws IOException {
        String id = "rr-20300107T1000Z.20300107T1000Z.dam";
        write(
                "answers.csv",
                "issued_at,activation,status,end\n," + id + ",accepted,\n2030-01-07,dam,accepted,\n2030-01-07," + id
                        + ",no,\n2030-01-07," + id + ",accepted,2030-01-08\n");
        assertThat(faults())
                .extracting(fault -> fault.substring(0, fault.indexOf(':')))
                .containsExactly(
                        "answers.csv, line 2, column issued_at",
                        "answers.csv, line 3, column activation",
                        "answers.csv, line 4, column status",
                        "answers.csv, line 5, column end");
    }
}
