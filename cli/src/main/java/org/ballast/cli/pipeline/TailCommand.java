package org.ballast.cli.pipeline;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.ballast.cli.Interruption;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.name.Labels;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Parts;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "tail", description = "Print a topic from its start, as JSON lines.")
final class TailCommand implements Callable<Integer> {
    private static final ObjectMapper JSON = new ObjectMapper();

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(
            paramLabel = "TOPIC",
            description = "The topic, such as activations, bsp-orders, imbalances or rejected.")
    private String name;

    @Option(
            names = {"-f", "--follow"},
            description = "Go on printing new records until Ctrl-C.")
    private boolean follow;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        String local = name.substring(name.lastIndexOf('.') + 1);
        Topic<?> topic = Topics.ALL.stream()
                .filter(each -> each.name().equals(local))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "TOPIC",
                        Labels.unknown(
                                "topic",
                                local,
                                Topics.ALL.stream().map(Topic::name).toList())));
        if (!local.equals(name)) {
            clusterOptions.useNamespace(name.substring(0, name.lastIndexOf('.')));
        }
        PrintWriter out = spec.commandLine().getOut();
        try (var stop = new Interruption();
                Connection connection = clusterOptions.connect();
                var consumer = connection.cluster().consumer()) {
            Map<TopicPartition, Long> ends = TopicReader.ends(connection.cluster(), List.of(topic));
            consumer.assign(ends.keySet());
            var parts = new Parts();
            // The error check ends the command when its reader, such as 'head', has gone.
            while (!stop.getAsBoolean()
                    && !out.checkError()
                    && (follow
                            || ends.entrySet().stream()
                                    .anyMatch(end -> consumer.position(end.getKey()) < end.getValue()))) {
                for (var record : consumer.poll(Duration.ofMillis(200))) {
                    var whole = Topics.INPUTS.contains(topic) ? record : parts.join(record);
                    if (whole != null) {
                        out.println(JSON.writeValueAsString(value(connection.cluster(), topic, whole)));
                    }
                }
            }
        }
        return 0;
    }

    /** Input topics can hold anything. */
    private static @Nullable Object value(Cluster cluster, Topic<?> topic, ConsumerRecord<String, byte[]> record) {
        try {
            return plain(cluster.decode(topic, record));
        } catch (SerializationException unreadable) {
            return new TreeMap<>(Map.of(
                    "unreadable",
                    Failures.describe(unreadable),
                    "partition",
                    record.partition(),
                    "offset",
                    record.offset()));
        }
    }

    /** Times are ISO 8601 and bytes are Base64. A union's branch is named only where it is one of several records. */
    private static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof IndexedRecord record) {
            var fields = new LinkedHashMap<String, @Nullable Object>();
            for (Schema.Field field : record.getSchema().getFields()) {
                Object inner = record.get(field.pos());
                boolean named =
                        field.schema().isUnion() && !field.schema().isNullable() && inner instanceof IndexedRecord;
                fields.put(
                        field.name(),
                        named
                                ? Collections.singletonMap(
                                        ((IndexedRecord) inner).getSchema().getName(), plain(inner))
                                : plain(inner));
            }
            return fields;
        } else if (value instanceof Collection<?> items) {
            return items.stream().map(TailCommand::plain).toList();
        }
        return value instanceof Instant time ? time.toString() : value;
    }
}
