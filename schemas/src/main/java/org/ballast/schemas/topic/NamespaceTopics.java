package org.ballast.schemas.topic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.ballast.model.input.Failures;

/** A look at a namespace's topics: which exist, what is wrong with those, and whether the others can be made. */
public final class NamespaceTopics {
    private final Cluster cluster;
    private final Admin admin;
    private final List<ExistingTopic> existing = new ArrayList<>();
    private final List<Topic<?>> missing;

    /** This changes nothing. A topic that the user may not describe counts as missing. */
    public NamespaceTopics(Cluster cluster, Admin admin) {
        this(cluster, admin, Namespaces.topics(cluster, admin));
    }

    NamespaceTopics(Cluster cluster, Admin admin, Set<String> names) {
        this.cluster = cluster;
        this.admin = admin;
        missing = Namespaces.TOPICS.stream()
                .filter(topic -> !names.contains(cluster.name(topic)))
                .toList();
        List<Topic<?>> present = Namespaces.TOPICS.stream()
                .filter(topic -> !missing.contains(topic))
                .toList();
        Map<String, TopicDescription> descriptions = Namespaces.settle(() -> admin.describeTopics(
                        present.stream().map(cluster::name).toList(),
                        new DescribeTopicsOptions().includeAuthorizedOperations(true))
                .allTopicNames());
        Map<ConfigResource, Config> configs = configs(present);
        present.forEach(topic -> existing.add(new ExistingTopic(
                topic,
                requireNonNull(descriptions.get(cluster.name(topic))),
                configs.get(resource(topic)),
                cluster.topicSettings().given(topic))));
    }

    private Map<ConfigResource, Config> configs(List<Topic<?>> topics) {
        try {
            return Namespaces.settle(() -> admin.describeConfigs(
                            topics.stream().map(this::resource).toList())
                    .all());
        } catch (AuthorizationException hidden) {
            return Map.of();
        }
    }

    private ConfigResource resource(Topic<?> topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic));
    }

    /** In the catalogue's order, each with the operations that the user is allowed. */
    public List<TopicDescription> existing() {
        return existing.stream().map(ExistingTopic::description).toList();
    }

    public List<Topic<?>> missing() {
        return missing;
    }

    /** The namespace's partition count, which is the journal's if there is one. */
    int partitions(int ifNew) {
        return existing.stream()
                .filter(each -> each.topic().equals(Topics.JOURNAL))
                .mapToInt(ExistingTopic::partitions)
                .findFirst()
                .orElse(ifNew);
    }

    /** The copies of the journal that the user asks for, or else a safe number; -1 if it is left to the broker. */
    public int wantedCopies() {
        return cluster.topicSettings().copies(Topics.JOURNAL);
    }

    /** What is wrong with the topics that exist. */
    public List<Finding> findings(int partitionsIfNew) {
        return existing.stream()
                .flatMap(each ->
                        each
                                .findings(
                                        partitions(partitionsIfNew),
                                        cluster.topicSettings().copies(each.topic()))
                                .stream())
                .toList();
    }

    /** Asks the cluster whether it would make the missing topics, and gives its refusals. This changes nothing. */
    public List<Finding> tryMissing(int partitionsIfNew) {
        return create(missing, partitions(partitionsIfNew), new CreateTopicsOptions().validateOnly(true));
    }

    List<Finding> create(List<Topic<?>> topics, int partitions, CreateTopicsOptions options) {
        int brokers = brokers();
        var answers = admin.createTopics(
                        topics.stream()
                                .map(topic -> cluster.topicSettings()
                                        .request(topic, cluster.name(topic), partitions, brokers))
                                .toList(),
                        options)
                .values();
        var refusals = new ArrayList<Finding>();
        for (Topic<?> topic : topics) {
            try {
                Namespaces.get(requireNonNull(answers.get(cluster.name(topic))));
            } catch (TopicExistsException alreadyThere) {
                // Another stage has just made it.
            } catch (RetriableException passing) {
                throw passing;
            } catch (ApiException refused) {
                refusals.add(Finding.error(
                        cluster.name(topic),
                        "cannot be made: " + Failures.describe(refused).replaceFirst("\\.$", ""),
                        remedy(refused)));
            }
        }
        return refusals;
    }

    private String remedy(ApiException refused) {
        if (refused instanceof AuthorizationException) {
            return "grant CREATE on topics that start with '" + cluster.name("") + "'";
        }
        return refused instanceof InvalidReplicationFactorException
                ? "start more brokers, or lower the client property " + TopicSettings.COPIES
                : "change the setting with the client property topic.<setting>, or topics.<name>.<setting> for one topic";
    }

    /** Brokers that are down count, so that a namespace made during a restart does not keep too few copies for good. */
    public int brokers() {
        try {
            return Namespaces.get(admin.describeCluster(new DescribeClusterOptions().includeFencedBrokers(true))
                            .nodes())
                    .size();
        } catch (UnsupportedVersionException beforeKafka4) {
            return Namespaces.get(admin.describeCluster().nodes()).size();
        }
    }
}
