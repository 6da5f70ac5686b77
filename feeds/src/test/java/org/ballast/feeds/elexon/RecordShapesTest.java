package org.ballast.feeds.elexon;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.feeds.format.Samples.at;
import static org.ballast.feeds.format.Samples.importing;
import static org.ballast.feeds.format.Samples.unit;
import static org.ballast.feeds.format.Samples.values;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ballast.feeds.format.FeedMemory;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.format.ScenarioImport;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Units under several names, records in several shapes, and records that are missing or late. */
class RecordShapesTest {
    @TempDir
    Path folder;

    private static String record(String dataset, String unit, int level, String more) {
        return """
                {"dataset": "%s", "bmUnit": "%s", "timeFrom": "2030-01-07T10:00Z", "timeTo": "2030-01-07T10:30Z", "levelFrom": %3$d, "levelTo": %3$d%4$s}
                """.formatted(dataset, unit, level, more);
    }

    private static String pair(String unit, int level) {
        return record("BOD", unit, level, ", \"pairId\": " + Integer.signum(level) + ", \"bid\": 30, \"offer\": 100");
    }

    private static String acceptance(String unit, int level) {
        return record("BOALF", unit, level, ", \"acceptanceNumber\": 1, \"acceptanceTime\": \"2030-01-07T09:50Z\"");
    }

    private ScenarioImport.Result imported(String... records) {
        return importing().elexon(List.of(Samples.write(folder, String.join("", records))));
    }

    @Test
    void everyAliasOfTheRegistryIsTheSameUnit() {
        Scenario scenario = imported(
                        record("PN", "t_elm-1", 200, ""),
                        pair("ELMX-1", 50),
                        record("MELS", "48W-ELM--------1", 220, ""),
                        "{\"elexonBmUnit\": \"T_ELM-1\", \"nationalGridBmUnit\": \"ELMX-1\", \"eic\": \"48W-ELM--------1\", \"fuelType\": \"WIND\"}")
                .scenario();
        assertThat(scenario.all(Unit.class))
                .extracting(Unit::name, Unit::type)
                .containsExactly(tuple("T_ELM-1", UnitType.WIND));
        assertThat(values(scenario.inputs(), "T_ELM-1", Series.UP_BAND_1, "10:00", 1))
                .containsExactly(50);
        assertThat(values(scenario.inputs(), "T_ELM-1", Series.MAX_POWER, "10:00", 1))
                .containsExactly(220);
    }

    @Test
    void aliasIsRememberedFromOneCallToTheNext() throws IOException {
        FeedMemory memory = FeedMemory.empty();
        Samples.read(folder, memory, Samples.REGISTRY);
        List<Input> inputs = Samples.read(
                        folder, FeedMemory.restore(memory.save(at("09:00"))), record("PN", "ALPHA-1", 70, ""))
                .inputs();
        assertThat(values(inputs, "T_ALPHA-1", Series.PLAN, "10:00", 1)).containsExactly(70);
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s", "[%s]", "{\"data\": %s}", "[{\"Data\": [%s]}]"})
    void oneRecordIsReadHoweverItIsWrapped(String wrapping) {
        String spelt =
                record("PN", "T_ELM-1", 9, "").replace("bmUnit", "BM Unit ID").replace("timeFrom", "time_from");
        assertThat(values(imported(wrapping.formatted(spelt)).scenario().inputs(), "T_ELM-1", Series.PLAN, "10:00", 3))
                .containsExactly(9, 9, NaN);
    }

    @Test
    void headingsMayBeSpeltOtherwiseAndNameTheirClock() {
        Scenario scenario = imported(
                        "Dataset,BM Unit,Time From (CET),Time To (CET),Level From,Level To\nPN,T_ELM-1,2030-01-07 11:00,2030-01-07 11:15,9,9\n")
                .scenario();
        assertThat(values(scenario.inputs(), "T_ELM-1", Series.PLAN, "10:00", 2))
                .containsExactly(9, NaN);
    }

    @Test
    void settlementPeriodMustAgreeWithTheTimes() {
        String period = ", \"settlementDate\": \"2030-01-07\", \"settlementPeriod\": ";
        assertThat(imported(record("PN", "T_ELM-1", 9, period + 21))
                        .scenario()
                        .settings()
                        .from())
                .isEqualTo(at("10:00"));
        assertThatThrownBy(() -> imported(record("PN", "T_ELM-1", 9, period + 23)))
                .hasMessageContaining("disagrees with timeFrom");
    }

    @Test
    void acceptanceWithNoPlanCountsFromZero() {
        ScenarioImport.Result result =
                imported(record("PN", "T_OAK-1", 200, ""), pair("T_ELM-1", 100), acceptance("T_ELM-1", 40));
        assertThat(result.findings().get(0)).contains("+20.0 MWh for 2000");
        assertThat(values(result.scenario().inputs(), "gb", Series.BALANCE, "10:00", 2))
                .containsExactly(240, 240);
        assertThat(result.scenario().warnings().toString()).contains("no PN, which is taken as 0 MW: T_ELM-1");
    }

    @Test
    void balanceFollowsALimitFromWhenItIsKnownSoTheNeedStays() {
        Scenario scenario = imported(
                        record("PN", "T_ELM-1", 200, ""),
                        pair("T_ELM-1", 100),
                        acceptance("T_ELM-1", 240),
                        record("MELS", "T_ELM-1", 80, ", \"notificationTime\": \"2030-01-07T10:20Z\""))
                .scenario();
        List<Input> atGate = scenario.inputs().stream()
                .filter(input -> !input.issuedAt().isAfter(at("10:00")))
                .toList();
        assertThat(values(atGate, "gb", Series.BALANCE, "10:00", 2)).containsExactly(240, 240);
        assertThat(values(scenario.inputs(), "gb", Series.BALANCE, "10:00", 2)).containsExactly(240, 120);
    }

    @Test
    void pairThatReachesBelowZeroMakesAStoreUnlessAnImportLimitForbidsIt() {
        String idle = record("PN", "E_ELM-1", 10, "") + pair("E_ELM-1", -50);
        assertThat(unit(imported(idle).scenario(), "E_ELM-1"))
                .extracting(Unit::type, Unit::minPower)
                .containsExactly(UnitType.STORAGE, -40.0);
        assertThat(unit(imported(idle, record("MILS", "E_ELM-1", 0, "")).scenario(), "E_ELM-1")
                        .type())
                .isEqualTo(UnitType.THERMAL);
    }

    @Test
    void deepNestingIsRefusedInPlainWords() {
        assertThatThrownBy(() -> imported("{\"x\": " + "[".repeat(40)))
                .hasMessageEndingWith("nests arrays and objects more than 32 deep");
    }
}
