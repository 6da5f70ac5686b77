package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.cli.Ballast.read;

import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.ballast.avro.JournalRecord;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.mapping.JournalMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.admission.Admission;
import org.ballast.sequencer.source.Arrival;
import org.junit.jupiter.api.Test;

/** Damaged records, read with a real registry. {@code -Dfuzz.records} and {@code -Dfuzz.seed} give a longer or another run. */
class WireFuzzTest {
    private static final int RECORDS = Integer.getInteger("fuzz.records", 20_000);
    private static final Instant NOW = Live.at("09:00");
    private static final Settings SETTINGS = Settings.of("areas.north=");
    /** As Avro's lengths and counts: -1, 2^31 - 9, 2^27 and the largest of all; and as doubles, NaN and infinity. */
    private static final List<String> EXTREMES = List.of(
            "01", "eeffffff0f", "8080808001", "feffffffffffffffff01", "000000000000f87f", "000000000000f07f", "00");

    private final Random random = new Random(Long.getLong("fuzz.seed", 1));
    private final Cluster cluster = TestCluster.fresh();

    private static List<Input> samples() {
        Instant start = Live.at("10:00");
        var bid = new Order(
                "bid",
                Order.Party.BSP,
                "dam",
                "north",
                Direction.UP,
                Order.Kind.PLAIN,
                "",
                0,
                start,
                start.plusSeconds(900),
                0,
                5,
                60,
                Order.Status.OFFERED,
                true);
        return List.of(
                Unit.builder("dam", UnitType.HYDRO, "north")
                        .maxPower(90)
                        .fragments(List.of(0.5, 0.5))
                        .spreads(List.of(-1.0, 1.0))
                        .waterValues(new WaterValues(List.of(new WaterValues.Point(start, 10, 30))))
                        .build(),
                TinyGrid.forecast(1, -160),
                new Update("north", Series.BALANCE, NOW, 0, List.of(new Segment(start, start.plusSeconds(900), 1, 2))),
                new OutsideOrders(
                        BalancingProcess.RR,
                        NOW,
                        List.of(bid),
                        List.of(new Coupling("tie", Coupling.Type.EXCLUSION, List.of("bid"))),
                        List.of(new Link("bid", "earlier", true, false))));
    }

    private <A extends SpecificRecord> byte[] encoded(Topic<A> topic, Input input) {
        return cluster.encode(topic, topic.type().cast(InputMapping.record(input)));
    }

    /** The schema's id is mostly spared, since each new one is a call to the registry. */
    private byte[] damaged(byte[] sound) {
        byte[] bytes = sound.clone();
        for (int blows = 1 + random.nextInt(3); blows > 0 && bytes.length > 5; blows--) {
            int at = random.nextInt(200) == 0 ? random.nextInt(5) : 5 + random.nextInt(bytes.length - 5);
            switch (random.nextInt(5)) {
                case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
                case 1 -> bytes[at] = (byte) random.nextInt();
                case 2 -> bytes = Arrays.copyOf(bytes, random.nextInt(bytes.length + 5));
                default -> {
                    byte[] extreme = HexFormat.of().parseHex(EXTREMES.get(random.nextInt(EXTREMES.size())));
                    int after = Math.min(bytes.length, at + (random.nextBoolean() ? 1 : extreme.length));
                    bytes = Parts.joined(
                            List.of(Arrays.copyOf(bytes, at), extreme, Arrays.copyOfRange(bytes, after, bytes.length)));
                }
            }
        }
        return bytes;
    }

    @Test
    void aDamagedRecordIsRefusedByItsFieldOrIsFitForTheJournalAndTakesLittleMemory() {
        List<Input> samples = samples();
        var admission = new Admission(List.of());
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        int admitted = 0;
        for (int number = 0; number < RECORDS; number++) {
            Input sample = samples.get(random.nextInt(samples.size()));
            Topic<?> topic = Topics.of(sample);
            var record = new ConsumerRecord<>(cluster.name(topic), 0, number, "key", damaged(encoded(topic, sample)));
            String bytes = HexFormat.of().formatHex(record.value());
            long allocated = threads.getCurrentThreadAllocatedBytes();

            Arrival.Received read = Arrival.Received.read(cluster, topic, record, NOW);

            assertThat(threads.getCurrentThreadAllocatedBytes() - allocated)
                    .as(bytes)
                    .isLessThan(64 << 20);
            Admission.Verdict verdict = read.input() == null
                    ? new Admission.Verdict(null, List.of(read.fault()), null)
                    : admission.judge(read.input(), NOW, SETTINGS);
            assertThat(verdict.refusals())
                    .as(bytes)
                    .allSatisfy(reason -> assertThat(reason)
                            .matches("(?s)(order .*: )?[a-z_.]+: \\S.*")
                            .doesNotContain("Exception", "java.", "apache."));
            if (verdict.admitted() == null) {
                assertThat(verdict.refusals()).as(bytes).isNotEmpty();
            } else {
                admitted++;
                JournalRecord entry =
                        JournalMapping.record(new JournalEntry(number, NOW, new Event.Admitted(verdict.admitted())));
                assertThat(JournalMapping.record(JournalMapping.entry(
                                cluster.decode(Topics.JOURNAL, cluster.encode(Topics.JOURNAL, entry)))))
                        .as(bytes)
                        .isEqualTo(entry);
            }
        }
        assertThat(admitted).as("the damage reaches both sides of the checks").isBetween(RECORDS / 100, RECORDS / 2);
    }
}
