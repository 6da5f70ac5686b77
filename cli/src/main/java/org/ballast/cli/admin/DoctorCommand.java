package org.ballast.cli.admin;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.PartitionsOption;
import org.ballast.model.input.Failures;
import org.ballast.model.name.Labels;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Finding;
import org.ballast.schemas.topic.NamespaceTopics;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "doctor",
        description =
                "Check a cluster's topics, rights, durability and registry, and say what to change. It changes nothing.")
final class DoctorCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Mixin
    private PartitionsOption partitions;

    @Mixin
    private ClusterOptions clusterOptions;

    private final List<Finding> findings = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        int count = partitions.count();
        try (Connection connection = clusterOptions.reach();
                Admin admin = connection.cluster().admin()) {
            Cluster cluster = connection.cluster();
            check("Kafka", () -> {
                var topics = new NamespaceTopics(cluster, admin);
                check("topics", () -> topics(cluster, topics, count));
                check("durability", () -> new DurabilityChecks(cluster, admin).findings(topics));
                check("rights", () -> new RightsChecks(cluster, admin).findings(topics));
                return List.of();
            });
            check("registry", () -> RegistryChecks.findings(cluster));
        }
        return report(spec.commandLine().getOut());
    }

    /** A check that fails does not keep the others from running. */
    private void check(String part, Supplier<List<Finding>> check) {
        try {
            findings.addAll(check.get());
        } catch (KafkaException failure) {
            findings.add(Finding.error(part, Failures.describe(failure), ""));
        }
    }

    private static List<Finding> topics(Cluster cluster, NamespaceTopics topics, int partitions) {
        var found = new ArrayList<>(topics.findings(partitions));
        List<Finding> refusals = topics.tryMissing(partitions);
        found.addAll(refusals);
        if (refusals.isEmpty()) {
            topics.missing()
                    .forEach(topic -> found.add(Finding.ok(
                            cluster.name(topic), "not made yet, and the cluster would make it at the next start")));
        }
        if (!topics.existing().isEmpty() && found.stream().allMatch(finding -> finding.level() == Finding.Level.OK)) {
            found.add(Finding.ok(
                    "topics", topics.existing().size() + " exist, with fit partitions, copies and settings"));
        }
        return found;
    }

    private int report(PrintWriter out) {
        List<Finding> merged = Finding.merged(findings);
        for (Finding finding : merged) {
            out.printf(Locale.ROOT, "%-10s%s: %s%n", Labels.of(finding.level()), finding.subject(), finding.fact());
            if (!finding.remedy().isEmpty()) {
                out.printf(Locale.ROOT, "%10sTo fix: %s.%n", "", finding.remedy());
            }
        }
        long errors = merged.stream()
                .filter(finding -> finding.level() == Finding.Level.ERROR)
                .count();
        long warnings = merged.stream()
                .filter(finding -> finding.level() == Finding.Level.WARNING)
                .count();
        out.println("Errors: " + errors + ". Warnings: " + warnings + ". Nothing was changed.");
        return errors == 0 ? 0 : 1;
    }
}
