package org.ballast.model.position;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.DomainRow;
import org.ballast.model.grid.GridFact;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** The series of lines (G1) and of the rows of a flow-based domain (G4). */
public final class GridLedger {
    private final SortedMap<String, Timelines> lines = new TreeMap<>();
    private final SortedMap<String, Timelines> domain = new TreeMap<>();

    public static boolean keeps(Series series) {
        return series.subject() == Series.Subject.LINE || series.subject() == Series.Subject.DOMAIN;
    }

    public Timelines timelines(Series series, String subject) {
        return (series.subject() == Series.Subject.LINE ? lines : domain)
                .computeIfAbsent(subject, unused -> new Timelines());
    }

    public void update(Update update, Instant arrival) {
        timelines(update.series(), update.subject()).of(update.series()).apply(update, arrival);
    }

    /** Those that have a value on the steps [from, to). A rating holds for the time that it covers, however short. */
    public List<GridFact.LineSeries> lineSeries(Grid grid, int from, int to) {
        var facts = new ArrayList<GridFact.LineSeries>();
        lines.forEach((line, timelines) -> timelines.forEach((series, timeline) -> {
            Profile values = Profile.of(from, timeline.averages(grid, from, to, step -> Double.NaN));
            if (!values.equals(Profile.NONE)) {
                facts.add(new GridFact.LineSeries(line, series, values));
            }
        }));
        return facts;
    }

    /**
     * The rows that have a margin on a step.
     *
     * @param netPositions by zone: what earlier auctions have traded in the domain on that step
     */
    public List<DomainRow> domainRows(Settings settings, int step, ToDoubleFunction<String> netPositions) {
        var rows = new ArrayList<DomainRow>();
        for (String row : domain.keySet()) {
            double margin = value(row, Series.DOMAIN_MARGIN, settings.grid(), step);
            if (Double.isNaN(margin)) {
                continue;
            }
            var factors = new TreeMap<String, Double>();
            for (String zone : settings.zones()) {
                double factor = value(row + "/" + zone, Series.DOMAIN_FACTOR, settings.grid(), step);
                if (!Double.isNaN(factor)) {
                    factors.put(zone, Amounts.factor(factor));
                    margin -= Amounts.factor(factor) * netPositions.applyAsDouble(zone);
                }
            }
            rows.add(new DomainRow(row, settings.grid().start(step), Amounts.power(Math.max(0, margin)), factors));
        }
        return rows;
    }

    private double value(String subject, Series series, Grid grid, int step) {
        Timelines timelines = domain.get(subject);
        return timelines == null || !timelines.has(series)
                ? Double.NaN
                : timelines.of(series).averages(grid, step, step + 1, unused -> Double.NaN)[0];
    }

    /** Drops the steps before this one, and tells of each subject. */
    public void forget(Grid grid, int step, BiConsumer<String, Timelines> changed) {
        for (SortedMap<String, Timelines> subjects : List.of(lines, domain)) {
            subjects.forEach((subject, timelines) -> {
                timelines.forEach((series, timeline) -> timeline.dropBefore(grid, step));
                changed.accept(subject, timelines);
            });
        }
    }
}
