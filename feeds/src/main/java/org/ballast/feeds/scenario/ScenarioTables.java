package org.ballast.feeds.scenario;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.feeds.table.Workbooks;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;

/** Finds the tables of a scenario: the CSV files and workbooks of its folder, or the sheets of its one workbook. */
final class ScenarioTables {
    static final String SETTINGS_SHEET = "settings";

    private static final Pattern READ = Pattern.compile("(?i)([^.~].*)\\.(csv|xlsx|xlsm)");
    private static final Pattern DATA = Pattern.compile(
            "(?i)[^.~].*\\.(csv|tsv|xls[xmb]?|ods|numbers|parquet)(\\.(txt|gz|zip))?|(series|plan).*\\.(txt|json|xml|zip)");

    /**
     * A table.
     *
     * @param names those of its sheet, if it is one, and of its file
     * @param demanded whether it is a fault if its header does not fit; otherwise it is then left out
     */
    record Named(ScenarioFile kind, List<String> names, TextSource source, boolean demanded) {}

    /** A file or sheet that is not read. */
    record LeftOut(String place, String cause, Optional<TextSource> source) {}

    private final List<Named> tables = new ArrayList<>();
    private final List<LeftOut> leftOut = new ArrayList<>();
    private final Set<String> savedAsCsv = new HashSet<>();
    private @Nullable Path settings;

    ScenarioTables(Path scenario) {
        if (Files.isDirectory(scenario)) {
            addFolder(ScenarioFile.list(scenario));
        } else if (Workbooks.isWorkbook(scenario)) {
            addWorkbook(scenario);
        } else {
            throw new BadInputException(
                    scenario.toString(),
                    !Files.exists(scenario)
                            ? "no such folder"
                            : scenario.toString().matches("(?i).*\\.(xls[xmb]?|ods)")
                                    ? "is damaged, has a password, or is in another format; save it as .xlsx"
                                    : "is a file; name the folder that holds it");
        }
    }

    /** The kind of table that a file's name stands for. */
    static Optional<ScenarioFile> kindOf(Path file) {
        return stem(file).flatMap(ScenarioFile::byName);
    }

    /** The name of a CSV file or workbook, in lower case and less its extension. */
    static Optional<String> stem(Path file) {
        Matcher name = READ.matcher(String.valueOf(file.getFileName()));
        return name.matches() ? Optional.of(name.group(1).toLowerCase(Locale.ROOT)) : Optional.empty();
    }

    static boolean isCsv(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".csv");
    }

    /** The YAML file, or else the workbook that has a sheet of settings. */
    Optional<Path> settings() {
        return Optional.ofNullable(settings);
    }

    List<Named> of(ScenarioFile kind) {
        return tables.stream().filter(table -> table.kind == kind).toList();
    }

    List<LeftOut> leftOut() {
        return leftOut;
    }

    void leaveOut(TextSource source, String cause) {
        leftOut.add(new LeftOut(source.name(), cause, Optional.of(source)));
    }

    private void addFolder(List<Path> files) {
        settings = files.stream()
                .filter(file -> String.valueOf(file.getFileName()).matches("(?i)ballast\\.ya?ml"))
                .findFirst()
                .orElse(null);
        files.stream().filter(ScenarioTables::isCsv).forEach(file -> stem(file).ifPresent(savedAsCsv::add));
        // Beside a file of units, a workbook of another name is a working copy.
        boolean inFiles = files.stream().anyMatch(file -> kindOf(file).equals(Optional.of(ScenarioFile.UNITS)));
        for (Path file : files) {
            String name = String.valueOf(file.getFileName());
            Optional<ScenarioFile> kind = kindOf(file);
            if (stem(file).isPresent() && (kind.isPresent() || !inFiles) && Workbooks.isWorkbook(file)) {
                addWorkbook(file);
            } else if (kind.isPresent()) {
                String stem = stem(file).orElseThrow();
                add(
                        new Named(kind.get(), List.of(stem), TextSource.of(file), isDemanded(kind.get(), stem)),
                        !isCsv(file));
            } else if (DATA.matcher(name).matches() && !Files.isDirectory(file)) {
                leftOut.add(new LeftOut(
                        name,
                        stem(file).isPresent()
                                ? unknown("file", name, ".csv")
                                : "only .csv and .xlsx files are; save it as one of them",
                        Optional.of(file)
                                .filter(ScenarioTables::isCsv)
                                .map(path -> new TextSource(name, () -> Files.newInputStream(path)))));
            }
        }
    }

    /** A sheet is the table that its name says, or else the one that the workbook's name says. */
    private void addWorkbook(Path file) {
        String stem = stem(file).orElse("");
        Optional<ScenarioFile> ofFile = ScenarioFile.byName(stem);
        List<Workbooks.Sheet> sheets = Workbooks.sheets(String.valueOf(file.getFileName()), file);
        boolean anyFits = ofFile.isPresent()
                && sheets.stream()
                        .anyMatch(sheet -> Table.fits(sheet.text(), ofFile.get().columns()));
        for (Workbooks.Sheet sheet : sheets) {
            String name = sheet.name().toLowerCase(Locale.ROOT).replaceFirst("\\.csv$", "");
            Optional<ScenarioFile> own = ScenarioFile.byName(name);
            if (name.equals(SETTINGS_SHEET) && settings == null) {
                settings = file;
            } else if (name.equals(SETTINGS_SHEET)) {
                leaveOut(
                        sheet.text(),
                        "the settings are those of " + requireNonNull(settings).getFileName());
            } else if (own.isPresent()) {
                add(new Named(own.get(), List.of(name, stem), sheet.text(), isDemanded(own.get(), name)), true);
            } else if (ofFile.isPresent()) {
                boolean demanded = sheets.size() == 1
                        ? isDemanded(ofFile.get(), stem)
                        : !anyFits && ofFile.get() != ScenarioFile.SERIES;
                add(new Named(ofFile.get(), List.of(name, stem), sheet.text(), demanded), true);
            } else if (!Columns.isNote(name)) {
                leaveOut(sheet.text(), unknown("sheet", sheet.name(), ""));
            }
        }
        if (sheets.isEmpty()) {
            leftOut.add(new LeftOut(String.valueOf(file.getFileName()), "it is empty", Optional.empty()));
        }
    }

    /** A workbook that was saved as CSV is often left beside it, and must not be read a second time. */
    private void add(Named table, boolean yields) {
        Optional<String> twin = table.names.stream()
                .filter(name -> yields
                        && savedAsCsv.contains(name)
                        && ScenarioFile.byName(name).isPresent())
                .findFirst();
        twin.ifPresentOrElse(
                name -> leaveOut(table.source, name + ".csv is read in its place"), () -> tables.add(table));
    }

    /** A name such as {@code balance} may as well be that of something else. */
    private static boolean isDemanded(ScenarioFile kind, String name) {
        return kind != ScenarioFile.SERIES || name.startsWith("series");
    }

    private static String unknown(String what, String name, String extension) {
        return Labels.unknown(
                what,
                name,
                Stream.concat(Labels.all(ScenarioFile.class).stream(), Stream.of("plan", "forecast"))
                        .map(valid -> valid + extension)
                        .toList());
    }
}
