package org.ballast.feeds.scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.feeds.table.Workbooks;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** Reads scenarios and their single files. Each method throws {@link BadInputException} with every fault. */
public final class ScenarioReader {
    /** A scenario with more rows of series than this leaves them on disk. */
    private static final int MOST_ROWS_HELD = 50_000;

    private final Settings settings;
    private final Findings findings;
    private final GridRows grid;
    private final UnitRows units;
    private final UpdateSpool updates;
    private final SeriesRows series;
    private final OrderRows orders;
    private final AnswerRows answers;

    private ScenarioReader(Settings settings, Findings findings, int mostRowsHeld) {
        this.settings = settings;
        this.findings = findings;
        grid = new GridRows(settings, findings);
        units = new UnitRows(settings, grid.buses());
        updates = new UpdateSpool(mostRowsHeld);
        series = new SeriesRows(settings, units.names(), grid.lines(), updates);
        orders = new OrderRows(settings);
        answers = new AnswerRows(units.names());
    }

    /**
     * Reads a scenario's folder, or the one workbook that holds it.
     *
     * @param overrides assignments such as {@code rr.blocks=false}
     */
    public static Scenario read(Path folder, List<String> overrides) {
        return read(folder, overrides, new Findings());
    }

    /** As {@link #read(Path, List)}; the findings keep the warnings even if the scenario is refused. */
    public static Scenario read(Path folder, List<String> overrides, Findings findings) {
        return read(folder, overrides, findings, MOST_ROWS_HELD);
    }

    static Scenario read(Path folder, List<String> overrides, Findings findings, int mostRowsHeld) {
        var tables = new ScenarioTables(folder);
        SettingsFile file = settingsOf(folder, tables, overrides);
        Settings settings = file.parseWhatIsRight(findings);
        Stream.of("from", "to")
                .filter(key -> !file.gives(key))
                .forEach(key -> findings.fault(file.place(key), "is required"));
        if (tables.of(ScenarioFile.UNITS).isEmpty()
                && tables.of(ScenarioFile.ORDERS).isEmpty()) {
            findings.fault(folder.toString(), lacks(folder, ScenarioFile.UNITS));
        }
        return new ScenarioReader(settings, findings, mostRowsHeld).read(folder, tables, file, true);
    }

    /** Reads a grid in one of the formats of {@code grid.file}. */
    public static List<GridPart> readGrid(Path file, Settings settings) {
        var findings = new Findings();
        var grid = new GridRows(settings, findings);
        grid.file(file);
        List<GridPart> parts = grid.parts();
        findings.refuseIfFaulty();
        return parts;
    }

    /** Reads a lone auction. It needs no units, and its market, period and frame default to those of its orders. */
    public static Scenario readAuction(Path folder, List<String> overrides) {
        var tables = new ScenarioTables(folder);
        SettingsFile file = settingsOf(folder, tables, overrides);
        TextSource orders = tables.of(ScenarioFile.ORDERS).stream()
                .findFirst()
                .orElseThrow(() -> new BadInputException(folder.toString(), lacks(folder, ScenarioFile.ORDERS)))
                .source();
        Settings settings = AuctionDefaults.settings(file, orders);
        var findings = new Findings();
        if (!settings.powerGrid().file().isEmpty()
                || !tables.of(ScenarioFile.LINES).isEmpty()) {
            findings.warn(
                    folder.toString(), "its lines are not applied, since a lone auction has no flows to start from");
        }
        Scenario auction = new ScenarioReader(settings, findings, Integer.MAX_VALUE).read(folder, tables, file, false);
        if (auction.settings().from() == null || auction.settings().to() == null) {
            throw new BadInputException(orders.name(), "has no orders");
        }
        return auction;
    }

    /** Whether the file has the header of one of a scenario's CSV files. */
    public static boolean isScenarioFile(TextSource source) {
        return ScenarioFile.byHeader(source).isPresent();
    }

    /** Whether the folder holds any of a scenario's CSV files that a result folder lacks. */
    public static boolean holdsUnitsOrSeries(Path folder) {
        return ScenarioFile.list(folder).stream()
                .flatMap(file -> ScenarioTables.stem(file).stream())
                .anyMatch(name -> name.equals("units") || name.startsWith("series"));
    }

