package org.ballast.cli.admin;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Finding;
import org.ballast.schemas.topic.NamespaceTopics;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.sequencer.journal.Sequencer;
import org.jspecify.annotations.Nullable;

/** Whether the user may do what the stages do. Kafka tells the rights on what exists, and only refuses the rest. */
record RightsChecks(Cluster cluster, Admin admin) {
    static final String TRANSACTIONS_TOPIC = "__transaction_state";

    List<Finding> findings(NamespaceTopics topics) {
        var findings = new ArrayList<Finding>();
        topics.existing()
                .forEach(topic -> findings.add(rights(
                        "topics", topic.name(), topic.authorizedOperations(), AclOperation.READ, AclOperation.WRITE)));
        boolean noGroups = StageGroups.isUnmade(admin, StageGroups.OFFSETS_TOPIC);
        StageGroups.names(cluster)
                .forEach(group -> findings.add(noGroups ? unused("groups", group, AclOperation.READ) : group(group)));
        findings.add(transactions(cluster.name(Sequencer.STAGE)));
        return findings;
    }

    private Finding group(String name) {
        try {
            return StageGroups.describe(admin, name)
                    .map(group -> rights("groups", name, group.authorizedOperations(), AclOperation.READ))
                    .orElseGet(() -> unused("groups", name, AclOperation.READ));
        } catch (AuthorizationException refused) {
            return lacking("groups", name, List.of(AclOperation.READ));
        }
    }

    /** The right to write can be proved only by starting a transaction, which would fence a running sequencer. */
    private Finding transactions(String id) {
        try {
            if (!StageGroups.isUnmade(admin, TRANSACTIONS_TOPIC)) {
                Namespaces.get(admin.describeTransactions(List.of(id)).all());
            }
        } catch (TransactionalIdNotFoundException notUsedYet) {
            // It was not refused.
        } catch (AuthorizationException refused) {
            return lacking("transactional ids", id, List.of(AclOperation.WRITE));
        }
        return Finding.unchecked("transactional ids", "none was refused, but only a transaction would prove WRITE");
    }

    private Finding rights(String kind, String name, @Nullable Set<AclOperation> allowed, AclOperation... needed) {
        if (allowed == null) {
            return Finding.unchecked(name, "the broker does not tell the rights on " + kind);
        }
        List<AclOperation> lacks =
                Stream.of(needed).filter(right -> !allowed.contains(right)).toList();
        return lacks.isEmpty()
                ? Finding.ok(name, words(List.of(needed)) + " allowed on these " + kind)
                : lacking(kind, name, lacks);
    }

    private static Finding unused(String kind, String name, AclOperation needed) {
        return Finding.unchecked(name, needed + " cannot be proved on " + kind + " that do not exist yet");
    }

    private Finding lacking(String kind, String name, List<AclOperation> rights) {
        return Finding.error(
                name,
                words(rights) + " refused",
                "grant " + words(rights) + " on " + kind + " that start with '" + cluster.name("") + "'");
    }

    private static String words(List<AclOperation> rights) {
        return rights.stream().map(AclOperation::name).collect(Collectors.joining(" and "));
    }
}
