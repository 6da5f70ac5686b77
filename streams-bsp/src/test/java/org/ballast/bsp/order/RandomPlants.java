package org.ballast.bsp.order;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;

/** Seeded units of every type, with reserves, varying limits, gaps and plans that break their own rules. */
final class RandomPlants {
    private static final List<Settings> SETTINGS = List.of(
            Settings.of("rules=atlas", "areas.north=", "min_quantity=0"),
            Settings.of(
                    "rules=atlas",
                    "areas.north=",
                    "min_quantity=0",
                    "rr.blocks=false",
                    "areas.north.use_forecasts=false"),
            Settings.of("rules=atlas", "areas.north=", "min_quantity=0", "step=PT5M", "rr.frame=PT30M"),
            Settings.of("areas.north=", "min_quantity=0"),
            Settings.of("areas.north=", "min_quantity=0", "step=PT5M", "rr.frame=PT30M"));

    private final Random random;

    RandomPlants(Random random) {
        this.random = random;
    }

    Plant next() {
        UnitType type = random.nextInt(3) == 0
                ? UnitType.THERMAL
                : List.of(UnitType.values()).get(random.nextInt(8));
        double min = switch (type) {
            case THERMAL -> pick(0, 20, 20, 35.5);
            case HYDRO -> pick(0, 0, 10, -60);
            case STORAGE, FLEXIBLE_LOAD, LOAD -> -100;
            default -> 0;
        };
        UnitBuilder unit = Plant.unit(type)
                .minPower(min)
                .maxPower(100)
                .variableCost(40)
                .startupCost(500)
                .ramp(pick(0, 0, 0.7, 2, 4.1234))
                .notice(time(0, 0, 0, 40))
                .startupTime(time(0, 0, 10, 45))
                .minimumTimeOn(time(0, 0, 30, 50))
                .minimumTimeOff(time(0, 0, 30, 50))
                .minimumTimeStable(time(0, 0, 0, 20, 45))
                .transitionTime(time(0, 0, 15, 25))
                .curtailment(pick(1, 0.5, 0.333))
                .chargeEfficiency(pick(1, 0.83))
                .dischargeEfficiency(pick(1, 0.91));
        if (random.nextBoolean()) {
            unit.minEnergy(0).maxEnergy(400);
        }
        if (random.nextInt(4) == 0) {
            unit.fragments(Collections.nCopies(20, 0.05));
        }
        var plant = new Plant(unit, SETTINGS.get(random.nextInt(SETTINGS.size())));
        double[] plan = plan(type, min);
        if (type.hasReservoir()) {
            plan[plan.length - 1] = 0;
            if (random.nextInt(10) > 0) {
                plant.stored(random.nextDouble() * 440 - 20);
            }
        }
        plant.set(Series.PLAN, -6, plan);
        if (random.nextBoolean()) {
            plant.set(Series.FORECAST, -6, plan(type, min));
        }
        for (int i = random.nextInt(4); i > 0; i--) {
            disturb(plant);
        }
        return plant;
    }

    /** Something that may happen at any time, also between two gates. */
    void disturb(Plant plant) {
        switch (random.nextInt(8)) {
            case 0 -> plant.set(Series.MAX_POWER, -1, series(100, 100, 70, 10, 0));
            case 1 -> plant.set(Series.MIN_POWER, -1, series(20, 20, 30, 0));
            case 2 -> plant.set(Series.RAMP, -1, series(1, 2, 3));
            case 3 -> plant.set(Series.TRIP_ENERGY, -1, series(0, 5)).set(Series.MIN_ENERGY, -1, series(0, 90));
            case 4 -> {
                for (int band = 0; band < 2; band++) {
                    plant.set(Series.UP_BANDS.get(band), -1, series(15, 60))
                            .set(Series.UP_BAND_PRICES.get(band), -1, series(50, 70))
                            .set(Series.DOWN_BANDS.get(band), -1, series(15, 60))
                            .set(Series.DOWN_BAND_PRICES.get(band), -1, series(10, 30));
                }
            }
            case 5 ->
                plant.activate(
                        List.of(BalancingProcess.values()).get(random.nextInt(3)), random.nextInt(4), pick(-20, 7, 20));
            default -> plant.set(Series.RESERVES.get(random.nextInt(8)), -1, series(0, 4.5, 30));
        }
    }

    private double[] plan(UnitType type, double min) {
        double[] plan = new double[18];
        double change = pick(0.05, 0.25, 0.6);
        double level = 0;
        for (int i = 0; i < plan.length; i++) {
            if (i == 0 || random.nextDouble() < change) {
                level = pick(0, 0, min, 100, 10, 50, 60, 120, min + random.nextDouble() * (100 - min));
                level = type == UnitType.FLEXIBLE_LOAD || (min < 0 && random.nextInt(3) == 0)
                        ? -Math.abs(level)
                        : level;
            }
            plan[i] = random.nextInt(60) == 0 ? Double.NaN : level;
        }
        return plan;
    }

    private double[] series(double... choices) {
        double[] values = new double[random.nextBoolean() ? 1 : 6];
        Arrays.setAll(values, i -> pick(choices));
        return values;
    }

    private Duration time(double... choices) {
        return Durations.ofMinutes(pick(choices));
    }

    private double pick(double... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
