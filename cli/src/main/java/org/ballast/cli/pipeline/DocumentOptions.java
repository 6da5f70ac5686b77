package org.ballast.cli.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import org.ballast.cli.cluster.ActivationOutbox;
import org.ballast.schemas.topic.Cluster;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the activations that a process sees are written as CIM documents. */
final class DocumentOptions {
    @Option(
            names = "--activation-documents",
            paramLabel = "DIR",
            description =
                    "Write activations there as CIM documents as they are released, in a folder for each portfolio.")
    private @Nullable Path folder;

    /** Null if none are asked for. */
    @Nullable
    ActivationOutbox start(Cluster cluster, boolean past) throws IOException {
        if (folder == null) {
            return null;
        }
        var outbox = new ActivationOutbox(cluster, folder, past);
        outbox.start();
        return outbox;
    }
}