    /**
     * Reads one file, recognised by its header. Files that only make sense together are read together, if they stand
     * side by side and are named alike: units with water values, and orders with couplings and links.
     */
    public static List<Input> readFile(Path file, Settings settings) {
        var sources = new ArrayList<TextSource>();
        for (Path member : family(file)) {
            sources.addAll(
                    Workbooks.isWorkbook(member)
                            ? Workbooks.sheets(String.valueOf(member.getFileName()), member).stream()
                                    .map(Workbooks.Sheet::text)
                                    .filter(ScenarioReader::isScenarioFile)
                                    .toList()
                            : List.of(TextSource.of(member)));
        }
        return readTables(sources.isEmpty() ? List.of(TextSource.of(file)) : sources, settings, new Findings());
    }

    /** Reads units, series, orders or answers that come with no other file. */
    public static List<Input> readFile(TextSource source, Settings settings) {
        return readTables(List.of(source), settings, new Findings());
    }

    /** A file with those beside it that are read with it, such as orders with their couplings. */
    public static List<Path> family(Path file) {
        String stem = ScenarioTables.stem(file).orElse("");
        for (ScenarioFile kind : ScenarioFile.values()) {
            if (family(kind).size() > 1 && stem.contains(Labels.of(kind))) {
                List<String> stems = family(kind).stream()
                        .map(other -> stem.replace(Labels.of(kind), Labels.of(other)))
                        .toList();
                var byStem = new TreeMap<>(Map.of(stem, file));
                for (Path beside : ScenarioFile.list(file.toAbsolutePath().resolveSibling("."))) {
                    ScenarioTables.stem(beside)
                            .filter(stems::contains)
                            .ifPresent(name -> byStem.putIfAbsent(name, file.resolveSibling(beside.getFileName())));
                }
                return List.copyOf(byStem.values());
            }
        }
        return List.of(file);
    }

    /** Reads tables together, each recognised by its header. The findings keep the warnings. */
    public static List<Input> readTables(List<TextSource> sources, Settings settings, Findings findings) {
        Map<ScenarioFile, List<TextSource>> byKind = sources.stream()
                .collect(Collectors.groupingBy(ScenarioReader::kindOf, TreeMap::new, Collectors.toList()));
        byKind.forEach((kind, tables) -> {
            ScenarioFile needed = family(kind).get(0);
            if (!byKind.containsKey(needed)) {
                throw new BadInputException(
                        tables.get(0).name(), "is sent with its " + needed.fileName() + ", which is not beside it");
            }
        });
        var reader = new ScenarioReader(settings, findings, Integer.MAX_VALUE);
        byKind.forEach((kind, tables) -> {
            // Series may be those of units that a running system already has.
            reader.units.names().setWhole(kind == ScenarioFile.WATER_VALUES);
            tables.forEach(table -> reader.table(kind, table));
        });
        return reader.scenario(false).inputs();
    }

    private static ScenarioFile kindOf(TextSource source) {
        return ScenarioFile.byHeader(source)
                .orElseThrow(() -> new BadInputException(
                        source.name(),
                        "has the header of no scenario file (" + String.join(", ", Labels.all(ScenarioFile.class))
                                + ")"));
    }

    /** The files that are read together; the first is needed. */
    private static List<ScenarioFile> family(ScenarioFile kind) {
        return switch (kind) {
            case UNITS, WATER_VALUES -> List.of(ScenarioFile.UNITS, ScenarioFile.WATER_VALUES);
            case SERIES, ANSWERS -> List.of(kind);
            case BUSES, LINES -> List.of(ScenarioFile.BUSES, ScenarioFile.LINES);
            case ORDERS, COUPLINGS, LINKS -> List.of(ScenarioFile.ORDERS, ScenarioFile.COUPLINGS, ScenarioFile.LINKS);
        };
    }

    /** When input arrives. What is known from the outset arrives as the period starts, or else as it applies. */
    static Instant arrival(Instant issuedAt, Instant applies, Settings settings) {
        return issuedAt.equals(Input.OUTSET) ? Objects.requireNonNullElse(settings.from(), applies) : issuedAt;
    }

    private static SettingsFile settingsOf(Path scenario, ScenarioTables tables, List<String> overrides) {
        return new SettingsFile(
                tables.settings()
                        .orElseThrow(() -> new BadInputException(
                                scenario.toString(),
                                Files.isDirectory(scenario)
                                        ? "has no " + SettingsFile.NAME
                                        : "has no sheet named " + ScenarioTables.SETTINGS_SHEET)),
                overrides);
    }

    private static String lacks(Path scenario, ScenarioFile kind) {
        return Files.isDirectory(scenario) ? "has no " + kind.fileName() : "has no sheet named " + Labels.of(kind);
    }

