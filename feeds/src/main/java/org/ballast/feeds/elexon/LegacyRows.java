package org.ballast.feeds.elexon;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.LineStream;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;
import org.jspecify.annotations.Nullable;

/** Legacy BMRS CSV: rows that name their dataset, between an HDR row and an FTR row that counts them. */
final class LegacyRows {
    static final Pattern HEADER = Pattern.compile("(?i)[\\h\"]*HDR[ \"\\u00a0]*([,;\\t|]).*");

    private static final int COLUMNS = 40;
    private static final String LEVELS = " timeFrom levelFrom timeTo levelTo";
    private static final String RATES = " time rate1 elbow2 rate2 elbow3 rate3";
    private static final Map<String, List<String>> LAYOUTS = Map.ofEntries(
            layout("PN", " period" + LEVELS),
            layout("MEL", " period" + LEVELS),
            layout("MIL", " period" + LEVELS),
            layout("BOALF", " acceptanceNumber acceptanceTime deemed so stor rrInstruction rrSchedule" + LEVELS),
            layout("BOD", " pairId" + LEVELS + " bid offer"),
            layout("SEL", " time level"),
            layout("MNZT", " time periodMin"),
            layout("MZT", " time periodMin"),
            layout("NDZ", " time notice"),
            layout("RURE", RATES),
            layout("RDRE", RATES));
    private static final Pattern COUNT = Pattern.compile("(\\d{1,9})([.,]0+)?(HDR)?");

    private final FeedFile file;
    private final Declarations declarations;
    private final Findings findings;
    private long total;
    private long rows;
    private boolean open = true;

    LegacyRows(FeedFile file, Declarations declarations, Findings findings) {
        this.file = file;
        this.declarations = declarations;
        this.findings = findings;
    }

    private static Map.Entry<String, List<String>> layout(String dataset, String fields) {
        return Map.entry(dataset, List.of(("dataset bmUnit" + fields).split(" ", -1)));
    }

    long read(TextSource source, Spelling spelling) {
        Table.read(
                new TextSource(source.name(), () -> new Numbered(source.open())),
                Columns.atLeast("1", "2", "" + COLUMNS),
                spelling,
                findings,
                this::row);
        findings.refuseIfFaulty();
        requireClosed();
        return total;
    }

    private void requireClosed() {
        if (open) {
            throw new BadInputException(file.name(), "has an HDR row with no FTR row after it, so it was cut short");
        }
    }

    private void row(Row row) {
        String dataset = row.text("1").toUpperCase(Locale.ROOT);
        List<String> layout = LAYOUTS.getOrDefault(dataset, List.of("dataset"));
        var fields = new RowFields(file, row, findings, field -> String.valueOf(layout.indexOf(field) + 1));
        if (dataset.equals("HDR")) {
            requireClosed();
            open = true;
        } else if (dataset.equals("FTR")) {
            Matcher count = COUNT.matcher(row.text("2").replaceAll("(?<=\\d)[\\h.,'](?=\\d{3})", ""));
            if (!count.matches() || Long.parseLong(count.group(1)) != rows) {
                throw new BadInputException(
                        fields.place(),
                        "FTR does not count the " + rows
                                + " rows above it; if rows were added or removed on purpose, correct it");
            }
            // Files end with no line break, so joining two puts the next HDR on this line.
            open = count.group(3) != null;
            rows = 0;
        } else if (!open || dataset.isEmpty()) {
            throw fields.fault("dataset", open ? "is empty" : "comes after the FTR row");
        } else if (layout.size() > 1 && row.has(String.valueOf(layout.size() + 1))) {
            throw new BadInputException(
                    fields.place(), "a " + dataset + " row has " + layout.size() + " cells, and this has more");
        } else {
            rows++;
            total++;
            declarations.add(file, fields);
        }
    }

    /** The text with column numbers in place of its first HDR row, which makes it a table and moves no line. */
    private static final class Numbered extends LineStream {
        private final BufferedReader text;

        private boolean replaced;

        Numbered(BufferedReader text) {
            this.text = text;
        }

        @Override
        protected @Nullable String nextLine() throws IOException {
            String next = text.readLine();
            Matcher header = HEADER.matcher(replaced || next == null ? "" : next);
            if (!header.matches()) {
                return next;
            }
            replaced = true;
            return IntStream.rangeClosed(1, COLUMNS)
                    .mapToObj(String::valueOf)
                    .collect(Collectors.joining(header.group(1)));
        }

        @Override
        public void close() throws IOException {
            text.close();
        }
    }
}
