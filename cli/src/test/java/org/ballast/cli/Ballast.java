package org.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.KafkaException;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;

/** Runs commands as a user would: to their end, in the background, or as processes of their own. */
public final class Ballast {
    public static final Path ROOT = Path.of(System.getProperty("project.root"));
    public static final Path EXAMPLE = ROOT.resolve("examples/three-areas");

    /** How long a test waits for something that should happen. It is no measure of speed. */
    public static final Duration PATIENCE = Duration.ofMinutes(4);

    /** What a command left. */
    public record Ended(int code, String out, String err) {}

    /** A command on a thread of this process. Closing it stops it as Ctrl-C would. */
    public static final class Running implements AutoCloseable {
        private final StringWriter out = new StringWriter();
        private final StringWriter err = new StringWriter();
        private final AtomicInteger code = new AtomicInteger(-1);
        private final Thread thread;

        private Running(String... arguments) {
            thread = new Thread(
                    () -> code.set(Main.run(new PrintWriter(out, true), new PrintWriter(err, true), arguments)));
            thread.start();
        }

        /** Waits until it has said something on standard error, and returns all that it has said. */
        public String awaitMessage(String text) {
            await().atMost(PATIENCE).until(() -> err.toString().contains(text) || !thread.isAlive());
            assertThat(err.toString()).contains(text);
            return err.toString();
        }

        public Ended join() {
            return join(Duration.ofMinutes(10));
        }

        public Ended join(Duration patience) {
            await().atMost(patience).pollDelay(Duration.ZERO).until(() -> !thread.isAlive());
            return new Ended(code.get(), out.toString(), err.toString());
        }

        @Override
        public void close() {
            thread.interrupt();
            Ended ended = join();
            assertThat(ended.code()).as(ended.err()).isZero();
        }
    }

    private Ballast() {}

    public static Running start(Object... arguments) {
        return new Running(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    }

    public static Ended run(Object... arguments) {
        return start(arguments).join();
    }

    /** Runs a command that must succeed, and returns its standard output. */
    public static String succeed(Object... arguments) {
        Ended ended = run(arguments);
        assertThat(ended.code()).as(ended.err() + ended.out()).isZero();
        return ended.out();
    }

    /** Arguments followed by the options that point them at a namespace. */
    public static Object[] on(Cluster cluster, Object... arguments) {
        return TestCluster.on(cluster, arguments);
    }

    /** Starts a main class in a process of its own, appending its output to a log. */
    public static Process spawn(Class<?> main, Path log, Map<String, String> environment, Object... arguments) {
        var command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx768m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-BytecodeVerificationRemote",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        var builder = new ProcessBuilder(command)
                .directory(ROOT.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        builder.environment().putAll(environment);
        try {
            return builder.start();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Runs a tool of the machine; one that is not installed ends with code 127. */
    public static Ended tool(Path folder, String... command) throws InterruptedException {
        try {
            Process process = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
            String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Ended(process.waitFor(), out, "");
        } catch (IOException absent) {
            return new Ended(127, "", String.valueOf(absent.getMessage()));
        }
    }

    /** Both folders hold the same CSV files, byte for byte. */
    public static void assertSameResults(Path actual, Path expected) throws IOException {
        try (Stream<Path> files = Files.list(expected)) {
            List<Path> tables =
                    files.filter(file -> file.toString().endsWith(".csv")).toList();
            assertThat(tables).hasSizeGreaterThanOrEqualTo(10);
            for (Path table : tables) {
                assertThat(actual.resolve(table.getFileName()))
                        .hasSameTextualContentAs(table)
                        .hasSameBinaryContentAs(table);
            }
        }
    }

    /** A result file's rows, without its header. */
    public static List<String> rows(Path folder, String file) throws IOException {
        return Files.readAllLines(folder.resolve(file)).stream().skip(1).toList();
    }

    /** The rows of activations.csv, up to their price. */
    public static List<String> activations(Path folder) throws IOException {
        return rows(folder, "activations.csv").stream()
                .map(row -> String.join(",", List.of(row.split(",", -1)).subList(0, 7)))
                .toList();
    }

    /** All that a topic holds now. */
    public static <A extends SpecificRecord> List<A> read(Cluster cluster, Topic<A> topic) {
        var values = new ArrayList<A>();
        TopicReader.readAll(cluster, topic, values::add);
        return values;
    }

    /** Waits for the first record of a topic that passes a test. */
    public static <A extends SpecificRecord> A awaitRecord(Cluster cluster, Topic<A> topic, Predicate<A> test) {
        var values = new ArrayList<A>();
        var parts = new Parts();
        try (var consumer = cluster.consumer()) {
            consumer.assign(await().atMost(PATIENCE)
                    .pollDelay(Duration.ZERO)
                    .ignoreExceptionsInstanceOf(KafkaException.class)
                    .until(
                            () -> TopicReader.starts(cluster, List.of(topic)).keySet(),
                            partitions -> !partitions.isEmpty()));
            return await(topic.name())
                    .atMost(PATIENCE)
                    .pollInSameThread()
                    .pollInterval(Duration.ofMillis(10))
                    .until(
                            () -> {
                                for (var part : consumer.poll(Duration.ofMillis(200))) {
                                    var whole = parts.join(part);
                                    if (whole != null) {
                                        values.add(cluster.decode(topic, whole));
                                    }
                                }
                                return values.stream().filter(test).findFirst();
                            },
                            Optional::isPresent)
                    .orElseThrow();
        }
    }

    public static HttpResponse<String> get(String url) throws IOException, InterruptedException {
        return HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
    }
}
