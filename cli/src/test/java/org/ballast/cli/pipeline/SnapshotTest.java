package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.read;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.avro.UnitRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One run over a midnight, with an auction open, a store drained, and a step restated across it. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class) // Trimming changes the source.
class SnapshotTest {
    private static final String FROM = "2030-01-08T00:20:00Z";
    private static final Cluster SOURCE = TestCluster.fresh();

    @TempDir
    static Path temp;

    @BeforeAll
    static void run() throws IOException {
        Path scenario = TinyGrid.write(
                temp,
                ",battery,plan,2030-01-07T00:00:00Z,2030-01-09T00:00:00Z,0",
                ",battery,stored_energy,2030-01-07T22:00:00Z,2030-01-07T23:00:00Z,23",
                ",north,day_ahead_price,2030-01-07T00:00:00Z,2030-01-09T00:00:00Z,50",
                "2030-01-07T20:00:00Z,town,forecast,2030-01-07T23:00:00Z,2030-01-08T02:00:00Z,-160",
                "2030-01-08T00:25:00Z,town,forecast,2030-01-08T00:30:00Z,2030-01-08T02:00:00Z,-195",
                "2030-01-08T00:40:00Z,battery,metered,2030-01-07T23:15:00Z,2030-01-07T23:30:00Z,4");
        Files.writeString(scenario.resolve("units.csv"), """
                name,type,zone,min_power,max_power,variable_cost,min_energy,max_energy,eic
                coal,thermal,north,0,170,40,,,11W-COAL-------0
                gas,thermal,north,0,200,90,,,
                battery,storage,north,-10,10,20,0,50,
                town,load,north,,,,,,
                """);
        succeed(on(
                SOURCE,
                "run",
                scenario,
                "--engine",
                "kafka",
                "--partitions",
                2,
                "--set",
                "from=2030-01-07T23:00:00Z",
                "--set",
                "to=2030-01-08T02:00:00Z",
                "--out",
                temp.resolve("source")));
    }

    private static Path replay(Cluster source, Cluster target, Object... more) {
        Path out = temp.resolve(target.namespace());
        succeed(on(
                source, EndToEndSuite.with(new Object[] {"replay", "--into", target.namespace(), "--out", out}, more)));
        return out;
    }

    /** The rows whose first time is 01:00 or later are those of auctions and steps that are recomputed. */
    private static List<String> recomputed(Path results, String file) throws IOException {
        return Ballast.rows(results, file).stream()
                .filter(row -> row.matches("[^:]*,2030-01-08T01:.*"))
                .toList();
    }

    private static void assertSameFromThereOn(Path replayed) throws IOException {
        for (String file : List.of(
                "orders.csv", "needs.csv", "activations.csv", "positions.csv", "settlement.csv", "balance.csv")) {
            assertThat(recomputed(replayed, file))
                    .as(file)
                    .isNotEmpty()
                    .isEqualTo(recomputed(temp.resolve("source"), file));
        }
        assertThat(Ballast.rows(replayed, "rejected.csv")).isEmpty();
        List<String> restated = Ballast.rows(replayed, "settlement.csv").stream()
                .filter(row -> row.contains("battery,2030-01-07T23:15"))
                .toList();
        assertThat(restated)
                .singleElement()
                .asString()
                .contains(",2.500,1.000,")
                .endsWith(",2");
        assertThat(Ballast.rows(temp.resolve("source"), "settlement.csv")).containsAll(restated);
    }

    @Test
    @Order(1)
    void aJournalWithAHoleIsNotReplayed() {
        Cluster holed = TestCluster.fresh();
        Namespaces.create(holed, 2);
        try (var producer = holed.producer()) {
            for (Topic<?> topic : List.of(Topics.JOURNAL, Topics.SETTINGS, Topics.GATES)) {
                try (var reader = new TopicReader<>(SOURCE, topic)) {
                    reader.takeRaw(record -> {
                        if (!topic.equals(Topics.JOURNAL)
                                || SOURCE.decode(Topics.JOURNAL, record).getSequence() != 3) {
                            Namespaces.get(producer.send(new ProducerRecord<>(
                                    holed.name(topic), record.partition(), record.key(), record.value())));
                        }
                    });
                }
            }
        }

        Ballast.Ended ended =
                Ballast.run(on(holed, "replay", "--into", TestCluster.fresh().namespace()));

        assertThat(ended.code()).isEqualTo(1);
        assertThat(ended.err()).contains("has lost its entries 3 to 3");
    }

