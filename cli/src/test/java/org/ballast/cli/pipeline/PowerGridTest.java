package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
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
                    .extracting(row -> row.replaceAll(".*,", ""))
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
    void aRestartKeepsTheGridABadOneIsRefusedAndAReplayHasTheGridOfItsDay() throws IOException {
        Path scenario = TinyGrid.write(temp);
        Files.writeString(
                scenario.resolve("units.csv"),
                "name,type,zone,max_power,variable_cost,bus\ncoal,thermal,north,170,40,a\ngas,thermal,north,200,90,b\ntown,load,north,,,c\n");
        Files.writeString(scenario.resolve("buses.csv"), "name\na\nb\nc\n");
        Files.writeString(
                scenario.resolve("lines.csv"),
                "name,from,to,reactance,rating\nab,a,b,0.1,\nac,a,c,0.1,105\nbc,b,c,0.1,\n");
        Files.writeString(
                scenario.resolve("ballast.yaml"),
                "areas: {north: {}}\nprocesses: [bm]\nbm: {every: PT15M, frame: PT15M, lead: PT10M}\n");
        Namespaces.create(cluster, 2);
        try (var unused = serve()) {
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
        try (var unused = serve()) {
            awaitRecord(
                    cluster,
                    Topics.LINE_FLOWS,
                    step -> Math.abs(step.getLines().get(1).getFlowMw() - 90) < 0.01);
        }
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

    private Ballast.Running serve() {
        return Live.serve(cluster, temp, Live.STAGES + ",settlement", "--instance", "one");
    }
}
