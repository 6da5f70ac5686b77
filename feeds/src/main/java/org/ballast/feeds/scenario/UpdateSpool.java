package org.ballast.feeds.scenario;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.ballast.model.admission.Limits;
import org.ballast.model.journal.Batches;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.jspecify.annotations.Nullable;

/**
 * Gathers segments into updates, and gives those in order of issue time, then of first mention. Past a number of
 * segments they wait in a temporary file, and only the table of contents of one day of issue is read at a time. The file
 * goes when the spool is collected or the process ends.
 */
final class UpdateSpool implements Iterable<Update> {
    private static final int SEGMENT_BYTES = 2 * (Long.BYTES + Integer.BYTES + Double.BYTES);
    private static final int ENTRY_BYTES = 4 * Integer.BYTES + 3 * Long.BYTES;

    private static final List<Series> SERIES = List.of(Series.values());

    /** What the segments of one update share. */
    record UpdateKey(String subject, Series series, Instant issuedAt, long revision) {
        Update update(List<Segment> segments) {
            return new Update(subject, series, issuedAt, revision, segments);
        }
    }

    /** Some bytes of the file. */
    private record Stretch(long offset, int length) {}

    private final int mostHeld;
    private final Map<UpdateKey, List<Segment>> held = new LinkedHashMap<>();
    private final List<String> subjects = new ArrayList<>();
    private final Map<String, Integer> subjectNumbers = new HashMap<>();
    private final SortedMap<Instant, List<Stretch>> contentsByDay = new TreeMap<>();
    private final Set<Series> named = EnumSet.noneOf(Series.class);
    private int segmentsHeld;

    /** Unlike a channel, it survives the interruption of a thread that reads it. */
    private @Nullable RandomAccessFile file;

    /** @param mostHeld how many segments may wait in memory */
    UpdateSpool(int mostHeld) {
        this.mostHeld = mostHeld;
    }

    void add(UpdateKey key, Segment segment) {
        held.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(segment);
        named.add(key.series);
        if (++segmentsHeld == mostHeld) {
            spill();
        }
    }

    boolean has(Series series) {
        return named.contains(series);
    }

    boolean isOnDisk() {
        return file != null;
    }

    /** Several threads may read at once, when all has been added. */
    @Override
    public synchronized Iterator<Update> iterator() {
        if (file == null) {
            return updates(List.of(held).iterator(), day -> day, segments -> segments);
        }
        spill();
        return updates(contentsByDay.values().iterator(), this::contents, this::segments);
    }

    private static <D, S> Iterator<Update> updates(
            Iterator<D> days, Function<D, Map<UpdateKey, S>> contents, Function<S, List<Segment>> segments) {
        Iterator<Map.Entry<UpdateKey, S>> groups = flattened(
                days,
                day -> contents.apply(day).entrySet().stream()
                        .sorted(Comparator.comparing(group -> group.getKey().issuedAt))
                        .toList());
        return flattened(
                groups,
                group -> Batches.of(segments.apply(group.getValue()), Limits.SEGMENTS_PER_UPDATE).stream()
                        .map(batch -> group.getKey().update(List.copyOf(batch)))
                        .toList());
    }

    /** Opens each part only when its turn comes, which a stream's iterator does not promise. */
    private static <P, T> Iterator<T> flattened(Iterator<P> parts, Function<P, List<T>> open) {
        return new Iterator<>() {
            private Iterator<T> current = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!current.hasNext() && parts.hasNext()) {
                    current = open.apply(parts.next()).iterator();
                }
                return current.hasNext();
            }

            @Override
            public T next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return current.next();
            }
        };
    }

    /** For each day of issue, writes the segments of its keys, and then where those of each key are. */
    private void spill() {
        var byDay = new TreeMap<Instant, List<UpdateKey>>();
        held.keySet()
                .forEach(key -> byDay.computeIfAbsent(
                                key.issuedAt.truncatedTo(ChronoUnit.DAYS), day -> new ArrayList<>())
                        .add(key));
        try {
            RandomAccessFile out = file == null ? temporaryFile() : file;
            file = out;
            long base = out.length();
            var bytes = ByteBuffer.allocate(segmentsHeld * SEGMENT_BYTES + held.size() * ENTRY_BYTES);
            byDay.forEach((day, keys) -> {
                var contents = ByteBuffer.allocate(keys.size() * ENTRY_BYTES);
                for (UpdateKey key : keys) {
                    List<Segment> segments = requireNonNull(held.get(key));
                    put(contents.putInt(number(key.subject)).putInt(SERIES.indexOf(key.series)), key.issuedAt)
                            .putLong(key.revision)
                            .putLong(base + bytes.position())
                            .putInt(segments.size() * SEGMENT_BYTES);
                    segments.forEach(segment -> put(put(bytes, segment.start()), segment.end())
                            .putDouble(segment.value())
                            .putDouble(segment.endValue()));
                }
                contentsByDay
                        .computeIfAbsent(day, unused -> new ArrayList<>())
                        .add(new Stretch(base + bytes.position(), contents.capacity()));
                bytes.put(contents.flip());
            });
            out.seek(base);
            out.write(bytes.array());
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    "The series cannot be sorted in " + System.getProperty("java.io.tmpdir"), failure);
        }
        held.clear();
        segmentsHeld = 0;
    }

    private static RandomAccessFile temporaryFile() throws IOException {
        File path = Files.createTempFile("ballast-series-", ".spool").toFile();
        var opened = new RandomAccessFile(path, "rw");
        // Windows keeps the name of a file that is open.
        if (!path.delete()) {
            path.deleteOnExit();
        }
        return opened;
    }

    private int number(String subject) {
        return subjectNumbers.computeIfAbsent(subject, name -> {
            subjects.add(name);
            return subjects.size() - 1;
        });
    }

    private Map<UpdateKey, List<Stretch>> contents(List<Stretch> ofDay) {

        var contents = new LinkedHashMap<UpdateKey, List<Stretch>>();
        for (Stretch stretch : ofDay) {
            for (ByteBuffer in = read(stretch); in.hasRemaining(); ) {
                var key = new UpdateKey(subjects.get(in.getInt()), SERIES.get(in.getInt()), time(in), in.getLong());
                contents.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(new Stretch(in.getLong(), in.getInt()));
            }
        }
        return contents;
    }

    private List<Segment> segments(List<Stretch> stretches) {
        var segments = new ArrayList<Segment>();
        for (Stretch stretch : stretches) {
            for (ByteBuffer in = read(stretch); in.hasRemaining(); ) {
                segments.add(new Segment(time(in), time(in), in.getDouble(), in.getDouble()));
            }
        }
        return segments;
    }

    private synchronized ByteBuffer read(Stretch stretch) {
        byte[] bytes = new byte[stretch.length];
        try {
            requireNonNull(file).seek(stretch.offset);
            file.readFully(bytes);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return ByteBuffer.wrap(bytes);
    }

    private static ByteBuffer put(ByteBuffer out, Instant time) {
        return out.putLong(time.getEpochSecond()).putInt(time.getNano());
    }

    private static Instant time(ByteBuffer in) {
        return Instant.ofEpochSecond(in.getLong(), in.getInt());
    }
}
