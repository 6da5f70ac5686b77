package org.ballast.cli.cluster;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.ballast.avro.UnitRecord;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which Kafka cluster and namespace a command works on. */
public final class ClusterOptions {
    public static final int BROKER_PORT = 9092;
    public static final int REGISTRY_PORT = 8081;

    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            defaultValue = "${env:BALLAST_BOOTSTRAP_SERVERS}",
            description = "Use this Kafka cluster instead of the embedded broker.")
    private @Nullable String bootstrapServers;

    @Option(
            names = "--schema-registry-url",
            paramLabel = "URL",
            defaultValue = "${env:BALLAST_SCHEMA_REGISTRY_URL}",
            description = "Use this schema registry with the cluster of --bootstrap-servers.")
    private @Nullable String registryUrl;

    @Option(
            names = "--namespace",
            paramLabel = "NAME",
            defaultValue = "${env:BALLAST_NAMESPACE}",
            description = "Use the topics whose names start with this prefix (default: ballast).")
    private @Nullable String namespace;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            defaultValue = "${env:BALLAST_DATA_DIR}",
            description =
                    "Keep the embedded broker's data in this folder. If another command is serving it, join that one.")
    private @Nullable Path dataFolder;

    @Option(
            names = "--client-config",
            paramLabel = "FILE",
            defaultValue = "${env:BALLAST_CLIENT_CONFIG}",
            description = "Read properties for the Kafka and registry clients, such as TLS and SASL, from this file.")
    private @Nullable Path clientConfig;

    @Option(
            names = "--client-property",
            paramLabel = "KEY=VALUE",
            description = "Set one property of the Kafka and registry clients.")
    private Map<String, String> clientProperties = new LinkedHashMap<>();

    /** Reaches the given cluster, or starts the embedded one on these ports; 0 is any free port. */
    public Connection open(int brokerPort, int registryPort) throws IOException {
        return open(properties(), brokerPort, registryPort);
    }

    /** For a run that reads its own results back. It says so before it starts a broker, which takes some seconds. */
    public Connection openForRun(PrintWriter err) throws IOException {
        Map<String, String> properties = properties();
        if (dataFolder != null || properties.containsKey("bootstrap.servers")) {
            return open(properties, 0, 0);
        }
        err.println("Starting an embedded Kafka broker...");
        Connection started = open(properties, 0, 0);
        return new Connection(started.cluster().throwaway(), started.embedded());
    }

    private Connection open(Map<String, String> properties, int brokerPort, int registryPort) throws IOException {
        EmbeddedCluster embedded = null;
        if (!properties.containsKey("bootstrap.servers")) {
            Cluster.checkNamespace(namespace());
            embedded =
                    EmbeddedCluster.start(dataFolder, brokerPort, registryPort).orElse(null);
            (embedded == null ? EmbeddedCluster.addressesOf(requireNonNull(dataFolder)) : embedded.addresses())
                    .forEach(properties::putIfAbsent);
            // The embedded broker is alone by design, so its single copy is no cause for a warning.
            properties.putIfAbsent("replication.factor", "1");
        }
        try {
            return new Connection(checked(properties), embedded);
        } catch (BadInputException wrong) {
            if (embedded != null) {
                embedded.close();
            }
            throw wrong;
        }
    }

    /** Reaches a namespace that exists. */
    public Connection connect() throws IOException {
        Connection connection = reach();
        try {
            Namespaces.require(connection.cluster());
            return connection;
        } catch (RuntimeException absent) {
            connection.close();
            throw absent;
        }
    }

    /** Reaches a cluster that exists: the given one, the data folder's, or that of a Ballast running on this machine. */
    public Connection reach() throws IOException {
        Map<String, String> properties = properties();
        if (properties.containsKey("bootstrap.servers")) {
            return open(properties, 0, 0);
        } else if (dataFolder != null) {
            if (!Files.isDirectory(dataFolder.resolve("kafka"))) {
                throw new BadInputException("--data-dir", dataFolder + " holds no data of Ballast's");
            }
            return open(properties, 0, 0);
        } else if (Ports.isFree(BROKER_PORT)) {
            throw new BadInputException(
                    "--bootstrap-servers",
                    "nothing is running on this machine's port " + BROKER_PORT
                            + "; start 'ballast serve' or 'ballast demo', or give --bootstrap-servers or --data-dir");
        }
        properties.put("bootstrap.servers", "127.0.0.1:" + BROKER_PORT);
        properties.putIfAbsent(RegistryClient.URL, "http://127.0.0.1:" + REGISTRY_PORT);
        return new Connection(checked(properties), null);
    }

    public void useNamespace(String name) {
        namespace = name;
    }

    public boolean namesNamespace() {
        return namespace != null;
    }

    /** The file, then the environment, then the flags. */
    private Map<String, String> properties() throws IOException {
        var properties = new HashMap<String, String>();
        if (clientConfig != null) {
            if (!Files.isRegularFile(clientConfig)) {
                throw new BadInputException("--client-config", clientConfig + " is not a file");
            }
            properties.putAll(ClientProperties.read(clientConfig));
        }
        properties.putAll(ClientProperties.of(System.getenv()));
        properties.putAll(clientProperties);
        if (bootstrapServers != null) {
            properties.put("bootstrap.servers", bootstrapServers);
        }
        if (registryUrl != null) {
            properties.put(RegistryClient.URL, registryUrl);
        }
        if (properties.containsKey("bootstrap.servers") && !properties.containsKey(RegistryClient.URL)) {
            throw new BadInputException("--schema-registry-url", "is needed with --bootstrap-servers");
        }
        return properties;
    }

    private String namespace() {
        return Objects.requireNonNullElse(namespace, "ballast");
    }

    /** Builds a client, to find a wrong property before anything starts. */
    private Cluster checked(Map<String, String> properties) {
        try {
            var cluster = new Cluster(properties, namespace());
            cluster.serde(UnitRecord.class);
            cluster.admin().close(Duration.ZERO);
            return cluster;
        } catch (KafkaException wrong) {
            // Kafka's complaint about a malformed login quotes parts of it, and those may be the password.
            boolean quotable = wrong instanceof ConfigException
                    || wrong.getCause() instanceof ConfigException
                    || !properties.containsKey("sasl.jaas.config");
            throw new BadInputException(
                    "client properties",
                    quotable
                            ? Failures.describe(wrong)
                            : "no client can be made from them; check sasl.jaas.config, sasl.mechanism and the ssl properties");
        }
    }
}
