package org.ballast.model.series;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import org.ballast.model.journal.Batches;
import org.ballast.model.time.Grid;
import org.jspecify.annotations.Nullable;

/** S1: one series of one subject, as the updates so far have left it. */
public final class Timeline {
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final int PIECES_PER_PART = 5000;

    /** Of the days that change together, so many are likely to be read soon. */
    private static final int NEAR_DAYS = 3;

    private final NavigableMap<Long, Piece> pieces = new TreeMap<>();
    /** The far days of a long plan, until something reads or changes them. Their pieces are not among the others. */
    private final NavigableMap<Long, byte[]> packedDays = new TreeMap<>();

    private final SortedSet<Long> changedDays = new TreeSet<>();
    private final Map<Long, Integer> partsByDay = new TreeMap<>();

    /** Updates must be applied in the order of their arrival. */
    public void apply(Update update, Instant arrival) {
        if (update.reset()) {
            List.copyOf(pieces()).forEach(held -> put(held.unranked(), held.start(), held.end()));
        }
        update.segments().forEach(segment -> insert(piece(update, segment, arrival)));
    }

    private static Piece piece(Update update, Segment segment, Instant arrival) {
        long issuedAt = update.issuedAt().toEpochMilli();
        return new Piece(
                segment.start().toEpochMilli(),
                segment.end().toEpochMilli(),
                segment.value(),
                segment.endValue(),
                update.revision(),
                issuedAt,
                Math.min(issuedAt, arrival.toEpochMilli()));
    }

    /** If an update would change nothing, one of the pieces that overrule it; otherwise null. */
    public @Nullable Piece overruling(Update update, Instant arrival) {
        Piece winner = null;
        for (Segment segment : update.reset() ? List.<Segment>of() : update.segments()) {
            Piece arriving = piece(update, segment, arrival);
            unpack(arriving.start(), arriving.end());
            for (long covered = arriving.start(); covered < arriving.end(); covered = winner.end()) {
                var held = pieces.floorEntry(covered);
                if (held == null
                        || held.getValue().end() <= covered
                        || !held.getValue().overrules(arriving)) {
                    return null;
                }
                winner = held.getValue();
            }
        }
        return winner;
    }

    private void insert(Piece arriving) {
        long free = arriving.start();
        for (Piece held : List.copyOf(overlapping(arriving.start(), arriving.end()))) {
            if (held.overrules(arriving)) {
                put(arriving, free, held.start());
                free = held.end();
            } else {
                remove(held);
                put(held, held.start(), arriving.start());
                put(held, arriving.end(), held.end());
            }
        }
        put(arriving, free, arriving.end());
    }

    private void put(Piece piece, long from, long to) {
        if (from < to) {
            pieces.put(from, piece.cut(from, to));
            changedDays.add(Math.floorDiv(from, DAY));
        }
    }

    private void remove(Piece piece) {
        pieces.remove(piece.start());
        changedDays.add(Math.floorDiv(piece.start(), DAY));
    }

    /** The pieces that touch [from, to), in order. */
    public Collection<Piece> overlapping(long from, long to) {
        unpack(from, to);
        var before = pieces.floorEntry(from);
        long first = before != null && before.getValue().end() > from ? before.getKey() : from;
        Collection<Piece> touching = pieces.subMap(first, to).values();
        // A view would not outlast the unpacking of another day.
        return packedDays.isEmpty() ? Collections.unmodifiableCollection(touching) : List.copyOf(touching);
    }

    /** Brings back the pieces that start from one time to another, and the last one before them. */
    private void unpack(long from, long to) {
        if (packedDays.isEmpty()) {
            return;
        }
        long firstDay = Math.floorDiv(from, DAY);
        unpack(packedDays.subMap(firstDay, true, Math.floorDiv(to, DAY), true));
        Long earlierDay = packedDays.lowerKey(firstDay);
        Long before = pieces.lowerKey(from);
        if (earlierDay != null && (before == null || before < earlierDay * DAY)) {
            unpack(packedDays.subMap(earlierDay, firstDay));
        }
    }

    private void unpack(Map<Long, byte[]> days) {
        days.values().forEach(day -> PackedPieces.unpack(day, piece -> pieces.put(piece.start(), piece)));
        days.clear();
    }

    private void pack(long day) {
        Collection<Piece> ofDay = pieces.subMap(day * DAY, (day + 1) * DAY).values();
        if (!ofDay.isEmpty()) {
            packedDays.put(day, PackedPieces.pack(ofDay));
            ofDay.clear();
        }
    }

