package org.ballast.feeds.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.order.Direction;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** The plans of a scenario, as the rules see them before any revision. */
final class Plans {
    private final Settings settings;
    private final Map<String, UnitLedger> units = new LinkedHashMap<>();
    private final Map<String, NetworkLedger> zones = new HashMap<>();
    private final int from;
    private final int to;

    Plans(Scenario scenario) {
        settings = scenario.settings();
        from = settings.grid().floor(settings.from());
        to = settings.grid().floor(settings.to());
        scenario.all(Unit.class)
                .forEach(unit -> units.computeIfAbsent(unit.name(), name -> new UnitLedger())
                        .define(unit, settings));
        for (Update update : scenario.all(Update.class)) {
            if (update.issuedAt().equals(Input.OUTSET) && update.series().subject() == Series.Subject.UNIT) {
                units.get(update.subject()).update(update, Input.OUTSET, settings);
            } else if (update.series() == Series.BALANCE) {
                zones.computeIfAbsent(update.subject(), zone -> new NetworkLedger())
                        .update(update, Input.OUTSET);
            }
        }
    }

    private List<UnitState> states() {
        return units.values().stream()
                .map(ledger -> ledger.covering(settings, from - 1, to))
                .toList();
    }

    /** T1: the largest need of any zone on any step. */
    double largestNeed() {
        List<UnitState> states = states();
        return settings.zones().stream()
                .flatMapToDouble(zone -> IntStream.range(from, to)
                        .mapToDouble(step -> zones.get(zone).balance(settings.grid(), step)
                                - states.stream()
                                        .filter(state -> state.unit().zone().equals(zone))
                                        .mapToDouble(state -> state.position(step))
                                        .sum()))
                .map(Math::abs)
                .max()
                .orElseThrow();
    }

    /** Asserts D1, D2, D3 and D6 on every step of the period. */
    void assertFeasible() {
        for (UnitState state : states()) {
            Unit unit = state.unit();
            boolean thermal = unit.type() == UnitType.THERMAL;
            int changed = Integer.MIN_VALUE / 2;
            for (int step = from; step < to; step++) {
                String place = unit.name() + " at " + settings.grid().start(step);
                double power = state.position(step);
                double before = state.position(step - 1);
                assertThat(state.hasPlan(step)).as(place).isTrue();
                if (!thermal || power > 0) {
                    assertThat(power)
                            .as(place)
                            .isBetween(
                                    state.minPower(step) + state.withheld(BalancingProcess.BM, Direction.DOWN, step),
                                    state.maxPower(step) - state.withheld(BalancingProcess.BM, Direction.UP, step));
                }
                if (thermal && (power > 0) != (before > 0)) {
                    Duration least = before > 0 ? unit.minimumTimeOn() : unit.minimumTimeOff();
                    assertThat(step - changed)
                            .as(place)
                            .isGreaterThanOrEqualTo(settings.grid().steps(least));
                    changed = step;
                } else {
                    assertThat(Math.abs(power - before)).as(place).isLessThanOrEqualTo(state.rampPerStep(step));
                }
                if (state.hasEnergyLimits()) {
                    assertThat(state.storedEnergy(step))
                            .as(place)
                            .isBetween(state.minEnergy(step), state.maxEnergy(step));
                }
            }
        }
    }
}
