package org.ballast.feeds.scenario;

import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;

/** Lays settings out as YAML, in the order in which people write them. */
final class SettingsText {
    private static final Pattern PLAIN = Pattern.compile("(?!(?i)null$)-?\\w([\\w./:+-]*\\w)?");
    private static final List<String> FIRST = List.of("from", "to", "step", "timezone", "processes");

    private SettingsText() {}

    static String of(Settings settings) {
        var left = new TreeMap<>(settings.given());
        var sections = new StringBuilder();
        for (String process : Labels.all(BalancingProcess.class)) {
            String entries = take(left, process, "  ");
            sections.append(entries.isEmpty() ? "" : process + ":\n" + entries);
        }
        named(sections, left, "areas", settings.areas().stream().map(Area::name).toList());
        named(
                sections,
                left,
                "borders",
                settings.borders().stream().map(Border::name).toList());
        var text = new StringBuilder();
        Stream.concat(FIRST.stream(), left.keySet().stream())
                .distinct()
                .forEach(key -> text.append(entry("", key, left.getOrDefault(key, List.of()))));
        return text.append(sections).toString();
    }

    private static void named(
            StringBuilder text, SortedMap<String, List<String>> left, String section, List<String> names) {
        text.append(names.isEmpty() ? "" : section + ":\n");
        for (String name : names) {
            String entries = take(left, section + "." + name, "    ");
            text.append("  ").append(scalar(name)).append(entries.isEmpty() ? ": {}\n" : ":\n" + entries);
        }
    }

    /** Removes the keys directly under a section and gives their lines. */
    private static String take(SortedMap<String, List<String>> left, String section, String indent) {
        var lines = new StringBuilder();
        new TreeMap<>(left.subMap(section + ".", section + "/")).forEach((key, values) -> {
            String name = key.substring(section.length() + 1);
            if (!name.contains(".")) {
                lines.append(entry(indent, name, values));
                left.remove(key);
            }
        });
        return lines.toString();
    }

    private static String entry(String indent, String key, List<String> values) {
        if (values.isEmpty()) {
            return key.equals("ratio_bands") ? indent + key + ": []\n" : "";
        }
        String items = values.stream().map(SettingsText::scalar).collect(Collectors.joining(", "));
        boolean list = values.size() > 1 || key.equals("processes") || key.equals("zones");
        return indent + key + ": " + (list ? "[" + items + "]" : items) + "\n";
    }

    /** A JSON string is also a YAML one. */
    private static String scalar(String text) {
        return PLAIN.matcher(text).matches() ? text : new TextNode(text).toString();
    }
}
