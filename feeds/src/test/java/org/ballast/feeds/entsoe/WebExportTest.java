package org.ballast.feeds.entsoe;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ballast.feeds.format.Samples.hourly;
import static org.ballast.feeds.format.Samples.importing;
import static org.ballast.feeds.format.Samples.values;

import java.nio.file.Path;
import java.util.List;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.format.ScenarioImport;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class WebExportTest {
    public static final String OLD_PRICES = """
            "MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|FI"
            "31.03.2030 01:00 - 31.03.2030 02:00","1.5","EUR"
            "31.03.2030 02:00 - 31.03.2030 03:00","",""
            "31.03.2030 03:00 - 31.03.2030 04:00","2.5","EUR"
            "27.10.2030 01:00 - 27.10.2030 02:00","3","EUR"
            "27.10.2030 02:00 - 27.10.2030 03:00","4","EUR"
            "27.10.2030 02:00 - 27.10.2030 03:00","5","EUR"
            "27.10.2030 03:00 - 27.10.2030 04:00","6","EUR"
            "27.10.2030 04:00 - 27.10.2030 05:00","-",""
            """;

    public static final String NEW_PRICES = """
            "MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Period (CET/CEST)","Intraday Price (EUR/MWh)"
            "27/10/2030 02:45:00 (CEST) - 27/10/2030 02:00:00 (CET)","BZN|DE-LU","Sequence Sequence 1","10","",""
            "27/10/2030 02:45:00 (CEST) - 27/10/2030 02:00:00 (CET)","BZN|DE-LU","Sequence Sequence 2","99","",""
            "27/10/2030 02:00:00 (CET) - 27/10/2030 02:15:00 (CET)","BZN|DE-LU","Sequence Sequence 1","11","",""
            "31/03/2030 01:45:00 (CET) - 31/03/2030 03:00:00 (CEST)","BZN|DE-LU","Sequence Sequence 1","12","",""
            """;

    private static final String WIND = """
            "MTU (UTC)","Area","Day-ahead (MW)","Intraday (MW)","Current (MW)","Actual (MW)"
            "07/01/2030 10:00:00 - 07/01/2030 11:00:00","BZN|NO1","10","20","30","40"
            "07/01/2030 11:00:00 - 07/01/2030 12:00:00","BZN|NO1","11","21","n/e","N/A"
            """;

    @TempDir
    Path folder;

    private Scenario read(String... files) {
        return importing().cim(List.of(Samples.files(folder, files))).scenario();
    }

    @Test
    void oldSiteSkipsAnHourInSpringAndRepeatsOneInAutumn() {
        List<Input> inputs = read("a.csv", OLD_PRICES).inputs();
        assertThat(hourly(inputs, "FI", Series.DAY_AHEAD_PRICE, "2030-03-31T00:00", 3))
                .containsExactly(1.5, 2.5, NaN);
        assertThat(hourly(inputs, "FI", Series.DAY_AHEAD_PRICE, "2030-10-26T23:00", 5))
                .containsExactly(3, 4, 5, 6, NaN);
    }

    @Test
    void loneRowOfTheRepeatedHourAndAValueInTheSkippedOneAreFaults() {
        assertThatThrownBy(() -> read("a.csv", OLD_PRICES.replaceFirst(".*\"5\".*\n", "")))
                .hasMessageContaining("line 6")
                .hasMessageContaining("has one row");
        assertThatThrownBy(() -> read("a.csv", OLD_PRICES.replace("\"\",\"\"", "7,EUR")))
                .hasMessageContaining("the clocks skip it");
    }

    @Test
    void newSiteMarksEachEndAndOnlyItsFirstSequenceCounts() {
        Scenario scenario = read("a.csv", NEW_PRICES);
        assertThat(values(scenario.inputs(), "DE-LU", Series.DAY_AHEAD_PRICE, "2030-10-27T00:45", 3))
                .containsExactly(10, 11, NaN);
        assertThat(values(scenario.inputs(), "DE-LU", Series.DAY_AHEAD_PRICE, "2030-03-31T00:45", 2))
                .containsExactly(12, NaN);
        assertThat(scenario.warnings().toString()).contains("Sequence 2");
    }

    @Test
    void nearestHorizonWithAValueCountsAndFuelsAddUp() {
        Scenario scenario = read(
                "GUI_WIND_SOLAR_GENERATION_FORECAST_ONSHORE_2030.csv",
                WIND,
                "GUI_WIND_SOLAR_GENERATION_FORECAST_OFFSHORE_2030.csv",
                WIND.replace("\"40\"", "2"));
        assertThat(hourly(scenario.inputs(), "NO1 wind", Series.FORECAST, "10:00", 2))
                .containsExactly(42, 42);
    }

    @Test
    void fuelMustBeInTheName() {
        assertThatThrownBy(() -> read("GUI_WIND_SOLAR.csv", WIND)).hasMessageContaining("does not say its fuel");
    }

    @Test
    void fuelThatIsMissingForAnHourLeavesAGapAndOneThatIsNeverThereDoesNot() {
        Scenario scenario = read("a.csv", """
                Area,MTU,Nuclear  - Actual Aggregated [MW],Solar  - Actual Aggregated [MW],Wind Offshore  - Actual Aggregated [MW],Wind Onshore  - Actual Aggregated [MW]
                BZN|FI,07.07.2030 12:00 - 07.07.2030 13:00 (CET),900,n/e,5,50
                BZN|FI,07.07.2030 13:00 - 07.07.2030 14:00 (CET),900,n/e,N/A,60
                """);
        assertThat(hourly(scenario.inputs(), "FI wind", Series.FORECAST, "2030-07-07T10:00", 2))
                .containsExactly(55, NaN);
        assertThat(scenario.all(Unit.class)).extracting(Unit::name).containsExactly("FI wind");
        assertThat(scenario.warnings().toString()).contains("not used: column: Nuclear", "is left unset");
    }

    @Test
    void loadIsNegativeAndItsAreaMatchesTheZonesCode() {
        var base = new Scenario(
                Settings.of("areas.home.eic=10YCA-BULGARIA-R"),
                List.of(Unit.builder("towns", UnitType.LOAD, "home").build()),
                List.of());
        Samples.files(folder, "a.csv", """
                Time (CET),Day-ahead Total Load Forecast [MW] - Bulgaria (BG),Actual Total Load [MW] - Bulgaria (BG)
                07.01.2030 11:00 - 07.01.2030 12:00,300,310
                07.01.2030 12:00 - 07.01.2030 13:00,320,-
                """);
        List<Input> inputs = new ScenarioImport(base, false, List.of())
                .cim(List.of(folder))
                .scenario()
                .inputs();
        assertThat(hourly(inputs, "towns", Series.FORECAST, "10:00", 2)).containsExactly(-310, -320);
    }

    @ParameterizedTest
    @CsvSource({
        "old/prices.csv,PL,DAY_AHEAD_PRICE,2022-10-30,99.96,97.23",
        "old/load.csv,BG load,FORECAST,2020-10-25,-2918,-2952",
        "new/load.csv,NO1 load,FORECAST,2025-10-26,-3173.42,-3126.41",
        "new/wind-onshore.csv,NO1 wind,FORECAST,2024-10-27,227.08,255.79"
    })
    void publishedExportsHaveBothHoursOfTheAutumnNight(
            String file, String subject, Series series, String day, double first, double second) {
        List<Input> inputs = importing()
                .cim(List.of(Samples.reference("formats/entsoe-web-" + file)))
                .scenario()
                .inputs();
        assertThat(hourly(inputs, subject, series, day + "T00:00", 2)).containsExactly(first, second);
    }
}
