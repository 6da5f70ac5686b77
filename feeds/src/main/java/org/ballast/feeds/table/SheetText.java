package org.ballast.feeds.table;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.jspecify.annotations.Nullable;

/** A sheet as UTF-8 CSV, made a row at a time. Each row is on the line of its number, and no value depends on a locale. */
final class SheetText extends LineStream {
    private static final int ROWS = 1 << 20;
    private static final long DAY_SECONDS = 86_400;
    private static final double LAST_DAY = 2_958_465;
    private static final MathContext SHOWN_DIGITS = new MathContext(15);
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general");
    private static final Pattern ERROR = Pattern.compile("#[A-Z/0]+[!?]");
    private static final Pattern LINE_BREAKS = Pattern.compile("\\R");

    /** @param calculated false if a program wrote the workbook and left its formulas to the spreadsheet */
    record Source(Path file, int index, boolean calculated) implements TextSource.Typed {
        @Override
        public InputStream open() throws IOException {
            try {
                return new SheetText(this);
            } catch (IOException | RuntimeException damaged) {
                throw new IOException("it " + Workbooks.DAMAGED);
            }
        }
    }

    /** What a cell's format makes of its number. */
    private enum Shown {
        NUMBER,
        DATE,
        DATE_AND_TIME,
        CLOCK
    }

    private final Source source;
    private final ReadableWorkbook workbook;
    private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
    private final Map<Integer, Shown> formats = new HashMap<>();

    private int line;

    private SheetText(Source source) throws IOException {
        this.source = source;
        this.workbook = new ReadableWorkbook(source.file.toFile(), new ReadingOptions(hasStyles(source.file), true));
        try {
            this.rows =
                    workbook.getSheet(source.index).orElseThrow().openStream().iterator();
        } catch (IOException | RuntimeException damaged) {
            workbook.close();
            throw damaged;
        }
    }

    private static boolean hasStyles(Path file) throws IOException {
        try (var zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
            return zip.stream()
                    .anyMatch(entry -> entry.getName().toLowerCase(Locale.ROOT).contains("styles"));
        }
    }

    @Override
    protected @Nullable String nextLine() throws IOException {
        try {
            if (!rows.hasNext()) {
                return null;
            }
            var row = rows.next();
            int skipped = Math.max(0, Math.min(ROWS, row.getRowNum()) - line - 1);
            line += skipped + 1;
            var text = new StringBuilder("\n".repeat(skipped));
            int column = 0;
            for (Cell cell : row) {
                String value = cell == null ? "" : text(cell);
                if (!value.isEmpty()) {
                    text.append(",".repeat(cell.getColumnIndex() - column)).append(quoted(value));
                    column = cell.getColumnIndex();
                }
            }
            return text.toString();
        } catch (RuntimeException damaged) {
            throw new IOException("after row " + line + " it " + Workbooks.DAMAGED);
        }
    }

    private String text(Cell cell) {
        Object value = cell.getValue();
        boolean formula = cell.getType() == CellType.FORMULA;
        // Programs that cannot calculate save a formula with no value, or with 0.
        if (formula
                && (cell.getRawValue() == null
                        || (!source.calculated && cell.getRawValue().matches("0?")))) {
            return Cells.BROKEN + "is a formula with no saved value; open the workbook in a spreadsheet and save it";
        } else if (value instanceof BigDecimal number) {
            return number(number, cell);
        }
        String text = value == null ? Objects.requireNonNullElse(cell.getRawValue(), "") : value.toString();
        if ((formula || cell.getType() == CellType.ERROR) && ERROR.matcher(text).matches()) {
            return Cells.BROKEN + "holds the error " + text;
        }
        return LINE_BREAKS
                .matcher(text.startsWith("'") ? Cells.guard(text) : text)
                .replaceAll(" ");
    }

    private String number(BigDecimal number, Cell cell) {
        Integer format = cell.getDataFormatId();
        Shown shown = format == null
                ? Shown.NUMBER
                : formats.computeIfAbsent(format, id -> shown(id, cell.getDataFormatString()));
        double days = number.doubleValue();
        if (shown == Shown.NUMBER || days < 0 || days > LAST_DAY) {
            return NumberText.unmistakable(number.round(SHOWN_DIGITS));
        }
        // Times that were filled down a column drift by fractions of a second.
        long seconds = Math.round(days * DAY_SECONDS);
        if (days < 1 || (shown == Shown.CLOCK && days < 400)) {
            return String.format(Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
        }
        LocalDateTime time = (workbook.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
                .atStartOfDay()
                .plusSeconds(seconds);
        return shown == Shown.DATE && seconds % DAY_SECONDS == 0
                ? time.toLocalDate().toString()
                : time.toString();
    }

    /** The format's number is enough for those that are built in. */
    private static Shown shown(int id, @Nullable String code) {
        if ((id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
            return Shown.DATE;
        } else if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) {
            return Shown.CLOCK;
        }
        String letters = id == 22
                ? "dh"
                : code == null
                        ? ""
                        : LITERALS.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
        boolean date = letters.contains("d") || letters.contains("y");
        boolean clock = letters.contains("h") || letters.contains("s");
        return date && clock ? Shown.DATE_AND_TIME : date ? Shown.DATE : clock ? Shown.CLOCK : Shown.NUMBER;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }
}
