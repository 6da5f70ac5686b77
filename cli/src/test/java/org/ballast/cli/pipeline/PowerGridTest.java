package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.read;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ballast.avro.LineFlowsRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Preset;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The grid through the commands, on both engines, live and in replay. */
class PowerGridTest {
    private static final Path EXAMPLE = Ballast.ROOT.resolve("examples/three-areas-grid");
    private static final Object[] NOON = {
        "--set",
        "from=2030-04-15T11:00:00Z",
        "--set",
        "to=2030-04-15T14:00:00Z",
        "--set",
        "grid.contingencies=[north_centre_1]"
    };

    private static final String UNITS_ON_BUSES =
            "name,type,zone,max_power,variable_cost,bus\ncoal,thermal,north,170,40,a\ngas,thermal,north,200,90,b\ntown,load,north,,,c\n";
    private static final String MECHANISM_ALONE =
            "areas: {north: {}}\nprocesses: [bm]\nbm: {every: PT15M, frame: PT15M, lead: PT10M}\n";

    @TempDir
    Path temp;

    private final Cluster cluster = TestCluster.fresh();

    private Path direct(String name, Object... more) {
        succeed(EndToEndSuite.with(
                EndToEndSuite.with(
                        new Object[] {"run", EXAMPLE, "--engine", "direct", "--out", temp.resolve(name)}, NOON),
                more));
        return temp.resolve(name);
    }

    @Test
    void theExampleIsTheSameOnBothEnginesAndPassesAnAuditThatItFailsUnenforced() throws IOException {
        Path enforced = direct("direct");
        succeed(on(
                cluster,
                EndToEndSuite.with(
                        new Object[] {"run", EXAMPLE, "--partitions", 3, "--out", temp.resolve("kafka")}, NOON)));
        Ballast.assertSameResults(temp.resolve("kafka"), enforced);
        assertThat(succeed("audit", EXAMPLE, enforced)).contains("load flows");
        assertThat(succeed("explain", enforced, "--unit", "south_valley_solar", "--at", "2030-04-15T12:30:00Z"))
                .contains("line valley_city");

        Path reported = direct("reported", "--set", "grid.mode=report");
        succeed("audit", EXAMPLE, reported);
        Path flows = reported.resolve("line_flows.csv");
        Files.writeString(flows, Files.readString(flows).replaceFirst("(\nvalley_city,[^,]*,[^,]*),[^,]*", "$1,1.000"));
        Ballast.Ended audit = Ballast.run("audit", EXAMPLE, reported, "--set", "grid.mode=enforce");
        assertThat(audit.code()).isEqualTo(1);
        assertThat(audit.out() + audit.err()).contains("valley_city: D8 at", "the flow is 1 but should be");
    }

    @Test
    void aDomainIsAppliedByRunAndClearAndCheckedByTheAudit() throws IOException {
        Path scenario = Files.createDirectories(temp.resolve("domain"));
        String step = ",2030-01-07T10:00Z,2030-01-07T10:15Z,";
        Files.writeString(
                scenario.resolve("ballast.yaml"),
                "from: 2030-01-07T10:00:00Z\nto: 2030-01-07T10:15:00Z\nprocesses: [mfrr]\nareas: {a: {}, b: {}, c: {}}\n");
        Files.writeString(
                scenario.resolve("orders.csv"),
                "id,party,zone,direction,start,end,min_mw,max_mw,price\nx,bsp,a,up" + step + "0,99,20\ny,bsp,b,up"
                        + step + "0,99,50\nn,tso,c,up" + step + "0,30,\n");
        String series = "subject,series,start,end,value\nac/a,domain_factor" + step + "0.6\nac/b,domain_factor" + step
                + "0.3\nac,domain_margin" + step;
        Files.writeString(scenario.resolve("series.csv"), series + "13.5\n");
        succeed("clear", scenario, "--out", temp.resolve("cleared"));
        succeed("run", scenario, "--engine", "direct", "--out", temp.resolve("run"));
        for (String results : List.of("cleared", "run")) {
            assertThat(Ballast.rows(temp.resolve(results), "prices.csv"))
                    .extracting(row -> row.split(",", -1)[3])
                    .containsExactly("20.00", "50.00", "80.00");
        }
        succeed("audit", scenario, temp.resolve("run"));
        Files.writeString(scenario.resolve("series.csv"), series + "13\n");
        assertThat(Ballast.run("audit", scenario, temp.resolve("run")).out())
                .contains("13.5 MW are used of a margin of 13");
    }

