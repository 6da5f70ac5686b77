package org.ballast.feeds.pypsa;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;

/**
 * Makes a grid of a network's branches. A grid is one piece that angles hold together, so the strongest link between
 * two pieces becomes a line: all that passes between them then takes that link, whatever its reactance.
 */
final class Wiring {
    /** Per unit. It stands in where the reactance is not given, or does not matter. */
    private static final double SMALL_REACTANCE = 1e-4;

    private static final double BASE_MVA = 100;

    /** @param reactance per unit; NaN for a link */
    private record Branch(String name, String from, String to, double reactance, double[] ratings, double[] flows) {
        double rating() {
            return Arrays.stream(ratings).max().orElseThrow();
        }
    }

    private final Snapshots snapshots;
    private final Buses buses;
    private final Intake intake;
    private final Map<String, Branch> branches = new LinkedHashMap<>();
    private final Map<String, String> parents = new HashMap<>();

    Wiring(Snapshots snapshots, Buses buses, Intake intake) {
        this.snapshots = snapshots;
        this.buses = buses;
        this.intake = intake;
    }

    /** A line's impedance is in ohms, and a transformer's is per unit on its own power. Resistance shares out direct current. */
    void line(Component line, String from, String to, double[] ratings) {
        double reactance = BASE_MVA
                * (line.kind().equals("transformers")
                        ? line.number("x", 0) * line.number("tap_ratio", 1) / line.number("s_nom", 0)
                        : line.number(buses.isDirectCurrent(from) ? "r" : "x", 0) / Math.pow(buses.kilovolts(from), 2));
        if (!Double.isFinite(reactance) || reactance == 0) {
            intake.warn("PyPSA", "has no reactance, so it gets a small one", line.name());
            reactance = SMALL_REACTANCE;
        }
        add(line, from, to, Math.copySign(Math.min(1e6, Math.max(Math.abs(reactance), 1e-8)), reactance), ratings);
    }

    void link(Component link, String from, String to, double[] ratings) {
        add(link, from, to, Double.NaN, ratings);
    }

    private void add(Component branch, String from, String to, double reactance, double[] ratings) {
        String name = branch.freeName(branches::containsKey);
        if (!from.equals(to)) {
            branches.put(name, new Branch(name, from, to, reactance, ratings, branch.result("p0")));
        }
    }

    /** Adds the largest piece that lines and links make, with its solved flows, and puts the units on its buses. */
    void send(Map<String, String> busByUnit) {
        var lines = new ArrayList<Line>();
        branches.values().stream()
                .sorted(Comparator.comparing((Branch branch) -> Double.isNaN(branch.reactance))
                        .thenComparing(branch -> -branch.rating()))
                .forEachOrdered(branch -> lines.add(join(branch)));
        Set<String> piece = buses.names().stream()
                .collect(Collectors.groupingBy(
                        this::root, LinkedHashMap::new, Collectors.toCollection(LinkedHashSet::new)))
                .values()
                .stream()
                .max(Comparator.comparing(Set::size))
                .orElseGet(LinkedHashSet::new);
        if (piece.size() < 2) {
            return;
        }
        buses.names().stream()
                .filter(bus -> !piece.contains(bus))
                .forEach(bus -> intake.warn("PyPSA", "is left out of the grid, as nothing joins it to the rest", bus));
        lines.removeIf(line -> !piece.contains(requireNonNull(branches.get(line.name())).from));
        new PowerGrid(
                        piece.stream()
                                .map(bus -> new Bus(plain(bus), buses.zone(bus), 0))
                                .toList(),
                        lines)
                .parts(Input.OUTSET)
                .forEach(intake::add);
        for (Line line : lines) {
            Branch branch = requireNonNull(branches.get(line.name()));
            intake.add(snapshots.update(line.name(), Series.FLOW, i -> branch.flows[i]));
            if (Arrays.stream(branch.ratings).anyMatch(rating -> rating != branch.ratings[0])) {
                intake.add(snapshots.update(line.name(), Series.RATING, i -> branch.ratings[i]));
            }
        }
        busByUnit.forEach((unit, bus) -> intake.roster()
                .named(unit)
                .filter(found -> piece.contains(bus))
                .ifPresent(found -> intake.add(found.toBuilder().bus(plain(bus)).build())));
    }

    private Line join(Branch branch) {
        boolean link = Double.isNaN(branch.reactance);
        boolean joined = root(branch.from).equals(root(branch.to));
        if (!joined) {
            parents.put(root(branch.from), root(branch.to));
        }
        double rating = Math.max(Amounts.RESOLUTION, Amounts.power(branch.rating()));
        return link && joined
                ? Line.dc(branch.name, plain(branch.from), plain(branch.to), rating, 0)
                : Line.ac(
                        branch.name,
                        plain(branch.from),
                        plain(branch.to),
                        link ? SMALL_REACTANCE : branch.reactance,
                        rating);
    }

    private String root(String bus) {
        String root = bus;
        for (String parent = parents.get(root); parent != null; parent = parents.get(root)) {
            root = parent;
        }
        if (!root.equals(bus)) {
            parents.put(bus, root);
        }
        return root;
    }

    /** A unit's bus is written as in {@code east=2|west=1}. */
    private static String plain(String bus) {
        return bus.replaceAll("[=|]", "_");
    }
}
