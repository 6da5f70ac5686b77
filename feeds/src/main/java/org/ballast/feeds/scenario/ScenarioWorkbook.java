package org.ballast.feeds.scenario;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TableWriter;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;

/** Writes a scenario as one workbook: its settings, and a sheet for each table that its folder would have. */
final class ScenarioWorkbook {
    private static final int ROWS = 1 << 20;
    private static final int ROWS_HELD = 1_000;
    private static final int EXACT_DIGITS = 15;
    private static final Set<String> TIMES = Set.of("start", "end", "time", "issued_at", "retired_at", "frame_start");
    private static final Set<String> NAMES = Set.of(
            "name",
            "subject",
            "id",
            "unit",
            "zone",
            "portfolio",
            "fuel",
            "eic",
            "block",
            "orders",
            "order",
            "earlier_order",
            "reason",
            "bus",
            "from",
            "to");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
    private static final Pattern WHOLE_SECOND = Pattern.compile("[\\d-]{10}T[\\d:]{8}Z");

    private final Workbook workbook;
    private final ScenarioFile kind;
    private @Nullable Worksheet sheet;
    private int sheets;
    private int rows;

    private ScenarioWorkbook(Workbook workbook, ScenarioFile kind) {
        this.workbook = workbook;
        this.kind = kind;
    }

    static boolean isNamed(Path path) {
        return path.toString().toLowerCase(Locale.ROOT).endsWith(".xlsx") && !Files.isDirectory(path);
    }

    /** The file is replaced only once the new one is whole. */
    static void write(Scenario scenario, Path file) {
        try {
            Path parent =
                    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            Path folder = Files.createTempDirectory(parent, ".ballast");
            try {
                ScenarioWriter.write(scenario, folder);
                Path draft = folder.resolve("draft");
                try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
                    var workbook = new Workbook(out, "Ballast", null);
                    settings(scenario.settings(), workbook.newWorksheet(ScenarioTables.SETTINGS_SHEET));
                    for (ScenarioFile kind : ScenarioFile.values()) {
                        new ScenarioWorkbook(workbook, kind).copy(folder.resolve(kind.fileName()));
                    }
                    workbook.finish();
                }
                Files.move(draft, file, StandardCopyOption.REPLACE_EXISTING);
            } finally {
                for (Path part : ScenarioFile.list(folder)) {
                    Files.delete(part);
                }
                Files.delete(folder);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void settings(Settings settings, Worksheet sheet) throws IOException {
        header(sheet, List.of(SettingsFile.SHEET_COLUMNS.split(",", -1)));
        int row = 0;
        for (var setting : settings.given().entrySet()) {
            List<String> values = setting.getValue();
            sheet.value(++row, 0, setting.getKey());
            if (!values.isEmpty() || setting.getKey().endsWith(".ratio_bands")) {
                sheet.value(row, 1, values.isEmpty() ? "[]" : TableWriter.listText(values));
            }
        }
        sheet.finish();
    }

    private static void header(Worksheet sheet, List<String> columns) {
        sheet.freezePane(0, 1);
        for (int i = 0; i < columns.size(); i++) {
            sheet.width(i, 21);
            sheet.value(0, i, columns.get(i) + (TIMES.contains(columns.get(i)) ? " (UTC)" : ""));
            sheet.style(0, i).bold().set();
        }
    }

    private void copy(Path table) throws IOException {
        if (Files.exists(table)) {
            var findings = new Findings();
            Table.read(TextSource.of(table), kind.columns(), Spelling.UTC, findings, row -> {
                try {
                    copy(row);
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            });
            findings.refuseIfFaulty();
            (sheet == null ? next(kind.columns().all()) : sheet).finish();
        }
    }

    private void copy(Row row) throws IOException {
        Worksheet target = sheet == null || rows == ROWS ? next(row.header()) : sheet;
        for (int i = 0; i < row.header().size(); i++) {
            String column = row.header().get(i);
            String text = row.text(column);
            if (TIMES.contains(column) && WHOLE_SECOND.matcher(text).matches()) {
                target.value(rows, i, LocalDateTime.ofInstant(row.time(column), ZoneOffset.UTC));
                target.style(rows, i).format("yyyy-mm-dd hh:mm:ss").set();
            } else if (!NAMES.contains(column)
                    && NUMBER.matcher(text).matches()
                    && new BigDecimal(text).precision() <= EXACT_DIGITS) {
                target.value(rows, i, new BigDecimal(text));
            } else if (!text.isEmpty()) {
                target.value(rows, i, text);
            }
        }
        if (++rows % ROWS_HELD == 0) {
            target.flush();
        }
    }

    /** Series that outgrow a sheet go on in the next. */
    private Worksheet next(List<String> columns) throws IOException {
        if (sheet != null && kind != ScenarioFile.SERIES) {
            throw new BadInputException(kind.fileName(), "has more rows than a sheet holds; write a folder instead");
        } else if (sheet != null) {
            sheet.finish();
        }
        sheet = workbook.newWorksheet(Labels.of(kind) + (++sheets == 1 ? "" : "_" + sheets));
        header(sheet, columns);
        rows = 1;
        return sheet;
    }
}
