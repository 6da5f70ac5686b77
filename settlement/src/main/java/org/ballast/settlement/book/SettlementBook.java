package org.ballast.settlement.book;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.Settled;
import org.ballast.model.settlement.StepFact;
import org.jspecify.annotations.Nullable;

/**
 * V5: settles a step once every partition has passed on the marker of its end, and at the same moment restates the
 * steps that late input has changed. So the versions do not depend on how the units are spread.
 */
public final class SettlementBook {
    /**
     * A piece of the book's state.
     *
     * @param partition where facts wait for their marker, the partition that told them
     * @param version where they belong to a step, its version when they were stored
     */
    public record Entry(int partition, int version, List<StepFact> facts) {}

    /** Where entries go as they change; a null entry deletes the key. */
    public interface Store {
        Store NONE = (key, entry) -> {};

        void put(String key, @Nullable Entry entry);
    }

    /** Takes what the book publishes, on the thread that calls it. */
    public interface Out {
        void settled(Settled record);

        /** The last gate of a run has been dealt with. */
        void finished(Gate end);

        /** Every partition's marker has been dealt with, and the store holds what follows from them. */
        default void passed(Event.Marker marker) {}
    }

    private static final String WAITING = "waiting/";
    private static final String STEP = "step/";

    private final Store store;
    private final SortedMap<Integer, Deque<Map.Entry<String, Entry>>> waiting = new TreeMap<>();
    private final Map<Integer, Integer> markersWaiting = new HashMap<>();
    private final NavigableMap<Instant, StepAccount> steps = new TreeMap<>();
    private final Map<Instant, Integer> versions = new HashMap<>();
    private long nextBatch;

    /** Starts from the entries that an earlier book left in the store. */
    public SettlementBook(Store store, SortedMap<String, Entry> saved) {
        this.store = store;
        saved.forEach((key, entry) -> {
            if (key.startsWith(WAITING)) {
                nextBatch = Long.parseLong(key.substring(WAITING.length())) + 1;
                enqueue(key, entry);
            } else {
                Instant start = entry.facts.get(0).start();
                account(start).restore(entry.facts);
                versions.merge(start, entry.version, Math::max);
            }
        });
    }

    /** Whether an entry belongs to a step, rather than waits for a marker. */
    public static boolean isOfStep(String key) {
        return key.startsWith(STEP);
    }

    /** Takes a partition's next batch, of which only the last fact may be a marker. */
    public void add(int partition, List<StepFact> facts, Out out) {
        String key = WAITING + String.format(Locale.ROOT, "%019d", nextBatch++);
        var entry = new Entry(partition, 0, facts);
        store.put(key, entry);
        enqueue(key, entry);
        if (facts.get(facts.size() - 1) instanceof StepFact.Closed closed
                && markersWaiting.size() == closed.marker().partitions()) {
            close(closed, out);
        }
    }

    private void enqueue(String key, Entry entry) {
        waiting.computeIfAbsent(entry.partition, unused -> new ArrayDeque<>()).add(Map.entry(key, entry));
        if (entry.facts.get(entry.facts.size() - 1) instanceof StepFact.Closed) {
            markersWaiting.merge(entry.partition, 1, Integer::sum);
        }
    }

    /** The partition whose marker completes a round has no other waiting, so that marker is the round's. */
    private void close(StepFact.Closed closed, Out out) {
        var byStep = new TreeMap<Instant, List<StepFact>>();
        waiting.keySet()
                .forEach(partition -> takeRound(
                        partition,
                        fact -> byStep.computeIfAbsent(fact.start(), unused -> new ArrayList<>())
                                .add(fact)));
        Gate gate = closed.marker().gate();
        if (gate.kind() == Gate.Kind.STEP_END) {
            byStep.computeIfAbsent(closed.start(), unused -> new ArrayList<>()).add(closed);
        }
        byStep.forEach((start, facts) -> apply(start, facts, out));
        Settings settings = closed.settings();
        SortedMap<Instant, StepAccount> expired =
                steps.headMap(settings.grid().start(settings.firstRestatable(gate.time())));
        expired.forEach((start, account) -> {
            account.keys().forEach(key -> store.put(key(start, key), null));
            versions.remove(start);
        });
        expired.clear();
        out.passed(closed.marker());
        if (gate.kind() == Gate.Kind.END) {
            out.finished(gate);
        }
    }

    private void takeRound(int partition, Consumer<StepFact> each) {
        markersWaiting.computeIfPresent(partition, (same, count) -> count == 1 ? null : count - 1);
        while (true) {
            Map.Entry<String, Entry> batch =
                    requireNonNull(waiting.get(partition)).remove();
            store.put(batch.getKey(), null);
            for (StepFact fact : batch.getValue().facts) {
                if (fact instanceof StepFact.Closed) {
                    return;
                }
                each.accept(fact);
            }
        }
    }

    /** Only the records that change get a new version. */
    private void apply(Instant start, List<StepFact> facts, Out out) {
        StepAccount account = account(start);
        int version = versions.getOrDefault(start, 0) + 1;
        Set<Settled> before = new HashSet<>(StepSettlement.of(account, version));
        var changed = new TreeSet<String>();
        facts.forEach(fact -> changed.add(account.add(fact)));
        List<Settled> news = StepSettlement.of(account, version).stream()
                .filter(record -> !before.contains(record))
                .toList();
        if (!news.isEmpty()) {
            versions.put(start, version);
            changed.add(account.add(account.closed().orElseThrow()));
        }
        for (String key : changed) {
            store.put(
                    key(start, key),
                    account.at(key).isEmpty() ? null : new Entry(0, versions.getOrDefault(start, 0), account.at(key)));
        }
        news.forEach(out::settled);
    }

    private StepAccount account(Instant start) {
        return steps.computeIfAbsent(start, unused -> new StepAccount());
    }

    private static String key(Instant start, String fact) {
        return STEP + start.toEpochMilli() + "/" + fact;
    }
}
