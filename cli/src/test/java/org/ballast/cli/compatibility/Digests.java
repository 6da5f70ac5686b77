package org.ballast.cli.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.csv.CSVFormat;

/** A folder of results in a few lines: a digest of each column, and each figure of the summary but its timings. */
final class Digests {
    private Digests() {}

    static List<String> of(Path results) throws IOException {
        var lines = new ArrayList<String>();
        for (String file : Archives.read(results).keySet()) {
            List<List<String>> rows = file.endsWith(".csv") ? rows(results.resolve(file)) : List.of(List.of());
            for (int place = 0; place < rows.get(0).size(); place++) {
                var cells = new StringBuilder();
                for (List<String> row : rows) {
                    cells.append(row.get(place)).append('\n');
                }
                String digest = DigestUtils.sha256Hex(cells.toString()).substring(0, 16);
                lines.add(file + " " + rows.get(0).get(place) + " " + digest);
            }
        }
        summary(results).forEach((key, value) -> {
            if (!key.startsWith("/timings/")) {
                lines.add("summary.json " + key + " " + value);
            }
        });
        return lines;
    }

    static List<String> header(Path table) throws IOException {
        return rows(table).get(0);
    }

    private static List<List<String>> rows(Path table) throws IOException {
        try (var parser = CSVFormat.RFC4180.parse(Files.newBufferedReader(table))) {
            return parser.stream().map(row -> row.toList()).toList();
        }
    }

    /** The values of summary.json, by their JSON pointers. */
    static SortedMap<String, JsonNode> summary(Path results) throws IOException {
        var values = new TreeMap<String, JsonNode>();
        flatten("", new ObjectMapper().readTree(results.resolve("summary.json").toFile()), values);
        return values;
    }

    private static void flatten(String pointer, JsonNode node, Map<String, JsonNode> values) {
        if (node.isEmpty()) {
            values.put(pointer, node);
        }
        node.properties().forEach(field -> flatten(pointer + "/" + field.getKey(), field.getValue(), values));
        for (int index = 0; node.isArray() && index < node.size(); index++) {
            flatten(pointer + "/" + index, node.get(index), values);
        }
    }
}
