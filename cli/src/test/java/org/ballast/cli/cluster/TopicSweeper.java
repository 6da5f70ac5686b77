package org.ballast.cli.cluster;

import org.apache.kafka.clients.admin.Admin;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Empties the shared broker after each test class, since it slows down under thousands of partitions. */
public final class TopicSweeper implements AfterAllCallback {
    private static volatile @Nullable Cluster shared;

    static void watch(Cluster cluster) {
        shared = cluster;
    }

    @Override
    public void afterAll(ExtensionContext context) {
        Cluster cluster = shared;
        if (cluster != null && context.getRequiredTestClass().getEnclosingClass() == null) {
            try (Admin admin = cluster.admin()) {
                Namespaces.get(
                        admin.deleteTopics(Namespaces.get(admin.listTopics().names()))
                                .all());
            }
        }
    }
}
