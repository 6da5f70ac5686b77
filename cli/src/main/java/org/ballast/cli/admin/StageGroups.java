package org.ballast.cli.admin;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.ballast.cli.engine.StageName;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;

/** The consumer groups of a namespace's stages. They are asked for by name, since a listing hides what is forbidden. */
final class StageGroups {
    static final String OFFSETS_TOPIC = "__consumer_offsets";

    private StageGroups() {}

    static List<String> names(Cluster cluster) {
        return Stream.of(StageName.values())
                .filter(stage -> stage != StageName.DASHBOARD)
                .map(stage -> cluster.name(stage.label()))
                .toList();
    }

    /** None if the group does not exist. */
    static Optional<ConsumerGroupDescription> describe(Admin admin, String name) {
        try {
            return Optional.ofNullable(Namespaces.get(admin.describeConsumerGroups(
                                            List.of(name),
                                            new DescribeConsumerGroupsOptions().includeAuthorizedOperations(true))
                                    .all())
                            .get(name))
                    .filter(group -> group.groupState() != GroupState.DEAD);
        } catch (GroupIdNotFoundException absent) {
            return Optional.empty();
        }
    }

    /** Whether the broker has yet to make one of its own topics. Asking about a group or a transaction would make it. */
    static boolean isUnmade(Admin admin, String internalTopic) {
        try {
            Namespaces.get(admin.describeTopics(List.of(internalTopic)).allTopicNames());
            return false;
        } catch (UnknownTopicOrPartitionException absent) {
            return true;
        } catch (AuthorizationException hidden) {
            return false;
        }
    }
}
