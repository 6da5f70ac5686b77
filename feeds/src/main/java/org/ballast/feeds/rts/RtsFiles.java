package org.ballast.feeds.rts;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;

/** Finds and reads the files of an RTS-GMLC checkout, wherever they stand below a folder. */
final class RtsFiles {
    private static final int DEPTH = 8;
    private static final List<String> CALENDAR = List.of("Year", "Month", "Day", "Period");

    private final Path folder;
    private final List<Path> files;

    RtsFiles(Path folder) {
        this.folder = folder;
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder.toString(), "no such folder");
        }
        // The checkout has namesakes for other tools, and a solution that ignores the network.
        Comparator<Path> preferred =
                Comparator.comparing(file -> !file.toString().matches(".*(SourceData|allTX).*"));
        try (Stream<Path> walk = Files.walk(folder, DEPTH, FileVisitOption.FOLLOW_LINKS)) {
            files = walk.sorted(preferred.thenComparing(Comparator.naturalOrder()))
                    .toList();
        } catch (IOException | UncheckedIOException failure) {
            throw new BadInputException(folder.toString(), "cannot be read: " + Failures.describe(failure));
        }
    }

    Optional<Path> find(String name) {
        return files.stream()
                .filter(file -> String.valueOf(file.getFileName()).equalsIgnoreCase(name))
                .findFirst();
    }

    void read(String name, Columns columns, Consumer<Row> reader) {
        Path file = find(name)
                .orElseThrow(() ->
                        new BadInputException(folder.toString(), "has no " + name + "; is it an RTS-GMLC folder?"));
        var findings = new Findings();
        Table.read(TextSource.of(file), columns, Spelling.UTC, findings, reader);
        findings.refuseIfFaulty();
    }

    /** A table of the PLEXOS day-ahead solution. */
    Readings solution(String what) {
        var readings = new Readings("PLEXOS_DA_solution_" + what + ".csv");
        read(readings.file(), Columns.atLeast("time"), row -> readings.add(row.time("time"), row, List.of("time")));
        return readings;
    }

    /** The rows in [from, to) of a table whose days are cut into periods of some length. Period 1 starts at 00:00. */
    Readings periods(String name, Duration period, Instant from, Instant to) {
        var readings = new Readings(name);
        read(name, new Columns(CALENDAR, List.of(), true), row -> {
            try {
                Instant time = LocalDate.of(
                                (int) row.whole("Year", 0), (int) row.whole("Month", 0), (int) row.whole("Day", 0))
                        .atStartOfDay(ZoneOffset.UTC)
                        .toInstant()
                        .plus(period.multipliedBy(row.whole("Period", 1) - 1));
                if (!time.isBefore(from) && time.isBefore(to)) {
                    readings.add(time, row, CALENDAR);
                }
            } catch (DateTimeException | ArithmeticException wrong) {
                row.fault("Day", "Year, Month, Day and Period make no time");
            }
        });
        return readings;
    }
}
