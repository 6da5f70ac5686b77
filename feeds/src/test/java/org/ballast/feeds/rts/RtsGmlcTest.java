package org.ballast.feeds.rts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.feeds.scenario.Damage;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.grid.flow.GridState;
import org.ballast.model.grid.GridFact;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.Site;
import org.ballast.model.input.Input;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RtsGmlcTest {
    private static final Instant MIDNIGHT = Instant.parse("2020-07-16T00:00:00Z");

    @TempDir
    Path folder;

    /** A made-up system in the same layout: a turbine and a wind farm, two areas, one hour. */
    @BeforeEach
    void tinySystem() throws IOException {
        Map<String, String> files = Map.of(
                "bus.csv", "Bus ID,MW Load,Area\n101,30,1\n102,10,1\n201,50,2\n",
                "branch.csv", "UID,From Bus,To Bus,Cont Rating\nA1,101,102,500\nAB1,101,201,100\nBA2,201,102,50\n",
                "storage.csv", "GEN UID,Max Volume GWh,Initial Volume GWh,position\n",
                "gen.csv", """
                        GEN UID,Bus ID,Unit Type,Fuel,PMax MW,PMin MW,Min Down Time Hr,Min Up Time Hr,Ramp Rate MW/Min,\
                        Start Time Cold Hr,Start Heat Cold MBTU,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,Output_pct_2,\
                        HR_avg_0,HR_incr_1,HR_incr_2,HR_incr_3,VOM
                        ct,101,CT,NG,100,20,1,2.5,3,9,50,4,0.2,0.4,1,15000,6000,10000,NA,1
                        wind,201,WIND,Wind,80,0,0,0,80,0,0,0,0,0,0,0,0,0,NA,0
                        """,
                "PLEXOS_DA_solution_generation.csv", "time,ct,wind\n2020-07-16 00:00:00,70.0004,20\n",
                "PLEXOS_DA_solution_price.csv", "time,101,102,201\n2020-07-16 00:00:00,20,40,30\n",
                "PLEXOS_DA_solution_flow.csv", "time,A1,AB1,BA2\n2020-07-16 00:00:00,5,20,-10\n",
                "DAY_AHEAD_regional_Load.csv", "Year,Month,Day,Period,1,2\n2020,7,16,1,39.9996,50\n",
                "REAL_TIME_wind.csv", realTime("wind", "60"),
                "REAL_TIME_regional_load.csv", realTime("1,2", "50,50"));
        for (var file : files.entrySet()) {
            Files.writeString(folder.resolve(file.getKey()), file.getValue());
        }
    }

    private static String realTime(String columns, String values) {
        return "Year,Month,Day,Period," + columns
                + IntStream.rangeClosed(1, 12)
                        .mapToObj(period -> "\n2020,7,16," + period + "," + values)
                        .collect(Collectors.joining());
    }

    /** What each update of a series says of the first instant, in order of arrival. */
    private static List<Double> atMidnight(Scenario scenario, String subject, Series series) {
        return scenario.all(Update.class).stream()
                .filter(update -> update.subject().equals(subject) && update.series() == series)
                .flatMap(update -> update.segments().stream())
                .filter(segment ->
                        !segment.start().isAfter(MIDNIGHT) && segment.end().isAfter(MIDNIGHT))
                .map(Segment::value)
                .toList();
    }

    @Test
    void costsBordersPricesAndForecastsByHand() {
        Scenario scenario = RtsGmlc.read(folder, null, null);
        Unit turbine = scenario.all(Unit.class).get(0);
        // (0.2 x 6 + 0.6 x 10) / 0.8 = 9 MMBTU per MWh, at 4, plus 1.
        assertThat(turbine.variableCost()).isEqualTo(37);
        assertThat(turbine.startupCost()).isEqualTo(200);
        assertThat(turbine.startupTime()).isEqualTo(Duration.ofMinutes(5));
        assertThat(turbine.minimumTimeOn()).isEqualTo(Duration.ofMinutes(150));
        assertThat(atMidnight(scenario, "area1-area2", Series.MAX_FLOW)).containsExactly(120.0);
        assertThat(atMidnight(scenario, "area1-area2", Series.MIN_FLOW)).containsExactly(-180.0);
        assertThat(atMidnight(scenario, "area1", Series.BALANCE)).containsExactly(30.0);
        assertThat(atMidnight(scenario, "area1", Series.DAY_AHEAD_PRICE)).containsExactly(25.0);
        assertThat(atMidnight(scenario, "wind", Series.FORECAST)).containsExactly(40.0, 52.0, 58.0, 60.0);
        assertThat(atMidnight(scenario, "area1_load", Series.FORECAST)).containsExactly(-45.0, -48.0, -49.5, -50.0);
    }

    @Test
    void aPeriodOutsideTheSolutionIsRefused() {
        assertThatThrownBy(() -> RtsGmlc.read(folder, MIDNIGHT, MIDNIGHT.plusSeconds(7200)))
                .hasMessageContaining("2020-07-16T00:00:00Z to 2020-07-16T01:00:00Z");
    }

    @Test
    void damagedFilesAreReadOrRefusedCleanly() throws IOException {
        assertThat(Damage.refusals(folder, 400, () -> RtsGmlc.read(folder, null, null)))
                .isBetween(200, 399);
    }

    @Test
    void theLoadFlowOfThePlansGivesThePublishedFlows() {
        String data = System.getProperty("reference.data", "");
        assumeFalse(data.isBlank(), "Set -Dreference.data to the folder of reference data");
        Scenario all = RtsGmlc.read(Path.of(data, "rts-gmlc"), null, null);
        Grid grid = all.settings().grid();
        int from = grid.floor(all.settings().from());
        int to = grid.floor(all.settings().to());
        var series = new HashMap<List<Object>, Profile>();
        all.all(Update.class).stream()
                .filter(update -> update.issuedAt().equals(Input.OUTSET))
                .forEach(update -> {
                    var timeline = new Timeline();
                    timeline.apply(update, Input.OUTSET);
                    series.put(
                            List.of(update.subject(), update.series()),
                            Profile.of(from, timeline.averages(grid, from, to, step -> 0)));
                });
        var facts = new ArrayList<GridFact>(all.all(GridPart.class));
        facts.add(new GridFact.Span(all.settings(), from, to));
        facts.add(new GridFact.LineSeries("113_316_1", Series.FLOW, series.get(List.of("113_316_1", Series.FLOW))));
        for (Unit unit : all.all(Unit.class)) {
            Profile plan = series.get(List.of(unit.name(), Series.PLAN));
            facts.add(new GridFact.Power(
                    new Site(unit.zone(), unit.bus()), GridFact.Role.of(unit.type()), plan, plan, plan));
        }
        for (String area : all.settings().zones()) {
            Profile balance = series.get(List.of(area, Series.BALANCE));
            facts.add(new GridFact.Exports(area, balance, Profile.ZERO, balance));
        }
        GridState state = GridState.of(facts).orElseThrow();
        double[] errors = IntStream.iterate(from, step -> step < to, step -> step + 4)
                .boxed()
                .flatMapToDouble(step -> state.report(step).stream()
                        .mapToDouble(flow -> Math.abs(flow.plannedMw()
                                - series.get(List.of(flow.line(), Series.FLOW)).at(step))))
                .sorted()
                .toArray();
        assertThat(errors).hasSize(121 * 336);
        assertThat(errors[errors.length - 1]).isLessThan(0.002);
    }

    @Test
    void theRealSystemIsReadWhole(@TempDir Path out) {
        String data = System.getProperty("reference.data", "");
        assumeFalse(data.isBlank(), "Set -Dreference.data to the folder of reference data");
        ScenarioWriter.write(RtsGmlc.read(Path.of(data, "rts-gmlc"), MIDNIGHT, MIDNIGHT.plus(Duration.ofDays(1))), out);
        Scenario day = ScenarioReader.read(out, List.of());
        assertThat(day.warnings()).isEmpty();
        assertThat(day.all(Unit.class))
                .hasSize(157)
                .filteredOn(unit -> unit.type() == UnitType.THERMAL)
                .hasSize(73);
        assertThat(day.settings().borders()).hasSize(3);
    }
}
