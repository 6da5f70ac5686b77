package org.ballast.feeds.elexon;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.ballast.feeds.intake.Claims;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Spans;
import org.ballast.feeds.intake.Versions;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;

/** Turns what Elexon says of a unit into its definition and its series. */
record UnitInputs(BmUnit declared, Intake intake, Claims claims, Versions versions) {
    static final String PLACE = "Elexon";

    /** Dynamic data holds until it is declared again, or for this long. */
    private static final Duration STANDING = Duration.ofDays(3 * 366);

    /** The highest price that a pair can have. */
    private static final double UNAFFORDABLE = 99_999;

    void add(String zone) {
        Optional<Unit> known = intake.roster().unit(List.of(declared.id, declared.gridId, declared.eic));
        if (known.isEmpty() && !intake.roster().addsUnits()) {
            intake.unmatched(PLACE, "unit", declared.id);
            return;
        }
        Unit unit = timed(known.filter(held -> !awakens(held)).orElseGet(() -> define(known, zone)));
        if (!known.equals(Optional.of(unit))) {
            intake.add(unit);
        }
        Stream.of(declared.id, declared.gridId).forEach(code -> intake.roster().alias(code, unit.name()));
        levels(unit, Series.PLAN, declared.plans);
        declared.others.forEach(update -> intake.add(
                new Update(unit.name(), update.series(), update.issuedAt(), update.revision(), update.segments())));
        limits(unit);
        bands(unit);
        rates(unit);
    }

    /** A unit that was added before it offered any volume becomes movable with its first offer. */
    private boolean awakens(Unit held) {
        return intake.roster().addsUnits()
                && held.type() == UnitType.NON_DISPATCHABLE
                && !declared.offered().isEmpty();
    }

    private Unit define(Optional<Unit> known, String zone) {
        declared.fuel = known.map(Unit::fuel).filter(fuel -> !fuel.isEmpty()).orElse(declared.fuel);
        UnitType type = declared.type();
        return Unit.builder(
                        known.map(Unit::name).orElse(declared.id),
                        type,
                        known.map(Unit::zone).orElse(zone))
                .fuel(declared.fuel.toLowerCase(Locale.ROOT))
                .portfolio(known.map(Unit::portfolio).orElse(declared.party))
                .eic(known.map(Unit::eic).orElse(declared.eic))
                .minPower(type == UnitType.STORAGE ? declared.lowestLevel() : Double.NEGATIVE_INFINITY)
                .build();
    }

    /** A scenario has one definition of a unit, so it takes the longest times; a running system takes the newest. */
    private Unit timed(Unit unit) {
        var minutes = new TreeMap<String, Double>();
        declared.dynamics.stream()
                .filter(dynamic -> List.of("MNZT", "MZT", "NDZ").contains(dynamic.dataset()))
                .sorted(Comparator.comparing(BmUnit.Dynamic::from))
                .filter(dynamic -> versions.admit(dynamic.dataset() + " " + unit.name(), 0, dynamic.from()))
                .forEachOrdered(dynamic -> minutes.merge(dynamic.dataset(), dynamic.value(), (held, next) -> {
                    if (intake.isHistory() && !held.equals(next)) {
                        intake.warn(PLACE, dynamic.dataset() + " changes, and its longest value is kept", declared.id);
                    }
                    return intake.isHistory() ? Math.max(held, next) : next;
                }));
        UnitBuilder builder = unit.toBuilder();
        minutes.forEach((dataset, value) -> {
            Duration time = Durations.ofMinutes(value);
            switch (dataset) {
                case "MNZT" -> builder.minimumTimeOn(time);
                case "MZT" -> builder.minimumTimeOff(time);
                default -> builder.startupTime(time);
            }
        });
        return builder.build();
    }

