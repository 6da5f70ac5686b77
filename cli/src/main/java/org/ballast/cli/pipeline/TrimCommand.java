package org.ballast.cli.pipeline;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "trim", description = "Drop the old part of the journal and its snapshots. Results and input stay.")
final class TrimCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(
            names = "--keep-days",
            required = true,
            paramLabel = "N",
            description = "Keep what a replay of this many days before the last gate needs.")
    private int days;

    @Option(names = "--yes", description = "Really drop it. Without this, the command only says what would go.")
    private boolean confirmed;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        Trimming.checkDays(days);
        try (Connection connection = clusterOptions.connect()) {
            spec.commandLine().getOut().println(trim(connection.cluster()));
        }
        return 0;
    }

    private String trim(Cluster cluster) {
        var trimming = new Trimming(cluster);
        Snapshot kept = trimming.startOfLast(days).orElse(null);
        if (kept == null) {
            return "No snapshot is that old, so nothing can be dropped.";
        }
        if (confirmed) {
            trimming.dropHistoryBefore(kept);
        }
        return (confirmed ? "Dropped" : "With --yes, this drops") + " the journal before the snapshot of " + kept.time()
                + ". The earliest --from of a replay is then " + kept.place().getReplayableFrom() + ".";
    }
}
