package org.ballast.sequencer.source;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Event;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Times;
import org.ballast.schemas.registry.Outages;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.admission.Admission;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Input topics that no sequencer has seen: each record arrives when it was issued. They are sorted on disk. */
public final class InputHistory implements Source {
    private static final Logger LOG = LoggerFactory.getLogger(InputHistory.class);
    private static final long BYTES_IN_MEMORY = 16 << 20;

    private final Cluster cluster;
    private final Settings settings;
    private final HistoryPlace place;
    private final Map<String, Topic<?>> topics = new HashMap<>();
    private final SortedRecords records = new SortedRecords(BYTES_IN_MEMORY);

    private InputHistory(Cluster cluster, Settings settings, HistoryPlace place) {
        this.cluster = cluster;
        this.settings = settings;
        this.place = place;
        Map<TopicPartition, Long> ends = place.ends(cluster, Topics.INPUTS);

        TopicReader.starts(cluster, Topics.INPUTS).forEach((partition, start) -> {
            if (start > 0) {
                LOG.warn(
                        "{} has lost the records before offset {}; what they declared is missing from this run.",
                        partition,
                        start);
            }
        });
        for (Topic<?> topic : Topics.INPUTS) {
            topics.put(cluster.name(topic), topic);
            try (var reader = new TopicReader<>(cluster, topic, ends)) {
                reader.takeRaw(record -> {
                    Input input = read(topic, record, Input.OUTSET).input();
                    Instant time =
                            input != null && Times.isPlausible(input.issuedAt()) ? input.issuedAt() : Input.OUTSET;
                    if (input == null || time.equals(Input.OUTSET) || Admission.counts(input, settings)) {
                        records.add(time, record);
                    }
                });
            }
        }
        // The first arrival taken is the settings.
        for (long skipped = 1; skipped < place.taken(); skipped++) {
            records.take();
        }
    }

    /** @deprecated use {@link Admission#counts} */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public static boolean counts(Input input, Settings settings) {
        return Admission.counts(input, settings);
    }

    /** The settings must have a period. */
    public static Opener opener(Cluster source, Settings settings) {
        return (place, inForce) -> new InputHistory(source, settings, new HistoryPlace(place));
    }

    private Arrival.Received read(Topic<?> topic, ConsumerRecord<String, byte[]> record, Instant time) {
        return Outages.outlast(() -> Arrival.Received.read(cluster, topic, record, time));
    }

    @Override
    public @Nullable Instant nextTime() {
        SortedRecords.Dated next = records.peek();
        return place.taken() == 0 ? Input.OUTSET : next == null ? null : next.time();
    }

    @Override
    public Arrival take() {
        place.advance();
        if (place.taken() == 1) {
            return new Arrival.Recorded(Input.OUTSET, new Event.Configured(settings));
        }
        SortedRecords.Dated next = records.take();
        return read(requireNonNull(topics.get(next.record().topic())), next.record(), next.time());
    }

    @Override
    public Map<String, Long> place() {
        return place.values();
    }

    @Override
    public long lag() {
        return records.size();
    }

    @Override
    public void close() {
        records.close();
    }
}
