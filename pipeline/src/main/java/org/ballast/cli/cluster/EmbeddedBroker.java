package org.ballast.cli.cluster;

import static java.util.Objects.requireNonNull;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** A real KRaft broker in this process, on loopback. Kafka's internal classes are used here and nowhere else. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String CLUSTER_ID = "QmFsbGFzdEVtYmVkZGVkMQ";

    private final KafkaRaftServer server;

    /** Starts a single node, keeping what the folder already holds. */
    public static EmbeddedBroker start(Path folder, int port, int controllerPort, Map<String, String> overrides) {
        var config = new HashMap<String, String>();
        config.put("process.roles", "broker,controller");
        config.put("node.id", "1");
        config.put("listeners", "CLIENT://127.0.0.1:" + port + ",CONTROLLER://127.0.0.1:" + controllerPort);
        config.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
        config.put("inter.broker.listener.name", "CLIENT");
        config.put("controller.listener.names", "CONTROLLER");
        config.put("controller.quorum.voters", "1@127.0.0.1:" + controllerPort);
        config.put("log.dirs", folder.toAbsolutePath().toString());
        config.put("auto.create.topics.enable", "false");
        config.put("group.initial.rebalance.delay.ms", "0");
        config.put("group.min.session.timeout.ms", "1000");
        config.put("group.coordinator.append.linger.ms", "0");
        // Timed-out transactions are left to Kafka's own pace. One that a lone broker aborts in its first seconds after
        // a kill can stay open on its partitions for good.
        config.put("add.partitions.to.txn.retry.backoff.ms", "3");
        config.put("num.network.threads", "1");
        config.put("num.io.threads", "2");
        config.put("log.cleaner.dedupe.buffer.size", "16777216");
        config.put("log.index.size.max.bytes", "1048576");

        config.put("broker.heartbeat.interval.ms", "500");
        for (String internal : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            config.put(internal + ".num.partitions", "1");
            config.put(internal + ".replication.factor", "1");
        }
        config.put("transaction.state.log.min.isr", "1");
        config.putAll(overrides);
        return new EmbeddedBroker(config);
    }

    private EmbeddedBroker(Map<String, String> config) {
        String folder = requireNonNull(config.get("log.dirs"));
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(Integer.parseInt(requireNonNull(config.get("node.id"))))
                    .setClusterId(CLUSTER_ID)
                    .addDirectory(folder)
                    .setMetadataLogDirectory(folder)
                    .setControllerListenerName("CONTROLLER")
                    .setIgnoreFormatted(true)
                    .run();
        } catch (Exception failure) {
            throw new KafkaException("The embedded broker cannot prepare " + folder, failure);
        }
        server = new KafkaRaftServer(new KafkaConfig(config, false), Time.SYSTEM);
        server.startup();
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
