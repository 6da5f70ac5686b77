package org.ballast.dashboard.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import java.lang.reflect.RecordComponent;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.ballast.dashboard.web.Json;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;

/** Sends one table of an answer as CSV, with the fields of its JSON as columns. Text stays text in a spreadsheet. */
final class Csv {
    /** Names the table. With it, tables are not cut into pages. */
    static final String PARAMETER = "csv";

    private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\t\r].*", Pattern.DOTALL);
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,\";\\p{Cntrl}]");

    private Csv() {}

    static void send(Context request, Record answer, String path, String table) {
        String text = of(rows(answer, table));

        request.contentType("text/csv; charset=utf-8")
                .header("Content-Disposition", "attachment; filename=\"" + path + "-" + table + ".csv\"")
                .result(text.getBytes(StandardCharsets.UTF_8));
    }

    private static List<?> rows(Record answer, String table) {
        var tables = new TreeMap<String, List<?>>();
        for (RecordComponent field : answer.getClass().getRecordComponents()) {
            Object value = read(field, answer);
            if ((value instanceof Table.Page<?> page ? page.rows() : value) instanceof List<?> rows
                    && rows.stream().allMatch(Record.class::isInstance)) {
                tables.put(field.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT), rows);
            }
        }
        return Optional.ofNullable(tables.get(table))
                .orElseThrow(() -> new BadInputException(PARAMETER, Labels.unknown("table", table, tables.keySet())));
    }

    private static @Nullable Object read(RecordComponent field, Record answer) {
        try {
            return field.getAccessor().invoke(answer);
        } catch (ReflectiveOperationException impossible) {
            throw new LinkageError(field + " cannot be read", impossible);
        }
    }

    /** The fields of a nested object are named with a dot. Rows are turned into cells twice, so that they are never all held as trees. */
    static String of(List<?> rows) {
        var columns = new LinkedHashSet<String>();
        rows.forEach(row -> flatten("", Json.tree(row), (column, cell) -> columns.add(column)));
        List<String> header = columns.stream()
                .filter(column -> columns.stream().noneMatch(other -> other.startsWith(column + ".")))
                .toList();
        var text = new StringBuilder(String.join(",", header)).append('\n');
        for (Object row : rows) {
            var cells = new HashMap<String, JsonNode>();
            flatten("", Json.tree(row), cells::put);
            text.append(header.stream().map(column -> cell(cells.get(column))).collect(Collectors.joining(",")))
                    .append('\n');
        }
        return text.toString();
    }

    private static void flatten(String name, JsonNode value, BiConsumer<String, JsonNode> cells) {
        if (value.isObject()) {
            value.properties()
                    .forEach(field ->
                            flatten((name.isEmpty() ? "" : name + ".") + field.getKey(), field.getValue(), cells));
        } else if (!value.isArray()) {
            cells.accept(name, value);
        }
    }

    private static String cell(@Nullable JsonNode value) {
        if (value == null || value.isNull()) {
            return "";
        } else if (value.isNumber()) {
            return value.decimalValue().stripTrailingZeros().toPlainString();
        }
        String text = FORMULA.matcher(value.asText()).matches() ? "'" + value.asText() : value.asText();
        return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
