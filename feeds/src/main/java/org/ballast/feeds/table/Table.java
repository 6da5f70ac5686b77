package org.ballast.feeds.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.name.Labels;

/**
 * Reads CSV as people save it: in any usual encoding, with commas, semicolons or tabs, under a title, and with stray
 * spaces and empty rows. Rows are streamed.
 */
public final class Table {
    private final TextSource source;
    private final Header header;
    private final Findings findings;
    private int firstWidth;

    private Table(TextSource source, Header header, Findings findings) {
        this.source = source;
        this.header = header;
        this.findings = findings;
    }

    /** Whether the text has a header with all the required columns. */
    public static boolean fits(TextSource source, Columns columns) {
        try {
            return Header.find(source, columns)
                    .filter(header -> columns.missingFrom(header.names()).isEmpty())
                    .isPresent();
        } catch (IOException | BadInputException notText) {
            return false;
        }
    }

    /** The columns of a table that has no fixed ones: those of the first line that passes for its header. */
    public static Optional<Columns> columns(TextSource source, Predicate<List<String>> isHeader) {
        try {
            return Header.names(source, isHeader).map(names -> new Columns(names, List.of(), true));
        } catch (IOException | UncheckedIOException | BadInputException notText) {
            return Optional.empty();
        }
    }

    /**
     * Gives each row to the reader. Whatever is wrong goes to the findings.
     *
     * @return false if the table could not be read to its end
     */
    public static boolean read(
            TextSource source, Columns columns, Spelling spelling, Findings findings, Consumer<Row> reader) {
        try {
            Optional<Header> header;
            try {
                header = Header.find(source, columns);
            } catch (BadInputException notText) {
                notText.faults().forEach(fault -> findings.fault(fault.place(), fault.cause()));
                return false;
            }
            if (header.isEmpty()) {
                findings.fault(
                        source.name(), "has no header with the columns " + String.join(", ", columns.required()));
                return false;
            }
            if (source.isGuessed()) {
                findings.warn(
                        source.name(),
                        "is not Unicode and is read as Windows-1252; if names look wrong, save it as UTF-8");
            }
            var table = new Table(source, header.get(), findings);
            return table.checkHeader(columns) && table.rows(new Row(source, header.get(), spelling, findings), reader);
        } catch (IOException failure) {
            findings.fault(source.name(), "cannot be read: " + Failures.describe(failure));
            return false;
        }
    }

    /** Gives each row of a Parquet file of any size to the reader, with the cells that the same table has as CSV. Whatever is wrong goes to the findings. */
    public static void readParquet(Path file, Columns columns, Findings findings, Consumer<Row> reader) {
        TextSource source = TextSource.ofParquet(file.toString(), file);
        try (var rows = new ParquetRows(file)) {
            var header = new Header(1, ',', rows.names());
            if (!new Table(source, header, findings).checkHeader(columns)) {
                return;
            }
            var row = new Row(source, header, Spelling.UTC, findings);
            long line = header.line();
            for (String[] cells = rows.next(); cells != null; cells = rows.next()) {
                for (int i = 0; i < cells.length; i++) {
                    // Text that begins with an apostrophe was not guarded, and keeps it.
                    cells[i] = Cells.trim(cells[i].startsWith("'") ? Cells.guard(cells[i]) : cells[i]);
                }
                row.moveTo(++line, cells);
                reader.accept(row);
            }
        } catch (IOException failure) {
            findings.fault(source.name(), "cannot be read: " + Failures.describe(failure));
        }
    }

    private boolean checkHeader(Columns columns) {
        var seen = new HashSet<String>();
        String place = source.name() + ", line " + header.line();
        for (int i = 0; i < header.names().size(); i++) {
            String name = header.names().get(i);
            if (name.isEmpty()) {
                continue;
            }
            if (!columns.allows(name)) {
                findings.fault(
                        place + ", column " + (i + 1),
                        Labels.unknown("column", name, columns.all()) + " A header that starts with # is skipped.");
            } else if (!seen.add(columns.othersAllowed() ? name : Columns.key(name))) {
                findings.fault(place + ", column " + (i + 1), "the column " + Cells.shown(name) + " comes twice");
            }
        }
        List<String> missing = columns.missingFrom(header.names());
        missing.forEach(name -> findings.fault(place, "the column '" + name + "' is missing"));
        return missing.isEmpty();
    }

    private boolean rows(Row row, Consumer<Row> reader) throws IOException {
        try (CSVParser parser = header.rows(source)) {
            Iterator<CSVRecord> records = parser.iterator();
            while (true) {
                long line = header.line() + parser.getCurrentLineNumber() + 1;
                try {
                    if (!records.hasNext()) {
                        return true;
                    }
                } catch (UncheckedIOException broken) {
                    if (!(broken.getCause() instanceof CSVException)) {
                        throw broken.getCause();
                    }
                    findings.fault(source.name() + ", line " + line, "a quote is not closed, or text follows it");
                    return false;
                }
                String[] cells = records.next().values();
                Arrays.setAll(cells, i -> Cells.trim(cells[i]));
                if (holdsData(cells) && fitsHeader(cells, line)) {
                    row.moveTo(line, cells);
                    reader.accept(row);
                }
            }
        }
    }

    /** Leaves out empty rows, comments, and the header where files were joined. */
    private boolean holdsData(String[] cells) {
        int filled = 0;
        for (String cell : cells) {
            filled += cell.isEmpty() ? 0 : 1;
        }
        boolean comment = filled > 0
                && cells[0].startsWith("#")
                && (filled == 1
                        || (cells[0].startsWith("# ")
                                && cells.length < header.names().size()));
        return filled > 0 && !comment && !Arrays.asList(cells).equals(header.names());
    }

    /**
     * A stray delimiter shifts the cells after it, so a row that is too long is refused, unless every row ends in the
     * same empty cells. An unnamed first column is a row number.
     */
    private boolean fitsHeader(String[] cells, long line) {
        List<String> names = header.names();
        firstWidth = firstWidth == 0 ? cells.length : firstWidth;
        for (int i = 1; i < cells.length; i++) {
            boolean unnamed = i >= names.size() || names.get(i).isEmpty();
            if (unnamed && (!cells[i].isEmpty() || (i >= names.size() && i >= firstWidth))) {
                findings.fault(
                        source.name() + ", line " + line + ", column " + (i + 1),
                        "this cell has no header; a value that holds the delimiter needs quotes");
                return false;
            }
        }
        return true;
    }
}
