package org.ballast.grid.flow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.BusShares;
import org.ballast.model.grid.GridFact;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.grid.Site;
import org.ballast.model.order.Order;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** G1: the grid as one gate sees it, from what every partition of the fleet has told. Several threads may use one. */
public final class GridState {
    /** The areas of one gate are told the same, so they share its flows. */
    private static @Nullable GridState latest;

    final PowerGrid grid;
    final Settings settings;
    final List<String> areas;
    final List<GridFact.Exports> exports = new ArrayList<>();

    /** The partitions' sums, in an order that does not depend on how the units are spread. */
    final List<Sums> sums = new ArrayList<>();

    /** By area: the buses of the units that can move. */
    final List<BitSet> movable;

    private final List<GridFact> facts;
    private final GridFact.Span span;
    private final Map<String, Integer> busPlaces = new HashMap<>();
    private final Map<String, Integer> linePlaces = new HashMap<>();
    private final Map<String, Site> connections = new HashMap<>();
    private final Map<Series, Profile[]> series = new EnumMap<>(Series.class);
    private final Map<String, Spread> spreads = new ConcurrentHashMap<>();
    private final Map<Integer, StepFlows> steps = new ConcurrentHashMap<>();
    private final Map<Integer, long[]> needs = new ConcurrentHashMap<>();

    /** Shares of buses that add up to 1. */
    record Spread(int[] buses, double[] shares) {
        void inject(double mw, double[] injections) {
            for (int i = 0; i < buses.length; i++) {
                injections[buses[i]] += mw * shares[i];
            }
        }

        double mean(double[] byBus) {
            double mean = 0;
            for (int i = 0; i < buses.length; i++) {
                mean += shares[i] * byBus[buses[i]];
            }
            return mean;
        }
    }

    /** What the partitions told of one site and role. It has no buses if its units name none. */
    record Sums(Site site, GridFact.Role role, @Nullable Spread buses, List<GridFact.Power> parts) {
        long kilowatts(Function<GridFact.Power, Profile> which, int step) {
            long total = 0;
            for (GridFact.Power part : parts) {
                total += Math.round(1000 * which.apply(part).at(step));
            }
            return total;
        }
    }

    /** Gives nothing if the facts hold no grid. */
    public static Optional<GridState> of(List<GridFact> facts) {
        List<GridPart> parts = all(facts, GridPart.class).toList();
        return parts.isEmpty() ? Optional.empty() : Optional.of(shared(parts, List.copyOf(facts)));
    }

    private static synchronized GridState shared(List<GridPart> parts, List<GridFact> facts) {
        if (latest == null || !latest.facts.equals(facts)) {
            latest = new GridState(PowerGrid.of(parts), facts);
        }
        return latest;
    }

    private GridState(PowerGrid grid, List<GridFact> facts) {
        this.grid = grid;
        this.facts = facts;
        span = all(facts, GridFact.Span.class).findFirst().orElseThrow();
        settings = span.settings();
        areas = settings.areas().stream().map(Area::name).toList();
        movable = Stream.generate(BitSet::new).limit(areas.size()).toList();
        grid.buses().forEach(bus -> busPlaces.put(bus.name(), busPlaces.size()));
        grid.lines().forEach(line -> linePlaces.put(line.name(), linePlaces.size()));
        all(facts, GridFact.Connection.class).forEach(unit -> connections.put(unit.unit(), unit.site()));
        all(facts, GridFact.Exports.class)
                .sorted(Comparator.comparing(GridFact.Exports::area))
                .forEach(exports::add);
        all(facts, GridFact.LineSeries.class)
                .filter(fact -> linePlaces.containsKey(fact.line()))
                .forEach(fact -> series.computeIfAbsent(fact.series(), unused -> new Profile[linePlaces.size()])[
                                line(fact.line())] =
                        fact.values());
        all(facts, GridFact.Power.class)
                .sorted(Comparator.comparing(GridFact.Power::site).thenComparing(GridFact.Power::role))
                .forEach(this::add);
    }

    private void add(GridFact.Power power) {
        Sums last = sums.isEmpty() ? null : sums.get(sums.size() - 1);
        if (last == null || !last.site.equals(power.site()) || last.role != power.role()) {
            last = new Sums(
                    power.site(),
                    power.role(),
                    power.site().bus().isEmpty() ? null : spread(power.site().bus()),
                    new ArrayList<>(1));
            sums.add(last);
            if (last.role == GridFact.Role.MOVABLE && last.buses != null) {
                for (int bus : last.buses.buses) {
                    movable.get(place(last.site)).set(bus);
                }
            }
        }
        last.parts.add(power);
    }

    private static <F extends GridFact> Stream<F> all(List<GridFact> facts, Class<F> kind) {
        return facts.stream().filter(kind::isInstance).map(kind::cast);
    }

    /** Whether the flows of a step are known. Those after the end of a run are not. */
    public boolean covers(int step) {
        return step >= span.from() && step < span.to();
    }

    /** Where an order acts: at its unit, and where Ballast knows none, at its area's loads. */
    public Site siteOf(Order order) {
        Site site = order.party() == Order.Party.BSP ? connections.get(order.unit()) : null;
        return site != null
                ? site
                : Site.loadsOf(settings.areaOfZone(order.zone()).orElseThrow().name());
    }

    /** Every line on a step. */
    public List<LineFlow> report(int step) {
        return new FlowReport(this, step).lines();
    }

    StepFlows at(int step) {
        return steps.computeIfAbsent(step, unused -> new StepFlows(this, step));
    }

    /** T1: by area, in kW. */
    long[] needKw(int step) {
        return needs.computeIfAbsent(step, unused -> {
            long[] kw = exports.stream()
                    .mapToLong(area -> Amounts.kilowatts(area.balance().at(step)))
                    .toArray();
            sums.forEach(some -> kw[place(some.site)] -= some.kilowatts(GridFact.Power::positions, step));
            return kw;
        });
    }

    private int place(Site site) {
        return Collections.binarySearch(areas, site.area());
    }

    int line(String name) {
        return requireNonNull(linePlaces.get(name));
    }

    boolean declares(Series name) {
        return series.containsKey(name);
    }

    /** NaN where a line's series has no value. */
    double declared(Series name, int line, int step) {
        Profile[] byLine = series.get(name);
        return byLine == null || byLine[line] == null ? Double.NaN : byLine[line].at(step);
    }

    /** The buses that a unit names, which are not none. */
    Spread spread(String bus) {
        return spreads.computeIfAbsent(bus, unused -> {
            Integer only = bus.contains("=") ? null : busPlaces.get(bus);
            if (only != null) {
                return new Spread(new int[] {only}, new double[] {1});
            }
            SortedMap<String, Double> shares = BusShares.parse(bus);
            return new Spread(
                    shares.keySet().stream()
                            .mapToInt(name -> requireNonNull(busPlaces.get(name)))
                            .toArray(),
                    shares.values().stream().mapToDouble(Double::doubleValue).toArray());
        });
    }

    /** D8: the listed lines, in their order in the grid. */
    int[] contingencies() {
        return settings.powerGrid().losesAnyLine()
                ? IntStream.range(0, linePlaces.size()).toArray()
                : settings.powerGrid().contingencies().stream()
                        .filter(linePlaces::containsKey)
                        .mapToInt(this::line)
                        .sorted()
                        .distinct()
                        .toArray();
    }
}
