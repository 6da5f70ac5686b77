package org.ballast.feeds.elexon;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;

/** Tells Elexon's three kinds of CSV apart by their first lines, and reads them. */
public final class ElexonTables {
    private static final int SEARCHED_LINES = 50;
    private static final List<String> RECORD_COLUMNS = List.of("bmUnit", "elexonBmUnit", "nationalGridBmUnit");

    private enum Kind {
        LEGACY,
        RECORDS,
        WIDE
    }

    /** A kind of table, and a column by which its header is found. */
    private record Layout(Kind kind, String column) {}

    private ElexonTables() {}

    public static boolean fits(FeedFile file) {
        return layout(file).isPresent();
    }

    /** Whether it has a last row that says that it is whole. */
    public static boolean hasFooter(FeedFile file) {
        return layout(file).filter(layout -> layout.kind() == Kind.LEGACY).isPresent();
    }

    private static Optional<Layout> layout(FeedFile file) {
        try (BufferedReader text = file.text().open()) {
            return text.lines()
                    .limit(SEARCHED_LINES)
                    .flatMap(line -> layout(line).stream())
                    .findFirst();
        } catch (IOException | UncheckedIOException unreadable) {
            throw new BadInputException(file.name(), Failures.describe(unreadable));
        }
    }

    private static Optional<Layout> layout(String line) {
        if (LegacyRows.HEADER.matcher(line).matches()) {
            return Optional.of(new Layout(Kind.LEGACY, ""));
        }
        List<String> cells = Stream.of(line.split("[,;\\t|]", -1))
                .map(cell -> cell.replace('"', ' ').replace('\u00a0', ' ').strip())
                .filter(cell -> !cell.isEmpty())
                .toList();
        List<String> units =
                cells.stream().filter(WideTable.UNIT.asMatchPredicate()).toList();
        boolean header = cells.stream().noneMatch(cell -> cell.matches("[-+]?[\\d.]+"));
        return cells.stream()
                .filter(cell -> RECORD_COLUMNS.stream().anyMatch(cell::equalsIgnoreCase))
                .findFirst()
                .map(cell -> new Layout(Kind.RECORDS, cell))
                .or(() -> units.stream()
                        .findFirst()
                        .filter(unit -> header && cells.size() + (line.matches("[,;\\t|].*") ? 1 : 0) > 1)
                        .map(unit -> new Layout(Kind.WIDE, unit)));
    }

    /** Returns the number of rows. Elexon's own times are in UTC; those of a wide table follow the spelling. */
    static long read(FeedFile file, Spelling spelling, Declarations declarations, Intake intake) {
        Layout layout = layout(file).orElseThrow();
        var findings = new Findings();
        var utc = new Spelling(ZoneOffset.UTC, spelling.dateOrder(), spelling.decimalMark(), "");
        Columns columns = Columns.atLeast(layout.column());
        var rows = new AtomicLong();
        switch (layout.kind()) {
            case LEGACY -> rows.set(new LegacyRows(file, declarations, findings).read(file.text(), utc));
            case WIDE ->
                rows.set(new WideTable(file, intake, findings).read(file.text(), columns, spelling, declarations));
            case RECORDS ->
                Table.read(file.text(), columns, utc, findings, row -> {
                    rows.incrementAndGet();
                    declarations.add(file, new RowFields(file, row, findings, UnaryOperator.identity()));
                });
        }
        findings.refuseIfFaulty();
        findings.warnings().forEach(warning -> intake.warn(warning.place(), warning.cause()));
        return rows.get();
    }
}