    /** Suppliers and interconnector users that never bid declare limits of 0 whatever they plan. */
    private void limits(Unit unit) {
        if (unit.type().moves() || declared.isStation()) {
            levels(unit, Series.MAX_POWER, declared.exportLimits);
        } else if (!declared.exportLimits.isEmpty()) {
            intake.warn(PLACE, "the limits of units that never move are not used, except a station's MEL", declared.id);
        }
        // A thermal unit's min_power is its stable limit, and it never imports.
        if (unit.type().moves() && unit.type() != UnitType.THERMAL) {
            levels(unit, Series.MIN_POWER, declared.importLimits);
        } else if (declared.importLimits.stream()
                .anyMatch(limit -> limit.segment().value() < 0)) {
            intake.warn(PLACE, "MIL is not used for thermal units, or for those that never move", declared.id);
        }
    }

    private void levels(Unit unit, Series series, List<BmUnit.Level> levels) {
        var byNotice = new LinkedHashMap<Map.Entry<Long, Instant>, List<Segment>>();
        for (BmUnit.Level level : levels) {
            Spans.append(
                    byNotice.computeIfAbsent(Map.entry(level.sequence(), level.notifiedAt()), key -> new ArrayList<>()),
                    level.segment());
        }
        byNotice.forEach((notice, segments) ->
                intake.add(new Update(unit.name(), series, notice.getValue(), notice.getKey(), segments)));
    }

    private void bands(Unit unit) {
        if (!unit.type().moves()) {
            if (!declared.offered().isEmpty()) {
                intake.warn(PLACE, "bid-offer pairs are not used for units of a type that never moves", declared.id);
            }
            return;
        }
        var series = new EnumMap<Series, List<Segment>>(Series.class);
        BiConsumer<Series, Segment> add =
                (name, segment) -> Spans.append(series.computeIfAbsent(name, key -> new ArrayList<>()), segment);
        // Where no band is declared a unit is offered at its own cost, which is 0 for one that Elexon defined.
        // A band of 1 kW at the highest price holds it still.
        Stream<Segment> planned = intake.roster().addsUnits() && Double.isNaN(unit.variableCost())
                ? declared.plans.stream().map(BmUnit.Level::segment)
                : Stream.empty();
        List<Segment> declaredSpans = Stream.concat(
                        planned, declared.pairs.stream().map(BmUnit.Pair::width))
                .toList();
        for (BmUnit.Pair pair : declared.pairs) {
            boolean up = pair.number() > 0;
            int band = Math.abs(pair.number()) - 1;
            add.accept((up ? Series.UP_BANDS : Series.DOWN_BANDS).get(band), pair.width());
            add.accept(
                    (up ? Series.UP_BAND_PRICES : Series.DOWN_BAND_PRICES).get(band),
                    new Segment(pair.width().start(), pair.width().end(), up ? pair.offer() : pair.bid()));
        }
        for (Segment closed : Spans.minus(declaredSpans, declared.offered())) {
            add.accept(Series.UP_BAND_6, new Segment(closed.start(), closed.end(), Amounts.RESOLUTION));
            add.accept(Series.UP_PRICE_6, new Segment(closed.start(), closed.end(), UNAFFORDABLE));
        }
        series.forEach((name, segments) -> intake.add(new Update(unit.name(), name, Input.OUTSET, 0, segments)));
    }

    /** The stable export limit, and the slower of the rates up and down. */
    private void rates(Unit unit) {
        for (BmUnit.Dynamic dynamic : declared.dynamics.stream()
                .sorted(Comparator.comparing(BmUnit.Dynamic::from))
                .toList()) {
            var span = List.of(new Segment(dynamic.from(), dynamic.from().plus(STANDING), dynamic.value()));
            if (dynamic.dataset().startsWith("R")) {
                claims.set(dynamic.dataset(), new Update(unit.name(), Series.RAMP, dynamic.from(), 0, span));
                claims.flush(dynamic.from(), intake);
            } else if (dynamic.dataset().equals("SEL") && unit.type() == UnitType.THERMAL) {
                intake.add(new Update(unit.name(), Series.MIN_POWER, dynamic.from(), 0, span));
            } else if (dynamic.dataset().equals("SEL") && dynamic.value() > 0) {
                intake.warn(PLACE, "SEL is used for thermal units only", declared.id);
            }
        }
    }
}
