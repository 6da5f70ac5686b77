package org.ballast.schemas.topic;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigException;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;

/**
 * How topics are to be made: the catalogue's settings, then {@code topic.<setting>} for every topic, then
 * {@code topics.<name>.<setting>} for one. An empty value leaves a setting to the broker.
 */
final class TopicSettings {
    static final String COPIES = "replication.factor";
    static final String IN_SYNC = "min.insync.replicas";
    static final int SAFE_COPIES = 3;
    static final int SAFE_IN_SYNC = 2;

    private static final String EVERY = "topic.";
    private static final String ONE = "topics.";

    private final Map<String, String> common = new TreeMap<>();
    private final Map<Topic<?>, Map<String, String>> particular = new HashMap<>();

    TopicSettings(Map<String, String> properties) {
        new TreeMap<>(properties).forEach((name, value) -> {
            if (name.endsWith(COPIES) && !value.strip().matches("-1|[1-9]\\d{0,2}|")) {
                throw new ConfigException(name + " must be a number of copies, or -1 for the broker's default");
            } else if (name.equals(COPIES)) {
                common.put(COPIES, value.strip());
            } else if (name.startsWith(EVERY)) {
                common.put(name.substring(EVERY.length()), value.strip());
            } else if (name.startsWith(ONE)) {
                String rest = name.substring(ONE.length());
                Topic<?> topic = topicThatStarts(rest);
                particular
                        .computeIfAbsent(topic, none -> new TreeMap<>())
                        .put(rest.substring(topic.name().length() + 1), value.strip());
            }
        });
    }

    /** A variable's name cannot hold a hyphen, so a dot may stand for one. */
    private static Topic<?> topicThatStarts(String text) {
        return Namespaces.TOPICS.stream()
                .filter(topic -> text.replace('-', '.').startsWith(topic.name().replace('-', '.') + "."))
                .max(Comparator.comparingInt(topic -> topic.name().length()))
                .orElseThrow(() -> new BadInputException(
                        ONE + text,
                        Labels.unknown(
                                "topic",
                                text.split("\\.", -1)[0],
                                Namespaces.TOPICS.stream().map(Topic::name).toList())));
    }

    /** What the user has set for a topic, the number of copies included. */
    Map<String, String> given(Topic<?> topic) {
        var given = new TreeMap<>(common);
        given.putAll(particular.getOrDefault(topic, Map.of()));
        return given;
    }

    /** The copies that the user asks for, or else a safe number; -1 if it is left to the broker. */
    int copies(Topic<?> topic) {
        return copies(given(topic));
    }

    private static int copies(Map<String, String> given) {
        String copies = given.get(COPIES);
        return copies == null ? SAFE_COPIES : copies.isEmpty() ? -1 : Integer.parseInt(copies);
    }

    NewTopic request(Topic<?> topic, String name, int partitions, int brokers) {
        return request(name, topic.partitioned() ? partitions : 1, topic.retention().config, given(topic), brokers);
    }

    /** For a topic outside the catalogue, which takes what is set for every topic. */
    NewTopic requestApart(String name, Duration retention, int brokers) {
        return request(name, 1, Map.of("retention.ms", String.valueOf(retention.toMillis())), common, brokers);
    }

    private static NewTopic request(
            String name, int partitions, Map<String, String> retention, Map<String, String> given, int brokers) {
        int copies = given.containsKey(COPIES) ? copies(given) : Math.min(SAFE_COPIES, brokers);
        var config = new TreeMap<>(Map.of("cleanup.policy", "delete"));
        config.putAll(retention);
        if (copies >= SAFE_COPIES) {
            config.put(IN_SYNC, String.valueOf(SAFE_IN_SYNC));
        }
        config.putAll(given);
        config.remove(COPIES);
        config.values().removeIf(String::isEmpty);
        return new NewTopic(name, partitions, (short) copies).configs(config);
    }
}
