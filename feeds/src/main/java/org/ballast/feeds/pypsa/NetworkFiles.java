package org.ballast.feeds.pypsa;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;

/** The tables of an exported network. PyPSA leaves out a column or a file whose values are all the default. */
final class NetworkFiles {
    /** What describes a network, or follows from what is read, and changes nothing for balancing. */
    private static final Pattern DESCRIPTIVE = Pattern.compile(
            "network|meta|crs|links-p|carriers|investment_periods|sub_networks|shapes|(line|transformer)_types|buses-.*|.*\\.(json|md)"
                    + "|.*-(mu_.*|q\\d?|status|start_up|shut_down|p_set|p_store|p_dispatch|state_of_charge_set|spill)");

    private final Map<String, FeedFile> files = new TreeMap<>();
    private final Set<String> opened = new HashSet<>();
    private final Map<String, Map<String, double[]>> series = new HashMap<>();
    private final Spelling spelling;
    private final Intake intake;
    private final Findings findings = new Findings();
    private final Snapshots snapshots;

    /** Takes the outermost folder that has a table of buses. */
    NetworkFiles(String place, List<FeedFile> all, Spelling spelling, Intake intake) {
        this.spelling = spelling;
        this.intake = intake;
        Map<Path, Long> sheets = all.stream().collect(Collectors.groupingBy(FeedFile::path, Collectors.counting()));
        var folders = new LinkedHashMap<List<String>, Map<String, FeedFile>>();
        for (FeedFile file : all) {
            var location = new ArrayList<>(file.location());
            String name = requireNonNull(sheets.get(file.path())) > 1
                    ? file.titles().get(0)
                    : location.remove(location.size() - 1);
            if (folders.computeIfAbsent(location, key -> new HashMap<>()).put(name.toLowerCase(Locale.ROOT), file)
                    != null) {
                throw new BadInputException(file.name(), "is there twice, in two formats; remove one");
            }
        }
        folders.values().removeIf(folder -> !folder.containsKey("buses"));
        int depth = folders.keySet().stream().mapToInt(List::size).min().orElse(0);
        folders.keySet().removeIf(folder -> folder.size() > depth);
        if (folders.size() != 1) {
            throw new BadInputException(
                    place,
                    folders.isEmpty()
                            ? "has no buses.csv; write the network with export_to_csv_folder"
                            : "holds several networks; name one of them");
        }
        folders.values().forEach(files::putAll);
        snapshots = new Snapshots(
                open("snapshots").orElseThrow(() -> new BadInputException(place, "has no snapshots.csv")),
                spelling,
                intake);
    }

    Snapshots snapshots() {
        return snapshots;
    }

    boolean has(String table) {
        return files.containsKey(table);
    }

    /** Hands over each component of a kind that is active. */
    void forEach(String kind, Consumer<Component> reader) {
        var names = new HashSet<String>();
        open(kind)
                .ifPresent(source -> Table.read(source, Columns.atLeast("name"), spelling, findings, row -> {
                    if (!names.add(row.required("name"))) {
                        row.fault("name", "'" + row.text("name") + "' is given twice");
                    } else if (row.has("active") && !row.flag("active")) {
                        intake.warn(source.name(), "left out, as it is not active", row.text("name"));
                    } else {
                        reader.accept(new Component(kind, row, this));
                    }
                }));
        series.forEach((table, columns) -> columns.keySet().stream()
                .filter(name -> table.startsWith(kind + "-") && !names.contains(name) && !Columns.isNote(name))
                .forEach(name ->
                        findings.fault(requireNonNull(files.get(table)).name(), Labels.unknown("name", name, names))));
        series.clear();
        findings.refuseIfFaulty();
    }

    /** The values of one name in a table of series, with NaN in an empty cell. */
    Optional<double[]> series(String table, String name) {
        return Optional.ofNullable(
                series.computeIfAbsent(table, this::readSeries).get(name));
    }

    /** Reports the warnings, and the tables that were not read. */
    void finish() {
        intake.accept(findings);
        files.keySet().stream()
                .filter(table ->
                        !opened.contains(table) && !DESCRIPTIVE.matcher(table).matches())
                .forEach(table -> intake.warn("PyPSA", "not used: table", table));
    }

    private Map<String, double[]> readSeries(String table) {
        var columns = new LinkedHashMap<String, double[]>();
        open(table).ifPresent(source -> {
            // The header is the first line that is not a title: a name or nothing, then the components.
            Columns header = Table.columns(
                            source,
                            cells -> cells.size() > 1
                                    && cells.subList(1, cells.size()).stream().anyMatch(cell -> !cell.isEmpty())
                                    && cells.get(0).matches("(?i)|name|snapshots?|period|unnamed: 0"))
                    .orElseThrow(() -> new BadInputException(
                            source.name(),
                            "has no header that starts with the column of snapshots, headed 'snapshot' or not at all"));
            List<String> names = header.required();
            boolean byPeriod = names.size() > 1
                    && names.get(0).equals("period")
                    && names.get(1).equals("timestep");
            names.stream()
                    .skip(byPeriod ? 2 : 1)
                    .filter(name -> !name.isEmpty())
                    .forEach(name -> columns.put(name, new double[snapshots.size()]));
            var seen = new HashSet<Integer>();
            Table.read(source, header, spelling, findings, row -> {
                int index = snapshots.indexOf(row, names.get(byPeriod ? 1 : 0));
                if (row.isSound() && !seen.add(index)) {
                    row.fault(names.get(0), "is a second row for its snapshot");
                } else if (row.isSound()) {
                    columns.forEach((name, values) -> values[index] =
                            Columns.isNote(name) && !row.text(name).matches("[-\\d].*")
                                    ? Double.NaN
                                    : row.numberOrGap(name));
                }
            });
            if (seen.size() < snapshots.size()) {
                findings.fault(
                        source.name(), "has rows for " + seen.size() + " of the " + snapshots.size() + " snapshots");
            }
        });
        return columns;
    }

    private Optional<TextSource> open(String table) {
        opened.add(table);
        return Optional.ofNullable(files.get(table)).map(FeedFile::text);
    }
}
