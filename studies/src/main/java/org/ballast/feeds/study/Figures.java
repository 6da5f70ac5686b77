package org.ballast.feeds.study;

import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.result.ResultReader;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.model.time.Grid;
import org.jspecify.annotations.Nullable;

/** The numbers of one result file as they are written, totals included. Each row is taken once, by the check that owns it. */
final class Figures {
    /** One row. Where it is missing, every figure is absent and one finding has said so. */
    final class Line {
        private final Place place;
        private final double @Nullable [] values;

        private Line(Place place, double @Nullable [] values) {
            this.place = place;
            this.values = values;
        }

        /** NaN where the cell is empty, and 0 where the row is missing. */
        double get(String column) {
            return values == null ? 0 : values[columns.indexOf(column)];
        }

        void expect(String column, double expected) {
            expect(column, expected, Verdict.SLACK);
        }

        void expect(String column, double expected, double slack) {
            if (values != null) {
                verdict.expect(file, rule, place, column, get(column), expected, slack);
            }
        }
    }

    private final String file;
    private final String rule;
    private final List<String> columns;
    private final Verdict verdict;
    private final SortedMap<Place, double[]> rows = new TreeMap<>();

    /** @param name the column that, with {@code start}, tells the rows apart */
    Figures(Path folder, String table, String rule, String name, String columns, Grid grid, Verdict verdict) {
        var results = new ResultReader(folder);
        this.file = results.fileName(table);
        this.rule = rule;
        this.columns = List.of(columns.split(",", -1));
        this.verdict = verdict;
        results.cells(table, row -> {
            var place = new Place(row.text(name), grid.floor(row.time("start")));
            double[] values = this.columns.stream()
                    .mapToDouble(column -> row.number(column, Double.NaN))
                    .toArray();
            if (row.isSound() && rows.put(place, values) != null) {
                verdict.find(this.file, rule, place, "the row comes twice");
            }
        });
    }

    Line take(Place place) {
        double[] values = rows.remove(place);
        if (values == null) {
            verdict.find(file, rule, place, "the row is missing");
        }
        return new Line(place, values);
    }

    /** Finds the rows that no check has taken. */
    void expectNoOthers() {
        rows.keySet().forEach(place -> verdict.find(file, rule, place, "nothing in the run accounts for the row"));
    }
}
