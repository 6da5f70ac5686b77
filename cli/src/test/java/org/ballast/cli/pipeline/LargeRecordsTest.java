package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.read;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A unit with minimum times of a month and many series has a state of several megabytes. */
class LargeRecordsTest {
    @TempDir
    Path temp;

    private final Cluster cluster = TestCluster.fresh();

    @Test
    void aUnitLargerThanARecordGivesTheDirectEnginesFiles() throws IOException {
        Path scenario = TinyGrid.write(temp);
        Files.writeString(scenario.resolve("units.csv"), """
                name,type,zone,min_power,max_power,variable_cost,min_on,min_off
                coal,thermal,north,20,200,40,44640,44640
                town,load,north,,,,,
                """);
        var series = new StringBuilder("issued_at,subject,series,start,end,value,end_value\n");
        String season = ",2029-12-01T00:00:00Z,2030-02-15T00:00:00Z,";
        Map.of(
                        "plan",
                        100,
                        "max_power",
                        180,
                        "min_power",
                        20,
                        "ramp",
                        20,
                        "variable_cost",
                        40,
                        "fcr_up",
                        1,
                        "afrr_up",
                        2,
                        "up_price",
                        60)
                .forEach((name, value) -> series.append(",coal," + name + season + value + "," + (value + 3) + "\n"));
        series.append(",town,plan" + season + "-120,\n");
        // Between RR's gates, so that the state of its BSP gate is held in the store too.
        series.append("2030-01-07T09:10:00Z,coal,max_power" + season + "110,\n");
        Files.writeString(scenario.resolve("series.csv"), series);
        Object[] run = {
            "run", scenario, "--set", "step=PT5M", "--set", "to=2030-01-07T10:15:00Z", "--set", "bm.look_ahead=0"
        };

        succeed(EndToEndSuite.with(run, "--engine", "direct", "--out", temp.resolve("direct")));
        succeed(on(cluster, EndToEndSuite.with(run, "--engine", "kafka", "--out", temp.resolve("kafka"))));

        Ballast.assertSameResults(temp.resolve("kafka"), temp.resolve("direct"));
        assertThat(Ballast.rows(temp.resolve("kafka"), "activations.csv")).isNotEmpty();
        assertThat(read(cluster, Topics.UNIT_STATES))
                .isNotEmpty()
                .allSatisfy(state -> assertThat(cluster.encode(Topics.UNIT_STATES, state).length)
                        .isGreaterThan(1 << 20));
    }

    @Test
    void thePartsOfTwoProducersMayMingleAndAValueWhoseStartWasMissedIsPassedOver() {
        var random = new Random(1);
        byte[][] values = {new byte[2_000_000], new byte[1_000_001], new byte[1_500_000]};
        var sent = new ArrayList<Deque<ProducerRecord<String, byte[]>>>();
        for (byte[] value : values) {
            random.nextBytes(value);
            sent.add(new ArrayDeque<>());
            Parts.split(
                    new ProducerRecord<>(cluster.name(Topics.POSITIONS), "one key", value),
                    sent.get(sent.size() - 1)::add);
        }
        sent.get(2).remove();
        Namespaces.create(cluster, 1);
        try (var producer = cluster.producer()) {
            IntStream.of(0, 2, 1, 1, 0)
                    .forEach(which ->
                            Namespaces.get(producer.send(sent.get(which).remove())));
        }

        var got = new ArrayList<ConsumerRecord<String, byte[]>>();
        try (var reader = new TopicReader<>(cluster, Topics.POSITIONS)) {
            reader.takeRaw(got::add);
        }

        assertThat(got)
                .map(whole -> ByteBuffer.wrap(whole.value()))
                .containsExactly(ByteBuffer.wrap(values[1]), ByteBuffer.wrap(values[0]));
        assertThat(got).map(Parts::firstOffset).containsExactly(2L, 0L);
    }
}