    /**
     * The time-weighted mean of each step in [from, to).
     *
     * @param undeclared the value, by step, of the time that no update covers; if not finite, that time is left out
     */
    public double[] averages(Grid grid, int from, int to, IntToDoubleFunction undeclared) {
        long length = grid.millis();
        double[] sums = new double[to - from];
        long[] covered = new long[to - from];
        for (Piece piece : overlapping(from * length, to * length)) {
            int first = (int) Math.max(from, Math.floorDiv(piece.start(), length));
            for (int step = first; step < to && step * length < piece.end(); step++) {
                long start = Math.max(piece.start(), step * length);
                long end = Math.min(piece.end(), (step + 1) * length);
                sums[step - from] += (piece.at(start) + piece.at(end)) / 2 * ((double) (end - start) / length);
                covered[step - from] += end - start;
            }
        }
        for (int i = 0; i < sums.length; i++) {
            if (covered[i] < length) {
                double rest = undeclared.applyAsDouble(from + i);
                double share = (double) covered[i] / length;
                if (covered[i] == 0) {
                    sums[i] = rest;
                } else {
                    sums[i] = Double.isFinite(rest) ? sums[i] + rest * (1 - share) : sums[i] / share;
                }
            }
        }
        return sums;
    }

    /** What it holds from an instant to the end of that step, drawn out over the whole step. */
    public List<Segment> stretched(Instant start, Grid grid) {
        long from = start.toEpochMilli();
        Instant end = grid.end(grid.floor(start));
        long to = end.toEpochMilli();
        LongFunction<Instant> place = time -> end.minusMillis((to - time) * grid.millis() / (to - from));
        return overlapping(from, to).stream()
                .map(piece -> piece.cut(Math.max(from, piece.start()), Math.min(to, piece.end())))
                .map(piece -> new Segment(
                        place.apply(piece.start()), place.apply(piece.end()), piece.value(), piece.endValue()))
                .toList();
    }

    /** The piece that gives the value at an instant: the one that reaches it, else one that starts there. */
    public @Nullable Piece reaching(long time) {
        unpack(time, time);
        var before = pieces.lowerEntry(time);
        return before != null && before.getValue().end() >= time ? before.getValue() : pieces.get(time);
    }

    /** The last step before this one that an update touches, or {@link Integer#MIN_VALUE}. */
    public int lastStepBefore(Grid grid, int step) {
        unpack(step * grid.millis(), step * grid.millis());
        var before = pieces.lowerEntry(step * grid.millis());
        return before == null
                ? Integer.MIN_VALUE
                : (int) Math.min(step - 1L, Math.floorDiv(before.getValue().end() - 1, grid.millis()));
    }

    /** The first step that an update touches, or {@link Integer#MAX_VALUE}. */
    public int firstStep(Grid grid) {
        if (!packedDays.isEmpty() && (pieces.isEmpty() || pieces.firstKey() > packedDays.firstKey() * DAY)) {
            unpack(packedDays.headMap(packedDays.firstKey(), true));
        }
        return pieces.isEmpty() ? Integer.MAX_VALUE : (int) Math.floorDiv(pieces.firstKey(), grid.millis());
    }

    /** Drops what ends before this step, except the last declared step, which still fills gaps (S5). */
    public void dropBefore(Grid grid, int step) {
        long keep = lastStepBefore(grid, step) * grid.millis();
        unpack(Long.MIN_VALUE, keep);
        List.copyOf(pieces.headMap(keep).values()).stream()
                .filter(piece -> piece.end() <= keep)
                .forEach(this::remove);
    }

    boolean isEmpty() {
        return pieces.isEmpty() && packedDays.isEmpty();
    }

    public Collection<Piece> pieces() {
        unpack(packedDays);
        return Collections.unmodifiableCollection(pieces.values());
    }

    /**
     * The pieces of each day that changed since the last call, in parts of bounded size under lasting names. An empty
     * list means that the part is gone.
     */
    public SortedMap<String, List<Piece>> takeChangedParts() {
        if (changedDays.isEmpty()) {
            return Collections.emptySortedMap();
        }
        var changed = new TreeMap<String, List<Piece>>();
        for (long day : changedDays) {
            List<List<Piece>> parts = Batches.of(
                    List.copyOf(pieces.subMap(day * DAY, (day + 1) * DAY).values()), PIECES_PER_PART);
            for (int part = 0; part < Math.max(parts.size(), partsByDay.getOrDefault(day, 0)); part++) {
                changed.put(day + "." + part, part < parts.size() ? parts.get(part) : List.of());
            }
            partsByDay.compute(day, (same, before) -> parts.isEmpty() ? null : parts.size());
        }
        forgetChanges();
        return changed;
    }

    /** In place of {@link #takeChangedParts}, where nothing is stored. */
    public void forgetChanges() {
        if (changedDays.size() > NEAR_DAYS) {
            changedDays.stream().skip(NEAR_DAYS).forEach(this::pack);
        }
        changedDays.clear();
    }

    /** Puts back a part that {@link #takeChangedParts} gave. */
    public void restore(List<Piece> part) {
        part.forEach(piece -> pieces.put(piece.start(), piece));
        partsByDay.merge(Math.floorDiv(part.get(0).start(), DAY), 1, Integer::sum);
    }
}
