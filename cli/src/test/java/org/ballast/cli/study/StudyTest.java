package org.ballast.cli.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;
import org.ballast.cli.Main;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.schemas.topic.Cluster;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A town takes 20 MW more than was planned for an hour. Coal can add 10 MW at 40, and gas the rest at 90. */
class StudyTest {
    private static final String GRID = """
            scenario: town
            grid:
              design:
                market: {processes: [rr]}
                mechanism: {processes: [bm]}
            """;

    @TempDir
    Path folder;

    private Path out;

    @BeforeEach
    void writeTheScenario() throws IOException {
        out = folder.resolve("out");
        Path town = Files.createDirectory(folder.resolve("town"));
        Files.writeString(
                town.resolve("ballast.yaml"), "from: 2030-01-07T10:00:00Z\nto: 2030-01-07T11:00:00Z\nareas: [north]\n");
        Files.writeString(town.resolve("units.csv"), """
                name,type,zone,max_power,variable_cost
                coal,thermal,north,60,40
                gas,thermal,north,200,90
                town,load,north,,
                """);
        Files.writeString(town.resolve("series.csv"), """
                subject,series,start,end,value
                coal,plan,2030-01-07T08:00Z,2030-01-09T00:00Z,50
                gas,plan,2030-01-07T08:00Z,2030-01-09T00:00Z,50
                gas,down_price,2030-01-07T08:00Z,2030-01-09T00:00Z,0
                town,plan,2030-01-07T08:00Z,2030-01-09T00:00Z,-120
                """);
    }

    private Path file(String yaml) throws IOException {
        return Files.writeString(folder.resolve("study.yaml"), yaml);
    }

    private Ballast.Ended study(String yaml, Object... options) throws IOException {
        return Ballast.run(Stream.concat(Stream.of("study", file(yaml), "--out", out), Stream.of(options))
                .toArray());
    }

    private static long runsDone(String progress) {
        return progress.lines().filter(line -> line.startsWith("[")).count();
    }

    @Test
    void withNoSeedsEachCaseIsTheScenarioAsItIs() throws IOException {
        assertThat(study(GRID).code()).isZero();
        assertThat(Ballast.rows(out, "study.csv"))
                .contains(
                        "market,bid_cost,1,1300.000,,,1,0.000,,",
                        "mechanism,bid_cost,1,1300.000,,,1,0.000,,",
                        "market,settled_cost,1,1800.000,,,1,0.000,,",
                        "mechanism,settled_cost,1,1300.000,,,1,-500.000,,",
                        "mechanism,bm_mwh,1,20.000,,,1,20.000,,");
    }

    @Test
    void intervalsAreThoseThatDuckDbWorksOutFromTheRuns() throws IOException, SQLException {
        assertThat(study(GRID + "seeds: 5\nforecast_errors: {load: 5%}\n", "--keep=parquet")
                        .out())
                .contains("Means of 5 seeds");
        // 2.776445 is the 97.5% point of Student's t with 4 degrees of freedom, from a table.
        String query = """
                with runs as (from 'OUT/runs.csv'),
                own as (select a.design, avg(a.bid_cost) m, 2.776445 * stddev_samp(a.bid_cost) / sqrt(5) h,
                               avg(a.bid_cost - b.bid_cost) d, 2.776445 * stddev_samp(a.bid_cost - b.bid_cost) / sqrt(5) dh
                        from runs a join runs b on a.seed = b.seed and b.design = 'market' group by all)
                select min(h), max(dh), max(greatest(abs(mean - m), abs(ci_low - m + h), abs(ci_high - m - h), abs(difference - d),
                                                     abs(difference_ci_low - d + dh), abs(difference_ci_high - d - dh))), count(*)
                from 'OUT/study.csv' join own using (design) where figure = 'bid_cost'
                """.replace("OUT", out.toString());
        try (var connection = DriverManager.getConnection("jdbc:duckdb:");
                var duck = connection.createStatement();
                ResultSet row = duck.executeQuery(query)) {
            assertThat(row.next()).isTrue();
            assertThat(List.of(row.getDouble(1), row.getDouble(2))).allMatch(margin -> margin > 1);
            assertThat(row.getDouble(3)).isLessThan(0.002);
            assertThat(row.getInt(4)).isEqualTo(2);
        }
        Path kept =
                out.resolve("runs").resolve(Ballast.rows(out, "runs.csv").get(3).split(",", -1)[2]);
        Ballast.succeed("audit", kept.resolve("scenario"), kept.resolve("results"));
    }

