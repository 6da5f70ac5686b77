package org.ballast.bsp.fleet;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.ballast.model.decision.Notice;
import org.ballast.model.input.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The units on which a rule has thrown. Until its next input such a unit offers nothing and is moved by nobody, while
 * its position still counts wherever it can be worked out: leaving that out would make a need that is not there.
 */
final class SetAside {
    private static final Logger LOG = LoggerFactory.getLogger(SetAside.class);

    private final Saved.Store store;
    private final SortedSet<String> names = new TreeSet<>();
    /** What failed, by unit, for those that have not been told of yet. */
    private final SortedMap<String, String> news = new TreeMap<>();

    SetAside(Saved.Store store) {
        this.store = store;
    }

    void restore(Saved.UnitAside saved) {
        names.add(saved.name());
    }

    boolean has(String name) {
        return names.contains(name);
    }

    /**
     * Works something out for one unit, or sets it aside.
     *
     * @param rule it must neither publish nor save, since a failure of those is not the unit's
     */
    <T> Optional<T> attempt(String name, String what, Supplier<T> rule) {
        try {
            return Optional.of(rule.get());
        } catch (RuntimeException | StackOverflowError failure) {
            if (names.add(name)) {
                store.put(key(name), new Saved.UnitAside(name));
                // The JVM leaves out the messages of frequent exceptions, so only the class is the same in a replay.
                news.put(name, what + " failed (" + failure.getClass().getSimpleName() + ")");
                LOG.warn("{} is set aside: {} failed: {}", name, what, Failures.describe(failure));
                LOG.debug("{} failed", name, failure);
            }
            return Optional.empty();
        }
    }

    /** The same, but nothing is tried for a unit that is aside. */
    <T> Optional<T> unlessAside(String name, String what, Supplier<T> rule) {
        return has(name) ? Optional.empty() : attempt(name, what, rule);
    }

    void run(String name, String what, Runnable rule) {
        attempt(name, what, () -> {
            rule.run();
            return name;
        });
    }

    /** New input may have mended it. */
    void takeBack(String name) {
        if (names.remove(name)) {
            store.put(key(name), null);
        }
    }

    /** In order. */
    List<String> names() {
        return List.copyOf(names);
    }

    void tell(Instant now, FleetOutputs out) {
        news.forEach((name, failure) -> out.notice(new Notice(
                now,
                Notice.Kind.SET_ASIDE,
                name,
                failure + ", so it takes no part in decisions until its next update or definition")));
        news.clear();
    }

    private static String key(String name) {
        return "aside/" + name;
    }
}
