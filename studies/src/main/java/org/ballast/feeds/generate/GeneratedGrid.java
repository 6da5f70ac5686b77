package org.ballast.feeds.generate;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.grid.flow.GridState;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.GridFact;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.grid.Site;
import org.ballast.model.input.Input;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;

/**
 * A meshed grid for a generated scenario. Each area is a lattice, and two lines cross each border. The plans overload
 * nothing, and balancing takes some lines to their ratings.
 */
final class GeneratedGrid {
    private static final double MESHED = 0.5;
    private static final double OVER_THE_PLANS = 1.15;
    private static final double LEAST_ROOM_MW = 150;
    private static final int MOST_BUSES_OF_A_LOAD = 1000;

    private final Scenario scenario;
    private final Dice dice;
    private final Map<String, List<String>> busesOfZone = new HashMap<>();
    private final List<Bus> buses = new ArrayList<>();
    private final List<Line> lines = new ArrayList<>();

    /** The same scenario with its units on a grid. */
    static Scenario under(Scenario scenario, int buses) {
        return new GeneratedGrid(scenario, buses).scenario();
    }

    private GeneratedGrid(Scenario scenario, int size) {
        this.scenario = scenario;
        dice = new Dice(~scenario.settings().seed());
        List<String> zones = scenario.settings().zones();
        for (int i = 0; i < zones.size(); i++) {
            lattice(zones.get(i), size / zones.size() + (i < size % zones.size() ? 1 : 0));
        }
        for (Border border : scenario.settings().borders()) {
            join(anyBus(border.from()), anyBus(border.to()));
            join(anyBus(border.from()), anyBus(border.to()));
        }
    }

    private void lattice(String zone, int size) {
        List<String> names =
                IntStream.rangeClosed(1, size).mapToObj(i -> zone + "_bus_" + i).toList();
        busesOfZone.put(zone, names);
        int width = (int) Math.ceil(Math.sqrt(size));
        for (int i = 0; i < size; i++) {
            buses.add(new Bus(names.get(i), zone, 0));
            if (i % width > 0) {
                join(names.get(i - 1), names.get(i));
            }
            if (i >= width && (i % width == 0 || dice.chance(MESHED))) {
                join(names.get(i - width), names.get(i));
            }
        }
    }

    private void join(String from, String to) {
        lines.add(Line.ac(
                "line_" + (lines.size() + 1),
                from,
                to,
                Amounts.power(dice.between(0.02, 0.08)),
                Double.POSITIVE_INFINITY));
    }

    private String anyBus(String zone) {
        List<String> names = requireNonNull(busesOfZone.get(zone));
        return names.get(dice.whole(0, names.size() - 1));
    }

    /** A load is spread over as many buses as it takes for its zone's loads to cover about all of them. */
    private Unit placed(Unit unit, Map<String, Long> loads) {
        long count = unit.type() == UnitType.LOAD
                ? Math.min(
                        MOST_BUSES_OF_A_LOAD,
                        2L
                                * requireNonNull(busesOfZone.get(unit.zone())).size()
                                / requireNonNull(loads.get(unit.zone())))
                : 1;
        return unit.toBuilder()
                .bus(Stream.generate(() -> anyBus(unit.zone()))
                        .limit(Math.max(1, count))
                        .distinct()
                        .collect(Collectors.joining("|")))
                .build();
    }

    private Scenario scenario() {
        Map<String, Long> loads = scenario.all(Unit.class).stream()
                .filter(unit -> unit.type() == UnitType.LOAD)
                .collect(Collectors.groupingBy(Unit::zone, Collectors.counting()));
        List<Input> rest = scenario.inputs().stream()
                .map(input -> input instanceof Unit unit ? placed(unit, loads) : input)
                .toList();
        Map<String, Double> peaks = peaks(rest);
        List<Line> rated = lines.stream()
                .map(line -> Line.ac(
                        line.name(),
                        line.from(),
                        line.to(),
                        line.reactance(),
                        10 * Math.ceil((OVER_THE_PLANS * requireNonNull(peaks.get(line.name())) + LEAST_ROOM_MW) / 10)))
                .toList();
        return new Scenario(
                scenario.settings(),
                Stream.concat(new PowerGrid(buses, rated).parts(Input.OUTSET).stream(), rest.stream())
                        .toList(),
                List.of());
    }

    /** By line: the most that the plans put on it. They are flat within each hour. */
    private Map<String, Double> peaks(List<Input> inputs) {
        Settings settings = scenario.settings();
        Grid grid = settings.grid();
        int from = grid.floor(requireNonNull(settings.from()));
        int to = grid.floor(requireNonNull(settings.to()));
        var facts = new ArrayList<GridFact>(new PowerGrid(buses, lines).parts(Input.OUTSET));
        facts.add(new GridFact.Span(settings, from, to));
        var units = new HashMap<String, Unit>();
        for (Input input : inputs) {
            if (input instanceof Unit unit) {
                units.put(unit.name(), unit);
            } else if (input instanceof Update update
                    && (update.series() == Series.PLAN || update.series() == Series.BALANCE)) {
                var timeline = new Timeline();
                timeline.apply(update, Input.OUTSET);
                Profile mw = Profile.of(from, timeline.averages(grid, from, to, step -> 0));
                Unit unit = units.get(update.subject());
                facts.add(
                        unit == null
                                ? new GridFact.Exports(update.subject(), mw, Profile.ZERO, mw)
                                : new GridFact.Power(
                                        new Site(unit.zone(), unit.bus()), GridFact.Role.of(unit.type()), mw, mw, mw));
            }
        }
        var peaks = new HashMap<String, Double>();
        for (int day = from; day < to; day += grid.steps(Duration.ofDays(1))) {
            GridState state = GridState.of(facts).orElseThrow();
            for (int step = day; step < day + grid.steps(Duration.ofDays(1)); step += grid.steps(Duration.ofHours(1))) {
                state.report(step).forEach(flow -> peaks.merge(flow.line(), Math.abs(flow.plannedMw()), Math::max));
            }
        }
        return peaks;
    }
}
