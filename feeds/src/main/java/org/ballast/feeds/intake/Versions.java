package org.ballast.feeds.intake;

import java.time.Instant;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The newest version seen of each document or declaration, so that an older one that comes late changes nothing. */
public final class Versions {
    /** Versions rank by revision, then by time in epoch milliseconds. */
    public record Version(long revision, long time) {}

    private final SortedMap<String, Version> newest;

    public Versions(Map<String, Version> saved) {
        newest = new TreeMap<>(saved);
    }

    /** Records a version, unless a newer one is known. */
    public boolean admit(String key, long revision, Instant time) {
        Version held = newest.get(key);
        if (held != null
                && (held.revision() != revision ? held.revision() > revision : held.time() > time.toEpochMilli())) {
            return false;
        }
        newest.put(key, new Version(revision, time.toEpochMilli()));
        return true;
    }

    public boolean hasRevision(String key, long revision) {
        Version held = newest.get(key);
        return held != null && held.revision() == revision;
    }

    /** The versions that are not older than a time. */
    public SortedMap<String, Version> after(Instant time) {
        var kept = new TreeMap<>(newest);
        kept.values().removeIf(version -> version.time() < time.toEpochMilli());
        return kept;
    }
}
