package org.ballast.schemas.topic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.ballast.schemas.topic.Topic.Retention;
import org.jspecify.annotations.Nullable;

/**
 * A topic of the catalogue as the cluster holds it, and how that differs from what Ballast needs.
 *
 * @param config null if the user may not see it
 * @param given what the user has set for it
 */
record ExistingTopic(
        Topic<?> topic,
        TopicDescription description,
        @Nullable Config config,
        Map<String, String> given) {
    private static final String ALTER = "with kafka-configs --alter, set ";
    private static final long USUAL_MESSAGE_BYTES = 1_048_588;

    int partitions() {
        return description.partitions().size();
    }

    List<Finding> findings(int namespacePartitions, int wantedCopies) {
        var findings = new ArrayList<Finding>();
        checkPartitions(topic.partitioned() ? namespacePartitions : 1, findings);
        checkCopies(wantedCopies, findings);
        if (config == null) {
            findings.add(Finding.warning(name(), "settings cannot be checked", "grant DESCRIBE_CONFIGS on the topic"));
        } else {
            checkCleanup(findings);
            checkSettings(findings);
        }
        return findings;
    }

    /** The sequencer reads every partition of an input topic, however many there are. */
    private void checkPartitions(int needed, List<Finding> findings) {
        if (partitions() != needed && !Topics.INPUTS.contains(topic)) {
            findings.add(
                    Finding.error(
                            name(),
                            partitions() + (partitions() == 1 ? " partition" : " partitions") + " where Ballast needs "
                                    + needed + (topic.partitioned() ? ", as many as the journal" : ""),
                            "delete it if its records are not needed, and Ballast makes it again; otherwise replay into a new namespace"));
        }
    }

    private void checkCopies(int wanted, List<Finding> findings) {
        int copies = copies();
        if (copies < wanted) {
            findings.add(Finding.warning(
                    name(),
                    copies + (copies == 1 ? " copy" : " copies") + " where " + wanted + " are wanted",
                    "add brokers as needed and raise it with kafka-reassign-partitions, or accept it with the client property "
                            + TopicSettings.COPIES + "=" + copies));
        }
    }

    private int copies() {
        return description.partitions().stream()
                .mapToInt(partition -> partition.replicas().size())
                .min()
                .orElse(0);
    }

    private void checkCleanup(List<Finding> findings) {
        boolean compacts = setting("cleanup.policy").contains("compact");
        boolean expires = setting("cleanup.policy").contains("delete")
                && (number("retention.ms", -1) >= 0 || number("retention.bytes", -1) >= 0);
        if (topic.retention() == Retention.LATEST_BY_KEY) {
            if (expires) {
                findings.add(
                        Finding.error(name(), "state would be deleted as it ages", ALTER + "cleanup.policy=compact"));
            }
        } else if (compacts && (topic.equals(Topics.JOURNAL) || topic.retention() == Retention.DAY)) {
            findings.add(Finding.error(
                    name(), "compaction would drop records that the stages need", ALTER + "cleanup.policy=delete"));
        } else if (compacts && !given.containsKey("cleanup.policy")) {
            findings.add(Finding.warning(
                    name(), "compaction drops all but the last record of each key", ALTER + "cleanup.policy=delete"));
        }
        if (topic.retention() == Retention.FOREVER
                && expires
                && !given.containsKey("retention.ms")
                && !given.containsKey("retention.bytes")) {
            findings.add(
                    Finding.warning(
                            name(),
                            "history is deleted as it ages",
                            ALTER
                                    + "retention.ms=-1 and retention.bytes=-1, or give the limit as topics.<name>.retention.ms if it is meant"));
        }
    }

    private void checkSettings(List<Finding> findings) {
        if (copies() >= TopicSettings.SAFE_COPIES
                && number(TopicSettings.IN_SYNC, TopicSettings.SAFE_IN_SYNC) < TopicSettings.SAFE_IN_SYNC
                && !given.containsKey(TopicSettings.IN_SYNC)) {
            findings.add(Finding.warning(
                    name(),
                    "a write counts once a single copy has it",
                    ALTER + TopicSettings.IN_SYNC + "=" + TopicSettings.SAFE_IN_SYNC));
        }
        if (setting("unclean.leader.election.enable").equals("true")) {
            findings.add(Finding.warning(
                    name(),
                    "a copy that lacks committed records may become the leader",
                    ALTER + "unclean.leader.election.enable=false"));
        }
        if (number("max.message.bytes", USUAL_MESSAGE_BYTES) < 1_000_000) {
            findings.add(Finding.warning(
                    name(),
                    "the largest records would be refused",
                    ALTER + "max.message.bytes=" + USUAL_MESSAGE_BYTES));
        }
        given.forEach((name, value) -> {
            if (!value.isEmpty() && !setting(name).isEmpty() && !isSame(setting(name), value)) {
                findings.add(Finding.warning(
                        name(),
                        name + " is " + setting(name) + ", and the client properties apply only to new topics",
                        ALTER + name + "=" + value));
            }
        });
    }

    private static boolean isSame(String held, String given) {
        return held.replace(" ", "").equalsIgnoreCase(given.replace(" ", ""));
    }

    private String name() {
        return description.name();
    }

    /** Empty if the broker does not tell. */
    private String setting(String name) {
        ConfigEntry entry = config == null ? null : config.get(name);
        return entry == null || entry.value() == null ? "" : entry.value();
    }

    private long number(String name, long otherwise) {
        return setting(name).isEmpty() ? otherwise : Long.parseLong(setting(name));
    }
}
