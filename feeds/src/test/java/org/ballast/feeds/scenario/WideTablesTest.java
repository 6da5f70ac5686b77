package org.ballast.feeds.scenario;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.feeds.format.Samples.hourly;
import static org.ballast.feeds.format.Samples.values;

import java.nio.file.Path;
import java.util.List;
import org.ballast.feeds.format.Samples;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WideTablesTest {
    @TempDir
    Path folder;

    private Scenario read(String... files) {
        Samples.files(
                folder,
                "ballast.yaml",
                "from: 2030-01-07T10:00Z\nto: 2030-01-07T11:00Z\nareas: [north]\n",
                "units.csv",
                "name,type,zone\ngas,thermal,north\ntown,load,north\n");
        return ScenarioReader.read(Samples.files(folder, files), List.of());
    }

    private Scenario plans(String table) {
        return read("plan.csv", table.replace("\\n", "\n").replace("@", "2030-01-07"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "start,gas\\n@T10:00Z,1\\n@T10:30Z,2",
                ",GAS\\n@ 10:30,2\\n@ 10:00,1",
                "Date,Time,gas\\n@,10:00,1\\n@,10:30,2",
                "Day;Time (CET);gas (kW)\\n@;11:00-11:30;1000\\n@;11:30-12:00;2000",
                "date,from,to,gas [MWh]\\n@ 00:00:00,10:00,10:30,0.5\\n@ 00:00:00,10:30,11:00,1",
                "local_time,tz,gas\\n@ 12:00,Europe/Helsinki,1\\n@ 05:30,-05:00,2",
                "utc_timestamp,cet_timestamp,gas\\n@ 10:00,@ 11:00,1\\n@ 10:30,@ 11:30,2",
                "Settlement Date,Settlement Period,gas\\n@,21,1\\n@,22,2",
                "start,end,gas,note\\n@ 10:00,@ 10:30,1,x\\n@ 10:30,@ 11:00,2,y"
            })
    void everyWayOfGivingThePeriodsReadsAlike(String table) {
        assertThat(values(plans(table).inputs(), "gas", Series.PLAN, "09:45", 6))
                .containsExactly(NaN, 1, 1, 2, 2, NaN);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "start (UTC),gas\\n@T10:00+01:00,1|which disagree",
                "start,time_utc,gas\\n@ 10:00,@ 11:00,1|disagrees with",
                "start,sp,gas\\n@ 10:00,23,1|the settlement period from 2030-01-07T11:00:00Z disagrees",
                "date,start,gas\\n2030-01-09,@ 10:00,1|column date: '2030-01-09' disagrees",
                "period_end,gas\\n@ 10:00,1|names each period by its end",
                "date,hour,gas\\n@,1,5\\n@,2,5|give each row's time of day",
                "time,gas\\n10:00,5|the row has no date",
                "start,gas,twon\\n@ 10:00,1,2|did you mean 'town'",
                "start,gas (EUR)\\n@ 10:00,1|its unit does not fit the series plan",
                "start,north\\n@ 10:00,1|is no unit"
            })
    void disagreementIsAFault(String table, String cause) {
        assertThatThrownBy(() -> plans(table)).hasMessageContaining(cause);
    }

    @Test
    void stepMayChangeButALoneLongerDistanceIsAGap() {
        Scenario mixed = plans(
                "start,gas\\n@ 08:00,1\\n@ 09:00,2\\n@ 10:00,3\\n@ 10:15,4\\n@ 10:30,5\\n@ 11:00,N/A\\n@ 11:15,6");
        assertThat(values(mixed.inputs(), "gas", Series.PLAN, "08:45", 12))
                .containsExactly(1, 2, 2, 2, 2, 3, 4, 5, NaN, NaN, 6, NaN);
        assertThat(mixed.warnings().toString())
                .contains("no row covers the time from 2030-01-07T10:45:00Z", "empty cells are left as gaps");
    }

    @Test
    void repeatedHourIsToldByTheOrderOfTheRowsEitherWay() {
        for (String rows : List.of("#01:00,1#02:00,2#02:00,3#03:00,4", "#03:00,4#02:00,3#02:00,2#01:00,1")) {
            Scenario scenario = plans("start (CET/CEST),gas" + rows.replace("#", "\n2030-10-27 "));
            assertThat(hourly(scenario.inputs(), "gas", Series.PLAN, "2030-10-26T23:00", 4))
                    .containsExactly(1, 2, 3, 4);
        }
    }

    @Test
    void seriesIsNamedByTheFileAColumnOrAHeading() {
        Scenario scenario = read(
                "forecasts.csv", "start,issued_at,town\n2030-01-07 10:00,2030-01-07 09:00,-7\n",
                "series.csv",
                        "start,series,gas,north\n2030-01-07 10:00,max power,8,\n2030-01-07 10:00,day_ahead_price,,9\n",
                "series-more.csv", "start,gas:ramp,gas plan\n2030-01-07 10:00,2,3\n");
        assertThat(scenario.all(Update.class))
                .extracting(
                        Update::subject,
                        Update::series,
                        Update::issuedAt,
                        update -> update.segments().get(0).value())
                .containsExactlyInAnyOrder(
                        tuple("town", Series.FORECAST, Samples.at("09:00"), -7.0),
                        tuple("gas", Series.MAX_POWER, Input.OUTSET, 8.0),
                        tuple("north", Series.DAY_AHEAD_PRICE, Input.OUTSET, 9.0),
                        tuple("gas", Series.RAMP, Input.OUTSET, 2.0),
                        tuple("gas", Series.PLAN, Input.OUTSET, 3.0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"schedule.csv", "series.ods", "series.csv.txt", "plan.csv"})
    void tableThatIsLeftOutIsAFaultOnlyWhilePlansAreMissing(String name) {
        assertThatThrownBy(() -> read(name, "when,what\n"))
                .hasMessageContaining(name + ": is not read, and 'gas' has no plan");
        assertThat(read("series.csv", "start,gas,town\n2030-01-07,1,-1\n")
                        .warnings()
                        .toString())
                .contains(name + ": is not read", "read as plans");
    }

    @Test
    void longTableTakesItsClockFromItsHeadingsAndWarnsOfAReadingOfNoUnit() {
        Scenario scenario = read(
                "series.csv",
                "subject,series,start (CET),end_utc,value\ngas,plan,2030-01-07 11:00,2030-01-07 10:15,5\nnew,metered,2030-01-07 11:00,2030-01-07 10:15,5\n");
        assertThat(values(scenario.inputs(), "gas", Series.PLAN, "10:00", 2)).containsExactly(5, NaN);
        assertThat(scenario.warnings().toString()).contains("'new' is no unit, so its readings will be rejected");
    }
}
