package org.ballast.feeds.rts;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.Steps;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.jspecify.annotations.Nullable;

/** Converts the RTS-GMLC test system and its PLEXOS day-ahead solution. docs/rts-gmlc.md states each assumption. */
public final class RtsGmlc {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final Duration QUARTER = Duration.ofMinutes(15);
    private static final Duration REAL_TIME_PERIOD = Duration.ofMinutes(5);

    /** Plans reach past the period by more than the longest minimum time, and past the storage horizon. */
    private static final Duration MARGIN = Duration.ofDays(3);

    private static final String REAL_TIME_LOAD = "REAL_TIME_regional_Load.csv";
    private static final List<String> REAL_TIME =
            List.of("REAL_TIME_wind.csv", "REAL_TIME_pv.csv", "REAL_TIME_rtpv.csv", REAL_TIME_LOAD);

    /** Each span gets a forecast so long before it starts, which has moved a share of the way from plan to outcome. */
    private record Revision(Duration span, Duration lead, double share) {}

    private static final List<Revision> REVISIONS = List.of(
            new Revision(HOUR, Duration.ofHours(3), 0.5),
            new Revision(HOUR, HOUR, 0.8),
            new Revision(QUARTER, Duration.ofMinutes(30), 0.95),
            new Revision(QUARTER, Duration.ofMinutes(5), 1));

    private final RtsFiles files;
    private final RtsNetwork network;
    private final Readings generation;
    private final Settings settings;
    private final Instant from;
    private final Instant to;
    private final Instant first;
    private final Instant last;
    private final List<Input> inputs = new ArrayList<>();
    private final Map<Unit, ToDoubleFunction<Instant>> plans = new LinkedHashMap<>();

    private RtsGmlc(Path folder, @Nullable Instant start, @Nullable Instant end) {
        files = new RtsFiles(folder);
        network = new RtsNetwork(files);
        generation = files.solution("generation");
        if (generation.times().isEmpty()) {
            throw new BadInputException(generation.file(), "has no rows");
        }
        Instant earliest = generation.times().first();
        Instant latest = generation.times().last().plus(HOUR);
        from = Objects.requireNonNullElse(start, earliest);
        to = Objects.requireNonNullElse(end, latest);
        if (from.isBefore(earliest) || to.isAfter(latest) || !from.isBefore(to)) {
            throw new BadInputException(
                    "--from and --to",
                    from + " to " + to + " is not a period within the day-ahead solution, " + earliest + " to "
                            + latest);
        }
        first = Collections.max(List.of(earliest, hourOf(from).minus(MARGIN)));
        last = Collections.min(List.of(latest, hourOf(to).plus(MARGIN)));
        var given = new ArrayList<>(List.of("from=" + from, "to=" + to));
        network.areas().keySet().forEach(area -> given.add("areas." + area + "="));
        for (Border border : network.borders()) {
            given.add("borders." + border.name() + ".from=" + border.from());
            given.add("borders." + border.name() + ".to=" + border.to());
        }
        settings = Settings.parse(Settings.assignments(given));
    }

    /**
     * Reads a period, by default all that the solution covers. The system's clock is taken as UTC.
     *
     * @throws BadInputException if a file is missing or wrong, or the period is not covered
     */
    public static Scenario read(Path folder, @Nullable Instant from, @Nullable Instant to) {
        var rts = new RtsGmlc(folder, from, to);
        rts.network.grid().ifPresent(grid -> rts.inputs.addAll(grid.parts(Input.OUTSET)));
        rts.fleet();
        rts.loads();
        rts.zonesBordersAndLines();
        REAL_TIME.stream().filter(name -> rts.files.find(name).isPresent()).forEach(rts::forecasts);
        return new Scenario(rts.settings, rts.inputs, List.of());
    }

