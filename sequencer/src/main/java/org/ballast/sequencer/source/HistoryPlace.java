package org.ballast.sequencer.source;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.apache.kafka.common.TopicPartition;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;

/** A place in history: where the topics ended when it was first opened, and how many arrivals have been taken. */
final class HistoryPlace {
    private static final String TAKEN = "taken";
    private static final String END = "end:";

    private final Map<String, Long> values;

    HistoryPlace(Map<String, Long> saved) {
        this.values = new TreeMap<>(saved);
    }

    /** The ends are fixed at first, so that a restart reads the same history even if the topics have grown. */
    Map<TopicPartition, Long> ends(Cluster cluster, List<Topic<?>> topics) {
        boolean first = values.keySet().stream().noneMatch(key -> key.startsWith(END));
        var ends = new HashMap<>(TopicReader.ends(cluster, topics));
        ends.replaceAll((partition, end) -> values.computeIfAbsent(END + partition, unused -> first ? end : 0));
        return ends;
    }

    /** A figure that is likewise fixed at first. */
    long fixed(String name, LongSupplier first) {
        return values.computeIfAbsent(name, unused -> first.getAsLong());
    }

    long taken() {
        return values.getOrDefault(TAKEN, 0L);
    }

    void advance() {
        values.merge(TAKEN, 1L, Long::sum);
    }

    Map<String, Long> values() {
        return values;
    }
}
