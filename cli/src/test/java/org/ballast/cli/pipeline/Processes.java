package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.BrokerProcess;
import org.ballast.cli.cluster.Ports;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;

/** The brokers and stages of a fault test, each a process that it has started and can kill, freeze and start again. */
final class Processes implements AutoCloseable {
    static final List<String> BROKERS = List.of("broker0", "broker1", "broker2");

    /** Short time-outs, so that what a dead process left open is aborted soon, and long polls, which cost little. */
    private static final Map<String, String> CLIENTS =
            Map.of("BALLAST_KAFKA_TRANSACTION_TIMEOUT_MS", "8000", "BALLAST_KAFKA_FETCH_MAX_WAIT_MS", "500");

    private final Path folder;
    private final Map<String, Supplier<Process>> starters = new HashMap<>();
    private final Map<String, Process> running = new TreeMap<>();

    Processes(Path folder) {
        this.folder = folder;
    }

    void start(String name, Class<?> main, Object... arguments) {
        starters.put(name, () -> Ballast.spawn(main, folder.resolve(name + ".log"), CLIENTS, arguments));
        restart(name);
    }

    /** Each keeps its data in a folder of its name, and has a listener named CLIENT. Returns their addresses. */
    String startBrokers(int count, String... more) {
        int[] ports = Ports.free(6);
        String voters = IntStream.range(0, count)
                .mapToObj(node -> node + "@127.0.0.1:" + ports[3 + node])
                .collect(Collectors.joining(","));
        for (int node = 0; node < count; node++) {
            Object[] arguments = {
                folder.resolve(BROKERS.get(node)),
                ports[node],
                ports[3 + node],
                "node.id=" + node,
                "controller.quorum.voters=" + voters,
                "offsets.topic.replication.factor=" + count,
                "transaction.state.log.replication.factor=" + count,
                "transaction.state.log.min.isr=" + Math.min(2, count),
                "min.insync.replicas=" + Math.min(2, count),
                "broker.session.timeout.ms=5000",
                "transaction.abort.timed.out.transaction.cleanup.interval.ms=" + (count == 1 ? 10000 : 1000),
                "initial.broker.registration.timeout.ms=240000"
            };
            start(BROKERS.get(node), BrokerProcess.class, EndToEndSuite.with(arguments, (Object[]) more));
        }
        return IntStream.range(0, count)
                .mapToObj(node -> "127.0.0.1:" + ports[node])
                .collect(Collectors.joining(","));
    }

    Process get(String name) {
        return running.get(name);
    }

    String log(String name) {
        return contentOf(folder.resolve(name + ".log").toFile());
    }

    void kill(String name) {
        running.remove(name).destroyForcibly().onExit().join();
    }

    void restart(String name) {
        running.put(name, starters.get(name).get());
    }

    void freeze(String name, Duration time) throws InterruptedException {
        signal(name, "STOP");
        Thread.sleep(time.toMillis());
        signal(name, "CONT");
    }

    private void signal(String name, String signal) throws InterruptedException {
        assertThat(Ballast.tool(
                                folder,
                                "sh",
                                "-c",
                                "kill -" + signal + " " + get(name).pid())
                        .code())
                .isZero();
    }

    /** Waits for so many more of the sequencer's states that pass a test, and returns the last. No process may end meanwhile. */
    SequencerStateRecord awaitStates(
            KafkaConsumer<String, byte[]> states, Cluster cluster, int count, Predicate<SequencerStateRecord> test) {
        var seen = new ArrayList<SequencerStateRecord>();
        await().atMost(Ballast.PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> {
                    states.poll(Duration.ofMillis(100))
                            .forEach(record -> seen.add(cluster.decode(Topics.SEQUENCER_STATE, record.value())));
                    seen.removeIf(test.negate());
                    running.forEach((name, process) -> assertThat(process.isAlive())
                            .as(() -> name + " has ended: " + log(name))
                            .isTrue());
                    return seen.size() >= count;
                });
        return seen.get(seen.size() - 1);
    }

    @Override
    public void close() {
        List.copyOf(running.keySet()).forEach(this::kill);
    }
}
