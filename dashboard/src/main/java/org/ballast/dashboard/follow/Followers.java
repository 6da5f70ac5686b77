package org.ballast.dashboard.follow;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.ballast.schemas.stage.Stage;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.jspecify.annotations.Nullable;

/** The dashboard stage. It follows its own namespace always, and the few others that were looked at last. */
public final class Followers implements Stage {
    private static final int MOST_OTHERS = 5;
    private static final Duration LISTING_LASTS = Duration.ofSeconds(5);

    private final Cluster cluster;
    private final Follower own;
    private final RangeReader reader;
    private final Map<String, Follower> others = new LinkedHashMap<>(16, 0.75f, true);
    private volatile SortedSet<String> listing = new TreeSet<>();
    private volatile long listedAt = System.nanoTime() - LISTING_LASTS.toNanos();
    private volatile boolean closed;

    public Followers(Cluster cluster) {
        this.cluster = cluster;
        own = new Follower(cluster);
        reader = new RangeReader(cluster);
    }

    /** The follower of a namespace, or of the cluster's own if none is named; empty if there is no such namespace. */
    public Optional<Follower> of(@Nullable String namespace) {
        if (namespace == null || namespace.equals(cluster.namespace())) {
            return Optional.of(own);
        }
        synchronized (others) {
            if (others.containsKey(namespace)) {
                return Optional.of(others.get(namespace));
            }
        }
        return listing.contains(namespace) || list().contains(namespace) ? follow(namespace) : Optional.empty();
    }

    private Optional<Follower> follow(String namespace) {
        synchronized (others) {
            if (!closed && !others.containsKey(namespace)) {
                var follower = new Follower(cluster.in(namespace));
                others.put(namespace, follower);
                follower.start();
                if (others.size() > MOST_OTHERS) {
                    requireNonNull(others.remove(others.keySet().iterator().next()))
                            .stop();
                }
            }
            return Optional.ofNullable(others.get(namespace));
        }
    }

    public SortedSet<String> namespaces() {
        return System.nanoTime() - listedAt < LISTING_LASTS.toNanos() ? listing : list();
    }

    private SortedSet<String> list() {
        SortedSet<String> found = Namespaces.list(cluster);
        found.add(cluster.namespace());
        listing = found;
        listedAt = System.nanoTime();
        return found;
    }

    public Follower own() {
        return own;
    }

    public RangeReader reader() {
        return reader;
    }

    public boolean isClosed() {
        return closed;
    }

    @Override
    public String name() {
        return "dashboard";
    }

    @Override
    public void start() {
        own.start();
    }

    @Override
    public StageStatus status() {
        return own.status();
    }

    @Override
    public void close() {
        closed = true;
        synchronized (others) {
            others.values().forEach(Follower::stop);
            others.clear();
        }
        own.stop();
        reader.close();
    }
}
