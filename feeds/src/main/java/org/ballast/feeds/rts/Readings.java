package org.ballast.feeds.rts;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import org.ballast.feeds.table.Row;
import org.ballast.model.input.BadInputException;

/** A table of numbers with a row for each time. Asking for what it lacks is bad input. */
final class Readings {
    private final String file;
    private final NavigableMap<Instant, double[]> rows = new TreeMap<>();
    private final Map<String, Integer> columns = new LinkedHashMap<>();

    Readings(String file) {
        this.file = file;
    }

    String file() {
        return file;
    }

    void add(Instant time, Row row, List<String> timeColumns) {
        if (rows.isEmpty()) {
            row.header().stream()
                    .filter(name -> !name.isEmpty() && timeColumns.stream().noneMatch(name::equalsIgnoreCase))
                    .forEach(name -> columns.putIfAbsent(name, columns.size()));
        }
        rows.put(time, columns.keySet().stream().mapToDouble(row::number).toArray());
    }

    boolean has(String column) {
        return columns.containsKey(column);
    }

    NavigableSet<Instant> times() {
        return rows.navigableKeySet();
    }

    double at(String column, Instant time) {
        double[] row = rows.get(time);
        Integer index = columns.get(column);
        if (row == null || index == null) {
            throw new BadInputException(
                    file, row == null ? "has no row for " + time : "has no column '" + column + "'");
        }
        return row[index];
    }
}
