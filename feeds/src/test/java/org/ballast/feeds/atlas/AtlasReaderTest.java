package org.ballast.feeds.atlas;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.feeds.format.Samples.at;
import static org.ballast.feeds.format.Samples.hourly;
import static org.ballast.feeds.format.Samples.importing;
import static org.ballast.feeds.format.Samples.unit;
import static org.ballast.feeds.format.Samples.values;

import blue.strategic.parquet.ParquetWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.schema.MessageTypeParser;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.input.Input;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class AtlasReaderTest {
    private static final String ORDERS = """
            name;end_date;equipment;execution_date;is_agent_tso;market_area;order_type;price;product;qmax;qmin;start_date
            up;2030-01-07T10:15:00Z;gas;2030-01-07T09:45:00Z;False;east;Sell;50.0;MFRRActivation;30.0;10.0;2030-01-07T10:00:00Z
            down;2030-01-07T10:15:00Z;gas;2030-01-07T09:45:00Z;False;east;Buy;20.0;MFRRActivation;30.0;0.0;2030-01-07T10:00:00Z
            later;2030-01-07T10:30:00Z;gas;2030-01-07T09:45:00Z;False;east;Sell;50.0;MFRRActivation;30.0;0.0;2030-01-07T10:15:00Z
            shared;2030-01-07T10:15:00Z;dam;2030-01-07T09:45:00Z;False;east;Sell;1.0;MFRRActivation;9.0;0.0;2030-01-07T10:00:00Z
            need;2030-01-07T10:15:00Z;;2030-01-07T09:45:00Z;True;east;Buy;900.0;MFRRActivation;25.0;0.0;2030-01-07T10:00:00Z
            spot;2030-01-07T11:00:00Z;gas;2030-01-06T12:00:00Z;False;east;Sell;50.0;DayAhead;30.0;0.0;2030-01-07T10:00:00Z
            """;

    @TempDir
    Path folder;

    /** Rows of a series file, each as attribute, time of day, and values. */
    private static String rows(String columns, String... rows) {
        return "time;attribute;" + columns + "\n"
                + Stream.of(rows)
                        .map(row -> row.replaceFirst("(\\w+) (\\S+) ", "2030-01-07T$2:00.000000+0000;$1;") + "\n")
                        .collect(Collectors.joining());
    }

    public static Path dataSet(Path folder) {
        return Samples.files(
                folder,
                "objects/market_area.csv",
                "name;control_block;da_balance;da_price;id_balance\neast;grid;timeseries;timeseries;forecasting_matrix\nwest;grid;;;\n",
                "timeseries/market_area/east.csv",
                rows("value", "da_balance 10:00 40", "da_balance 11:00 40", "da_price 10:00 61.5"),
                "forecasting_matrix/market_area/east.csv",
                rows("2030-01-06 18:00:00;2030-01-07 06:00:00", "id_balance 10:00 5;2"),
                "objects/node.csv",
                "name;control_block;market_area\nn;grid;east\n",
                "objects/market_border.csv",
                "name;coupling_type;da_flow;downhill_market_area;loss_factor;maximum_flow;minimum_flow;uphill_market_area\ntie;ATC;timeseries;west;0.02;timeseries;timeseries;east\n",
                "timeseries/market_border/tie.csv",
                rows("value", "da_flow 10:00 40", "maximum_flow 10:00 100", "minimum_flow 10:00 -70"),
                "objects/thermal.csv",
                """
                name;fcr_up_procured;maximum_gradient;maximum_power;minimum_power;minimum_time_on;node;portfolio;power;setup_delay;startup_cost;variable_cost
                gas;forecasting_matrix;4.0;timeseries;timeseries;PT2H;n;owner;forecasting_matrix;0.25;timeseries;timeseries
                """,
                "timeseries/thermal/gas.csv",
                rows(
                        "value",
                        "maximum_power 10:00 200",
                        "maximum_power 11:00 150",
                        "minimum_power 10:00 50",
                        "startup_cost 10:00 700",
                        "variable_cost 10:00 45"),
                "forecasting_matrix/thermal/gas.csv",
                rows(
                        "2030-01-06 12:00:00;2030-01-07 08:00:00",
                        "power 10:00 100;120",
                        "power 10:15 ;125",
                        "power 11:00 110;",
                        "fcr_up_procured 10:00 6;"),
                "objects/hydro.csv",
                "name;fragment_prices;fragment_volumes;maximum_power;node;power;storage_marginal_value\ndam;-5.0|5.0;0.5|0.5;80.0;n;20.0;scenario_matrix\n",
                "scenario_matrix/hydro/dam.csv",
                rows("0;1000", "storage_marginal_value 00:00 90;30"),
                "objects/storage.csv",
                "name;displacement_energy;maximum_energy;minimum_state_of_charge;node;storage_type\ncars;timeseries;timeseries;timeseries;n;ElectricVehicle\n",
                "timeseries/storage/cars.csv",
                rows(
                        "value",
                        "maximum_energy 10:00 100",
                        "maximum_energy 11:00 60",
                        "minimum_state_of_charge 10:00 0.5",
                        "minimum_state_of_charge 11:00 0.25",
                        "displacement_energy 10:00 12",
                        "displacement_energy 11:00 19"),
                "objects/wind.csv",
                "name;maximum_curtailment_ratio;maximum_power_forecast;node\nfarm;0.4;35.0;n\n",
                "objects/load.csv",
                "name;load_type;maximum_power_forecast;node\ntown;BaseLoad;forecasting_matrix;n\nstack;PowerToGas;-9.0;n\n",
                "forecasting_matrix/load/town.csv",
                rows("2030-01-06 12:00:00", "maximum_power_forecast 10:00 -80", "maximum_power_forecast 11:00 -90"));
    }

    private Scenario read(String... changes) {
        return importing()
                .atlas(List.of(Samples.files(dataSet(folder), changes)))
                .scenario();
    }

    private static List<Input> knownAt(Scenario scenario, String time) {
        return scenario.inputs().stream()
                .filter(input -> !input.issuedAt().isAfter(at(time)))
                .toList();
    }

    @Test
    void thermalUnitHasItsDelayInHoursAndOnlyWhatVariesAsSeries() {
        Scenario scenario = read();
        assertThat(unit(scenario, "gas"))
                .extracting(
                        Unit::zone,
                        Unit::portfolio,
                        Unit::notice,
                        Unit::ramp,
                        Unit::minPower,
                        Unit::maxPower,
                        Unit::variableCost,
                        Unit::startupCost,
                        Unit::minimumTimeOn)
                .containsExactly(
                        "east", "owner", Duration.ofMinutes(15), 4.0, 50.0, 200.0, 45.0, 700.0, Duration.ofHours(2));
        assertThat(hourly(scenario.inputs(), "gas", Series.MAX_POWER, "10:00", 3))
                .containsExactly(200, 150, NaN);
        assertThat(scenario.settings().area("grid").zones()).containsExactly("east", "west");
    }

    @Test
    void newestColumnIssuedCountsForItsOwnStepAndOlderOnesFillTheRest() {
        Scenario scenario = read();
        assertThat(values(knownAt(scenario, "07:59"), "gas", Series.PLAN, "10:00", 5))
                .containsExactly(100, 100, 100, 100, 110);
        assertThat(values(knownAt(scenario, "08:00"), "gas", Series.PLAN, "10:00", 5))
                .containsExactly(120, 125, 100, 100, 110);
        assertThat(values(scenario.inputs(), "gas", Series.FCR_UP, "10:45", 2)).containsExactly(6, NaN);
    }

    @Test
    void intradaySessionsAddToTheBalanceAndSchedulesUseUpTheBorder() {
        Scenario scenario = read();
        assertThat(hourly(knownAt(scenario, "05:00"), "east", Series.BALANCE, "10:00", 2))
                .containsExactly(45, 40);
        assertThat(hourly(scenario.inputs(), "east", Series.BALANCE, "10:00", 2))
                .containsExactly(47, 40);
        assertThat(hourly(scenario.inputs(), "tie", Series.MAX_FLOW, "10:00", 1))
                .containsExactly(60);
        assertThat(hourly(scenario.inputs(), "tie", Series.MIN_FLOW, "10:00", 1))
                .containsExactly(-110);
        assertThat(scenario.warnings().toString()).contains("not used: field: loss_factor");
    }

    @Test
    void reservoirsAndLoadsKeepTheirMeaning() {
        Scenario scenario = read();
        assertThat(unit(scenario, "dam").waterValues().at(at("10:00"), 250)).isEqualTo(75);
        assertThat(unit(scenario, "dam").spreads()).containsExactly(-5.0, 5.0);
        assertThat(hourly(scenario.inputs(), "cars", Series.MIN_ENERGY, "10:00", 2))
                .containsExactly(50, 15);
        assertThat(hourly(scenario.inputs(), "cars", Series.TRIP_ENERGY, "10:00", 2))
                .containsExactly(NaN, 7);
        assertThat(hourly(scenario.inputs(), "town", Series.FORECAST, "10:00", 2))
                .containsExactly(-80, -90);
        assertThat(unit(scenario, "farm").curtailment()).isEqualTo(0.4);
        assertThat(hourly(scenario.inputs(), "farm", Series.FORECAST, "10:00", 2))
                .containsExactly(35, 35);
        assertThat(unit(scenario, "stack").type()).isEqualTo(UnitType.FLEXIBLE_LOAD);
    }

    @ParameterizedTest
    @CsvSource({"MICROS,true,1000000", "NANOS,false,1000000000", "MILLIS,true,1000"})
    void parquetIsReadInAnyUnitOfTime(String unit, boolean utc, long perSecond) throws IOException {
        Files.delete(dataSet(folder).resolve("forecasting_matrix/load/town.csv"));
        Path file = folder.resolve("forecasting_matrix/load/town.parquet");
        var schema = MessageTypeParser.parseMessageType(
                "message m { required int64 time (TIMESTAMP(%s,%s)); required binary attribute (STRING); optional double 2030-01-06T12:00; }"
                        .formatted(unit, utc));
        try (ParquetWriter<Integer> out = ParquetWriter.writeFile(schema, file.toFile(), (hour, row) -> {
            row.write("time", at(hour + ":00").getEpochSecond() * perSecond);
            row.write("attribute", "maximum_power_forecast");
            if (hour != 12) {
                row.write("2030-01-06T12:00", -hour - 0.125);
            }
        })) {
            for (int hour = 10; hour < 14; hour++) {
                out.write(hour);
            }
        }
        assertThat(hourly(importing().atlas(List.of(folder)).scenario().inputs(), "town", Series.FORECAST, "10:00", 4))
                .containsExactly(-10.125, -11.125, NaN, -13.125);
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 90));
        assertThatThrownBy(() -> importing().atlas(List.of(folder)))
                .hasMessageContaining("town.parquet: cannot be read: it is damaged");
    }

    @Test
    void seriesThatIsPointedToMustBeThere() {
        assertThatThrownBy(() -> read("timeseries/thermal/gas.csv", rows("value", "maximum_power 10:00 200")))
                .hasMessageContaining("column minimum_power: points to timeseries/thermal/gas, which has no rows");
    }

    @Test
    void ordersAloneBecomeAnAuctionWithTheCouplingsThatItCanHonour() {
        Samples.files(
                folder,
                "objects/order.csv",
                ORDERS,
                "objects/order_coupling.csv",
                "name;coupling_type;orders\nx;EXCLUSION;up|down|later\nc;COMPLEMENT;shared|spot\n");
        Scenario scenario = importing().atlas(List.of(folder)).scenario();
        assertThat(scenario.all(OutsideOrders.class))
                .flatExtracting(OutsideOrders::orders)
                .extracting(Order::id, Order::party, Order::direction)
                .containsExactlyInAnyOrder(
                        tuple("up", Order.Party.BSP, Direction.UP),
                        tuple("down", Order.Party.BSP, Direction.DOWN),
                        tuple("later", Order.Party.BSP, Direction.UP),
                        tuple("need", Order.Party.TSO, Direction.UP));
        assertThat(scenario.all(OutsideOrders.class))
                .flatExtracting(OutsideOrders::couplings)
                .containsExactly(new Coupling("x", Coupling.Type.EXCLUSION, List.of("up", "down")));
        assertThat(scenario.warnings().toString())
                .contains("product: DayAhead", "COMPLEMENT: shared", "across auctions");
    }

    @Test
    void needIsNotBoughtTwice() {
        Scenario scenario = read("objects/order.csv", ORDERS);
        assertThat(scenario.all(OutsideOrders.class))
                .flatExtracting(OutsideOrders::orders)
                .extracting(Order::id)
                .containsExactlyInAnyOrder("up", "down", "later", "shared");
        assertThat(scenario.warnings().toString()).contains("Ballast works out the need");
    }

    @Test
    void publishedOrdersAreRead() {
        Scenario scenario = importing()
                .atlas(List.of(Samples.reference("formats/atlas/mfrr-thermal/output")))
                .scenario();
        assertThat(scenario.all(OutsideOrders.class).get(0).orders())
                .extracting(Order::direction, Order::minMw, Order::price)
                .contains(tuple(Direction.DOWN, 200.0, 150.0), tuple(Direction.UP, 100.0, 250.0));
    }
}
