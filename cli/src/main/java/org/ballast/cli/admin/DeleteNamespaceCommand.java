package org.ballast.cli.admin;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.NamespaceTopics;
import org.ballast.schemas.topic.Namespaces;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "delete-namespace",
        description =
                "Delete a namespace for good, with its topics, consumer groups and registry subjects. Stop its service first.")
final class DeleteNamespaceCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(paramLabel = "NAME", description = "The namespace to delete. It has no default.")
    private String name;

    @Option(names = "--yes", description = "Really delete it. Without this, the command only lists what would go.")
    private boolean confirmed;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        if (!spec.commandLine()
                .getParseResult()
                .matchedOptionValue("--namespace", name)
                .equals(name)) {
            throw new BadInputException("--namespace", "names another namespace than '" + name + "'");
        }
        clusterOptions.useNamespace(name);
        try (Connection connection = clusterOptions.reach();
                Admin admin = connection.cluster().admin()) {
            delete(connection.cluster(), admin, spec.commandLine().getOut());
        }
        return 0;
    }

    /** Only the catalogue's names are deleted: other people's topics may start with the same word. */
    private void delete(Cluster cluster, Admin admin, PrintWriter out) {
        List<TopicDescription> topics = new NamespaceTopics(cluster, admin).existing();
        List<ConsumerGroupDescription> groups = StageGroups.names(cluster).stream()
                .flatMap(group -> StageGroups.describe(admin, group).stream())
                .toList();
        List<String> subjects = Namespaces.TOPICS.stream()
                .map(cluster::subject)
                .filter(cluster.registry().subjects()::contains)
                .toList();
        if (topics.isEmpty() && groups.isEmpty() && subjects.isEmpty()) {
            throw new BadInputException("NAME", Labels.unknown("namespace", name, Namespaces.list(cluster)));
        }
        refuseIfServed(groups);
        topics.forEach(topic -> requireRight("topic " + topic.name(), topic.authorizedOperations()));
        groups.forEach(group -> requireRight("group " + group.groupId(), group.authorizedOperations()));
        List<String> topicNames = topics.stream().map(TopicDescription::name).toList();
        List<String> groupNames =
                groups.stream().map(ConsumerGroupDescription::groupId).toList();
        String count = topics.size() + " topics, " + groups.size() + " groups and " + subjects.size() + " subjects";
        if (!confirmed) {
            topicNames.forEach(topic -> out.println("topic    " + topic));
            groupNames.forEach(group -> out.println("group    " + group));
            subjects.forEach(subject -> out.println("subject  " + subject));
            throw new BadInputException(
                    "--yes", "is needed to delete these " + count + " for good; nothing was deleted");
        }
        // Topics go first. If this is cut short, no history is left without its offsets or its schemas.
        Namespaces.get(admin.deleteTopics(topicNames).all());
        for (Future<Void> deleted :
                admin.deleteConsumerGroups(groupNames).deletedGroups().values()) {
            try {
                Namespaces.get(deleted);
            } catch (GroupIdNotFoundException goneWithItsOffsets) {
                // The broker drops an empty group by itself.
            }
        }
        subjects.forEach(cluster.registry()::delete);
        out.println("Deleted namespace '" + name + "': " + count + ".");
    }

    private void refuseIfServed(List<ConsumerGroupDescription> groups) {
        List<String> served = groups.stream()
                .filter(group -> !group.members().isEmpty())
                .map(group -> group.groupId().substring(name.length() + 1))
                .toList();
        if (!served.isEmpty()) {
            throw new BadInputException(
                    "namespace '" + name + "'",
                    "is being served by " + String.join(", ", served)
                            + "; stop them first. A stage may count for 10 s after it has stopped");
        }
    }

    private static void requireRight(String what, @Nullable Set<AclOperation> allowed) {
        if (allowed != null && !allowed.contains(AclOperation.DELETE)) {
            throw new BadInputException(
                    what, "may not be deleted by this user; grant DELETE on it. Nothing was deleted");
        }
    }
}
