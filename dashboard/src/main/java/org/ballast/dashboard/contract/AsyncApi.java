package org.ballast.dashboard.contract;

import com.fasterxml.jackson.databind.util.RawValue;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;

/** AsyncAPI 3.0 for the topics of a namespace, each with its Avro schema. It names no broker. */
final class AsyncApi {
    private AsyncApi() {}

    static Map<String, Object> of(Cluster cluster, String version) {
        var channels = new LinkedHashMap<String, Object>();
        var operations = new LinkedHashMap<String, Object>();
        var messages = new TreeMap<String, Object>();
        for (Topic<?> topic : Topics.ALL) {
            String record = topic.schema().getName();
            messages.put(record, message(topic.schema()));
            channels.put(
                    topic.name(),
                    Map.of(
                            "address", cluster.name(topic),
                            "description",
                                    topic.partitioned()
                                            ? "It has the namespace's number of partitions."
                                            : "It has one partition, and so one order.",
                            "messages", Map.of(record, Map.of("$ref", "#/components/messages/" + record))));
            String action = Topics.INPUTS.contains(topic) ? "receive" : "send";
            operations.put(
                    action + "-" + topic.name(),
                    Map.of("action", action, "channel", Map.of("$ref", "#/channels/" + topic.name())));
        }
        return Map.of(
                "asyncapi",
                "3.0.0",
                "info",
                Map.of(
                        "title",
                        "Ballast's topics",
                        "version",
                        version,
                        "description",
                        "Ballast receives input and sends the rest. Read with isolation.level=read_committed."),
                "defaultContentType",
                "application/octet-stream",
                "channels",
                channels,
                "operations",
                operations,
                "components",
                Map.of("messages", messages));
    }

    private static Map<String, Object> message(Schema schema) {
        return Map.of(
                "name", schema.getFullName(),
                "summary", schema.getDoc(),
                "payload",
                        Map.of(
                                "schemaFormat",
                                "application/vnd.apache.avro+json;version=1.9.0",
                                "schema",
                                new RawValue(schema.toString())),
                "bindings",
                        Map.of(
                                "kafka",
                                Map.of(
                                        "key", Map.of("type", "string"),
                                        "schemaIdLocation", "payload",
                                        "schemaIdPayloadEncoding", "confluent",
                                        "schemaLookupStrategy", "TopicNameStrategy",
                                        "bindingVersion", "0.5.0")));
    }
}
