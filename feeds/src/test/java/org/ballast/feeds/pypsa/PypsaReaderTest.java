package org.ballast.feeds.pypsa;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ballast.feeds.format.Samples.hourly;
import static org.ballast.feeds.format.Samples.importing;
import static org.ballast.feeds.format.Samples.unit;
import static org.ballast.feeds.format.Samples.values;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Border;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class PypsaReaderTest {
    @TempDir
    Path folder;

    /** Three hours of two countries, joined by a line and by a link that runs one way. */
    public static Path network(Path folder) {
        return Samples.files(
                folder,
                "snapshots.csv",
                ",snapshot,objective,stores,generators\n0,2030-01-07 10:00:00,1.0,1.0,1.0\n1,2030-01-07 11:00:00,1.0,1.0,1.0\n2,2030-01-07 12:00:00,1.0,1.0,1.0\n",
                "buses.csv",
                "name,v_nom,carrier,country\n0,400,AC,AA\n1,400,AC,AA\nport,400,AC,BB\ntank,1,H2,AA\n",
                "buses-marginal_price.csv",
                ",0,1,port\n0,40,80,70\n1,40,40,70\n2,0,0,70\n",
                "lines.csv",
                "name,bus0,bus1,x,s_nom,s_max_pu\ninner,0,1,16,500,1\nouter,port,1,32,100,0.7\n",
                "lines-p0.csv",
                ",inner,outer\n0,70,-40\n1,60,-20\n2,50,0\n",
                "links.csv",
                "name,bus0,bus1,p_nom\ncable,0,port,30\nelectrolyser,0,tank,10\n",
                "links-p0.csv",
                ",cable,electrolyser\n0,10,10\n1,30,0\n2,0,0\n",
                "generators.csv",
                """
                    name,bus,carrier,p_nom,p_nom_extendable,p_nom_opt,p_min_pu,marginal_cost,committable,start_up_cost,min_up_time,ramp_limit_up,ramp_limit_down,active
                    coal,0,lignite,200,False,200,0.25,40,True,900,3,0.6,0.3,True
                    farm,0,offwind-ac,5,True,80,0,0,False,0,0,,,True
                    peaker,port,OCGT,60,False,60,0,70,False,0,0,,,True
                    closed,port,oil,60,False,60,0,99,False,0,0,,,False
                    """,
                "generators-p.csv",
                ",coal,farm\n0,140,40\n1,160,20\n2,100,40\n",
                "generators-p_max_pu.csv",
                ",farm\n0,0.5\n1,0.25\n2,1\n",
                "loads.csv",
                "name,bus,p_set\ncoal,0,90\n1,1,0\nharbour,port,0\n",
                "loads-p_set.csv",
                ",1,harbour\n0,30,50\n1,30,50\n2,59,0\n",
                "storage_units.csv",
                "name,bus,p_nom,max_hours,efficiency_store,efficiency_dispatch,state_of_charge_initial,marginal_cost\ncell,1,10,4,0.8,0.9,20,0.5\n",
                "storage_units-p.csv",
                ",cell\n0,0\n1,-10\n2,9\n",
                "storage_units-state_of_charge.csv",
                ",cell\n0,20\n1,28\n2,18\n");
    }

    private Scenario read(String... changes) {
        return importing()
                .pypsa(List.of(Samples.files(network(folder), changes)))
                .scenario();
    }

    @Test
    void generatorKeepsItsLimitsInBallastsUnits() {
        Scenario scenario = read();
        assertThat(unit(scenario, "coal"))
                .extracting(
                        Unit::type,
                        Unit::minPower,
                        Unit::maxPower,
                        Unit::ramp,
                        Unit::variableCost,
                        Unit::startupCost,
                        Unit::minimumTimeOn)
                .containsExactly(UnitType.THERMAL, 50.0, 200.0, 1.0, 40.0, 900.0, Duration.ofHours(3));
        assertThat(unit(scenario, "farm"))
                .extracting(Unit::type, Unit::maxPower)
                .containsExactly(UnitType.WIND, 80.0);
        assertThat(hourly(scenario.inputs(), "farm", Series.MAX_POWER, "10:00", 4))
                .containsExactly(40, 20, 80, NaN);
        assertThat(hourly(scenario.inputs(), "peaker", Series.PLAN, "10:00", 3)).containsExactly(0, 0, 0);
        assertThat(scenario.warnings().toString())
                .contains("not active: closed", "carrier: H2")
                .doesNotContain("do not add up");
    }

    @Test
    void loadsAndLinksToOtherCarriersConsume() {
        List<Input> inputs = read().inputs();
        assertThat(hourly(inputs, "coal (load)", Series.PLAN, "10:00", 3)).containsExactly(-90, -90, -90);
        assertThat(hourly(inputs, "1", Series.PLAN, "10:00", 3)).containsExactly(-30, -30, -59);
        assertThat(hourly(inputs, "electrolyser", Series.PLAN, "10:00", 3)).containsExactly(-10, 0, 0);
    }

    @Test
    void storeRunsFromItsInitialLevelAndTakesItsZonesPrice() {
        Scenario scenario = read();
        assertThat(unit(scenario, "cell"))
                .extracting(Unit::minPower, Unit::maxEnergy, Unit::chargeEfficiency, Unit::variableCost)
                .containsExactly(-10.0, 40.0, 0.8, NaN);
        assertThat(values(scenario.inputs(), "cell", Series.STORED_ENERGY, "10:45", 5))
                .containsExactly(20, 21, 23, 25, 27);
    }

    @Test
    void zonesHaveTheirBalancePriceAndTheCapacityThatFlowsLeave() {
        Scenario scenario = read();
        assertThat(hourly(scenario.inputs(), "AA", Series.BALANCE, "10:00", 3)).containsExactly(50, 50, 0);
        assertThat(hourly(scenario.inputs(), "AA", Series.DAY_AHEAD_PRICE, "10:00", 3))
                .containsExactly(50, 40, 0);
        assertThat(scenario.settings().borders()).containsExactly(new Border("BB-AA", "BB", "AA"));
        assertThat(hourly(scenario.inputs(), "BB-AA", Series.MAX_FLOW, "10:00", 3))
                .containsExactly(120, 120, 70);
        assertThat(hourly(scenario.inputs(), "BB-AA", Series.MIN_FLOW, "10:00", 3))
                .containsExactly(-50, -50, -100);
    }

    @Test
    void gridHasItsSolvedFlowsAndALinkIsALineOnlyWhereItAloneJoinsTwoPieces() {
        Scenario scenario = read(
                "buses.csv", "name,v_nom,carrier,country\n0,400,AC,AA\n1,400,AC,AA\nport,400,AC,BB\ntank,1,AC,AA\n");
        ScenarioWriter.write(scenario, folder.resolve("out"));
        Scenario written = ScenarioReader.read(folder.resolve("out"), List.of());
        assertThat(PowerGrid.of(written.all(GridPart.class)).lines())
                .containsExactly(
                        Line.dc("cable", "0", "port", 30, 0),
                        Line.ac("electrolyser", "0", "tank", 1e-4, 10),
                        Line.ac("inner", "0", "1", 0.01, 500),
                        Line.ac("outer", "port", "1", 0.02, 70));
        assertThat(unit(written, "peaker").bus()).isEqualTo("port");
        assertThat(hourly(written.inputs(), "outer", Series.FLOW, "10:00", 3)).containsExactly(-40, -20, 0);
    }

    @Test
    void olderExportsNameSnapshotsByTheirTime() {
        Scenario scenario = read(
                "snapshots.csv",
                        "name,weightings\n2030-01-07 10:00:00,3\n2030-01-07 11:00:00,3\n2030-01-07 12:00:00,3\n",
                "generators-p.csv", "name,coal\n2030-01-07 12:00:00,3\n2030-01-07 10:00:00,1\n2030-01-07 11:00:00,2\n");
        assertThat(hourly(scenario.inputs(), "coal", Series.PLAN, "10:00", 4)).containsExactly(1, 2, 3, NaN);
        assertThat(scenario.warnings().toString())
                .contains("weights are not the snapshots' spacing", "do not add up to 0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ",coal\\n0,1\\n1,2|has rows for 2 of the 3 snapshots",
                ",coal\\n0,1\\n1,\\n2,3|has an empty cell in generators-p.csv",
                ",cole\\n0,1\\n1,2\\n2,3|did you mean 'coal'",
                ",coal\\n0,1\\n1,2\\n3,3|'3' is none of the snapshots"
            })
    void planThatIsNotWholeIsRefused(String plans, String cause) {
        assertThatThrownBy(() -> read("generators-p.csv", plans.replace("\\n", "\n")))
                .hasMessageContaining(cause);
    }

    @Test
    void publishedNetworksAreReadIfSolved() {
        Scenario solved = importing()
                .pypsa(List.of(Samples.reference("formats/pypsa/ac-dc-meshed-solved")))
                .scenario();
        assertThat(hourly(solved.inputs(), "NO", Series.BALANCE, "2015-01-01T00:00", 1))
                .containsExactly(672.573);
        assertThat(solved.warnings().toString()).doesNotContain("do not add up");
        assertThatThrownBy(() -> importing().pypsa(List.of(Samples.reference("formats/pypsa/storage-hvdc"))))
                .hasMessageContaining("is not solved");
    }
}