    @Test
    void aGeneratedGridCarriesItsPlansAndPassesTheAudit() throws IOException {
        succeed("generate", "--units", 60, "--areas", 2, "--buses", 20, "--out", temp.resolve("made"));
        succeed(
                "run",
                temp.resolve("made"),
                "--engine",
                "direct",
                "--set",
                "to=2030-01-07T01:00:00Z",
                "--out",
                temp.resolve("run"));
        succeed("audit", temp.resolve("made"), temp.resolve("run"));
        assertThat(Ballast.rows(temp.resolve("run"), "line_flows.csv"))
                .hasSizeGreaterThan(4 * 20)
                .map(row -> row.split(",", -1))
                .allMatch(cells -> Math.abs(Double.parseDouble(cells[2])) < Double.parseDouble(cells[4]));
    }

    /** 150 MW of coal put 100 on the direct line. At a rating of 90, gas takes over 30. */
    @Test
    void aRestartKeepsTheGridAndThePresetABadGridIsRefusedAndAReplayHasTheGridOfItsDay() throws IOException {
        Path scenario = TinyGrid.write(temp);
        Files.writeString(scenario.resolve("units.csv"), UNITS_ON_BUSES);
        Files.writeString(scenario.resolve("buses.csv"), "name\na\nb\nc\n");
        Files.writeString(
                scenario.resolve("lines.csv"),
                "name,from,to,reactance,rating\nab,a,b,0.1,\nac,a,c,0.1,105\nbc,b,c,0.1,\n");
        Files.writeString(scenario.resolve("ballast.yaml"), MECHANISM_ALONE);
        Namespaces.create(cluster, 2);
        try (var unused = serve("--set", "rules=atlas")) {
            succeed(on(cluster, "publish", scenario));
            awaitRecord(
                    cluster, Topics.LINE_FLOWS, step -> step.getLines().get(1).getFlowMw() == 100);
        }
        var lacking = new PowerGrid(
                List.of(new Bus("a", "", 0), new Bus("b", "", 0)), List.of(Line.ac("ab", "a", "b", 0.1, 1)));
        TinyGrid.publish(
                cluster,
                List.of(
                        lacking.parts(Input.OUTSET).get(0),
                        new Update(
                                "ac",
                                Series.RATING,
                                Input.OUTSET,
                                0,
                                List.of(new Segment(Live.at("09:00"), Instant.parse("2030-01-17T00:00:00Z"), 90)))));
        try (var unused = serve("--set", "bm.voll=9000")) {
            awaitRecord(
                    cluster,
                    Topics.LINE_FLOWS,
                    step -> Math.abs(step.getLines().get(1).getFlowMw() - 90) < 0.01);
        }
        assertThat(Namespaces.settings(cluster).orElseThrow())
                .extracting(Settings::rules, settings -> settings.mechanism().voll())
                .containsExactly(Preset.ATLAS, 9000.0);
        assertThat(read(cluster, Topics.REJECTED))
                .singleElement()
                .satisfies(
                        rejected -> assertThat(rejected.getReason()).contains("unit 'town' is on the unknown bus 'c'"));
        Instant last = read(cluster, Topics.LINE_FLOWS).stream()
                .map(LineFlowsRecord::getStart)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        succeed(on(cluster, "export", "--out", temp.resolve("live")));
        succeed(on(
                cluster,
                "replay",
                "--into",
                TestCluster.fresh().namespace(),
                "--from",
                last,
                "--partitions",
                1,
                "--out",
                temp.resolve("replay")));
        assertThat(Ballast.rows(temp.resolve("replay"), "line_flows.csv"))
                .containsAll(Ballast.rows(temp.resolve("live"), "line_flows.csv").stream()
                        .filter(row -> !row.contains(last.toString()))
                        .toList())
                .anyMatch(row -> row.contains(",90.000,"));
    }

