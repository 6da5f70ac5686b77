package org.ballast.feeds.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * Where a table's header is and how its cells are separated. Whatever stands above it is a title.
 *
 * @param line counted from 1
 */
record Header(int line, char delimiter, List<String> names) {
    private static final int SEARCHED_LINES = 50;
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

    /** The first line with all the required columns; failing that the nearest to it, if any has one of them. */
    static Optional<Header> find(TextSource source, Columns columns) throws IOException {
        Header best = null;
        int fewest = Math.max(1, columns.required().size());
        try (BufferedReader reader = source.open()) {
            for (int line = 1; line <= SEARCHED_LINES && fewest > 0; line++) {
                String text = reader.readLine();
                if (text == null) {
                    break;
                }
                for (char delimiter : DELIMITERS) {
                    var header = new Header(line, delimiter, cells(text, delimiter));
                    int missing = columns.missingFrom(header.names).size();
                    boolean wider = best != null && best.line == line && header.names.size() > best.names.size();
                    if (!header.names.isEmpty() && (missing < fewest || (missing == fewest && wider))) {
                        best = header;
                        fewest = missing;
                    }
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** The cells of the first line that a test takes for a header, split by the delimiter that gives the most. */
    static Optional<List<String>> names(TextSource source, Predicate<List<String>> test) throws IOException {
        try (BufferedReader reader = source.open()) {
            return reader.lines()
                    .limit(SEARCHED_LINES)
                    .flatMap(text -> DELIMITERS.stream()
                            .map(delimiter -> cells(text, delimiter))
                            .filter(test)
                            .max(Comparator.comparing(List::size))
                            .stream())
                    .findFirst();
        }
    }

    /** The records below the header. Empty lines are kept, so that lines can be counted. */
    CSVParser rows(TextSource source) throws IOException {
        BufferedReader reader = source.open();
        for (int skipped = 0; skipped < line; skipped++) {
            reader.readLine();
        }
        return format(delimiter).parse(reader);
    }

    private static List<String> cells(String line, char delimiter) {
        try (CSVParser parser = CSVParser.parse(line, format(delimiter))) {
            return parser.stream()
                    .limit(1)
                    .flatMap(record -> record.stream().map(Cells::trim))
                    .toList();
        } catch (IOException | UncheckedIOException notThisDelimiter) {
            return List.of();
        }
    }

    private static CSVFormat format(char delimiter) {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }
}
