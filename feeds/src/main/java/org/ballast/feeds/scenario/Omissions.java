package org.ballast.feeds.scenario;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
    private final Map<List<Object>, List<Update>> declared = new HashMap<>();

    Omissions(Instant from, Instant to, Findings findings) {
        this.from = from;
        this.to = to;
        this.findings = findings;
    }

    void check(Settings settings, List<Unit> units, List<Update> updates) {
        for (Update update : updates) {
            declared.computeIfAbsent(List.of(update.subject(), update.series()), key -> new ArrayList<>())
                    .add(update);
            overlaps(update);
        }
        Preemptions.of(settings).forEach(fault -> findings.warn(fault.place(), fault.cause()));
        var seen = new HashSet<String>();
        units.stream().filter(unit -> seen.add(unit.name())).forEach(unit -> unit(unit, settings));
        for (Border border : settings.borders()) {
            if (!has(border.name(), Series.MAX_FLOW) && !has(border.name(), Series.MIN_FLOW)) {
                findings.warn("border " + border.name(), "has no max_flow or min_flow, so nothing can cross it");
            }
        }
    }

    private void unit(Unit unit, Settings settings) {
        String place = "unit " + unit.name();
        boolean forecasts = unit.type().followsForecast()
                && settings.areaOfZone(unit.zone()).filter(Area::useForecasts).isPresent();
        Instant covered = coveredUntil(Stream.concat(
                segments(unit.name(), Series.PLAN), forecasts ? segments(unit.name(), Series.FORECAST) : Stream.of()));
        if (covered.isBefore(to)) {
            findings.warn(place, "has no plan at " + covered + "; nothing is offered or activated on such steps (S5)");
        }
        boolean limited = Double.isFinite(unit.minEnergy()) || Double.isFinite(unit.maxEnergy());
        if (unit.type().hasReservoir() && limited && !has(unit.name(), Series.STORED_ENERGY)) {
            findings.warn(place, "has energy limits but no stored_energy, so it is not moved (S6)");
        }
        if (!unit.type().hasReservoir() && !unit.waterValues().points().isEmpty()) {
            findings.warn(place, "has water values, which only hydro and storage units use");
        }
    }

    private Instant coveredUntil(Stream<Segment> segments) {
        Instant covered = from;
        for (Segment segment : byStart(segments)) {
            if (!segment.start().isAfter(covered) && segment.end().isAfter(covered)) {
                covered = segment.end();
            }
        }
        return covered;
    }

    private void overlaps(Update update) {
        List<Segment> segments = byStart(update.segments().stream());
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

    private static List<Segment> byStart(Stream<Segment> segments) {
        return segments.sorted(Comparator.comparing(Segment::start)).toList();
    }

    private boolean has(String subject, Series series) {
        return declared.containsKey(List.of(subject, series));
    }

    private Stream<Segment> segments(String subject, Series series) {
        return declared.getOrDefault(List.of(subject, series), List.of()).stream()
                .flatMap(update -> update.segments().stream());
    }
}
