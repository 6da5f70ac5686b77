package org.ballast.feeds.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.ballast.model.input.Failures;
import org.ballast.model.time.Times;
import org.ballast.model.time.WrittenTime;
import org.jspecify.annotations.Nullable;

/**
 * Settles an ambiguous cell: by the file's other cells if they all agree, else by a setting. The file is read again for
 * this, and only when such a cell turns up.
 */
final class AmbiguousCells {
    private final TextSource source;
    private final Header header;
    private final Spelling spelling;
    private @Nullable Set<Character> marks;
    private @Nullable Set<Boolean> orders;
    private @Nullable Boolean quoted;

    AmbiguousCells(TextSource source, Header header, Spelling spelling) {
        this.source = source;
        this.header = header;
        this.spelling = spelling;
    }

    char decimalMark(String number) {
        boolean usualCsv = header.delimiter() == ',' && number.indexOf('.') >= 0;
        if (usualCsv && !source.isTyped() && !isQuoted()) {
            return '.';
        }
        if (marks == null) {
            marks = evidence(NumberText::evidence);
            // A sheet's own numbers are given with a point, whatever the locale in which its text was typed.
            marks.removeIf(mark -> source.isTyped() && mark == '.');
        }
        if (marks.size() == 1) {
            return marks.iterator().next();
        }
        if (usualCsv && marks.isEmpty()) {
            return '.';
        }
        if (spelling.decimalMark().isEmpty()) {
            throw new BadCell("may have a decimal or a thousands mark; set 'decimal_mark' to point or comma", true);
        }
        return spelling.decimalMark().equals("comma") ? ',' : '.';
    }

    boolean dayFirst() {
        if (orders == null) {
            orders = evidence(cell -> WrittenTime.dayFirst(Cells.ends(cell).get(0)));
        }
        if (orders.size() == 1) {
            return orders.iterator().next();
        }
        try {
            return Times.dayFirst(spelling.dateOrder());
        } catch (DateTimeException unset) {
            throw new BadCell(Failures.describe(unset), true);
        }
    }

    /** Between commas, a decimal comma needs quotes. */
    private boolean isQuoted() {
        if (quoted == null) {
            try {
                quoted = source.holds('"');
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        return quoted;
    }

    /** Lists are no evidence: a spreadsheet takes them for text and leaves them as they were typed. */
    private <T> Set<T> evidence(Function<String, Optional<T>> witness) {
        var found = new LinkedHashSet<T>();
        try (CSVParser parser = header.rows(source)) {
            for (CSVRecord record : parser) {
                for (String cell : record) {
                    witness.apply(Cells.trim(cell)).ifPresent(found::add);
                }
            }
        } catch (IOException | UncheckedIOException broken) {
            // The main reading reports the broken line when it gets there.
            return found;
        }
        return found;
    }
}
