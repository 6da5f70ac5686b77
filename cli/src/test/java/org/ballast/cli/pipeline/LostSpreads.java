package org.ballast.cli.pipeline;

import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.UnitRecord;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;

/**
 * No valid unit is known to make a rule throw. This takes the last spread from each unit of the portfolio "faulty" as
 * the fleet reads it, past admission, in live service and in a replay alike.
 */
public final class LostSpreads implements ConsumerInterceptor<byte[], byte[]> {
    static final String PORTFOLIO = "faulty";
    static final Object[] OPTIONS = {
        "--client-property", "main.consumer.interceptor.classes=" + LostSpreads.class.getName()
    };

    private final Cluster serdes = TestCluster.fresh();

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
        return new ConsumerRecords<>(
                records.partitions().stream()
                        .collect(Collectors.toMap(
                                partition -> partition,
                                partition -> records.records(partition).stream()
                                        .map(this::damaged)
                                        .toList())),
                records.nextOffsets());
    }

    private ConsumerRecord<byte[], byte[]> damaged(ConsumerRecord<byte[], byte[]> record) {
        if (record.topic().endsWith("." + Topics.JOURNAL.name())) {
            JournalRecord entry = serdes.decode(Topics.JOURNAL, record.value());
            if (entry.getEvent() instanceof UnitRecord unit
                    && unit.getPortfolio().equals(PORTFOLIO)) {
                unit.put("spreads", unit.getSpreads().subList(0, 1));
                return new ConsumerRecord<>(
                        record.topic(),
                        record.partition(),
                        record.offset(),
                        record.timestamp(),
                        record.timestampType(),
                        -1,
                        -1,
                        record.key(),
                        serdes.encode(Topics.JOURNAL, entry),
                        record.headers(),
                        record.leaderEpoch());
            }
        }
        return record;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
}
