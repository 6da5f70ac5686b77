package org.ballast.cli.pipeline;

import java.io.PrintWriter;
import java.time.Instant;
import java.util.SortedSet;
import org.ballast.cli.cluster.Publisher;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.input.BadInputException;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.sequencer.journal.Mode;
import org.ballast.sequencer.source.InputHistory;
import org.jspecify.annotations.Nullable;

/** Gives a scenario a namespace of its own, and says how the sequencer is to read it. */
final class RunNamespace {
    private RunNamespace() {}

    /** Sends the inputs to a namespace with no history. Unless one was named, a used one gives way to the next free name. */
    static Cluster publish(Scenario scenario, Cluster wanted, boolean named, int partitions, PrintWriter err) {
        SortedSet<String> used = Namespaces.list(wanted);
        if (named && used.contains(wanted.namespace())) {
            throw new BadInputException(
                    "--namespace", "'" + wanted.namespace() + "' already holds a history; name a new one");
        }
        Cluster cluster = wanted;
        for (int number = 2; used.contains(cluster.namespace()); number++) {
            cluster = wanted.in(wanted.namespace() + "-" + number);
        }
        if (used.contains(wanted.namespace())) {
            err.println("Namespace '" + wanted.namespace() + "' is in use, so this run goes into '"
                    + cluster.namespace() + "'.");
        }
        Namespaces.create(cluster, partitions);
        try (var publisher = new Publisher(cluster, "run")) {
            publisher.publish(scenario.inputs());
        }
        return cluster;
    }

    static Mode mode(Cluster cluster, Settings settings, @Nullable Double speed) {
        return Mode.history(InputHistory.opener(cluster, settings), Instant.EPOCH, speed);
    }
}
