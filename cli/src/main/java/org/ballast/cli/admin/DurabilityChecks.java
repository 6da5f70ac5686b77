package org.ballast.cli.admin;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Finding;
import org.ballast.schemas.topic.NamespaceTopics;
import org.ballast.schemas.topic.Namespaces;

/** Whether the copies are in sync now, and whether the brokers can keep offsets and transactions as safely as records. */
record DurabilityChecks(Cluster cluster, Admin admin) {
    List<Finding> findings(NamespaceTopics topics) {
        var findings = new ArrayList<Finding>();
        Collection<Node> up = Namespaces.get(admin.describeCluster().nodes());
        int brokers = topics.brokers();
        findings.add(
                up.size() < brokers
                        ? Finding.warning("brokers", up.size() + " of " + brokers + " are up", "start the others")
                        : Finding.ok("brokers", brokers + " up"));
        int wanted = topics.wantedCopies();
        if (brokers < wanted) {
            findings.add(Finding.warning(
                    "brokers",
                    "too few for " + wanted + " copies of the journal",
                    "add brokers, or accept it with the client property replication.factor=" + brokers));
        }
        topics.existing().forEach(topic -> inSync(topic).ifPresent(findings::add));
        var broker = new ConfigResource(
                ConfigResource.Type.BROKER, up.iterator().next().idString());
        try {
            Config config = requireNonNull(
                    Namespaces.get(admin.describeConfigs(List.of(broker)).all()).get(broker));
            internal(StageGroups.OFFSETS_TOPIC, "offsets.topic.replication.factor", config, brokers, wanted)
                    .ifPresent(findings::add);
            internal(
                            RightsChecks.TRANSACTIONS_TOPIC,
                            "transaction.state.log.replication.factor",
                            config,
                            brokers,
                            wanted)
                    .ifPresent(findings::add);
            long timeout = Long.parseLong(String.valueOf(cluster.properties().get("transaction.timeout.ms"))
                    .strip());
            number(config, "transaction.max.timeout.ms")
                    .filter(most -> most < timeout)
                    .ifPresent(most -> findings.add(Finding.error(
                            "brokers",
                            "they allow transactions of " + most + " ms, and Ballast asks for " + timeout,
                            "raise transaction.max.timeout.ms, or lower the client property transaction.timeout.ms")));
        } catch (AuthorizationException hidden) {
            findings.add(Finding.unchecked(
                    "brokers",
                    "their settings are hidden without DESCRIBE_CONFIGS on the cluster, which Ballast does not need"));
        }
        return findings;
    }

    private static Optional<Finding> inSync(TopicDescription topic) {
        List<TopicPartitionInfo> partitions = topic.partitions();
        if (partitions.stream()
                .anyMatch(partition ->
                        partition.leader() == null || partition.leader().isEmpty())) {
            return Optional.of(
                    Finding.error(topic.name(), "a partition has no leader", "start the brokers that hold it"));
        }
        return partitions.stream()
                        .anyMatch(partition ->
                                partition.isr().size() < partition.replicas().size())
                ? Optional.of(Finding.warning(
                        topic.name(), "a copy is out of sync", "start the broker that holds it, or let it catch up"))
                : Optional.empty();
    }

    /** Exactly once rests on these topics. The setting counts only until the broker has made the topic. */
    private Optional<Finding> internal(String topic, String setting, Config config, int brokers, int wanted) {
        boolean unmade = StageGroups.isUnmade(admin, topic);
        long copies = unmade
                ? number(config, setting).orElse((long) Math.min(brokers, wanted))
                : requireNonNull(Namespaces.get(
                                        admin.describeTopics(List.of(topic)).allTopicNames())
                                .get(topic))
                        .partitions()
                        .get(0)
                        .replicas()
                        .size();
        if (unmade && copies > brokers) {
            return Optional.of(Finding.error(
                    topic,
                    "the brokers cannot make it with " + copies + " copies, so no stage can start",
                    "add brokers, or set " + setting + "=" + brokers + " on them"));
        }
        return copies < Math.min(brokers, wanted)
                ? Optional.of(Finding.warning(
                        topic,
                        "fewer copies than the journal should have",
                        unmade ? "raise " + setting + " on the brokers" : "raise them with kafka-reassign-partitions"))
                : Optional.empty();
    }

    private static Optional<Long> number(Config config, String name) {
        return Optional.ofNullable(config.get(name)).map(ConfigEntry::value).map(Long::valueOf);
    }
}
