package org.ballast.dashboard.follow;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.ballast.dashboard.summary.Frame;
import org.ballast.model.gate.Gate;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;

/** The latest frames of a namespace, each with the offsets of its orders, outcomes and activations. */
public final class Frames {
    /** About nine days with all three processes on their default timing. */
    static final int KEPT = 2000;

    /** A frame, and where its detail lies on each topic of one partition. */
    public record Entry(Frame frame, Map<Topic<?>, Range> ranges) {}

    /** By the time stamp of the id, then by its process. */
    private static final Comparator<String> BY_START = Comparator.<String, String>comparing(
                    id -> id.substring(id.lastIndexOf('-') + 1))
            .thenComparing(Comparator.naturalOrder());

    private final Map<String, Entry> byId = new ConcurrentHashMap<>();
    private final ConcurrentNavigableMap<String, Entry> byStart = new ConcurrentSkipListMap<>(BY_START);

    /** Topics are read at different paces, so a frame too old to keep may still be asked for: it is dropped at once. */
    Entry entry(String id) {
        Entry entry = byId.get(id);
        if (entry == null) {
            entry = new Entry(new Frame(), new ConcurrentHashMap<>());
            byId.put(id, entry);
            byStart.put(id, entry);
            if (byId.size() > KEPT) {
                byId.remove(byStart.pollFirstEntry().getKey());
            }
        }
        return entry;
    }

    Frame frame(Gate gate) {
        return entry(gate.frameId()).frame();
    }

    Frame mark(String id, Topic<?> topic, Range range) {
        Entry entry = entry(id);
        entry.ranges().merge(topic, range, Range::span);
        return entry.frame();
    }

    public Optional<Entry> find(String id) {
        return Optional.ofNullable(byId.get(id)).filter(entry -> entry.frame().isKnown());
    }

    /** In the order of their gates. */
    public List<Frame> all() {
        var sorted = new TreeMap<Gate, Frame>();
        byId.values().stream()
                .map(Entry::frame)
                .filter(Frame::isKnown)
                .forEach(frame -> sorted.put(frame.gate(), frame));
        return List.copyOf(sorted.values());
    }

    /** The offsets that hold every activation on the steps of [from, to), given how far a tail may reach. */
    public Optional<Range> activations(Instant from, Instant to, Duration tail) {
        return byId.values().stream()
                .filter(entry -> entry.frame().isKnown()
                        && entry.frame().gate().start().isBefore(to)
                        && entry.frame().gate().end().plus(tail).isAfter(from))
                .flatMap(entry -> Stream.ofNullable(entry.ranges().get(Topics.ACTIVATIONS)))
                .reduce(Range::span);
    }
}
