package org.ballast.studies.sweep;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.table.TableWriter;
import org.ballast.model.name.Labels;

/** The means of a study, and each case's difference from the first, seed by seed. */
final class StudyTable {
    record Line(Case point, Estimate level, Estimate difference) {}

    final Study study;
    private final Map<String, RunOutcome> outcomes;
    private final Map<Case, List<Study.Run>> runs;

    /** @param outcomes one for every run, by its id */
    StudyTable(Study study, Map<String, RunOutcome> outcomes) {
        this.study = study;
        this.outcomes = outcomes;
        runs = study.runs.stream().collect(Collectors.groupingBy(Study.Run::point));
    }

    RunOutcome outcome(Study.Run run) {
        return requireNonNull(outcomes.get(run.id()));
    }

    List<Study.Run> failed() {
        return study.runs.stream().filter(run -> outcome(run).failed()).toList();
    }

    /** One for each case. */
    List<Line> lines(Figure figure) {
        double[] baseline = values(study.cases.get(0), figure);
        return study.cases.stream()
                .map(point -> {
                    double[] values = values(point, figure);
                    return new Line(
                            point,
                            Estimate.of(DoubleStream.of(values)),
                            Estimate.of(IntStream.range(0, values.length)
                                    .mapToDouble(seed -> values[seed] - baseline[seed])));
                })
                .toList();
    }

    private double[] values(Case point, Figure figure) {
        return requireNonNull(runs.get(point)).stream()
                .mapToDouble(run -> outcome(run).get(figure))
                .toArray();
    }

    void writeMeans(Path file) {
        try (TableWriter out =
                open(file, "figure,runs,mean,ci_low,ci_high,pairs,difference,difference_ci_low,difference_ci_high")) {
            for (Figure figure : Figure.values()) {
                for (Line line : lines(figure)) {
                    line.point.levels().forEach(out::text);
                    out.label(figure);
                    Stream.of(line.level, line.difference)
                            .forEach(estimate -> out.whole(estimate.count())
                                    .power(estimate.mean())
                                    .power(estimate.low())
                                    .power(estimate.high()));
                    out.endRow();
                }
            }
        }
    }

    void writeRuns(Path file) {
        try (TableWriter out = open(file, "seed,run,failure," + String.join(",", Labels.all(Figure.class)))) {
            for (Study.Run run : study.runs) {
                run.point().levels().forEach(out::text);
                out.whole(run.seed()).text(run.id()).text(outcome(run).failure());
                Stream.of(Figure.values())
                        .forEach(figure -> out.power(outcome(run).get(figure)));
                out.endRow();
            }
        }
    }

    /** The axes come first. One that has the name of another column is told apart from it. */
    private TableWriter open(Path file, String header) {
        var out = new TableWriter(file, "");
        List<String> columns = List.of(header.split(",", -1));
        study.file.axes.forEach(axis -> out.text((columns.contains(axis.name()) ? "grid." : "") + axis.name()));
        columns.forEach(out::text);
        out.endRow();
        return out;
    }
}
