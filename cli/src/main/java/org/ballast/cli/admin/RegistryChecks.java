package org.ballast.cli.admin;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.ballast.schemas.registry.RegistryClient;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Finding;
import org.ballast.schemas.topic.Namespaces;

/** Whether the registry answers, and holds or would take each schema. */
final class RegistryChecks {
    private RegistryChecks() {}

    static List<Finding> findings(Cluster cluster) {
        var findings = new ArrayList<Finding>();
        if (!cluster.properties().containsKey(Cluster.SERDE)) {
            cluster.registry()
                    .ignoredProperties()
                    .forEach(name -> findings.add(Finding.warning(
                            name,
                            "Ballast's own serde does not follow it",
                            "remove it, or swap in Confluent's serde with " + Cluster.SERDE)));
        }
        Namespaces.TOPICS.forEach(
                topic -> findings.add(schema(cluster.registry(), cluster.subject(topic), topic.schema())));
        return findings;
    }

    private static Finding schema(RegistryClient registry, String subject, Schema schema) {
        if (registry.find(subject, schema).isPresent()) {
            return Finding.ok(subject, "the registry holds this version's schema");
        } else if (!registry.isCompatible(subject, schema)) {
            return Finding.error(
                    subject,
                    "the registry's latest schema is not compatible with Ballast's",
                    "set the subject's compatibility to BACKWARD, remove the foreign version, or use another namespace");
        }
        return registry.registers()
                ? Finding.unchecked(
                        subject, "the schema is compatible and will be registered at the next start, if this user may")
                : Finding.error(
                        subject,
                        "the schema is not registered, and auto.register.schemas is false",
                        "run 'ballast create-namespace' once without that property");
    }
}
