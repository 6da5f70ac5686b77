package org.ballast.schemas.topic;

import java.time.Duration;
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
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.registry.Pause;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates and finds namespaces. */
public final class Namespaces {
    /** Every topic of a namespace: the catalogue's, and the changelogs. */
    public static final List<Topic<?>> TOPICS =
            Stream.concat(Topics.ALL.stream(), Changelogs.ALL.stream()).toList();

    private static final Logger LOG = LoggerFactory.getLogger(Namespaces.class);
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
     * existing namespace keeps its partition count. What is risky about the topics is logged.
     *
     * @throws BadInputException if a topic that exists is unfit, or the cluster refuses one that is missing
     */
    public static void create(Cluster cluster, int partitions) {
        try (Admin admin = cluster.admin()) {
            var before = new NamespaceTopics(cluster, admin);
            refuseErrors(before.findings(partitions));
            refuseErrors(before.tryMissing(partitions));
            TOPICS.forEach(cluster::register);
            NamespaceTopics after = before.missing().isEmpty() ? before : complete(cluster, admin, before, partitions);
            List<Finding> findings = after.findings(partitions);
            refuseErrors(findings);
            Finding.merged(findings).forEach(risk -> LOG.warn("{}: {}.", risk.subject(), risk.advice()));
            // A first batch sent before a new partition has its leader can be lost.
            Map<TopicPartition, OffsetSpec> all = new HashMap<>();
            after.existing()
                    .forEach(topic -> topic.partitions()
                            .forEach(partition -> all.put(
                                    new TopicPartition(topic.name(), partition.partition()), OffsetSpec.latest())));
            settle(() -> admin.listOffsets(all).all());
        }
    }

    /** Creates a topic of one partition that is no part of the catalogue, unless it exists, and waits until it answers. */
    public static void createApart(Cluster cluster, String name, Duration retention) {
        try (Admin admin = cluster.admin()) {
            if (!topics(cluster, admin).contains(name)) {
                int brokers = get(admin.describeCluster().nodes()).size();
                try {
                    get(admin.createTopics(List.of(cluster.topicSettings().requestApart(name, retention, brokers)))
                            .all());
                } catch (TopicExistsException madeMeanwhile) {
                    // Another process was first.
                }
            }
            settle(() -> admin.listOffsets(Map.of(new TopicPartition(name, 0), OffsetSpec.latest()))
                    .all());
        }
    }

    /** The journal comes first: of stages that start at once, the one that makes it settles the partition count. */
    private static NamespaceTopics complete(Cluster cluster, Admin admin, NamespaceTopics before, int partitions) {
        if (before.missing().contains(Topics.JOURNAL)) {
            refuseErrors(before.create(List.of(Topics.JOURNAL), partitions, new CreateTopicsOptions()));
        }
        int count = new NamespaceTopics(cluster, admin, Set.of(cluster.name(Topics.JOURNAL))).partitions(partitions);
        refuseErrors(before.create(before.missing(), count, new CreateTopicsOptions()));
        return new NamespaceTopics(
                cluster, admin, TOPICS.stream().map(cluster::name).collect(Collectors.toSet()));
    }

    private static void refuseErrors(List<Finding> findings) {
        List<Fault> faults = Finding.merged(findings).stream()
                .filter(finding -> finding.level() == Finding.Level.ERROR)
                .map(finding -> new Fault(finding.subject(), finding.advice()))
                .toList();
        if (!faults.isEmpty()) {
            throw new BadInputException(faults);
        }
    }

    static Set<String> topics(Cluster cluster, Admin admin) {
        try {
            return get(admin.listTopics(new ListTopicsOptions().timeoutMs(ANSWER_MILLIS))
                    .names());
        } catch (TimeoutException silent) {
            throw new KafkaException(
                    "No Kafka broker answered at " + cluster.properties().get("bootstrap.servers")
                            + "; check the address, and security.protocol if it needs TLS or SASL");
        }
    }

    /** Brokers learn of a new topic a moment after the controller has made it. */
    static <T> T settle(Supplier<Future<T>> call) {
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
