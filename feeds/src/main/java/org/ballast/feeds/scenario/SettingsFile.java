package org.ballast.feeds.scenario;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.feeds.table.Workbooks;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** Settings in YAML, or in a sheet of a workbook.  */
public final class SettingsFile {
    public static final String NAME = "ballast.yaml";
    static final String SHEET_COLUMNS = "setting,value";

    private static final int DEEPEST = 3;

    private final String name;
    private final SortedMap<String, List<String>> given = new TreeMap<>();
    private final Map<String, String> places = new HashMap<>();
    private final List<Fault> faults = new ArrayList<>();

    /** Loads the file, if there is one, with assignments such as {@code rr.blocks=false} on top. */
    SettingsFile(@Nullable Path yaml, List<String> overrides) {
        name = yaml == null ? "settings" : String.valueOf(yaml.getFileName());
        if (yaml != null && Workbooks.isWorkbook(yaml)) {
            loadSheet(yaml);
        } else if (yaml != null) {
            YamlFile.read(yaml).ifPresent(root -> section("", root, 1));
        }
        Settings.assignments(overrides).forEach((key, values) -> {
            given.put(key, values);
            places.put(key, "--set " + key);
        });
    }

    /**
     * Reads settings that need no period.
     *
     * @param overrides assignments such as {@code rr.blocks=false}
     * @throws BadInputException with the line and column of every fault
     */
    public static Settings read(@Nullable Path yaml, List<String> overrides) {
        return new SettingsFile(yaml, overrides).parse(Map.of());
    }

    /** Writes what was given, so that defaults still follow the settings that they depend on. */
    public static void write(Settings settings, Path yaml) {
        try {
            Files.writeString(yaml, SettingsText.of(settings));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    boolean gives(String key) {
        return !given.getOrDefault(key, List.of()).isEmpty();
    }

    /** The settings, with defaults for the keys that are not given. */
    Settings parse(Map<String, String> defaults) {
        var values = new TreeMap<>(given);
        defaults.forEach((key, value) -> values.put(key, gives(key) ? given.get(key) : List.of(value)));
        var all = new ArrayList<>(faults);
        try {
            Settings settings = Settings.parse(values);
            if (all.isEmpty()) {
                return settings;
            }
        } catch (BadInputException bad) {
            bad.faults().forEach(fault -> all.add(new Fault(place(fault.place()), fault.cause())));
        }
        throw new BadInputException(all);
    }

    /**
     * Records the faults and goes on without the wrong settings, if the rest make sense, so that the tables' faults can
     * be shown with them.
     */
    Settings parseWhatIsRight(Findings findings) {
        faults.forEach(fault -> findings.fault(fault.place(), fault.cause()));
        var values = new TreeMap<>(given);
        try {
            return Settings.parse(values);
        } catch (BadInputException bad) {
            for (Fault fault : bad.faults()) {
                findings.fault(place(fault.place()), fault.cause());
                values.remove(fault.place());
                if (fault.place().matches("areas\\..+\\..+")) {
                    values.putIfAbsent(fault.place().substring(0, fault.place().lastIndexOf('.')), List.of());
                }
            }
        }
        try {
            return Settings.parse(values);
        } catch (BadInputException stillBad) {
            throw new BadInputException(findings.faults());
        }
    }

    /** A key that is not in the file is placed at its section. */
    String place(String key) {
        for (String known = key; !known.isEmpty(); known = known.substring(0, Math.max(0, known.lastIndexOf('.')))) {
            String place = places.get(known);
            if (place != null) {
                return place.startsWith("--set") ? "--set " + key : place + " (" + key + ")";
            }
        }
        return name + " (" + key + ")";
    }

    /** A row for each setting, with the dotted name that {@code --set} takes. */
    private void loadSheet(Path workbook) {
        TextSource sheet = Workbooks.sheets(name, workbook).stream()
                .filter(found -> found.name().equalsIgnoreCase(ScenarioTables.SETTINGS_SHEET))
                .findFirst()
                .orElseThrow(() -> new BadInputException(name, "has no sheet named " + ScenarioTables.SETTINGS_SHEET))
                .text();
        var findings = new Findings();
        Table.read(sheet, Columns.of(SHEET_COLUMNS, ""), Spelling.UTC, findings, row -> {
            String key = row.required("setting");
            String value = row.text("value");
            List<String> items = value.startsWith("[")
                    ? requireNonNull(
                            Settings.assignments(List.of("list=" + value)).get("list"))
                    : row.list("value");
            if (places.putIfAbsent(key, sheet.name() + ", line " + row.line()) != null) {
                row.fault("setting", "'" + key + "' is set twice");
            } else if (value.isEmpty()) {
                leaveEmpty(key, key.split("\\.", -1).length);
            } else {
                setList(key, items);
            }
        });
        findings.refuseIfFaulty();
    }

    private void section(String prefix, MappingNode mapping, int depth) {
        for (NodeTuple entry : mapping.getValue()) {
            String place = at(entry.getKeyNode().getStartMark());
            if (!(entry.getKeyNode() instanceof ScalarNode word) || depth > DEEPEST) {
                faults.add(new Fault(place, "no setting is nested like this"));
            } else if (places.putIfAbsent(prefix + word.getValue(), place) != null) {
                faults.add(new Fault(place, "'" + prefix + word.getValue() + "' is set twice"));
            } else {
                value(prefix + word.getValue(), entry.getValueNode(), depth);
            }
        }
    }

    private void value(String key, Node node, int depth) {
        if (node instanceof MappingNode mapping && !mapping.getValue().isEmpty()) {
            section(key + ".", mapping, depth + 1);
        } else if (node instanceof SequenceNode sequence) {
            setList(key, items(key, sequence));
        } else if (node instanceof ScalarNode scalar && !YamlFile.isNull(node)) {
            given.put(key, List.of(scalar.getValue()));
        } else {
            leaveEmpty(key, depth);
        }
    }

    private void setList(String key, List<String> items) {
        if (key.equals("areas")) {
            items.forEach(area -> given.put("areas." + area, List.of()));
        } else {
            given.put(key, items);
        }
    }

    private void leaveEmpty(String key, int depth) {
        if (depth < DEEPEST) {
            given.put(key, List.of());
        } else {
            // An empty setting of an area takes its default, and must not be mistaken for another area's name.
            given.putIfAbsent(key.substring(0, key.lastIndexOf('.')), List.of());
        }
    }

    private List<String> items(String key, SequenceNode sequence) {
        var items = new ArrayList<String>();
        for (Node item : sequence.getValue()) {
            if (item instanceof ScalarNode scalar) {
                items.add(scalar.getValue());
            } else {
                faults.add(new Fault(at(item.getStartMark()), "'" + key + "' cannot take a list of sections or lists"));
            }
        }
        return List.copyOf(items);
    }

    private String at(@Nullable Mark mark) {
        return YamlFile.place(name, mark);
    }
}
