package org.ballast.feeds.scenario;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** Reads scenario folders and their single files. Each method throws {@link BadInputException} with every fault. */
public final class ScenarioReader {
    private final Settings settings;
    private final Findings findings;
    private final UnitRows units;
    private final SeriesRows series;
    private final OrderRows orders;

    private ScenarioReader(Settings settings, Findings findings) {
        this.settings = settings;
        this.findings = findings;
        units = new UnitRows(settings);
        series = new SeriesRows(settings, units.names());
        orders = new OrderRows(settings);
    }

    /** @param overrides assignments such as {@code rr.blocks=false} */
    public static Scenario read(Path folder, List<String> overrides) {
        return read(folder, overrides, new Findings());
    }

    /** As {@link #read(Path, List)}; the findings keep the warnings even if the scenario is refused. */
    public static Scenario read(Path folder, List<String> overrides, Findings findings) {
        SettingsFile file = settingsOf(folder, overrides);
        Settings settings = file.parseWhatIsRight(findings);
        Stream.of("from", "to")
                .filter(key -> !file.gives(key))
                .forEach(key -> findings.fault(file.place(key), "is required"));
        List<Path> files = ScenarioFile.list(folder);
        if (files.stream().noneMatch(path -> ScenarioFile.UNITS.isNamed(path) || ScenarioFile.ORDERS.isNamed(path))) {
            findings.fault(folder.toString(), "has no " + ScenarioFile.UNITS.fileName());
        }
        var reader = new ScenarioReader(settings, findings);
        files.forEach(reader::warnIfPassedOver);
        return reader.scenario(files);
    }

    /** Reads a lone auction. It needs no units, and its market, period and frame default to those of its orders. */
    public static Scenario readAuction(Path folder, List<String> overrides) {
        SettingsFile file = settingsOf(folder, overrides);
        List<Path> files = ScenarioFile.list(folder);
        Path orders = files.stream()
                .filter(ScenarioFile.ORDERS::isNamed)
                .findFirst()
                .orElseThrow(
                        () -> new BadInputException(folder.toString(), "has no " + ScenarioFile.ORDERS.fileName()));
        Scenario auction = new ScenarioReader(AuctionDefaults.settings(file, orders), new Findings()).scenario(files);
        if (auction.settings().from() == null || auction.settings().to() == null) {
            throw new BadInputException(String.valueOf(orders.getFileName()), "has no orders");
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
                .anyMatch(file -> ScenarioFile.UNITS.isNamed(file) || ScenarioFile.SERIES.isNamed(file));
    }

    /**
     * Reads one file, recognised by its header. Files that only make sense together are read together, if they stand
     * side by side and are named alike: units with water values, and orders with couplings and links.
     */
    public static List<Input> readFile(Path file, Settings settings) {
        var source = TextSource.of(file);
        ScenarioFile kind = kindOf(source);
        var sources = new EnumMap<>(Map.of(kind, source));
        String name = source.name().toLowerCase(Locale.ROOT);
        for (ScenarioFile other : family(kind)) {
            String wanted = name.replace(Labels.of(kind), Labels.of(other));
            if (!wanted.equals(name)) {
                ScenarioFile.list(file.toAbsolutePath().resolveSibling(".")).stream()
                        .filter(path -> String.valueOf(path.getFileName()).equalsIgnoreCase(wanted))
                        .forEach(path -> sources.put(other, TextSource.of(path)));
            }
        }
        return readTogether(kind, sources, settings);
    }

    /** Reads units, series or orders that come with no other file. */
    public static List<Input> readFile(TextSource source, Settings settings) {
        ScenarioFile kind = kindOf(source);
        return readTogether(kind, Map.of(kind, source), settings);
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
            case SERIES -> List.of(kind);
            case ORDERS, COUPLINGS, LINKS -> List.of(ScenarioFile.ORDERS, ScenarioFile.COUPLINGS, ScenarioFile.LINKS);
        };
    }

    private static List<Input> readTogether(
            ScenarioFile kind, Map<ScenarioFile, TextSource> sources, Settings settings) {
        ScenarioFile needed = family(kind).get(0);
        if (!sources.containsKey(needed)) {
            throw new BadInputException(
                    requireNonNull(sources.get(kind)).name(),
                    "is sent with its " + needed.fileName() + ", which is not beside it");
        }
        var reader = new ScenarioReader(settings, new Findings());
        sources.forEach(reader::table);
        return reader.scenario(List.of()).inputs();
    }

    /** When input arrives. What is known from the outset arrives as the period starts, or else as it applies. */
    static Instant arrival(Instant issuedAt, Instant applies, Settings settings) {
        return issuedAt.equals(Input.OUTSET) ? Objects.requireNonNullElse(settings.from(), applies) : issuedAt;
    }

    private static SettingsFile settingsOf(Path folder, List<String> overrides) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(
                    folder.toString(),
                    Files.exists(folder) ? "is a file; name the folder that holds it" : "no such folder");
        }
        Path yaml = ScenarioFile.list(folder).stream()
                .filter(file -> String.valueOf(file.getFileName()).matches("(?i)ballast\\.ya?ml"))
                .findFirst()
                .orElseThrow(() -> new BadInputException(folder.toString(), "has no " + SettingsFile.NAME));
        return new SettingsFile(yaml, overrides);
    }

    private void warnIfPassedOver(Path file) {
        String name = String.valueOf(file.getFileName());
        if (name.matches("(?i)[^.~].*\\.(csv|tsv|xlsx?|ods)(\\.txt)?")
                && ScenarioFile.byName(file).isEmpty()) {
            List<String> valid = Arrays.stream(ScenarioFile.values())
                    .map(ScenarioFile::fileName)
                    .toList();
            findings.warn(name, "is not read: " + Labels.unknown("file", name, valid));
        }
    }

    private Scenario scenario(List<Path> files) {
        for (ScenarioFile kind : ScenarioFile.values()) {
            files.stream().filter(kind::isNamed).forEach(file -> table(kind, TextSource.of(file)));
        }
        findings.refuseIfFaulty();
        List<Unit> fleet = units.units();
        List<Update> updates = series.updates();
        if (settings.from() != null && settings.to() != null) {
            new Omissions(settings.from(), settings.to(), findings).check(settings, fleet, updates);
        }
        var inputs = new ArrayList<Input>(fleet);
        inputs.addAll(updates);
        inputs.addAll(orders.batches());
        return new Scenario(settings, inputs, findings.warnings());
    }

    private void table(ScenarioFile kind, TextSource source) {
        Consumer<Row> reader = switch (kind) {
            case UNITS -> units::unit;
            case WATER_VALUES -> units::waterValue;
            case SERIES -> series::row;
            case ORDERS -> orders::order;
            case COUPLINGS -> orders::coupling;
            case LINKS -> orders::link;
        };
        if (Table.read(source, kind.columns(), Spelling.of(settings), findings, reader) && kind == ScenarioFile.UNITS) {
            units.names().markWhole();
        }
    }
}
