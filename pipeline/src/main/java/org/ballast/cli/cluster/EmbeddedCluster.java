package org.ballast.cli.cluster;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.utils.Utils;
import org.ballast.feeds.intake.Folders;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.registry.Pause;
import org.ballast.schemas.registry.RegistryClient;
import org.jspecify.annotations.Nullable;

/** The embedded broker and registry on a data folder, which one process holds at a time. */
public final class EmbeddedCluster implements AutoCloseable {
    private static final String ADDRESSES = "addresses.properties";

    private final Path folder;
    private final boolean temporary;
    private final FileChannel lock;
    private final EmbeddedRegistry registry;
    private final EmbeddedBroker broker;
    private final Map<String, String> addresses;

    /**
     * Starts both, unless another process holds the folder.
     *
     * @param dataFolder null for one that is deleted on closing
     * @param brokerPort 0 for any free one, and likewise {@code registryPort}
     */
    public static Optional<EmbeddedCluster> start(@Nullable Path dataFolder, int brokerPort, int registryPort)
            throws IOException {
        Path folder = dataFolder == null ? Files.createTempDirectory("ballast-") : Files.createDirectories(dataFolder);
        FileChannel lock =
                FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        EmbeddedCluster cluster = null;
        try {
            if (Folders.takes(lock)) {
                Files.deleteIfExists(folder.resolve(ADDRESSES));
                cluster = new EmbeddedCluster(folder, dataFolder == null, lock, brokerPort, registryPort);
            }
        } finally {
            if (cluster == null) {
                lock.close();
                if (dataFolder == null) {
                    Utils.delete(folder.toFile());
                }
            }
        }
        return Optional.ofNullable(cluster);
    }

    private EmbeddedCluster(Path folder, boolean temporary, FileChannel lock, int brokerPort, int registryPort)
            throws IOException {
        this.folder = folder;
        this.temporary = temporary;
        this.lock = lock;
        requireFree("--broker-port", brokerPort);
        requireFree("--registry-port", registryPort);
        registry = new EmbeddedRegistry(new SchemaStore(folder.resolve("schemas.json"), !temporary), registryPort);
        int[] spare = Ports.free(2);
        int port = brokerPort == 0 ? spare[0] : brokerPort;
        // A fetch walks over fewer small batches with a denser index. Segments fill up sooner, which only a broker that
        // lasts would mind.
        Map<String, String> tuning = temporary ? Map.of("log.index.interval.bytes", "512") : Map.of();
        broker = EmbeddedBroker.start(folder.resolve("kafka"), port, spare[1], tuning);
        addresses = Map.of("bootstrap.servers", "127.0.0.1:" + port, RegistryClient.URL, registry.url());
        Path next = Files.write(
                folder.resolve(ADDRESSES + ".new"),
                addresses.entrySet().stream().map(Object::toString).sorted().toList());
        Files.move(next, folder.resolve(ADDRESSES));
    }

    private static void requireFree(String flag, int port) {
        if (!Ports.isFree(port)) {
            throw new BadInputException(
                    flag, "port " + port + " is in use or is no port; choose another, or 0 for any free one");
        }
    }

    /** Where the process that holds a folder serves it. It may still be starting. */
    static Map<String, String> addressesOf(Path folder) throws IOException {
        Path file = folder.resolve(ADDRESSES);
        for (int waited = 0; waited < 300 && !Files.exists(file); waited++) {
            Pause.of(Duration.ofMillis(200));
        }
        return ClientProperties.read(file);
    }

    /** The client properties that reach it. */
    public Map<String, String> addresses() {
        return addresses;
    }

    @Override
    public void close() throws IOException {
        broker.close();
        registry.close();
        Files.deleteIfExists(folder.resolve(ADDRESSES));
        lock.close();
        if (temporary) {
            Utils.delete(folder.toFile());
        }
    }
}
