package org.ballast.bsp.recheck;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.Input;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** A seeded unit whose powers and ramps are all multiples of 10 MW, around the RR frame of 10:00 to 11:00. */
final class RandomUnit {
    static final Instant TEN = Instant.parse("2030-01-07T10:00:00Z");
    static final int STEPS = 4;

    final Settings settings;
    final Gate gate;
    final int first;
    final Unit unit;
    final UnitLedger ledger = new UnitLedger();
    private final Random random;

    RandomUnit(Random random) {
        this.random = random;
        settings = Settings.of("areas.north=", "rules=" + (random.nextBoolean() ? "atlas" : "operator"));
        gate = Timetable.marketGate(settings, Gate.Kind.TSO, BalancingProcess.RR, TEN);
        first = settings.grid().floor(TEN);
        boolean thermal = random.nextInt(3) > 0;
        UnitBuilder builder = Unit.builder("unit", thermal ? UnitType.THERMAL : UnitType.STORAGE, "north")
                .maxPower(60)
                .ramp(pick(0, 20, 30) / 15);
        unit = (thermal
                        ? builder.minPower(pick(0, 20, 20))
                                .minimumTimeOn(time(0, 30, 45))
                                .minimumTimeOff(time(0, 30))
                                .minimumTimeStable(time(0, 0, 30))
                        : builder.minPower(-60).minEnergy(0).maxEnergy(60).transitionTime(time(0, 0, 15)))
                .build();
        ledger.define(unit, settings);
        declare(Series.PLAN, -12, 12, thermal ? pick(0, 0, 20, 40, 60) : 0);
        if (thermal) {
            declare(Series.PLAN, random.nextInt(STEPS + 1), 12, pick(0, 20, 40, 60));
        } else {
            declare(Series.STORED_ENERGY, -12, -4, pick(10, 30, 50));
        }
    }

    /** @param from counted in steps from 10:00 */
    void declare(Series series, int from, int to, double value) {
        var segment = new Segment(start(from), start(to), value);
        ledger.update(new Update("unit", series, Input.OUTSET, 0, List.of(segment)), Input.OUTSET, settings);
    }

    Instant start(int step) {
        return settings.grid().start(first + step);
    }

    UnitState state() {
        return ledger.stateAt(gate, settings, Profile.NONE);
    }

    double pick(double... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private Duration time(double... minutes) {
        return Durations.ofMinutes(pick(minutes));
    }
}
