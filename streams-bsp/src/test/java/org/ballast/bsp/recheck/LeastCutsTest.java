package org.ballast.bsp.recheck;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.delivery.Deliverability;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

/** R1, R2: the cuts of a re-check beside the least that trying every multiple of 10 MW finds. */
class LeastCutsTest {
    private static final int SEEDS = Integer.getInteger("seeds", 2500);

    @Test
    void cutsAlwaysMendAndAreNearlyAlwaysTheLeast() {
        int cut = 0;
        int least = 0;
        double cutMw = 0;
        double leastMw = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            var random = new Random(new SplittableRandom(seed).nextLong());
            var plant = new RandomUnit(random);
            IntStream.range(0, 12).forEach(i -> tryToActivate(plant, random, i));
            shock(plant, random);
            UnitState before = plant.state();
            List<Cut> cuts =
                    StandingCheck.run(plant.ledger, plant.gate, plant.settings, before.horizon(), new TreeSet<>());
            UnitState after = plant.state();

            var kept = new TreeMap<Integer, Double>();
            double taken = 0;
            for (int step = plant.first; step < plant.first + RandomUnit.STEPS; step++) {
                kept.put(step, after.position(step) - after.base(step));
                taken += Math.abs(before.position(step) - after.position(step));
            }
            UnitState plansAlone = plansAlone(before);
            assertThat(Deliverability.check(plansAlone, plant.gate, kept))
                    .as("seed %d", seed)
                    .isEmpty();
            assertThat(cuts).as("seed %d", seed).noneMatch(Cut::forced);
            if (taken > 0) {
                double best = leastCut(plant, before, plansAlone, new TreeMap<>());
                cut++;
                least += taken <= best + 0.01 ? 1 : 0;
                cutMw += taken;
                leastMw += Math.min(taken, best);
            }
        }
        System.out.printf(
                "%d of %d re-checks cut the least; %.0f MW were cut where %.0f would do%n", least, cut, cutMw, leastMw);
        assertThat(cut).isGreaterThan(SEEDS / 10);
        assertThat(least).isGreaterThan(cut * 98 / 100);
    }

    private static void tryToActivate(RandomUnit plant, Random random, int number) {
        int from = random.nextInt(RandomUnit.STEPS);
        int to = from + 1 + random.nextInt(RandomUnit.STEPS - from);
        double mw = plant.pick(-40, -20, -10, 10, 20, 20, 40);
        var moves = new TreeMap<Integer, Double>();
        IntStream.range(from, to).forEach(step -> moves.put(plant.first + step, mw));
        if (Deliverability.check(plant.state(), plant.gate, moves).isEmpty()) {
            IntStream.range(from, to)
                    .forEach(step -> plant.ledger.activate(
                            new Activation(
                                    BalancingProcess.RR,
                                    RandomUnit.TEN,
                                    "unit",
                                    "north",
                                    plant.start(step),
                                    plant.start(step + 1),
                                    mw,
                                    50,
                                    "bid" + number),
                            plant.settings));
        }
    }

    private static void shock(RandomUnit plant, Random random) {
        int from = random.nextInt(RandomUnit.STEPS + 1);
        int to = from + 1 + random.nextInt(RandomUnit.STEPS);
        if (random.nextBoolean()) {
            plant.declare(Series.MAX_POWER, from, to, plant.pick(0, 20, 30));
        } else if (plant.unit.type() == UnitType.THERMAL) {
            plant.declare(Series.PLAN, from, to, plant.pick(0, 20, 40, 60));
        } else {
            plant.declare(Series.STORED_ENERGY, -12, -4, plant.pick(0, 5, 55, 60));
        }
    }

    /** A store plans nothing here, so its plans alone keep the level that it had before the frame. */
    private static UnitState plansAlone(UnitState state) {
        return new UnitState(
                state.unit(),
                state.grid(),
                state.from(),
                state.to(),
                state.horizon(),
                state.bases(),
                state.bases(),
                state.planned(),
                Profile.constant(state.storedEnergy(state.from())),
                Profile.ZERO,
                Profile.ZERO,
                state.series(),
                state.rules());
    }

    /** The least MW that must go, given what is kept on the first steps. */
    private static double leastCut(
            RandomUnit plant, UnitState before, UnitState plansAlone, SortedMap<Integer, Double> kept) {
        if (kept.size() == RandomUnit.STEPS) {
            return Deliverability.check(plansAlone, plant.gate, kept).isEmpty() ? 0 : Double.POSITIVE_INFINITY;
        }
        int step = plant.first + kept.size();
        double moved = before.position(step) - before.base(step);
        double least = Double.POSITIVE_INFINITY;
        for (int mw = 0; mw <= Math.abs(moved); mw += 10) {
            kept.put(step, Math.copySign((double) mw, moved));
            least = Math.min(least, Math.abs(moved) - mw + leastCut(plant, before, plansAlone, kept));
            kept.remove(step);
        }
        return least;
    }
}
