package org.ballast.studies.sweep;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;

/**
 * What a seed draws.
 *
 * @param errors by type of unit, the standard deviation of its forecast error as a share of its forecast
 * @param persistence the correlation of an error with that of an hour before
 * @param outagesPerYear how often each thermal unit trips
 * @param outageHours how long it stays out, on average
 */
record Uncertainty(SortedMap<UnitType, Double> errors, double persistence, double outagesPerYear, double outageHours) {
    /** The scenario with the forecast errors and the outages of one seed. They depend on names and times, and on no setting. */
    Scenario drawnOn(Scenario scenario, long seed) {
        var units = new TreeMap<String, Unit>();
        scenario.all(Unit.class).forEach(unit -> units.putIfAbsent(unit.name(), unit));
        Map<String, List<Update>> declared =
                scenario.all(Update.class).stream().collect(Collectors.groupingBy(Update::subject));
        var forecasts = new DrawnForecasts(scenario.settings(), seed, persistence);
        var drawn = new ArrayList<Update>();
        for (Unit unit : units.values()) {
            List<Update> own = declared.getOrDefault(unit.name(), List.of());
            long overruling = own.stream().mapToLong(Update::revision).max().orElse(0) + 1;
            double error = errors.getOrDefault(unit.type(), 0.0);
            Stream<Update> updates = unit.type() == UnitType.THERMAL
                    ? outages(unit, scenario.settings(), seed, overruling)
                    : error > 0 ? forecasts.of(unit, own, error, overruling).stream() : Stream.empty();
            updates.filter(update -> !update.issuedAt().isBefore(unit.issuedAt()))
                    .forEach(drawn::add);
        }
        Set<String> changed = drawn.stream().map(Update::subject).collect(Collectors.toSet());
        // A meter read what really happened, which is not what was drawn.
        Stream<Input> kept = scenario.inputs().stream()
                .filter(input -> !(input instanceof Update update
                        && update.series() == Series.METERED
                        && changed.contains(update.subject())));
        return new Scenario(
                scenario.settings(), Stream.concat(kept, drawn.stream()).toList(), scenario.warnings());
    }

    /** Each is announced as it begins, with its end. */
    private Stream<Update> outages(Unit unit, Settings settings, long seed, long revision) {
        var chance = new Chance(seed, "outage of " + unit.name());
        Grid quarters = Chance.QUARTERS;
        return IntStream.range(
                        quarters.floor(requireNonNull(settings.from())), quarters.ceil(requireNonNull(settings.to())))
                .boxed()
                .flatMap(quarter -> {
                    Random dice = chance.at(quarter);
                    if (dice.nextDouble() >= outagesPerYear * quarters.hours() / (365 * 24)) {
                        return Stream.empty();
                    }
                    Instant trip = quarters.start(quarter).plus(Duration.ofMinutes(dice.nextInt(15)));
                    long minutes = 1 + (long) (-60 * outageHours * StrictMath.log(1 - dice.nextDouble()));
                    return Stream.of(new Update(
                            unit.name(),
                            Series.MAX_POWER,
                            trip,
                            revision,
                            List.of(new Segment(trip, trip.plus(Duration.ofMinutes(minutes)), 0))));
                });
    }
}
