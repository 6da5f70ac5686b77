package org.ballast.sequencer.source;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Map;
import java.util.stream.Collectors;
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

/** Input topics that no sequencer has seen: each record arrives when it was issued. They are sorted in memory. */
public final class InputHistory implements Source {
    private record Dated(Instant time, Topic<?> topic, ConsumerRecord<String, byte[]> record) {}

    private final Cluster cluster;
    private final Settings settings;
    private final HistoryPlace place;
    private final Deque<Dated> records;

    private InputHistory(Cluster cluster, Settings settings, HistoryPlace place) {
        this.cluster = cluster;
        this.settings = settings;
        this.place = place;
        Map<TopicPartition, Long> ends = place.ends(cluster, Topics.INPUTS);

        var dated = new ArrayList<Dated>();
        for (Topic<?> topic : Topics.INPUTS) {
            try (var reader = new TopicReader<>(cluster, topic, ends)) {
                reader.takeRaw(record -> {
                    Input input = read(topic, record, Input.OUTSET).input();
                    Instant time =
                            input != null && Times.isPlausible(input.issuedAt()) ? input.issuedAt() : Input.OUTSET;
                    if (input == null || time.equals(Input.OUTSET) || Admission.counts(input, settings)) {
                        dated.add(new Dated(time, topic, record));
                    }
                });
            }
        }
        // The first arrival taken is the settings.
        this.records = dated.stream()
                .sorted(Comparator.comparing(Dated::time))
                .skip(Math.max(0, place.taken() - 1))
                .collect(Collectors.toCollection(ArrayDeque::new));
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
        return place.taken() == 0
                ? Input.OUTSET
                : records.isEmpty() ? null : records.element().time();
    }

    @Override
    public Arrival take() {
        place.advance();
        if (place.taken() == 1) {
            return new Arrival.Recorded(Input.OUTSET, new Event.Configured(settings));
        }
        Dated next = records.remove();
        return read(next.topic, next.record, next.time);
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
    public void close() {}
}
