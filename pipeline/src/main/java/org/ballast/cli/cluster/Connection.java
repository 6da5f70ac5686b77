package org.ballast.cli.cluster;

import java.io.IOException;
import org.ballast.schemas.topic.Cluster;
import org.jspecify.annotations.Nullable;

/** A cluster in use, and the embedded one to stop afterwards if this command started it. */
public record Connection(Cluster cluster, @Nullable EmbeddedCluster embedded) implements AutoCloseable {
    @Override
    public void close() throws IOException {
        if (embedded != null) {
            embedded.close();
        }
    }
}
