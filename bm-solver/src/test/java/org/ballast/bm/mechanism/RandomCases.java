package org.ballast.bm.mechanism;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.ballast.model.amount.Amounts;
import org.ballast.model.series.Series;
import org.ballast.model.unit.UnitType;

/** Seeded fleets of every unit type, whose plans often break their own limits. */
final class RandomCases {
    private static final int BEFORE = 4;

    private final Random random;
    private final boolean tiny;
    private final boolean modest;
    private final Case built;
    private final int length;

    /** With a horizon, the first step is the frame, and nothing costs nearly as much as a shortfall. */
    private RandomCases(long seed, boolean tiny, int units, int frame, int tail, boolean horizon) {
        modest = horizon;
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.tiny = tiny;
        length = BEFORE + frame + tail + 4;
        double[] needs = new double[frame];
        double drift = pick(-1, 0, 1);
        Arrays.setAll(needs, i -> amount((drift + pick(-1, 0, 0, 1, 1)) * (tiny ? pick(1, 2) : units / 5.0)));
        needs[0] = Arrays.stream(needs).allMatch(need -> need == 0) ? 1 : needs[0];
        double penalty = tiny ? pick(0, 10, 5000, 5000) : pick(50, 5000, 5000);
        built = horizon
                ? Case.lookingAhead(
                        needs[0] * pick(0, 1),
                        Arrays.copyOfRange(needs, 1, frame),
                        "bm.tail=PT" + 15 * tail + "M",
                        "bm.redispatch_penalty=20")
                : new Case(
                        needs,
                        "start_ramp=" + (seed % 5 >= 3),
                        "bm.tail=PT" + 15 * tail + "M",
                        "bm.redispatch_penalty=" + penalty,
                        "bm.gap=" + (tiny ? 0 : 100));
        for (int i = 0; i < units; i++) {
            switch (random.nextInt(10)) {
                case 0 -> reservoir("hydro" + i, UnitType.HYDRO);
                case 1, 2 -> reservoir("storage" + i, UnitType.STORAGE);
                case 3 -> weather("weather" + i);
                case 4 -> load("load" + i);
                default -> thermal("thermal" + i);
            }
            if (!modest) {
                declarations();
            }
        }
    }

    /** Three units of a few whole MW on at most four steps: few enough schedules to list them all. */
    static Case tiny(long seed) {
        int frame = 1 + (int) (seed % 4);
        return new RandomCases(seed, true, 3, frame, seed % 3 == 0 ? 0 : 4 - frame, false).built;
    }

    /** The same with one step of frame, and two or three of horizon. */
    static Case tinyLookingAhead(long seed) {
        int tail = (int) (seed % 2);
        return new RandomCases(seed, true, 3, 4 - tail, tail, true).built;
    }

    /** Powers are tens of MW, with three decimals. */
    static Case fleet(long seed, int units, int frame, int tail) {
        return new RandomCases(seed, false, units, frame, tail, false).built;
    }

    private void thermal(String name) {
        double min = amount(pick(0, 2, 2, 2, 3));
        double max = min + amount(pick(0, 1, 2, 3));
        int rungs = tiny ? (int) min : random.nextInt(4);
        built.add(
                Case.thermal(name, min, max, price())
                        .startupCost(pick(0, 20, 300, modest ? 100 : 40_000))
                        .ramp(ramp())
                        .notice(steps(pick(0, 0, 0, 0, 1)))
                        .startupTime(steps(pick(0, 0, 1, rungs)))
                        .shutdownTime(steps(pick(0, 0, 1, rungs)))
                        .minimumTimeOn(steps(pick(0, 0, 2, 3, 5)))
                        .minimumTimeOff(steps(pick(0, 0, 2, 3, 5)))
                        .minimumTimeStable(steps(pick(0, 0, 0, 2, 3))),
                -BEFORE,
                walk(0, 0, 0, 0, 0, min, min, min, max, max, max + 1, Math.floor((min + max) / 2), pick(0, 1)));
        if (random.nextInt(8) == 0) {
            built.with(Series.MAX_POWER, -BEFORE, walk(max, max, amount(1), 0));
        }
        if (random.nextInt(12) == 0) {
            built.with(Series.MIN_POWER, -BEFORE, walk(min, min, max, 0));
        }
    }

