package org.ballast.feeds.elexon;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ballast.feeds.format.Samples.INSIGHTS;
import static org.ballast.feeds.format.Samples.LEGACY;
import static org.ballast.feeds.format.Samples.REGISTRY;
import static org.ballast.feeds.format.Samples.WIDE;
import static org.ballast.feeds.format.Samples.values;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.format.ScenarioImport;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.input.BadInputException;
import org.ballast.model.order.Direction;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Prices;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElexonReaderTest {
    private static final String ALPHA = "T_ALPHA-1";

    @TempDir
    Path folder;

    private ScenarioImport.Result imported(String... texts) {
        return new ScenarioImport(null, true, List.of())
                .elexon(Stream.of(texts)
                        .map(text -> Samples.write(folder, text))
                        .toList());
    }

    private static UnitState state(Scenario scenario, String unit) {
        var ledger = new UnitLedger();
        scenario.all(Unit.class).stream()
                .filter(known -> known.name().equals(unit))
                .forEach(known -> ledger.define(known, scenario.settings()));
        scenario.all(Update.class).stream()
                .filter(update -> update.subject().equals(unit))
                .forEach(update -> ledger.update(update, update.issuedAt(), scenario.settings()));
        return ledger.covering(scenario.settings(), step("10:00"), step("11:00"));
    }

    private static int step(String time) {
        return Samples.SETTINGS.grid().floor(Samples.at(time));
    }

    @Test
    void pairsBecomeBandsUpAtTheOfferAndDownAtTheBid() {
        UnitState alpha = state(imported(LEGACY).scenario(), ALPHA);
        assertThat(alpha.base(step("10:00"))).isEqualTo(115);
        assertThat(Prices.bands(alpha, step("10:15"), Direction.UP))
                .containsExactly(new Prices.Band(1, 30, 60), new Prices.Band(2, 90, 80.5));
        assertThat(Prices.bands(alpha, step("10:15"), Direction.DOWN)).containsExactly(new Prices.Band(-1, 130, 35));
    }

    @Test
    void suppliersLimitOfZeroDoesNotCutItsDemand() {
        UnitState supplier = state(imported(LEGACY).scenario(), "2__ASUPP000");
        assertThat(supplier.base(step("10:00"))).isEqualTo(-80.5);
        assertThat(supplier.unit().type().moves()).isFalse();
    }

    @Test
    void unitIsNotOfferedForFreeWhereItHasNoPair() {
        UnitState alpha = state(
                imported(LEGACY, "time,T_ALPHA-1\n2030-01-07T10:30Z,130\n").scenario(), ALPHA);
        assertThat(Prices.bands(alpha, step("10:30"), Direction.DOWN)).isEmpty();
        assertThat(Prices.bands(alpha, step("10:30"), Direction.UP)).containsExactly(new Prices.Band(6, 0.001, 99_999));
    }

    @Test
    void needIsTheLatestAcceptanceLessThePlan() {
        ScenarioImport.Result result = imported(LEGACY);
        assertThat(values(result.scenario().inputs(), "gb", Series.BALANCE, "10:00", 2))
                .containsExactly(115 - 80.5, 170 - 80.5);
        // 40 MW for a quarter of an hour: 30 at 60 and 10 at 80.5.
        assertThat(result.findings().get(0)).contains("+10.0 MWh net, costing 651 ");
    }

    @Test
    void higherSequenceWinsThenTheLaterNotificationOverItsOwnSpanOnly() {
        assertThat(values(Samples.read(folder, INSIGHTS).inputs(), ALPHA, Series.MAX_POWER, "10:00", 4))
                .containsExactly(150, 90, 150, NaN);
    }

    @Test
    void dynamicDataAndTheRegistryDefineTheUnit() {
        Scenario scenario = imported(INSIGHTS, REGISTRY, LEGACY).scenario();
        UnitState alpha = state(scenario, ALPHA);
        assertThat(alpha.unit())
                .extracting(
                        Unit::type,
                        Unit::fuel,
                        Unit::portfolio,
                        Unit::minimumTimeOn,
                        Unit::minimumTimeOff,
                        Unit::startupTime)
                .containsExactly(
                        UnitType.THERMAL,
                        "ccgt",
                        "OWNER",
                        Duration.ofHours(4),
                        Duration.ofHours(2),
                        Duration.ofMinutes(85));
        assertThat(List.of(
                        alpha.minPower(step("10:00")), alpha.minPower(step("10:15")), alpha.rampPerStep(step("10:15"))))
                .containsExactly(40.0, 60.0, 67.5);
        assertThat(scenario.all(Unit.class)).extracting(Unit::name).containsExactly("2__ASUPP000", ALPHA);
    }

    @Test
    void registryMatchesAUnitByItsEic() {
        assertThat(values(
                        Samples.read(folder, REGISTRY, WIDE.replace(ALPHA, "T_OTHER-1"))
                                .inputs(),
                        "coal",
                        Series.PLAN,
                        "10:00",
                        1))
                .containsExactly(100.5);
    }

    @Test
    void emptyCellsAndMissingRowsOfAWideTableAreGaps() {
        assertThat(values(imported(WIDE).scenario().inputs(), ALPHA, Series.PLAN, "10:00", 9))
                .containsExactly(100.5, 100.5, NaN, NaN, NaN, NaN, 1200, 1200, NaN);
    }

    @ParameterizedTest
    @CsvSource({"2030-03-31,46,2030-03-31T22:30Z", "2030-07-01,48,2030-07-01T22:30Z", "2030-10-27,50,2030-10-27T23:30Z"
    })
    void settlementDayHasItsOwnNumberOfPeriods(String day, int last, String start) {
        String header = "Settlement Date,Settlement Period,T_ALPHA-1\n" + day + ",";
        assertThat(imported(header + last + ",5\n").scenario().settings().from())
                .isEqualTo(Samples.at(start));
        assertThatThrownBy(() -> imported(header + (last + 1) + ",5\n"))
                .hasMessageContaining("is not one of the " + last + " periods");
    }

    @Test
    void insightsCsvAndJoinedLegacyFilesAreRead() {
        String download =
                "Dataset,TimeFrom,TimeTo,LevelFrom,LevelTo,BmUnit\nPN,2030-07-07 10:00,2030-07-07 10:15,10,20,T_ALPHA-1\n";
        assertThat(values(imported(download).scenario().inputs(), ALPHA, Series.PLAN, "2030-07-07T10:00Z", 1))
                .containsExactly(15);
        assertThat(imported(LEGACY + LEGACY).findings())
                .isEqualTo(imported(LEGACY).findings());
    }

    @Test
    void otherSpellingsOfATimeGiveTheSame() {
        assertThat(imported(
                                LEGACY.replace("20300107101500", "\"20,300,107,101,500\""),
                                INSIGHTS.replace("0Z", "0+0000"))
                        .scenario()
                        .inputs())
                .isEqualTo(imported(LEGACY, INSIGHTS).scenario().inputs());
    }

    @Test
    void tablesGiveTheSameAsASpreadsheetSavesThem() {
        for (String table : List.of(LEGACY, WIDE)) {
            String saved = "\uFEFFExport\r\n\r\n"
                    + table.replace(",", " ; ").replace('.', ',').replace("\n", ";;\r\n");
            var resaved = new ScenarioImport(null, true, List.of())
                    .elexon(List.of(Samples.write(folder, saved.getBytes(StandardCharsets.UTF_16LE))));
            assertThat(resaved.scenario().inputs())
                    .isEqualTo(imported(table).scenario().inputs());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "FTR,11||was cut short",
                "FTR,11|FTR,12|FTR does not count the 11 rows",
                "20300107101500,130.000|2.03001E+13,130.000|a spreadsheet has rounded",
                "-80.500|-80,500|has 7 cells",
                "190.000|\"190,000\"|use for thousands",
                "MEL,|MEL.,|is not the name of a dataset",
                "20300107101500|20300230101500|is not a date and time that exists",
                ",2,2030|,7,2030|pairId '7'"
            })
    void damagedLegacyFileIsRefused(String good, String bad, String cause) {
        assertThatThrownBy(() -> imported(LEGACY.replace(good, bad == null ? "" : bad)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void realHalfHourHasItsWholeFleetAndItsAcceptedVolumes() {
        var result = new ScenarioImport(null, true, List.of())
                .elexon(List.of(
                        Samples.reference("elexon/2022-03-19_sp27"), Samples.reference("elexon/bm_units.json")));
        assertThat(result.scenario().all(Unit.class)).hasSize(1421);
        assertThat(result.findings().get(0)).contains("+503.9 MWh", "-1202.7 MWh");
    }

    @Test
    void realWeekHasAllItsUnitsAndPeriods() {
        Scenario week = new ScenarioImport(null, true, List.of())
                .elexon(List.of(Samples.reference("elexon/2021-07_pn_week")))
                .scenario();
        assertThat(week.all(Unit.class)).hasSize(1380);
        assertThat(Duration.between(week.settings().from(), week.settings().to()))
                .isEqualTo(Duration.ofMinutes(363 * 30));
        assertThat(values(week.inputs(), "2__ABGAS000", Series.PLAN, "2021-06-30T21:15Z", 2))
                .containsExactly(-260.6, -228.95);
    }
}
