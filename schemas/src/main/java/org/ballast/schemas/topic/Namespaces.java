package org.ballast.schemas.topic;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.registry.Pause;

/** Creates and finds namespaces. */
public final class Namespaces {
    private static final int ANSWER_MILLIS = 20_000;
    private static final int ATTEMPTS = 300;

    private Namespaces() {}

    /** The namespaces that have a journal, or plans that no sequencer has seen. */
    public static SortedSet<String> list(Cluster cluster) {
        try (Admin admin = cluster.admin()) {
            return topics(cluster, admin).stream()
                    .filter(name ->
                            name.endsWith("." + Topics.JOURNAL.name()) || name.endsWith("." + Topics.UNIT_PLANS.name()))
                    .map(name -> name.substring(0, name.lastIndexOf('.')))
                    .collect(Collectors.toCollection(TreeSet::new));
        }
    }

    /** The settings last in force in a namespace; none if it does not exist, or no sequencer has run in it. */
    public static Optional<Settings> settings(Cluster cluster) {
        return TopicReader.last(cluster, Topics.SETTINGS).map(record -> GateMapping.settings(record.getGiven()));
    }

    /** Refuses a namespace that does not exist. */
    public static void require(Cluster cluster) {
        SortedSet<String> known = list(cluster);
        if (!known.contains(cluster.namespace())) {
            throw new BadInputException(
                    "--namespace",
                    Labels.unknown("namespace", cluster.namespace(), known)
                            + (known.isEmpty() ? "; nothing has run on this cluster yet" : ""));
        }
    }

    /**
     * Creates the topics that are missing, registers their schemas, and waits until every partition answers. An
     * existing namespace keeps its partition count.
     */
    public static void create(Cluster cluster, int partitions) {
        try (Admin admin = cluster.admin()) {
            topics(cluster, admin);
            Topics.ALL.forEach(cluster::register);
            create(cluster, admin, List.of(Topics.JOURNAL), partitions);
            int count = describe(cluster, admin, List.of(Topics.JOURNAL))
                    .iterator()
                    .next()
                    .partitions()
                    .size();
            create(cluster, admin, Topics.ALL, count);
            // A first batch sent before a new partition has its leader can be lost.
            Map<TopicPartition, OffsetSpec> all = new HashMap<>();
            describe(cluster, admin, Topics.ALL)
                    .forEach(topic -> topic.partitions()
                            .forEach(partition -> all.put(
                                    new TopicPartition(topic.name(), partition.partition()), OffsetSpec.latest())));
            settle(() -> admin.listOffsets(all).all());
        }
    }

    private static Set<String> topics(Cluster cluster, Admin admin) {
        try {
            return get(admin.listTopics(new ListTopicsOptions().timeoutMs(ANSWER_MILLIS))
                    .names());
        } catch (TimeoutException silent) {
            throw new KafkaException(
                    "No Kafka broker answered at " + cluster.properties().get("bootstrap.servers")
                            + "; check the address, and security.protocol if it needs TLS or SASL");
        }
    }

    private static void create(Cluster cluster, Admin admin, List<Topic<?>> topics, int partitions) {
        Optional<Short> replicas = Optional.ofNullable(cluster.properties().get("replication.factor"))
                .map(value -> Short.valueOf(value.toString()));
        var requests = topics.stream()
                .map(topic -> new NewTopic(
                                cluster.name(topic), Optional.of(topic.partitioned() ? partitions : 1), replicas)
                        .configs(topic.retention().config))
                .toList();
        for (Future<Void> created : admin.createTopics(requests).values().values()) {
            try {
                get(created);
            } catch (TopicExistsException alreadyThere) {
                // Another stage, or an earlier start, has made it.
            }
        }
    }

    private static Collection<TopicDescription> describe(Cluster cluster, Admin admin, List<Topic<?>> topics) {
        return settle(() -> admin.describeTopics(
                                topics.stream().map(cluster::name).toList())
                        .allTopicNames())
                .values();
    }

    /** Brokers learn of a new topic a moment after the controller has made it. */
    private static <T> T settle(Supplier<Future<T>> call) {
        for (int attempt = 1; ; attempt++) {
            try {
                return get(call.get());
            } catch (RetriableException notYet) {
                if (attempt == ATTEMPTS || notYet instanceof TimeoutException) {
                    throw notYet;
                }
                Pause.of(Duration.ofMillis(100));
            }
        }
    }

    /** Waits for a client's answer, and throws its failure as it is. */
    public static <T> T get(Future<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException failure) {
            throw failure.getCause() instanceof RuntimeException cause ? cause : new KafkaException(failure.getCause());
        } catch (InterruptedException interrupted) {
            throw new InterruptException(interrupted);
        }
    }
}
