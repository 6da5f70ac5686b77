package org.ballast.studies.sweep;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ballast.feeds.scenario.YamlFile;
import org.ballast.feeds.table.Findings;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.unit.UnitType;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** What a study's YAML says, before it is held against its scenario. */
final class StudyFile {
    /** A setting as it is written after {@code --set}, and where the file gives it. */
    record Setting(String key, String value, String place) {}

    record Level(String name, List<Setting> settings) {}

    record Axis(String name, List<Level> levels) {}

    static final int MOST_RUNS = 100_000;
    private static final int DEEPEST = 3;

    final String name;
    final String title;
    final Path scenario;
    final List<Setting> common = new ArrayList<>();
    final List<Axis> axes = new ArrayList<>();
    /** 0 runs the scenario as it is. */
    final int seeds;

    final Uncertainty uncertainty;
    private final Findings findings = new Findings();

    /** @throws BadInputException with the line and column of every fault */
    StudyFile(Path file) {
        name = String.valueOf(file.getFileName());
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(
                    file.toString(), Files.exists(file) ? "is a folder; name a study's YAML file" : "no such file");
        }
        Map<String, Node> top = known(
                YamlFile.read(file).orElse(null),
                "title",
                "scenario",
                "settings",
                "grid",
                "seeds",
                "forecast_errors",
                "outages");
        title = text(top.get("title"), name.replaceFirst("\\.\\w+$", ""));
        scenario = scenario(file, top.get("scenario"));
        entries(top.get("settings")).forEach((key, value) -> settings(key, value, common, 1));
        entries(top.get("grid")).forEach((key, value) -> axis(key, value, 1));
        double count = number(top, "seeds", 0, MOST_RUNS);
        seeds = (int) count;
        if (seeds != count) {
            fault(requireNonNull(top.get("seeds")), "'seeds' must be a whole number");
        }
        uncertainty = uncertainty(top);
        findings.refuseIfFaulty();
    }

    private Path scenario(Path file, @Nullable Node node) {
        String given = text(node, "");
        try {
            Path found = file.resolveSibling(given.replace('\\', '/'));
            if (node == null || given.isEmpty()) {
                findings.fault(name, "'scenario' is required: the scenario's folder, seen from this file");
            } else if (!Files.exists(found)) {
                fault(node, "there is no scenario at " + found.normalize());
            }
            return found;
        } catch (InvalidPathException wrong) {
            findings.fault(name, "'scenario' is not a path: " + wrong.getReason());
            return file;
        }
    }

    private Uncertainty uncertainty(Map<String, Node> top) {
        Map<String, Node> errors =
                known(top.get("forecast_errors"), "load", "wind", "solar", "non_dispatchable", "persistence");
        Map<String, Node> outages = known(top.get("outages"), "per_year", "hours");
        if (!top.containsKey("seeds") && !(errors.isEmpty() && outages.isEmpty())) {
            findings.fault(name, "nothing is drawn without 'seeds'; give their number");
        }
        return new Uncertainty(
                new TreeMap<>(Map.of(
                        UnitType.LOAD, number(errors, "load", 0.01, 1),
                        UnitType.WIND, number(errors, "wind", 0.1, 1),
                        UnitType.SOLAR, number(errors, "solar", 0.05, 1),
                        UnitType.NON_DISPATCHABLE, number(errors, "non_dispatchable", 0, 1))),
                number(errors, "persistence", 0.75, 0.9),
                number(outages, "per_year", 10, 10_000),
                number(outages, "hours", 8, 10_000));
    }

    /** A list gives the values of one setting. Named groups of settings are the levels of an axis of any name. */
    private void axis(String key, Node node, int depth) {
        var levels = new ArrayList<Level>();
        if (node instanceof MappingNode mapping && !mapping.getValue().isEmpty() && depth < DEEPEST) {
            Map<String, Node> entries = entries(node);
            if (key.matches("(areas|borders)(\\..*)?")
                    || !entries.values().stream().allMatch(StudyFile::isSection)) {
                entries.forEach((part, value) -> axis(key + "." + part, value, depth + 1));
                return;
            }
            entries.forEach((level, group) -> {
                var settings = new ArrayList<Setting>();
                entries(group).forEach((setting, value) -> settings(setting, value, settings, 1));
                levels.add(new Level(level, settings));
            });
        } else if (node instanceof SequenceNode list && !list.getValue().isEmpty()) {
            for (Node item : list.getValue()) {
                var setting = new Setting(key, value(item), place(item));
                String level = setting.value.isEmpty() ? "default" : setting.value;
                if (levels.stream().anyMatch(earlier -> earlier.name.equals(level))) {
                    fault(item, "'" + level + "' comes twice");
                }
                levels.add(new Level(level, List.of(setting)));
            }
        } else {
            fault(
                    node,
                    "'" + key
                            + "' needs a list of values, or named groups of settings; a single value goes under 'settings'");
        }
        axes.add(new Axis(key, levels));
    }

    private static boolean isSection(Node node) {
        return node instanceof MappingNode || YamlFile.isNull(node);
    }

    private void settings(String key, Node node, List<Setting> into, int depth) {
        if (node instanceof MappingNode && depth < DEEPEST) {
            entries(node).forEach((part, value) -> settings(key + "." + part, value, into, depth + 1));
        } else {
            into.add(new Setting(key, value(node), place(node)));
        }
    }

    private String value(Node node) {
        return node instanceof SequenceNode list
                ? list.getValue().stream().map(item -> text(item, "")).collect(Collectors.joining(",", "[", "]"))
                : text(node, "");
    }

    private String text(@Nullable Node node, String ifAbsent) {
        if (node == null || YamlFile.isNull(node)) {
            return ifAbsent;
        } else if (node instanceof ScalarNode scalar) {
            return scalar.getValue().strip();
        }
        fault(node, "expected a single value");
        return ifAbsent;
    }

    /** A share may be written with a per cent sign. */
    private double number(Map<String, Node> section, String key, double ifAbsent, double most) {
        Node node = section.get(key);
        String text = text(node, "");
        if (node == null || text.isEmpty()) {
            return ifAbsent;
        }
        try {
            boolean percent = most <= 1 && text.endsWith("%");
            double value = new BigDecimal(percent ? text.replace("%", "").strip() : text)
                    .movePointLeft(percent ? 2 : 0)
                    .doubleValue();
            if (value >= 0 && value <= most) {
                return value;
            }
        } catch (NumberFormatException | ArithmeticException notANumber) {
            // It gets the same advice as a number out of range.
        }
        fault(
                node,
                "'" + key + "' must be a number from 0 to " + Amounts.text(most)
                        + ", with a point for any decimals, not '" + text + "'");
        return ifAbsent;
    }

    private Map<String, Node> known(@Nullable Node node, String... keys) {
        Map<String, Node> entries = entries(node);
        entries.forEach((key, value) -> {
            if (!List.of(keys).contains(key)) {
                fault(value, Labels.unknown("key", key, List.of(keys)));
            }
        });
        return entries;
    }

    /** In the order of the file. */
    private Map<String, Node> entries(@Nullable Node node) {
        var entries = new LinkedHashMap<String, Node>();
        if (node instanceof MappingNode mapping) {
            for (NodeTuple entry : mapping.getValue()) {
                String key = text(entry.getKeyNode(), "");
                if (entries.put(key, entry.getValueNode()) != null) {
                    fault(entry.getKeyNode(), "'" + key + "' is set twice");
                }
            }
        } else if (node != null && !YamlFile.isNull(node)) {
            fault(node, "expected entries, each as 'name: value'");
        }
        return entries;
    }

    private void fault(Node node, String cause) {
        findings.fault(place(node), cause);
    }

    private String place(Node node) {
        return YamlFile.place(name, node.getStartMark());
    }
}