    private void reservoir(String name, UnitType type) {
        double max = amount(pick(2, 3));
        double min = type == UnitType.STORAGE || random.nextInt(3) == 0 ? -amount(2) : 0;
        double size = amount(pick(1, 2, 8));
        built.add(
                Case.unit(name, type, min, max, price())
                        .ramp(ramp())
                        .fragments(tiny ? Collections.nCopies((int) max, 1.0) : List.of())
                        .spreads(tiny ? List.of(-10.0, pick(-20, 0), 25.0).subList(0, (int) max) : List.of())
                        .transitionTime(steps(pick(0, 0, 1, 2)))
                        .minEnergy(0)
                        .maxEnergy(size)
                        .chargeEfficiency(tiny ? pick(1, 0.5) : 0.87)
                        .dischargeEfficiency(tiny ? pick(1, 0.5) : 0.93),
                -BEFORE,
                restingAfter(walk(0, 0, 0, amount(1), max, min)));
        if (random.nextInt(12) > 0) {
            built.storing(size * pick(0, 0.25, 0.5, 0.75, 1, 1.25));
        }
        if (random.nextInt(4) == 0) {
            built.with(Series.TRIP_ENERGY, 0, restingAfter(Case.mw(0, amount(1), 0)));
        }
    }

    private void weather(String name) {
        built.add(
                        Case.unit(
                                        name,
                                        random.nextBoolean() ? UnitType.WIND : UnitType.SOLAR,
                                        0,
                                        amount(6),
                                        price() - 40)
                                .curtailment(pick(1, 0.5)),
                        amount(2))
                .with(Series.FORECAST, -BEFORE, walk(0, amount(2), amount(4)));
    }

    private void load(String name) {
        UnitType type = random.nextInt(4) == 0 ? UnitType.LOAD : UnitType.FLEXIBLE_LOAD;
        built.add(Case.unit(name, type, -amount(5), 0, price()), -BEFORE, walk(0, -amount(1), -amount(3)))
                .with(Series.FORECAST, -BEFORE, walk(-amount(2), -amount(4)));
    }

    private void declarations() {
        switch (random.nextInt(14)) {
            case 0 -> built.with(Series.FCR_UP, -BEFORE, walk(0, amount(1)));
            case 1 -> built.with(Series.AFRR_DOWN, -BEFORE, walk(0, amount(1)));
            case 2 -> built.with(Series.MFRR_UP, amount(1));
            case 3 ->
                built.with(Series.UP_PRICE, pick(-99_999, price(), price()))
                        .with(Series.DOWN_PRICE, pick(99_999, price(), price()));
            case 4 -> {
                for (int band = 0; band < 3; band++) {
                    built.with(Series.UP_BANDS.get(band), amount(1))
                            .with(Series.UP_BAND_PRICES.get(band), pick(99_999, price(), price(), price()))
                            .with(Series.DOWN_BANDS.get(band), amount(1))
                            .with(Series.DOWN_BAND_PRICES.get(band), pick(-99_999, price(), price(), price()));
                }
            }
            default -> {}
        }
    }

    private double[] walk(double... levels) {
        double[] values = new double[length];
        double restlessness = pick(0, 0.15, 0.4);
        for (int i = 0; i < length; i++) {
            values[i] = i == 0 || random.nextDouble() < restlessness ? pick(levels) : values[i - 1];
        }
        return values;
    }

    private static double[] restingAfter(double[] values) {
        values[values.length - 1] = 0;
        return values;
    }

    private double amount(double size) {
        return tiny ? size : Amounts.power(size * (15 + 10 * random.nextDouble()));
    }

    private double ramp() {
        return amount(pick(0, 0, 1, 2)) / 15;
    }

    private double price() {
        return random.nextInt(140) - 20;
    }

    private static Duration steps(double count) {
        return Case.minutes(15 * (long) count);
    }

    private double pick(double... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
