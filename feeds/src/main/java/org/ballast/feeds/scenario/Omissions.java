package org.ballast.feeds.scenario;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.ballast.feeds.table.Findings;
import org.ballast.model.gate.Preemptions;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** Warns of what a valid scenario probably did not mean. */
final class Omissions {
    private final Findings findings;
    private final Instant from;
    private final Instant to;
    private final Map<String, Set<Series>> declared = new HashMap<>();

    /** By unit, the spans that have a base, joined: the end of each by its start. */
    private final Map<String, NavigableMap<Instant, Instant>> covered = new HashMap<>();

    Omissions(Instant from, Instant to, Findings findings) {
        this.from = from;
        this.to = to;
        this.findings = findings;
    }

    void check(Settings settings, List<Unit> units, Iterable<Update> updates) {
        var firstDefinitions = new LinkedHashMap<String, Unit>();
        units.forEach(unit -> firstDefinitions.putIfAbsent(unit.name(), unit));
        for (Update update : updates) {
            declared.computeIfAbsent(update.subject(), subject -> EnumSet.noneOf(Series.class))
                    .add(update.series());
            Unit unit = firstDefinitions.get(update.subject());
            if (unit != null && isBase(update.series(), unit, settings)) {
                cover(covered.computeIfAbsent(unit.name(), name -> new TreeMap<>()), update.segments());
            }
            overlaps(update);
        }
        Preemptions.of(settings).forEach(fault -> findings.warn(fault.place(), fault.cause()));
        firstDefinitions.values().forEach(this::unit);
        for (Border border : settings.borders()) {
            if (!has(border.name(), Series.MAX_FLOW) && !has(border.name(), Series.MIN_FLOW)) {
                findings.warn("border " + border.name(), "has no max_flow or min_flow, so nothing can cross it");
            }
        }
    }

    private static boolean isBase(Series series, Unit unit, Settings settings) {
        return series == Series.PLAN
                || (series == Series.FORECAST
                        && unit.type().followsForecast()
                        && settings.areaOfZone(unit.zone())
                                .filter(Area::useForecasts)
                                .isPresent());
    }

    private void unit(Unit unit) {
        String place = "unit " + unit.name();
        var first = covered.getOrDefault(unit.name(), Collections.emptyNavigableMap())
                .floorEntry(from);
        Instant gap = first == null || first.getValue().isBefore(from) ? from : first.getValue();
        if (gap.isBefore(to)) {
            findings.warn(place, "has no plan at " + gap + "; nothing is offered or activated on such steps (S5)");
        }
        boolean limited = Double.isFinite(unit.minEnergy()) || Double.isFinite(unit.maxEnergy());
        if (unit.type().hasReservoir() && limited && !has(unit.name(), Series.STORED_ENERGY)) {
            findings.warn(place, "has energy limits but no stored_energy, so it is not moved (S6)");
        }
        if (!unit.type().hasReservoir() && !unit.waterValues().points().isEmpty()) {
            findings.warn(place, "has water values, which only hydro and storage units use");
        }
    }

    /** Rows mostly follow on from each other, and then count as one. */
    private static void cover(NavigableMap<Instant, Instant> spans, List<Segment> segments) {
        for (int first = 0, last = 0; first < segments.size(); first = ++last) {
            while (last + 1 < segments.size()
                    && segments.get(last).end().equals(segments.get(last + 1).start())) {
                last++;
            }
            join(spans, segments.get(first).start(), segments.get(last).end());
        }
    }

    private static void join(NavigableMap<Instant, Instant> spans, Instant first, Instant last) {
        var before = spans.floorEntry(first);
        Instant start = before == null || before.getValue().isBefore(first) ? first : before.getKey();
        NavigableMap<Instant, Instant> touched = spans.subMap(start, true, last, true);
        Instant end = touched.isEmpty()
                ? last
                : Collections.max(List.of(last, touched.lastEntry().getValue()));
        touched.clear();
        spans.put(start, end);
    }

    private void overlaps(Update update) {
        var segments = new ArrayList<>(update.segments());
        segments.sort((one, other) -> one.start().compareTo(other.start()));
        for (int i = 1; i < segments.size(); i++) {
            if (segments.get(i).start().isBefore(segments.get(i - 1).end())) {
                findings.warn(
                        Labels.of(update.series()) + " of " + update.subject(),
                        "rows with the same issue time and revision overlap at "
                                + segments.get(i).start() + "; the later row wins (S1)");
                return;
            }
        }
    }

    private boolean has(String subject, Series series) {
        return declared.getOrDefault(subject, Set.of()).contains(series);
    }
}
