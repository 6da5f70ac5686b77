package org.ballast.feeds.scenario;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.grid.file.GridFile;
import org.ballast.model.admission.GridRules;
import org.ballast.model.admission.InputRules;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** A grid from its tables or its file. The rows of each issue time make one whole grid. */
final class GridRows {
    private final Settings settings;
    private final Findings findings;
    private final KnownNames buses = new KnownNames("bus");
    private final KnownNames lines = new KnownNames("line");
    private final SortedMap<Instant, List<Bus>> busRows = new TreeMap<>();
    private final SortedMap<Instant, List<Line>> lineRows = new TreeMap<>();
    private final Map<List<Object>, Long> places = new HashMap<>();
    private String place = ScenarioFile.LINES.fileName();

    GridRows(Settings settings, Findings findings) {
        this.settings = settings;
        this.findings = findings;
    }

    KnownNames buses() {
        return buses;
    }

    KnownNames lines() {
        return lines;
    }

    void file(Path file) {
        place = String.valueOf(file.getFileName());
        try {
            PowerGrid grid = GridFile.read(file, settings.zones());
            busRows.put(Input.OUTSET, grid.buses());
            lineRows.put(Input.OUTSET, grid.lines());
            grid.busNames().forEach(buses::add);
            grid.lineNames().forEach(lines::add);
            buses.setWhole(true);
            lines.setWhole(true);
        } catch (BadInputException unreadable) {
            unreadable.faults().forEach(fault -> findings.fault(fault.place(), fault.cause()));
        }
    }

    void bus(Row row) {
        var bus = new Bus(row.required("name"), row.text("zone"), row.number("load", 0));
        row.faults(InputRules.check(bus));
        if (!bus.zone().isEmpty() && !settings.zones().contains(bus.zone())) {
            row.fault("zone", Labels.unknown("zone", bus.zone(), settings.zones()));
        }
        buses.add(bus.name());
        keep(row, bus.name(), bus, busRows);
    }

    void line(Row row) {
        Line.Type type = row.has("type") ? row.choice("type", Line.Type.class) : Line.Type.AC;
        var line = new Line(
                row.required("name"),
                row.required("from"),
                row.required("to"),
                type,
                type == Line.Type.DC ? row.number("reactance", 0) : row.number("reactance"),
                row.number("rating", Double.POSITIVE_INFINITY),
                row.number("phase_shift", 0),
                row.number("set_point", 0));
        if (row.isSound()) {
            row.faults(GridRules.check(line));
            buses.check(row, "from", line.from());
            buses.check(row, "to", line.to());
        }
        lines.add(line.name());
        keep(row, line.name(), line, lineRows);
    }

    private <T> void keep(Row row, String name, T element, SortedMap<Instant, List<T>> rows) {
        Instant issuedAt = row.time("issued_at", Input.OUTSET);
        Long earlier = places.putIfAbsent(List.of(element.getClass(), name, issuedAt), row.line());
        if (earlier != null) {
            row.fault("name", "'" + name + "' is already on line " + earlier);
        }
        rows.computeIfAbsent(issuedAt, unused -> new ArrayList<>()).add(element);
    }

    /** Checks each grid as a whole, unless its rows have faults already. */
    List<GridPart> parts() {
        var parts = new ArrayList<GridPart>();
        var times = new TreeSet<>(busRows.keySet());
        times.addAll(lineRows.keySet());
        for (Instant time : findings.faults().isEmpty() ? times : List.<Instant>of()) {
            var grid = new PowerGrid(busRows.getOrDefault(time, List.of()), lineRows.getOrDefault(time, List.of()));
            List<GridPart> own = grid.parts(time);
            Stream.concat(
                            own.stream().flatMap(part -> GridRules.check(part).stream()),
                            GridRules.check(grid, settings).stream())
                    .forEach(fault -> findings.fault(place + ", " + fault.place(), fault.cause()));
            parts.addAll(own);
        }
        return parts;
    }

    /** G4: a row needs both its margin and its factors. */
    void checkDomain(UpdateSpool updates) {
        if (!updates.has(Series.DOMAIN_MARGIN) && !updates.has(Series.DOMAIN_FACTOR)) {
            return;
        }
        var margins = new TreeSet<String>();
        var factors = new TreeSet<String>();
        for (Update update : updates) {
            if (update.series() == Series.DOMAIN_MARGIN) {
                margins.add(update.subject());
            } else if (update.series() == Series.DOMAIN_FACTOR) {
                factors.add(update.subject().substring(0, update.subject().lastIndexOf('/')));
            }
        }
        Stream.concat(margins.stream(), factors.stream())
                .filter(row -> margins.contains(row) != factors.contains(row))
                .forEach(row -> findings.fault(
                        "row " + row + " of the flow-based domain",
                        "has no " + (margins.contains(row) ? "domain_factor" : "domain_margin")));
    }

    /** Of a whole scenario: what the grid leaves without effect. */
    void checkUse(List<Unit> units, UpdateSpool updates, UnaryOperator<String> placeOfSetting) {
        if (lineRows.isEmpty()) {
            if (!settings.powerGrid().contingencies().isEmpty()
                    && settings.powerGrid().file().isEmpty()) {
                findings.fault(
                        placeOfSetting.apply("grid.contingencies"),
                        "needs a grid: give grid.file, or buses.csv and lines.csv");
            }
            return;
        }
        List<String> loose = units.stream()
                .filter(unit -> unit.bus().isEmpty())
                .map(Unit::name)
                .toList();
        if (!loose.isEmpty()) {
            findings.warn(
                    ScenarioFile.UNITS.fileName(),
                    "'" + loose.get(0) + "'"
                            + (loose.size() == 1 ? " names" : " and " + (loose.size() - 1) + " more name")
                            + " no bus, and will be spread like the area's loads");
        }
        if (lineRows.values().stream().flatMap(List::stream).allMatch(line -> Double.isInfinite(line.rating()))
                && !updates.has(Series.RATING)) {
            findings.warn(place, "no line has a rating, so none limits anything; give them as the series rating");
        }
    }
}
