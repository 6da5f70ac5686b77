package org.ballast.feeds.elexon;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Roster;
import org.ballast.feeds.intake.WideFeed;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.RowPeriods;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.WideTable;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;

/** Tells Elexon's three kinds of CSV apart by their first lines, and reads them. */
public final class ElexonTables {
    private static final int SEARCHED_LINES = 50;

    private static final Pattern LIMIT_IN_TITLE = Pattern.compile("(?i)(?<![a-z])m([ei])ls?(?![a-z])");

    private ElexonTables() {}

    public static boolean fits(FeedFile file) {
        return hasFooter(file)
                || recordColumns(file).isPresent()
                || wide(Roster.open(), Spelling.UTC).fits(file.text());
    }

    /** Whether it has a last row that says that it is whole, as legacy files do. */
    public static boolean hasFooter(FeedFile file) {
        try (BufferedReader text = file.text().open()) {
            return text.lines().limit(SEARCHED_LINES).anyMatch(LegacyRows.HEADER.asMatchPredicate());
        } catch (IOException | UncheckedIOException unreadable) {
            throw new BadInputException(file.name(), Failures.describe(unreadable));
        }
    }

    private static Optional<Columns> recordColumns(FeedFile file) {
        return Table.columns(
                file.text(),
                cells -> cells.stream()
                        .map(Fields::key)
                        .anyMatch(cell -> Declarations.UNIT_FIELDS.stream()
                                .map(Fields::key)
                                .anyMatch(cell::equals)));
    }

    /** Tables whose columns are the roster's subjects or are shaped like the ids of units. */
    private static WideTable wide(Roster roster, Spelling spelling) {
        Function<String, Optional<String>> known = WideFeed.of(roster, spelling).subjects();
        return new WideTable(
                name -> known.apply(name)
                        .or(() -> Optional.of(name)
                                .filter(BmUnit.ID.asMatchPredicate())
                                .map(id -> id.toUpperCase(Locale.ROOT))),
                spelling,
                RowPeriods.SETTLEMENT_PERIOD,
                true);
    }

    /** Returns whether it has records. Elexon's own times are in UTC; those of a wide table follow the spelling. */
    static boolean read(FeedFile file, Spelling spelling, Declarations declarations, Intake intake) {
        var findings = new Findings();
        var utc = new Spelling(ZoneOffset.UTC, spelling.dateOrder(), spelling.decimalMark(), "");
        var rows = new AtomicLong();
        Optional<Columns> records = recordColumns(file);
        if (hasFooter(file)) {
            rows.set(new LegacyRows(file, declarations, findings).read(file.text(), utc));
        } else if (records.isPresent()) {
            Map<String, String> columns = records.get().required().stream()
                    .collect(Collectors.toMap(Fields::key, name -> name, (first, second) -> {
                        if (!first.isEmpty()) {
                            findings.fault(
                                    file.name(), "the columns '" + first + "' and '" + second + "' are one field");
                        }
                        return first;
                    }));
            var byField = new HashMap<String, String>();
            UnaryOperator<String> columnOf =
                    field -> byField.computeIfAbsent(field, name -> columns.getOrDefault(Fields.key(name), name));
            Table.read(file.text(), records.get(), utc, findings, row -> {
                rows.incrementAndGet();
                declarations.add(file, new RowFields(file, row, findings, columnOf));
            });
        } else {
            List<Update> updates = WideFeed.read(file, wide(intake.roster(), spelling), seriesOf(file), intake);
            updates.forEach(declarations::add);
            rows.set(updates.size());
        }
        intake.accept(findings);
        return rows.get() > 0;
    }

    private static Optional<Series> seriesOf(FeedFile file) {
        return WideFeed.seriesOf(file)
                .filter(series -> series.subject() == Series.Subject.UNIT)
                .or(() -> LIMIT_IN_TITLE
                        .matcher(String.join(" ", file.titles()))
                        .results()
                        .findFirst()
                        .map(limit -> limit.group(1).equalsIgnoreCase("e") ? Series.MAX_POWER : Series.MIN_POWER));
    }
}
