package org.ballast.cli.admin;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.PartitionsOption;
import org.ballast.schemas.topic.Namespaces;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "create-namespace",
        description = "Make a namespace's missing topics and register its schemas, without starting the service.")
final class CreateNamespaceCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Mixin
    private PartitionsOption partitions;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        int count = partitions.count();
        try (Connection connection = clusterOptions.reach()) {
            Namespaces.create(connection.cluster(), count);
            spec.commandLine()
                    .getOut()
                    .println("Namespace '" + connection.cluster().namespace() + "' has its " + Namespaces.TOPICS.size()
                            + " topics and their schemas.");
        }
        return 0;
    }
}