    /** The triangle again, with so many dead ends of long names that it takes two parts. */
    private Path triangleFile(String name, double rating) throws IOException {
        var buses = new StringBuilder("<bus id='a'/><bus id='b'/><bus id='c'/>");
        String line =
                "<line id='%s' r='0' x='10' g1='0' b1='0' g2='0' b2='0' voltageLevelId1='v' bus1='%s' voltageLevelId2='v' bus2='%s'>%s</line>";
        var lines = new StringBuilder(line.formatted("ab", "a", "b", "")
                + line.formatted("bc", "b", "c", "")
                + line.formatted("ac", "a", "c", "<activePowerLimits1 permanentLimit='" + rating + "'/>"));
        for (int spur = 0; spur < 250; spur++) {
            String end = "x".repeat(190) + spur;
            buses.append("<bus id='").append(end).append("'/>");
            lines.append(line.formatted("spur" + spur, "c", end, ""));
        }
        return Files.writeString(temp.resolve("scenario").resolve(name), """
                <network xmlns="http://www.powsybl.org/schema/iidm/1_11" id="n" caseDate="2030-01-07T00:00:00Z" forecastDistance="0" sourceFormat="test" minimumValidationLevel="STEADY_STATE_HYPOTHESIS">
                <voltageLevel id="v" nominalV="100" topologyKind="BUS_BREAKER"><busBreakerTopology>%s</busBreakerTopology></voltageLevel>%s
                </network>
                """.formatted(buses, lines));
    }

    private void awaitFlows(double ab, double ac, double bc) {
        double[] wanted = {ab, ac, bc};
        awaitRecord(
                cluster,
                Topics.LINE_FLOWS,
                step -> IntStream.range(0, wanted.length)
                        .allMatch(line -> Math.abs(step.getLines().get(line).getFlowMw() - wanted[line]) < 0.01));
    }

    private void publishSeries(String row) throws IOException {
        succeed(on(
                cluster,
                "publish",
                Files.writeString(
                        temp.resolve("series.csv"),
                        "subject,series,value,start,end\n" + row + ",2030-01-07T09:00Z,2030-01-17T00:00Z\n")));
    }

    /** With ab out, all of coal's power takes ac, so gas gives 60 MW. The two units have 370 MW for a town of 400. */
    @Test
    void aServiceTakesItsGridFileAnotherGridAndAnOutageAndCountsAMarginAlert() throws IOException {
        Path scenario = TinyGrid.write(temp);
        Files.writeString(scenario.resolve("units.csv"), UNITS_ON_BUSES);
        Files.writeString(scenario.resolve("ballast.yaml"), MECHANISM_ALONE + "grid: {file: first.xiidm}\n");
        triangleFile("first.xiidm", 105);
        Namespaces.create(cluster, 2);
        try (var serving = serve("--set", "bm.look_ahead=PT1H")) {
            succeed(on(cluster, "publish", scenario.resolve("units.csv"), scenario.resolve("series.csv")));
            awaitFlows(50, 100, 50);
            assertThat(read(cluster, Topics.ADMITTED_GRIDS)).hasSize(2);

            succeed(on(cluster, "publish", "--grid", triangleFile("second.xiidm", 90)));
            awaitFlows(30, 90, 60);

            publishSeries("ab,available,0");
            awaitFlows(0, 90, 60);

            String metrics = serving.awaitMessage("Running").replaceAll("(?s).*metrics: (\\S+).*", "$1/metrics");
            publishSeries("town,forecast,-400");
            await().atMost(Ballast.PATIENCE)
                    .untilAsserted(() -> assertThat(Ballast.get(metrics).body())
                            .contains(
                                    "ballast_margin_alerts_total{stage=\"sequencer\"} 1.0",
                                    "ballast_margin_beyond_startable_mw{stage=\"sequencer\"} 30.0"));
        }
        assertThat(read(cluster, Topics.REJECTED)).isEmpty();
    }

    private Ballast.Running serve(Object... more) {
        return Live.serve(cluster, temp, Live.STAGES + ",settlement", EndToEndSuite.with(more, "--instance", "one"));
    }
}
