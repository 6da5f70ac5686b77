package org.ballast.cli.study;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;
import org.ballast.cli.Main;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two hours of the example with a grid, in each format and at each detail. */
class ResultLayoutTest {
    private static final Path SCENARIO = Ballast.ROOT.resolve("examples/three-areas-grid");

    @TempDir
    static Path folder;

    private static Path csv;
    private static Path parquet;

    private static Object[] run(Path out, String... options) {
        return Stream.concat(
                        Stream.of(
                                "run",
                                SCENARIO,
                                "--out",
                                out,
                                "--engine=direct",
                                "--set=from=2030-04-15T12:00:00Z",
                                "--set=to=2030-04-15T14:00:00Z"),
                        Stream.of(options))
                .toArray();
    }

    @BeforeAll
    static void runInBothFormats() {
        csv = folder.resolve("csv");
        parquet = folder.resolve("parquet");
        Ballast.succeed(run(csv));
        assertThat(Ballast.succeed(run(parquet, "--format=parquet")))
                .contains("line_flows.parquet")
                .doesNotContain(".csv");
    }

    private static List<String> tables(Path results, String ending) throws IOException {
        try (Stream<Path> files = Files.list(results)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(ending))
                    .map(name -> name.replace(ending, ""))
                    .sorted()
                    .toList();
        }
    }

    private static List<List<Object>> rows(Statement duck, String query) throws SQLException {
        var all = new ArrayList<List<Object>>();
        try (ResultSet rows = duck.executeQuery(query)) {
            while (rows.next()) {
                var cells = new ArrayList<Object>();
                for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                    cells.add(rows.getObject(i));
                }
                all.add(cells);
            }
        }
        return all;
    }

    @Test
    void duckDbFindsTheRowsOfTheCsvFilesInTypedColumns() throws IOException, SQLException {
        assertThat(tables(parquet, ".parquet")).isEqualTo(tables(csv, ".csv")).contains("orders", "line_flows");
        assertThat(tables(parquet, ".csv")).isEmpty();
        try (var connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement duck = connection.createStatement()) {
            for (String table : tables(csv, ".csv")) {
                String stored = "from '" + parquet.resolve(table + ".parquet") + "'";
                duck.execute("create or replace table text as " + stored + " limit 0");
                duck.execute("copy text from '" + csv.resolve(table + ".csv") + "' (header, auto_detect false)");
                assertThat(rows(duck, stored)).as(table).isEqualTo(rows(duck, "from text"));
                assertThat(rows(duck, "describe text").stream()
                                .map(column -> column.get(0).toString())
                                .collect(Collectors.joining(",")))
                        .isEqualTo(
                                Files.readAllLines(csv.resolve(table + ".csv")).get(0));
            }
            assertThat(rows(
                            duck,
                            "select distinct typeof(area), typeof(start), typeof(need_mw), typeof(units_without_plan) from '"
                                    + parquet.resolve("needs.parquet") + "'"))
                    .containsExactly(List.of("VARCHAR", "TIMESTAMP WITH TIME ZONE", "DOUBLE", "BIGINT"));
        }
    }

    @Test
    void anotherProcessWritesTheSameBytesOverEarlierResults(@TempDir Path again)
            throws IOException, InterruptedException {
        Files.copy(csv.resolve("summary.json"), again.resolve("summary.json"));
        Files.copy(csv.resolve("orders.csv"), again.resolve("orders.csv"));
        assertThat(Ballast.spawn(Main.class, folder.resolve("log"), Map.of(), run(again, "--format=parquet"))
                        .waitFor())
                .isZero();
        for (String table : tables(parquet, ".parquet")) {
            assertThat(again.resolve(table + ".parquet")).hasSameBinaryContentAs(parquet.resolve(table + ".parquet"));
        }
        assertThat(again.resolve("orders.csv")).doesNotExist();
    }

    @Test
    void everyCommandSaysTheSameOfBothFormats() throws IOException {
        assertThat(Ballast.succeed("compare", csv, parquet)).contains("are the same");
        String unit = Ballast.rows(csv, "zones.csv").get(0).split(",", -1)[0];
        List<Function<Path, String>> commands = List.of(
                results -> Ballast.succeed("audit", SCENARIO, results),
                results -> Ballast.succeed("calibrate", results),
                results -> Ballast.succeed("hindsight", SCENARIO, results),
                results -> Ballast.succeed("explain", results, "--unit", unit, "--at", "2030-04-15T13:00:00Z"));
        for (Function<Path, String> command : commands) {
            assertThat(command.apply(parquet).replace(parquet.toString(), csv.toString()))
                    .isNotBlank()
                    .isEqualTo(command.apply(csv));
        }
    }

    @Test
    void lessDetailKeepsTheTotalsAndACommandNamesWhatItLacks(@TempDir Path units, @TempDir Path areas)
            throws IOException {
        Ballast.succeed(run(units, "--detail"));
        Ballast.succeed(run(areas, "--detail=areas", "--format=parquet"));
        assertThat(tables(units, ".csv"))
                .contains("activations", "positions")
                .doesNotContain("orders", "couplings", "limits", "outcomes");
        assertThat(tables(areas, ".parquet"))
                .contains("prices", "portfolios")
                .doesNotContain("orders", "positions", "settlement", "line_flows");
        for (Path results : List.of(units, areas)) {
            assertThat(Ballast.succeed("compare", csv, results)).contains("are the same", "not compared: orders");
            assertThat(totals(results)).isEqualTo(totals(csv));
        }
        assertThat(Ballast.run("audit", SCENARIO, units)).satisfies(ended -> {
            assertThat(ended.code()).isEqualTo(2);
            assertThat(ended.err()).contains("has no orders.csv", "--detail units", "--detail full");
        });
        assertThat(Ballast.run("hindsight", SCENARIO, areas).err())
                .contains("has no positions.parquet", "again with --detail units");
    }

    private static ObjectNode totals(Path results) throws IOException {
        return ((ObjectNode) new ObjectMapper()
                        .readTree(results.resolve("summary.json").toFile()))
                .remove(List.of("timings", "detail"));
    }

    @Test
    void aDamagedFileIsNamed(@TempDir Path damaged) throws IOException {
        try (Stream<Path> files = Files.list(parquet)) {
            for (Path file : files.toList()) {
                Files.copy(file, damaged.resolve(file.getFileName()));
            }
        }
        Files.write(
                damaged.resolve("prices.parquet"),
                Arrays.copyOf(Files.readAllBytes(parquet.resolve("prices.parquet")), 100));
        assertThat(Ballast.run("compare", csv, damaged)).satisfies(ended -> {
            assertThat(ended.code()).isEqualTo(2);
            assertThat(ended.err()).contains("prices.parquet", "damaged");
        });
    }
}
