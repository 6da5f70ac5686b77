package org.ballast.model.admission;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.BusShares;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Fault;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;

/** What makes a grid valid, in a file and on a topic alike. Each fault names its bus or its line. */
public final class GridRules {
    private static final int NAMES_SHOWN = 5;
    private static final double LEAST_REACTANCE = 1e-8;

    private GridRules() {}

    /** What can be told from one part alone. */
    public static List<Fault> check(GridPart part) {
        var faults = new ArrayList<Fault>(InputRules.checkIssue(part));
        if (part.count() > Limits.GRID_PARTS || part.index() < 0 || part.index() >= part.count()) {
            faults.add(new Fault(
                    "index",
                    "is " + part.index() + " of " + part.count() + "; a grid has up to " + Limits.GRID_PARTS
                            + " parts, counted from 0"));
        }
        part.buses().forEach(bus -> name("bus " + bus.name(), InputRules.check(bus), faults));
        part.lines().forEach(line -> name("line " + line.name(), check(line), faults));
        return faults;
    }

    /** Each fault's place is the name of a field. */
    public static List<Fault> check(Line line) {
        var faults = new ArrayList<Fault>(InputRules.checkFields(line));
        if (!line.isDc() && Math.abs(line.reactance()) < LEAST_REACTANCE) {
            faults.add(new Fault(
                    "reactance",
                    "line '" + line.name() + "' has a reactance of zero; join its two buses, or give it a small one"));
        }
        if (line.from().equals(line.to())) {
            faults.add(new Fault("to", "line '" + line.name() + "' starts and ends at bus '" + line.to() + "'"));
        }
        if (line.isDc() ? line.phaseShift() != 0 : line.setPoint() != 0) {
            faults.add(
                    line.isDc()
                            ? new Fault("phase_shift", "a DC link has none")
                            : new Fault("set_point", "only a DC link has one"));
        }
        return faults;
    }

    /** What ties the elements of a whole grid together, and to the settings. */
    public static List<Fault> check(PowerGrid grid, Settings settings) {
        var faults = new ArrayList<Fault>();
        if (grid.lines().isEmpty()) {
            return List.of(new Fault("lines", "the grid has none"));
        }
        twice("bus", grid.buses().stream().map(Bus::name).toList(), faults);
        twice("line", grid.lines().stream().map(Line::name).toList(), faults);
        Set<String> buses = grid.busNames();
        var missing = new HashSet<String>();
        for (Line line : grid.lines()) {
            Stream.of(line.from(), line.to())
                    .filter(bus -> !buses.contains(bus) && missing.size() < NAMES_SHOWN && missing.add(bus))
                    .forEach(bus -> faults.add(new Fault("line " + line.name(), Labels.unknown("bus", bus, buses))));
        }
        if (faults.isEmpty()) {
            islands(grid, faults);
        }
        faults.addAll(checkContingencies(grid, settings));
        return faults;
    }

    public static List<Fault> checkContingencies(PowerGrid grid, Settings settings) {
        Set<String> lines = grid.lineNames();
        return settings.powerGrid().contingencies().stream()
                .filter(line -> !settings.powerGrid().losesAnyLine() && !lines.contains(line))
                .limit(NAMES_SHOWN)
                .map(line -> new Fault("grid.contingencies", Labels.unknown("line", line, lines)))
                .toList();
    }

    /** @param bus a unit's, which has passed {@link InputRules} */
    public static Optional<Fault> checkBus(String unit, String bus, Set<String> known) {
        return BusShares.parse(bus).keySet().stream()
                .filter(name -> !known.contains(name))
                .findFirst()
                .map(name -> new Fault("bus", "unit '" + unit + "' is on the " + Labels.unknown("bus", name, known)));
    }

    private static void name(String element, List<Fault> found, List<Fault> faults) {
        found.forEach(fault -> faults.add(
                new Fault(element.substring(0, Math.min(element.length(), Limits.NAME_LENGTH)), fault.toString())));
    }

    private static void twice(String what, List<String> sorted, List<Fault> faults) {
        IntStream.range(1, sorted.size())
                .filter(i -> sorted.get(i).equals(sorted.get(i - 1)))
                .forEach(i -> faults.add(new Fault(what + " " + sorted.get(i), "is listed twice")));
    }

    /** All but the largest group of buses that AC lines join. */
    private static void islands(PowerGrid grid, List<Fault> faults) {
        var neighbours = new HashMap<String, List<String>>();
        grid.lines().stream().filter(line -> !line.isDc()).forEach(line -> {
            neighbours.computeIfAbsent(line.from(), bus -> new ArrayList<>()).add(line.to());
            neighbours.computeIfAbsent(line.to(), bus -> new ArrayList<>()).add(line.from());
        });
        var seen = new HashSet<String>();
        var groups = new ArrayList<List<String>>();
        for (Bus first : grid.buses()) {
            if (seen.add(first.name())) {
                var group = new ArrayList<>(List.of(first.name()));
                for (int i = 0; i < group.size(); i++) {
                    neighbours.getOrDefault(group.get(i), List.of()).stream()
                            .filter(seen::add)
                            .forEach(group::add);
                }
                groups.add(group);
            }
        }
        groups.sort(Comparator.comparingInt(group -> -group.size()));
        groups.stream()
                .skip(1)
                .forEach(island -> faults.add(new Fault(
                        "bus " + island.get(0),
                        "is on an island: no AC line joins "
                                + island.stream().limit(NAMES_SHOWN).collect(Collectors.joining(", "))
                                + (island.size() > NAMES_SHOWN
                                        ? " and " + (island.size() - NAMES_SHOWN) + " more buses"
                                        : "")
                                + " to the rest of the grid")));
    }
}
