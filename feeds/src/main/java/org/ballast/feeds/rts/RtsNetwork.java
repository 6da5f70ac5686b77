package org.ballast.feeds.rts;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Row;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.BusShares;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Border;

/** The grid of RTS-GMLC, its areas, and the lines between them. */
final class RtsNetwork {

    /** @param sign 1 if the line's own direction is that of its border */
    private record Tie(String flowColumn, int sign, double ratingMw) {}

    private final Map<String, Bus> buses = new LinkedHashMap<>();
    private final List<Line> lines = new ArrayList<>();
    private final SortedMap<String, String> numbers = new TreeMap<>();
    private final SortedMap<Border, List<Tie>> ties = new TreeMap<>(Comparator.comparing(Border::name));

    RtsNetwork(RtsFiles files) {
        files.read("bus.csv", Columns.atLeast("Bus ID", "Area", "MW Load"), row -> {
            var bus = new Bus(row.required("Bus ID"), "area" + row.required("Area"), row.number("MW Load"));
            buses.put(bus.name(), bus);
            numbers.put(bus.zone(), row.text("Area"));
        });
        files.read(
                "branch.csv",
                Columns.atLeast("UID", "From Bus", "To Bus", "Cont Rating"),
                row -> line(
                        row,
                        Line.ac(
                                row.required("UID"),
                                row.text("From Bus"),
                                row.text("To Bus"),
                                row.number("X", 0),
                                row.number("Cont Rating"))));
        if (files.find("dc_branch.csv").isPresent()) {
            files.read(
                    "dc_branch.csv",
                    Columns.atLeast("From Bus", "To Bus", "MW Load"),
                    row -> line(
                            row,
                            Line.dc(
                                    row.text("From Bus") + "_" + row.text("To Bus") + "_1",
                                    row.text("From Bus"),
                                    row.text("To Bus"),
                                    row.number("MW Load"),
                                    0)));
        }
    }

    /** A line has the name that heads its column of flows in the solution. */
    private void line(Row row, Line line) {
        lines.add(line);
        String from = area(row, "From Bus");
        String to = area(row, "To Bus");
        int sign = Integer.signum(to.compareTo(from));
        if (sign != 0) {
            Border border = sign > 0 ? new Border(from + "-" + to, from, to) : new Border(to + "-" + from, to, from);
            ties.computeIfAbsent(border, key -> new ArrayList<>()).add(new Tie(line.name(), sign, line.rating()));
        }
    }

    /** The area of the bus that a cell names. */
    String area(Row row, String column) {
        Bus bus = buses.get(row.text(column));
        if (bus == null) {
            row.fault(column, Labels.unknown("bus", row.text(column), buses.keySet()));
            return "";
        }
        return bus.zone();
    }

    /** Empty for an extract that gives no reactances. */
    Optional<PowerGrid> grid() {
        return Optional.of(new PowerGrid(List.copyOf(buses.values()), lines))
                .filter(grid -> lines.stream().anyMatch(line -> line.reactance() != 0));
    }

    /** An area's buses, with their shares of its load. */
    String loadBuses(String area) {
        var weights = new TreeMap<String, Double>();
        buses.values().stream()
                .filter(bus -> bus.zone().equals(area))
                .forEach(bus -> weights.put(bus.name(), bus.load()));
        return BusShares.text(weights);
    }

    /** Each area's name, with the number that heads its column in the load files. */
    SortedMap<String, String> areas() {
        return numbers;
    }

    Set<Border> borders() {
        return ties.keySet();
    }

    /** The MW that a border's lines can still carry one way, after the day-ahead flows. */
    double room(Border border, int direction, Readings flows, Instant hour) {
        return Math.max(
                0,
                ties.getOrDefault(border, List.of()).stream()
                        .mapToDouble(tie -> tie.ratingMw - direction * tie.sign * flows.at(tie.flowColumn, hour))
                        .sum());
    }

    /** The mean of an area's nodal prices, weighted by the buses' loads. */
    double price(String area, Readings prices, Instant hour) {
        List<Bus> inside =
                buses.values().stream().filter(bus -> bus.zone().equals(area)).toList();
        return inside.stream()
                        .mapToDouble(bus -> bus.load() * prices.at(bus.name(), hour))
                        .sum()
                / inside.stream().mapToDouble(Bus::load).sum();
    }
}
