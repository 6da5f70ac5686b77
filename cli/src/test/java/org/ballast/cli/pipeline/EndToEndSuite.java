package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.cli.Ballast.activations;
import static org.ballast.cli.Ballast.assertSameResults;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.rows;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.ballast.cli.Ballast;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What must hold on any broker and registry. */
abstract class EndToEndSuite {
    @TempDir
    Path temp;

    /** A namespace that nothing has used. */
    abstract Cluster fresh();

    @Test
    void eachProcessCoversWhatArrivedByItsGateAndSeesTheDecisionsBeforeIt() throws IOException {
        // RR's TSO gate is at 09:20, mFRR's at 09:50 and the mechanism's at 09:55. Three units leave partitions idle.
        Path scenario = TinyGrid.write(
                temp,
                TinyGrid.forecast("09:20:00", -160),
                TinyGrid.forecast("09:20:00.001", -190),
                TinyGrid.forecast("09:55:00", -185),
                TinyGrid.forecast("09:55:00.001", -300));
        Cluster cluster = fresh();
        Path out = temp.resolve("out");
        succeed(on(cluster, "run", scenario, "--out", out, "--partitions", 5));

        String step = ",2030-01-07T10:00:00Z,2030-01-07T10:15:00Z,";
        assertThat(activations(out))
                .containsExactlyInAnyOrder(
                        "rr,2030-01-07T10:00:00Z,coal" + step + "10.000,40.00",
                        "mfrr,2030-01-07T10:00:00Z,coal" + step + "10.000,90.00",
                        "mfrr,2030-01-07T10:00:00Z,gas" + step + "20.000,90.00",
                        "bm,2030-01-07T10:00:00Z,gas" + step + "-5.000,90.00");
        assertThat(rows(out, "positions.csv")).contains("gas,2030-01-07T10:00:00Z,0.000,15.000,15.000,");
        assertThat(succeed(on(cluster, "tail", "activations")).lines())
                .hasSize(4)
                .first()
                .asString()
                .startsWith("{\"process\":\"rr\",\"frame_start\":\"2030-01-07T10:00:00Z\",\"unit\":\"coal\"");
    }

    @Test
    void partitionsEnginesAndReplaysGiveTheSameBytes() throws IOException {
        Instant from = ScenarioReader.read(Ballast.EXAMPLE, List.of())
                .settings()
                .from()
                .plus(Duration.ofHours(16));
        Object[] period = {
            "run",
            Ballast.EXAMPLE,
            "--set",
            "from=" + from,
            "--set",
            "to=" + from.plus(Duration.ofHours(3)),
            "--set",
            "areas.north.strategy=elastic",
            "--set",
            "areas.north.alternative=bm"
        };
        Path direct = temp.resolve("direct");
        succeed(with(period, "--engine", "direct", "--out", direct));
        assertThat(rows(direct, "activations.csv")).hasSizeGreaterThan(20);
        Cluster cluster = fresh();
        succeed(on(fresh(), with(period, "--partitions", 1, "--out", temp.resolve("one"))));
        succeed(on(cluster, with(period, "--partitions", 5, "--out", temp.resolve("five"))));
        assertSameResults(temp.resolve("one"), direct);
        assertSameResults(temp.resolve("five"), direct);
        succeed("audit", Ballast.EXAMPLE, temp.resolve("five"));

        // Ten past the hour falls between the two gates of an RR auction and of an mFRR auction.
        Instant middle = from.plus(Duration.ofMinutes(70));
        Map<TopicPartition, Long> before = TopicReader.ends(cluster, List.of(Topics.JOURNAL, Topics.ACTIVATIONS));
        succeed(on(
                cluster,
                "replay",
                "--from",
                middle,
                "--into",
                fresh().namespace(),
                "--partitions",
                2,
                "--out",
                temp.resolve("replay")));
        assertSameResults(temp.resolve("replay"), direct);
        assertThat(TopicReader.ends(cluster, List.of(Topics.JOURNAL, Topics.ACTIVATIONS)))
                .isEqualTo(before);
    }

    @Test
    void aWhatIfKeepsEarlierDecisionsAndRecomputesFromTheTrueState() throws IOException {
        Cluster cluster = fresh();
        succeed(on(
                cluster,
                "run",
                TinyGrid.write(temp, TinyGrid.forecast("09:00:00", -160), TinyGrid.forecast("09:30:00", -190)),
                "--out",
                temp.resolve("source")));
        Cluster whatIf = fresh();
        succeed(on(
                cluster,
                "replay",
                "--from",
                "2030-01-07T09:25:00Z",
                "--into",
                whatIf.namespace(),
                "--set",
                "processes=[rr,bm]",
                "--format=parquet",
                "--out",
                temp.resolve("replayed")));
        succeed(on(whatIf, "export", "--out", temp.resolve("what-if")));
        succeed(on(whatIf, "export", "--format=parquet", "--detail", "--out", temp.resolve("brief")));
        succeed("compare", temp.resolve("what-if"), temp.resolve("replayed"));
        assertThat(temp.resolve("brief/activations.parquet"))
                .hasSameBinaryContentAs(temp.resolve("replayed/activations.parquet"));
        assertThat(temp.resolve("brief/orders.parquet")).doesNotExist();

        assertThat(activations(temp.resolve("what-if")))
                .map(row -> row.replaceAll("2030[^,]*,", ""))
                .containsExactlyInAnyOrder("rr,coal,10.000,40.00", "bm,coal,10.000,40.00", "bm,gas,20.000,90.00");
        assertThat(Ballast.run("compare", temp.resolve("source"), temp.resolve("what-if"))
                        .code())
                .isEqualTo(1);
        assertThat(Ballast.run(on(cluster, "replay", "--into", whatIf.namespace()))
                        .err())
                .contains("already holds a history");
    }

    static Object[] with(Object[] first, Object... more) {
        return Stream.concat(Stream.of(first), Stream.of(more)).toArray();
    }
}
