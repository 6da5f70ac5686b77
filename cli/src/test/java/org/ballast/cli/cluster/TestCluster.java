package org.ballast.cli.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;

/** One real broker and registry for all the tests of this process. Each test takes a namespace of its own, which lasts until its class ends. */
public final class TestCluster {
    private static final AtomicInteger NAMESPACES = new AtomicInteger();
    private static final EmbeddedCluster EMBEDDED = start();

    private TestCluster() {}

    private static EmbeddedCluster start() {
        try {
            EmbeddedCluster cluster = EmbeddedCluster.start(null, 0, 0).orElseThrow();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                try {
                    cluster.close();
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            }));
            TopicSweeper.watch(new Cluster(cluster.addresses(), "sweeper"));
            return cluster;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A namespace that nothing has used. */
    public static Cluster fresh() {
        return new Cluster(EMBEDDED.addresses(), "test-" + NAMESPACES.incrementAndGet());
    }

    /** A command's arguments, followed by the options that point it at a namespace. */
    public static String[] on(Cluster cluster, Object... arguments) {
        return Stream.concat(
                        Stream.of(arguments),
                        Stream.of(
                                "--bootstrap-servers",
                                cluster.properties().get("bootstrap.servers"),
                                "--schema-registry-url",
                                cluster.properties().get(RegistryClient.URL),
                                "--namespace",
                                cluster.namespace()))
                .map(String::valueOf)
                .toArray(String[]::new);
    }
}
