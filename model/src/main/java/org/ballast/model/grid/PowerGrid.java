package org.ballast.model.grid;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.admission.Limits;
import org.ballast.model.journal.Batches;

/** Buses and lines. Both are sorted by name, so that the order of a file changes nothing. */
public record PowerGrid(List<Bus> buses, List<Line> lines) {
    /** Parts are weighed in characters, of up to three bytes each; this stands for the fields that are not text. */
    private static final int OVERHEAD = 20;

    public PowerGrid {
        buses = buses.stream().sorted(Comparator.comparing(Bus::name)).toList();
        lines = lines.stream().sorted(Comparator.comparing(Line::name)).toList();
    }

    public static PowerGrid of(List<GridPart> parts) {
        return new PowerGrid(
                parts.stream().flatMap(part -> part.buses().stream()).toList(),
                parts.stream().flatMap(part -> part.lines().stream()).toList());
    }

    /** The grid as input, in records of bounded size. */
    public List<GridPart> parts(Instant issuedAt) {
        List<List<Bus>> ofBuses = Batches.weighing(
                buses, bus -> OVERHEAD + bus.name().length() + bus.zone().length(), Limits.GRID_PART_LENGTH / 2);
        List<List<Line>> ofLines = Batches.weighing(
                lines,
                line -> OVERHEAD
                        + line.name().length()
                        + line.from().length()
                        + line.to().length(),
                Limits.GRID_PART_LENGTH / 2);
        int count = Math.max(1, Math.max(ofBuses.size(), ofLines.size()));
        return IntStream.range(0, count)
                .mapToObj(i -> new GridPart(
                        issuedAt,
                        i,
                        count,
                        i < ofBuses.size() ? ofBuses.get(i) : List.of(),
                        i < ofLines.size() ? ofLines.get(i) : List.of()))
                .toList();
    }

    public SortedSet<String> busNames() {
        return buses.stream().map(Bus::name).collect(Collectors.toCollection(TreeSet::new));
    }

    public SortedSet<String> lineNames() {
        return lines.stream().map(Line::name).collect(Collectors.toCollection(TreeSet::new));
    }

    /** G1: by bus, the weights of an area none of whose loads names a bus: the buses of its zones, or else all; by their loads, or else evenly. */
    public double[] standingLoads(List<String> zones) {
        Predicate<Bus> inZones = bus -> zones.contains(bus.zone());
        Predicate<Bus> own = buses.stream().anyMatch(inZones) ? inZones : bus -> true;
        boolean weighted = buses.stream().filter(own).anyMatch(bus -> bus.load() > 0);
        return buses.stream()
                .mapToDouble(bus -> !own.test(bus) ? 0 : weighted ? bus.load() : 1)
                .toArray();
    }
}
