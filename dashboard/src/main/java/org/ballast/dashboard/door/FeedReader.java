package org.ballast.dashboard.door;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.web.Refusal;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Parts;
import org.jspecify.annotations.Nullable;

/**
 * One caller's way through some feeds. Its place is a cursor such as {@code activations:12,cuts:3}, which holds the next offset
 * of each topic. So the server keeps nothing, and any process can go on from it.
 */
final class FeedReader implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Pattern PLACE = Pattern.compile("([a-z]+):(\\d{1,18})");

    /** A record, and the cursor that follows it. */
    record Entry(String feed, Map<String, @Nullable Object> value, String cursor) {}

    private final Cluster cluster;
    private final Supplier<Sight> sight;
    private final KafkaConsumer<String, byte[]> consumer;
    private final Map<TopicPartition, Feed<?>> feeds = new LinkedHashMap<>();
    private final Map<TopicPartition, Long> next = new HashMap<>();
    private final Map<TopicPartition, Long> ends = new HashMap<>();
    private final Parts parts = new Parts();

    /** @param sight is asked after each fetch, so that it knows every unit that those records can name */
    FeedReader(Cluster cluster, List<Feed<?>> chosen, Supplier<Sight> sight) {
        this.cluster = cluster;
        this.sight = sight;
        chosen.forEach(feed -> feeds.put(new TopicPartition(cluster.name(feed.topic()), 0), feed));
        consumer = cluster.consumer();
        consumer.assign(feeds.keySet());
    }

    /**
     * Must come first. A feed that the cursor lacks starts with what was published from {@code since} on, or else from now.
     *
     * @param field what the request calls the cursor
     */
    void start(String field, @Nullable String cursor, @Nullable Instant since) {
        Map<String, Long> given = cursor == null ? Map.of() : parse(field, cursor);
        Map<TopicPartition, Long> starts = consumer.beginningOffsets(feeds.keySet(), PATIENCE);
        ends.putAll(consumer.endOffsets(feeds.keySet(), PATIENCE));
        next.putAll(ends);
        if (since != null) {
            consumer.offsetsForTimes(
                            feeds.keySet().stream()
                                    .collect(Collectors.toMap(partition -> partition, unused -> since.toEpochMilli())),
                            PATIENCE)
                    .forEach((partition, first) -> {
                        if (first != null) {
                            next.put(partition, first.offset());
                        }
                    });
        }
        feeds.forEach((partition, feed) -> {
            Long offset = given.get(feed.name());
            if (offset != null
                    && (offset < starts.getOrDefault(partition, 0L) || offset > ends.getOrDefault(partition, 0L))) {
                throw new Refusal(
                        410,
                        List.of(new Fault(
                                field,
                                "the topic of " + feed.name() + " no longer has that place; start again with since")));
            } else if (offset != null) {
                next.put(partition, offset);
            }
        });
        next.forEach(consumer::seek);
    }

    private static Map<String, Long> parse(String field, String cursor) {
        var places = new HashMap<String, Long>();
        for (String part : cursor.split(",", -1)) {
            Matcher place = PLACE.matcher(part);
            if (!place.matches()
                    || Feed.ALL.stream().noneMatch(feed -> feed.name().equals(place.group(1)))) {
                throw new BadInputException(field, "is not a cursor that this API has given");
            }
            places.put(place.group(1), Long.valueOf(place.group(2)));
        }
        return places;
    }

    /** Once it has given the most that was asked for, only {@link #cursor} may be called. */
    List<Entry> poll(Duration wait, int most) {
        var fetched = consumer.poll(wait);
        var entries = new ArrayList<Entry>();
        if (!fetched.isEmpty()) {
            Sight now = sight.get();
            for (var feed : feeds.entrySet()) {
                for (var record : fetched.records(feed.getKey())) {
                    var whole = parts.join(record);
                    next.put(feed.getKey(), record.offset() + 1);
                    Optional.ofNullable(whole)
                            .flatMap(each -> feed.getValue().read(cluster, each, now))
                            .ifPresent(value ->
                                    entries.add(new Entry(feed.getValue().name(), value, cursor())));
                    if (entries.size() == most) {
                        return entries;
                    }
                }
            }
        }
        next.replaceAll((partition, unused) -> consumer.position(partition, PATIENCE));
        return entries;
    }

    /** It stays before a value of which only some parts have come. */
    String cursor() {
        var places = new HashMap<>(next);
        parts.forEachBegun((partition, first) -> places.merge(partition, first, Math::min));
        return feeds.entrySet().stream()
                .map(feed -> feed.getValue().name() + ":" + places.get(feed.getKey()))
                .collect(Collectors.joining(","));
    }

    /** Whether any of what the topics held at the start is left. */
    boolean isBehind() {
        return ends.entrySet().stream().anyMatch(end -> next.getOrDefault(end.getKey(), 0L) < end.getValue());
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
