package org.ballast.feeds.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.gate.BalancingProcess;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SortedRowsTest {
    private record Part(String text, BalancingProcess process, double mw) {}

    private record Entry(int key, long order, Instant time, boolean even, List<Part> parts) {}

    private static final Comparator<Entry> BY_KEY = Comparator.comparingInt(Entry::key);

    @TempDir
    Path scratch;

    /** With two held, 2,500 rows go through two levels of merges. */
    @ParameterizedTest
    @ValueSource(ints = {2, 7, 10_000})
    void rowsComeBackAsAStableSortGivesThemAndLeaveNoFile(int held) {
        var random = new SplittableRandom(held);
        List<Entry> rows = IntStream.range(0, 2500)
                .mapToObj(i -> new Entry(
                        random.nextInt(300),
                        i,
                        Instant.ofEpochSecond(i, i),
                        i % 2 == 0,
                        Collections.nCopies(
                                i % 3, new Part("é" + i, BalancingProcess.MFRR, i % 5 == 0 ? Double.NaN : i))))
                .toList();
        var latest = new TreeMap<Integer, Entry>();
        rows.forEach(row -> latest.put(row.key, row));
        try (var sorted = new SortedRows<>(Entry.class, BY_KEY, scratch, held)) {
            var drained = new ArrayList<Entry>();
            rows.forEach(sorted::add);
            sorted.drain(drained::add);
            assertThat(drained).isEqualTo(rows.stream().sorted(BY_KEY).toList());

            drained.clear();
            rows.forEach(sorted::add);
            sorted.drainLatest(drained::add);
            assertThat(drained).isEqualTo(List.copyOf(latest.values()));
            rows.subList(0, 20).forEach(sorted::add);
        }
        assertThat(scratch).isEmptyDirectory();
    }
}