    @Test
    void aServiceThatKeepsItsJournalDropsOnlyWhatNoReplayNeeds() throws IOException {
        Cluster cluster = TestCluster.fresh();
        Path folder = temp.resolve("days");
        Path scenario = TinyGrid.write(folder, ",town,forecast,2030-01-07T00:00:00Z,2030-01-17T00:00:00Z,-160");
        succeed(on(
                cluster,
                "run",
                scenario,
                "--partitions",
                1,
                "--set",
                "step=PT1H",
                "--set",
                "processes=[bm]",
                "--set",
                "bm.every=PT12H",
                "--set",
                "bm.frame=PT12H",
                "--set",
                "from=2030-01-07T12:00:00Z",
                "--set",
                "to=2030-01-10T12:00:00Z",
                "--out",
                folder.resolve("out")));
        int facts = read(cluster, Topics.STEP_FACTS).size();
        assertThat(Snapshot.usable(cluster)).hasSize(3);

        new Trimming(cluster).tidy(null, 0);

        assertThat(read(cluster, Topics.STEP_FACTS)).hasSizeLessThan(facts);
        assertThat(Snapshot.usable(cluster)).containsOnlyKeys(Instant.parse("2030-01-10T00:00:00Z"));
        Ballast.assertSameResults(replay(cluster, TestCluster.fresh(), "--from", FROM), folder.resolve("out"));
    }

    @Test
    @Order(2)
    void aTrimmedJournalIsReplayedFromItsSnapshotOnAnyPartitionsAndNotFromBefore() throws IOException {
        int entries = read(SOURCE, Topics.JOURNAL).size();
        assertThat(succeed(on(SOURCE, "trim", "--keep-days", 1, "--yes"))).contains("nothing can be dropped");
        assertThat(succeed(on(SOURCE, "trim", "--keep-days", 0))).contains("With --yes");
        assertThat(read(SOURCE, Topics.JOURNAL)).hasSize(entries);
        assertThat(succeed(on(SOURCE, "trim", "--keep-days", 0, "--yes"))).contains("snapshot of 2030-01-08T00:00:00Z");
        assertThat(read(SOURCE, Topics.JOURNAL)).noneMatch(entry -> entry.getEvent() instanceof UnitRecord);

        Ballast.Ended whole = Ballast.run(on(SOURCE, "replay", "--into", "never"));
        assertThat(whole.code()).isEqualTo(2);
        assertThat(whole.err())
                .contains("has lost its first records", "the earliest --from is 2030-01-08T00:15:00.001Z");

        Cluster first = TestCluster.fresh();
        Path replayed = replay(SOURCE, first, "--from", FROM, "--partitions", 3);
        assertSameFromThereOn(replayed);
        assertThat(Ballast.rows(replayed, "orders.csv")).noneMatch(row -> row.contains("2030-01-07T"));

        Ballast.assertSameResults(replay(first, TestCluster.fresh(), "--partitions", 1), replayed);
    }

    @Test
    @Order(3)
    void cimDocumentsOfATrimmedJournalNameAUnitByTheCodeThatWasAdmitted() throws IOException {
        assertThat(Snapshot.isJournalTrimmed(SOURCE)).isTrue();
        TinyGrid.publish(
                SOURCE,
                List.of(Unit.builder("coal", UnitType.THERMAL, "north")
                        .eic("11W-UNSEEN-----0")
                        .build()));

        succeed(on(SOURCE, "export", "--format", "cim", "--out", temp.resolve("cim")));

        try (Stream<Path> files = Files.walk(temp.resolve("cim"))) {
            assertThat(files.filter(Files::isRegularFile).map(file -> contentOf(file.toFile())))
                    .anyMatch(text -> text.contains("11W-COAL-------0"))
                    .noneMatch(text -> text.contains("UNSEEN"));
        }
    }
}
