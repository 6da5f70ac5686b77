package org.ballast.feeds.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.ballast.model.input.BadInputException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;

/** Opens Excel workbooks, each sheet of which is read as the CSV file that it would be saved as. */
public final class Workbooks {
    /** Why a file in the container of older Office programs is refused. */
    public static final String OLD_OR_LOCKED =
            "is a workbook in the old .xls format or has a password; save it as .xlsx or CSV";

    static final String DAMAGED =
            "is damaged, or holds what cannot be read; open it in a spreadsheet and save it again as .xlsx";

    private static final String INDEX = "xl/workbook.xml";
    private static final int INDEX_BYTES = 1 << 20;
    private static final Pattern NOT_CALCULATED = Pattern.compile("fullCalcOnLoad=\"(1|true)\"");

    /** A sheet that is not empty. */
    public record Sheet(String name, TextSource text) {}

    private Workbooks() {}

    /** Whether the file is an .xlsx or .xlsm workbook, whatever its name. */
    public static boolean isWorkbook(Path file) {
        try (var zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
            return zip.getEntry(INDEX) != null;
        } catch (IOException | IllegalArgumentException noArchive) {
            return false;
        }
    }

    /**
     * The sheets that hold anything, in their order.
     *
     * @param name what messages call the file
     */
    public static List<Sheet> sheets(String name, Path file) {
        var limits = new UnpackLimits();
        limits.begin(file.toFile().length());
        return sheets(name, file, limits);
    }

    /** As {@link #sheets(String, Path)}, for one of several packed files. */
    public static List<Sheet> sheets(String name, Path file, UnpackLimits limits) {
        try {
            boolean calculated = inspect(name, file, limits);
            var sheets = new ArrayList<Sheet>();
            try (var workbook = new ReadableWorkbook(file.toFile())) {
                for (var sheet : workbook.getSheets().toList()) {
                    try (var rows = sheet.openStream()) {
                        if (rows.anyMatch(row -> row.stream()
                                .anyMatch(
                                        cell -> cell != null && !cell.getText().isBlank()))) {
                            sheets.add(new Sheet(
                                    Cells.trim(sheet.getName()),
                                    new TextSource(
                                            name + ", sheet " + sheet.getName(),
                                            new SheetText.Source(file, sheet.getIndex(), calculated))));
                        }
                    }
                }
            }
            return sheets;
        } catch (BadInputException refused) {
            throw refused;
        } catch (IOException | RuntimeException damaged) {
            throw new BadInputException(name, DAMAGED);
        }
    }

    static TextSource onlyTable(String name, Path file) {
        List<Sheet> sheets = sheets(name, file);
        return sheets.stream()
                .filter(sheet ->
                        sheets.size() == 1 || name.replaceFirst("\\.\\w+$", "").equalsIgnoreCase(sheet.name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        name,
                        sheets.isEmpty()
                                ? "is empty"
                                : "has several sheets; name the one to read as the file is named"))
                .text;
    }

    /** Unpacks every part within the limits, and returns whether the formulas were calculated when it was saved. */
    private static boolean inspect(String name, Path file, UnpackLimits limits) throws IOException {
        try (var zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
            for (ZipEntry entry : zip.stream().toList()) {
                limits.unpack(
                        name,
                        zip,
                        entry,
                        entry.getName().endsWith(".xml") ? new ColumnGuard() : OutputStream.nullOutputStream());
            }
            try (InputStream index = zip.getInputStream(zip.getEntry(INDEX))) {
                return !NOT_CALCULATED
                        .matcher(new String(index.readNBytes(INDEX_BYTES), StandardCharsets.ISO_8859_1))
                        .find();
            }
        }
    }

    /** A row is held with a place for each column up to its last, so a cell past the format's three letters is refused. */
    private static final class ColumnGuard extends OutputStream {
        private static final String OPENING = " r=\"";
        private int matched;

        @Override
        public void write(int next) throws IOException {
            boolean goesOn = matched < OPENING.length() ? next == OPENING.charAt(matched) : Character.isLetter(next);
            matched = goesOn ? matched + 1 : next == ' ' ? 1 : 0;
            if (matched > OPENING.length() + 3) {
                throw new IOException(DAMAGED);
            }
        }
    }
}