    /** @param usesLines false for a lone auction, whose folder may hold the settings of a run and not its grid */
    private Scenario read(Path folder, ScenarioTables tables, SettingsFile file, boolean usesLines) {
        answers.needTimes();
        String gridFile = settings.powerGrid().file();
        if (!gridFile.isEmpty()
                && !(tables.of(ScenarioFile.BUSES).isEmpty()
                        && tables.of(ScenarioFile.LINES).isEmpty())) {
            findings.fault(file.place("grid.file"), "is given beside buses.csv or lines.csv; keep one grid");
        } else if (!gridFile.isEmpty() && usesLines) {
            grid.file(Files.isDirectory(folder) ? folder.resolve(gridFile) : folder.resolveSibling(gridFile));
        }
        for (ScenarioFile kind : ScenarioFile.values()) {
            boolean whole = !tables.of(kind).isEmpty();
            for (ScenarioTables.Named table : tables.of(kind)) {
                boolean fits = Table.fits(table.source(), kind.columns());
                if (!fits && kind == ScenarioFile.SERIES && series.isWide(table.source())) {
                    series.wide(table, findings);
                } else if (fits || table.demanded()) {
                    whole &= table(kind, table.source());
                } else {
                    tables.leaveOut(
                            table.source(),
                            "it has no header with the columns "
                                    + String.join(", ", kind.columns().required())
                                    + (kind == ScenarioFile.SERIES ? ", nor with a time and the names of units" : ""));
                }
            }
            if (kind == ScenarioFile.UNITS) {
                units.names().setWhole(whole);
            } else if (kind == ScenarioFile.BUSES && gridFile.isEmpty()) {
                grid.buses().setWhole(whole || !tables.of(ScenarioFile.LINES).isEmpty());
            } else if (kind == ScenarioFile.LINES && gridFile.isEmpty()) {
                grid.lines().setWhole(whole || tables.of(kind).isEmpty());
            }
        }
        if (usesLines) {
            grid.checkUse(units.units(), updates, file::place);
        }
        grid.checkDomain(updates);
        report(tables.leftOut());
        return scenario(true);
    }

    /** What is left out is a fault if plans are missing and it may be where they are. */
    private void report(List<ScenarioTables.LeftOut> leftOut) {
        Set<String> planned = leftOut.isEmpty() ? Set.of() : series.planned();
        List<String> unplanned = units.units().stream()
                .map(Unit::name)
                .filter(name -> !planned.contains(name))
                .toList();
        for (ScenarioTables.LeftOut table : leftOut) {
            boolean lost = !unplanned.isEmpty()
                    && (planned.isEmpty()
                            || table.place().matches("(?i).*(series|plan(?!t)).*")
                            || table.source()
                                    .filter(source ->
                                            Table.fits(source, ScenarioFile.SERIES.columns()) || series.isWide(source))
                                    .isPresent());
            if (lost) {
                findings.fault(
                        table.place(), "is not read, and '" + unplanned.get(0) + "' has no plan: " + table.cause());
            } else {
                findings.warn(table.place(), "is not read: " + table.cause());
            }
        }
    }

    /** @param whole whether the tables are all there is, so that what they lack is worth a warning */
    private Scenario scenario(boolean whole) {
        var inputs = new ArrayList<Input>(grid.parts());
        findings.refuseIfFaulty();
        List<Unit> fleet = units.units();

        if (whole && settings.from() != null && settings.to() != null) {
            new Omissions(settings.from(), settings.to(), findings).check(settings, fleet, updates);
        }
        inputs.addAll(fleet);
        if (!updates.isOnDisk()) {
            updates.forEach(inputs::add);
        }
        inputs.addAll(orders.batches());
        inputs.addAll(answers.answers());
        return new Scenario(
                settings, updates.isOnDisk() ? new SpooledInputs(updates, inputs) : inputs, findings.warnings());
    }

    /** Returns whether the table was read to its end. */
    private boolean table(ScenarioFile kind, TextSource source) {
        Consumer<Row> reader = switch (kind) {
            case BUSES -> grid::bus;
            case LINES -> grid::line;
            case UNITS -> units::unit;
            case WATER_VALUES -> units::waterValue;
            case SERIES -> series::row;
            case ORDERS -> orders::order;
            case COUPLINGS -> orders::coupling;
            case LINKS -> orders::link;
            case ANSWERS -> answers::row;
        };
        return Table.read(source, kind.columns(), Spelling.of(settings), findings, reader);
    }
}
