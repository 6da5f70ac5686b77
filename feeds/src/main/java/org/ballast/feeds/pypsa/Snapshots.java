package org.ballast.feeds.pypsa;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Spans;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;

/** The times at which a network was solved, and how long each lasts. */
final class Snapshots {
    private final List<Instant> starts = new ArrayList<>();
    private final List<Instant> ends = new ArrayList<>();
    private final List<Double> weights = new ArrayList<>();
    private final Map<Instant, Integer> indexes = new HashMap<>();

    Snapshots(TextSource source, Spelling spelling, Intake intake) {
        var findings = new Findings();
        String column = Table.fits(source, Columns.atLeast("timestep"))
                ? "timestep"
                : Table.fits(source, Columns.atLeast("snapshot")) ? "snapshot" : "name";
        Table.read(source, Columns.atLeast(column), spelling, findings, row -> {
            Instant start = row.time(column);
            if (row.isSound() && !starts.isEmpty() && !start.isAfter(starts.get(starts.size() - 1))) {
                row.fault(column, "is not after the snapshot before it; of several investment periods, export one");
            }
            indexes.put(start, starts.size());
            starts.add(start);
            weights.add(row.number("stores", row.number("weightings", 1)));
        });
        if (starts.isEmpty() && findings.faults().isEmpty()) {
            findings.fault(source.name(), "has no snapshot");
        }
        intake.accept(findings);
        Duration shortest = IntStream.range(1, size())
                .mapToObj(i -> Duration.between(starts.get(i - 1), starts.get(i)))
                .min(Comparator.naturalOrder())
                .orElse(Duration.ofHours(1));
        boolean weighedByLength = IntStream.range(0, size())
                .allMatch(i -> weights.get(i) > 0
                        && weights.get(i) < 1e4
                        && (i + 1 == size() || isWeighed(i, starts.get(i + 1))));
        for (int i = 0; i < size(); i++) {
            Instant start = starts.get(i);
            boolean last = i + 1 == size();
            ends.add(
                    !last && isWeighed(i, starts.get(i + 1))
                            ? starts.get(i + 1)
                            : start.plus(
                                    last && weighedByLength
                                            ? Duration.ofSeconds(Math.max(1, Math.round(weights.get(i) * 3600)))
                                            : shortest));
            if (!isWeighed(i, ends.get(i))) {
                intake.warn(
                        source.name(),
                        "weights are not the snapshots' spacing; each snapshot lasts " + shortest
                                + ", so stored energy may not follow the plans");
            }
            if (!last && ends.get(i).isBefore(starts.get(i + 1))) {
                intake.warn(
                        source.name(),
                        "no snapshot covers the time from",
                        ends.get(i).toString());
            }
        }
    }

    private boolean isWeighed(int snapshot, Instant end) {
        return Math.abs(weights.get(snapshot) * 3600
                        - (double) Duration.between(starts.get(snapshot), end).toSeconds())
                < 5;
    }

    int size() {
        return starts.size();
    }

    /** The length of the first, in which rates and minimum times are counted. */
    Duration length() {
        return Duration.between(starts.get(0), ends.get(0));
    }

    /** The snapshot that a row of a series is for, by its number or by its time. */
    int indexOf(Row row, String column) {
        long index = row.text(column).matches("\\d{1,7}([.,]0+)?")
                ? row.whole(column, 0)
                : indexes.getOrDefault(row.time(column), -1);
        if (index < 0 || index >= size()) {
            row.fault(column, "'" + row.text(column) + "' is none of the snapshots");
        }
        return (int) index;
    }

    /** A series with one value for each snapshot. */
    Update update(String subject, Series series, IntToDoubleFunction value) {
        return linear(subject, series, value, value);
    }

    /** A series that runs from one value to another over each snapshot. */
    Update linear(String subject, Series series, IntToDoubleFunction first, IntToDoubleFunction last) {
        var segments = new ArrayList<Segment>();
        for (int i = 0; i < size(); i++) {
            Spans.append(
                    segments,
                    new Segment(
                            starts.get(i),
                            ends.get(i),
                            Amounts.power(first.applyAsDouble(i)),
                            Amounts.power(last.applyAsDouble(i))));
        }
        return new Update(subject, series, Input.OUTSET, 0, segments);
    }
}