    private void fleet() {
        var fleet = new RtsUnits(files, network);
        inputs.addAll(fleet.units());
        for (Unit unit : fleet.units()) {
            if (unit.type() == UnitType.STORAGE) {
                plan(unit, hour -> 0);
                hourly(unit.name(), Series.STORED_ENERGY, hour -> fleet.initialEnergy(unit));
            } else {
                plan(unit, hour -> Math.max(0, Math.min(unit.maxPower(), generation.at(unit.name(), hour))));
            }
            if (unit.type() == UnitType.HYDRO) {
                hourly(unit.name(), Series.MAX_POWER, requireNonNull(plans.get(unit)));
            }
        }
    }

    private void loads() {
        Readings load = files.periods("DAY_AHEAD_regional_Load.csv", HOUR, first, last);
        network.areas().forEach((area, column) -> {
            Unit unit = Unit.builder(area + "_load", UnitType.LOAD, area)
                    .portfolio(area + "-load")
                    .bus(network.loadBuses(area))
                    .build();
            inputs.add(unit);
            plan(unit, hour -> -load.at(column, hour));
        });
    }

    private void plan(Unit unit, ToDoubleFunction<Instant> plan) {
        plans.put(unit, plan);
        hourly(unit.name(), Series.PLAN, plan);
    }

    private void zonesBordersAndLines() {
        Readings prices = files.solution("price");
        for (String area : network.areas().keySet()) {
            // Summed from the rounded plans, so that the plans alone leave no need at all (T1).
            hourly(
                    area,
                    Series.BALANCE,
                    hour -> Amounts.megawatts(plans.entrySet().stream()
                            .filter(plan -> plan.getKey().zone().equals(area))
                            .mapToLong(plan -> Amounts.kilowatts(plan.getValue().applyAsDouble(hour)))
                            .sum()));
            hourly(area, Series.DAY_AHEAD_PRICE, hour -> Amounts.money(network.price(area, prices, hour)));
        }
        Readings flows = files.solution("flow");
        network.grid().stream()
                .flatMap(grid -> grid.lineNames().stream())
                .filter(flows::has)
                .forEach(line -> hourly(line, Series.FLOW, hour -> Amounts.power(flows.at(line, hour))));
        for (Border border : network.borders()) {
            hourly(border.name(), Series.MAX_FLOW, hour -> network.room(border, 1, flows, hour));
            hourly(border.name(), Series.MIN_FLOW, hour -> -network.room(border, -1, flows, hour));
        }
    }

    private void hourly(String subject, Series series, ToDoubleFunction<Instant> value) {
        inputs.add(new Update(subject, series, Input.OUTSET, 0, Steps.of(first, last, HOUR, value)));
    }

    private void forecasts(String file) {
        Instant end = hourOf(to.minusMillis(1)).plus(HOUR);
        Readings outcomes = files.periods(file, REAL_TIME_PERIOD, hourOf(from), end);
        if (outcomes.times().isEmpty()) {
            throw new BadInputException(file, "has no rows from " + from + " to " + to);
        }
        plans.forEach((unit, plan) -> {
            boolean load = unit.type() == UnitType.LOAD;
            String column = load ? requireNonNull(network.areas().get(unit.zone())) : unit.name();
            if (load != file.equals(REAL_TIME_LOAD) || !outcomes.has(column)) {
                return;
            }
            for (Revision revision : REVISIONS) {
                for (Instant start = hourOf(from); start.isBefore(end); start = start.plus(revision.span)) {
                    List<Segment> segments = Steps.of(start, start.plus(revision.span), REAL_TIME_PERIOD, time -> {
                        double planned = plan.applyAsDouble(hourOf(time));
                        return planned + revision.share * ((load ? -1 : 1) * outcomes.at(column, time) - planned);
                    });
                    inputs.add(new Update(unit.name(), Series.FORECAST, start.minus(revision.lead), 0, segments));
                }
            }
        });
    }

    private static Instant hourOf(Instant time) {
        return time.truncatedTo(ChronoUnit.HOURS);
    }
}
