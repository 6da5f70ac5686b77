package org.ballast.dashboard.follow;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.avro.StageStatusRecord;
import org.jspecify.annotations.Nullable;

/** The last minute of each stage instance's heartbeats. */
public final class Heartbeats {
    private static final int KEPT = 60;
    private static final int MOST_INSTANCES = 200;
    private static final int RATE_OVER = 10;
    private static final Duration SILENT_AFTER = Duration.ofSeconds(10);

    /** A process that died without a word is shown for this long after another has taken its place. */
    private static final Duration REMEMBERED = Duration.ofMinutes(2);

    /**
     * How an instance stands.
     *
     * @param state its own word for it, or {@code silent} if it has not reported for a while and never said it stopped
     * @param rates records a second between its heartbeats, oldest first
     */
    public record Instance(
            String stage,
            String instance,
            String state,
            String detail,
            Instant reportedAt,
            long processed,
            long lag,
            double recordsPerSecond,
            List<Double> rates,
            @Nullable Instant marketTime,
            SortedMap<String, Double> figures) {

        public boolean isRunning() {
            return !state.equals("silent") && !state.equals("stopped") && !state.equals("failed");
        }
    }

    private final Map<List<String>, Deque<StageStatusRecord>> beats = new LinkedHashMap<>();

    synchronized void add(StageStatusRecord beat) {
        List<String> key = List.of(beat.getStage(), beat.getInstance());
        Deque<StageStatusRecord> recent = Objects.requireNonNullElseGet(beats.remove(key), ArrayDeque::new);
        beats.put(key, recent);
        recent.add(beat);
        if (recent.size() > KEPT) {
            recent.remove();
        }
        if (beats.size() > MOST_INSTANCES) {
            beats.remove(beats.keySet().iterator().next());
        }
    }

    /** By stage and instance. One that has ended is left out once its stage has been heard of since. */
    public synchronized List<Instance> instances(Instant now) {
        List<Instance> all = beats.values().stream()
                .map(recent -> instance(List.copyOf(recent), now))
                .toList();
        return all.stream()
                .filter(each -> each.isRunning() || all.stream().noneMatch(other -> replaces(other, each)))
                .sorted(Comparator.comparing(Instance::stage).thenComparing(Instance::instance))
                .toList();
    }

    private static boolean replaces(Instance later, Instance ended) {
        Duration shown = ended.state().equals("stopped") ? SILENT_AFTER : REMEMBERED;
        return later.stage().equals(ended.stage())
                && later.reportedAt().isAfter(ended.reportedAt().plus(shown));
    }

    private static Instance instance(List<StageStatusRecord> recent, Instant now) {
        StageStatusRecord last = recent.get(recent.size() - 1);
        boolean ended = last.getState().equals("stopped") || last.getState().equals("failed");
        boolean silent = !ended && last.getReportedAt().plus(SILENT_AFTER).isBefore(now);
        return new Instance(
                last.getStage(),
                last.getInstance(),
                silent ? "silent" : last.getState(),
                last.getDetail(),
                last.getReportedAt(),
                last.getProcessed(),
                last.getLag(),
                ended || silent ? 0 : rate(recent.get(Math.max(0, recent.size() - 1 - RATE_OVER)), last),
                IntStream.range(1, recent.size())
                        .mapToObj(i -> rate(recent.get(i - 1), recent.get(i)))
                        .toList(),
                last.getMarketTime(),
                new TreeMap<>(last.getFigures()));
    }

    /** A count that went down belongs to a restarted process. */
    private static double rate(StageStatusRecord earlier, StageStatusRecord later) {
        long millis =
                Duration.between(earlier.getReportedAt(), later.getReportedAt()).toMillis();
        long records = Math.max(0, later.getProcessed() - earlier.getProcessed());
        return millis <= 0 ? 0 : Math.round(10_000.0 * records / millis) / 10.0;
    }
}