    @Test
    void itResumesAndRepeatsOnlyWhatChanged() throws IOException {
        String yaml = GRID + "seeds: 2\n";
        assertThat(runsDone(study(yaml).err())).isEqualTo(4);
        String table = Files.readString(out.resolve("study.csv"));
        Files.writeString(
                out.resolve("runs").resolve(Ballast.rows(out, "runs.csv").get(0).split(",", -1)[2] + ".json"),
                "{\"figures\":{");
        assertThat(study("# a comment\n" + yaml, "--jobs=1").err())
                .contains("3 are done", "[4/4] market, seed 1")
                .doesNotContain("changed");
        assertThat(out.resolve("study.csv")).hasContent(table);

        assertThat(study(GRID + "seeds: 3\n").err()).contains("has changed", "6 runs, of which 4 are done");
        assertThat(study(yaml + "forecast_errors: {load: 0.02}").err()).contains("has changed", "0 are done");
        Path units = folder.resolve("town/units.csv");
        Files.writeString(units, Files.readString(units).replace(",90", ",95"));
        assertThat(study(yaml).err()).contains("has changed", "0 are done");
        assertThat(Files.readString(out.resolve("study.csv"))).isNotEqualTo(table);
    }

    @Test
    void aFailedRunIsReportedAndStopsNoOtherAndNamesStayText() throws IOException {
        Ballast.Ended ended = study("""
                title: <script>
                scenario: town
                grid:
                  case:
                    =1+1:
                    <b>odd step: {step: PT7M}
                    other zone: {areas.*.zones: [elsewhere]}
                    last: {rr: {blocks: false}}
                """);
        assertThat(ended.code()).isOne();
        assertThat(ended.err()).contains("<b>odd step failed", "study.yaml, line 6", "other zone failed", "units.csv");
        assertThat(ended.out()).contains("2 of 4 runs failed");
        assertThat(Ballast.rows(out, "study.csv"))
                .contains(
                        "'=1+1,bid_cost,1,1300.000,,,1,0.000,,",
                        "other zone,bid_cost,0,,,,0,,,",
                        "last,bid_cost,1,1300.000,,,1,0.000,,");
        assertThat(Files.readString(out.resolve("study.html")))
                .contains("2 of 4 runs failed", "&lt;b&gt;odd step")
                .doesNotContain("<script", "<b>", "NaN");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "seed: 3|line 2, column 7: unknown key 'seed'; did you mean 'seeds'?",
                "seeds: 2.5|must be a whole number",
                "outages: {hours: 2}|nothing is drawn without 'seeds'",
                "forecast_errors: {wind: 10}|'wind' must be a number from 0 to 1",
                "grid: {rr.blocs: [true, false]}|(rr.blocs): unknown setting",
                "grid: {rr: {blocks: true}}|'rr.blocks' needs a list of values",
                "grid: {step: [PT5M, PT5M]}|'PT5M' comes twice",
                "grid: {step: [PT5M], speed: {slow: {step: PT1H}}}|'step' is also set by another axis",
                "scenario: elsewhere|'scenario' is set twice"
            })
    void aFaultIsNamedBeforeAnythingRuns(String line, String message) throws IOException {
        Ballast.Ended ended = study("scenario: town\n" + line);
        assertThat(ended.code()).isEqualTo(2);
        assertThat(ended.err()).contains(message);
        assertThat(out).doesNotExist();
    }

    @Test
    void aWorkerTakesOverFromOneThatDiesAndEndsWithTheSameTable() throws IOException, InterruptedException {
        Cluster cluster = TestCluster.fresh();
        Path yaml = file(GRID + "settings: {to: 2030-01-07T22:00:00Z}\nseeds: 3\n");
        Path log = folder.resolve("doomed.log");
        Process doomed = Ballast.spawn(
                Main.class,
                log,
                Map.of(),
                Ballast.on(cluster, "study", yaml, "--out", folder.resolve("doomed"), "--jobs=2", "--patience=2"));
        var held = new HashSet<String>();
        var ended = new HashSet<String>();
        try (var topic = new RunTopic(cluster)) {
            await().atMost(Ballast.PATIENCE)
                    .pollInSameThread()
                    .pollInterval(Duration.ofMillis(5))
                    .until(() -> {
                        topic.catchUp((run, message) -> (message.outcome() == null ? held : ended).add(run));
                        return !ended.isEmpty() && held.size() >= ended.size() + 2;
                    });
        } finally {
            doomed.destroyForcibly().waitFor();
        }
        Ballast.Running first =
                Ballast.start(Ballast.on(cluster, "study", yaml, "--out", out, "--jobs=1", "--patience=2"));
        Ballast.Ended second = Ballast.run(
                Ballast.on(cluster, "study", yaml, "--out", folder.resolve("second"), "--jobs=1", "--patience=2"));
        assertThat(first.join().err() + second.err()).contains("Taking over run");
        assertThat(List.of(first.join().code(), second.code())).containsOnly(0);

        Ballast.succeed("study", yaml, "--out", folder.resolve("alone"));
        for (Path shared : List.of(out, folder.resolve("second"))) {
            assertThat(shared.resolve("runs.csv")).hasSameTextualContentAs(folder.resolve("alone/runs.csv"));
            assertThat(shared.resolve("study.html")).hasSameTextualContentAs(folder.resolve("alone/study.html"));
        }
        try (var topic = new RunTopic(cluster)) {
            var workers = new HashSet<String>();
            topic.catchUp((run, message) -> workers.add(message.outcome() == null ? "" : message.worker()));
            workers.remove("");
            assertThat(workers)
                    .as("the dead worker's outcome counts, beside a survivor's")
                    .hasSizeGreaterThan(1);
        }
    }
}
