package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.Mechanism;
import org.ballast.bm.mechanism.Mechanism.Method;
import org.ballast.bm.mechanism.Mechanism.Scored;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.name.Labels;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Row;

/** The Balancing Mechanism against its plain model on the pglib-uc fleets: the same solver, gap and time limit. */
public final class MechanismBenchmark implements Benchmark {
    private static final Instant START = Instant.parse("2030-01-07T12:00:00Z");
    private static final Duration FRAME = Duration.ofHours(2);
    private static final int[] NEEDS_PERCENT = {1, 3, 5, -1, -3, -5};
    private static final int[] FINE_NEEDS_PERCENT = {3, -3};

    /** Money by which two objectives may differ through the solver's tolerances. */
    private static final double NOISE = 1;

    private record Timed(Scored scored, double seconds) {
        Solve solve() {
            return scored.result().solve();
        }

        double gap() {
            return solve().status() == Solve.Status.FAILED ? Double.POSITIVE_INFINITY : solve().gap();
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "%.2f s, %s, objective %.0f, gap %.0f",
                    seconds,
                    Labels.of(solve().status()),
                    scored.objective(),
                    gap());
        }
    }

    private record Pair(Timed fast, Timed plain) {
        /** Each objective lies within its own gap of the other. */
        boolean agrees() {
            double difference = fast.scored.objective() - plain.scored.objective();
            return difference <= fast.gap() + NOISE && -difference <= plain.gap() + NOISE;
        }
    }

    @Override
    public String name() {
        return "mechanism";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        Path folder = referenceData.resolve("pglib-uc");
        PglibFleet small = PglibFleet.read(folder.resolve("rts_gmlc_2020-07-06.json"), 1);
        PglibFleet middle = PglibFleet.read(folder.resolve("ca_2014-09-01_reserves_0.json"), 1000);
        PglibFleet large = PglibFleet.read(folder.resolve("ferc_2015-01-01_lw.json"), 1);
        // Neither method should pay for loading the solver and compiling the code that they share.
        compare(small, "PT15M", NEEDS_PERCENT, new PrintWriter(Writer.nullWriter()));
        var coarse = new ArrayList<Pair>();
        for (PglibFleet fleet : List.of(small, middle, large)) {
            coarse.addAll(compare(fleet, "PT15M", NEEDS_PERCENT, progress));
        }
        return List.of(speed(coarse), gaps(compare(large, "PT5M", FINE_NEEDS_PERCENT, progress), large));
    }

    private static Row speed(List<Pair> pairs) {
        double ratio = Math.exp(pairs.stream()
                .mapToDouble(pair -> Math.log(pair.plain.seconds / pair.fast.seconds))
                .average()
                .orElseThrow());
        long agreed = pairs.stream().filter(Pair::agrees).count();
        return new Row(
                "Balancing Mechanism, three pglib-uc fleets, 8 steps, needs of +-1, 3 and 5%",
                "at least 5 times faster than the plain model, the same objective within the gap",
                String.format(
                        Locale.ROOT,
                        "%.1f times faster (geometric mean); %d of %d objectives agree",
                        ratio,
                        agreed,
                        pairs.size()),
                ratio >= 5 && agreed == pairs.size());
    }

    /** The search stops at {@code bm.gap}, so a tenth of the plain model's gap is only asked for above it. */
    private static Row gaps(List<Pair> pairs, PglibFleet fleet) {
        return new Row(
                "Balancing Mechanism, " + fleet.units().size() + " units, 24 steps of 5 minutes, needs of +-3%",
                "within the time limit, a gap at most a tenth of the plain model's (or within bm.gap)",
                pairs.stream()
                        .map(pair -> String.format(
                                Locale.ROOT,
                                "gap %.0f in %.1f s against %.0f in %.1f s",
                                pair.fast.gap(),
                                pair.fast.seconds,
                                pair.plain.gap(),
                                pair.plain.seconds))
                        .collect(Collectors.joining("; ")),
                pairs.stream()
                        .allMatch(pair -> pair.fast.solve().status() == Solve.Status.OPTIMAL
                                || (Double.isFinite(pair.fast.gap()) && pair.fast.gap() <= pair.plain.gap() / 10)));
    }

    private static List<Pair> compare(PglibFleet fleet, String step, int[] needsPercent, PrintWriter progress) {
        Settings settings =
                Settings.of("rules=atlas", "areas." + PglibFleet.AREA + "=", "processes=[bm]", "step=" + step);
        var gate = new Gate(Gate.Kind.MECHANISM, BalancingProcess.BM, START, START, START, START.plus(FRAME), START);
        List<UnitState> units = fleet.statesAt(gate, settings);
        Grid grid = settings.grid();
        var pairs = new ArrayList<Pair>();
        for (int percent : needsPercent) {
            double need = Amounts.power(fleet.demandMw() * percent / 100);
            List<Need> needs = IntStream.range(grid.floor(gate.start()), grid.floor(gate.end()))
                    .mapToObj(t -> new Need(grid.start(t), need, need, 0))
                    .toList();
            var imbalance = new Imbalance(gate, PglibFleet.AREA, needs);
            var pair = new Pair(
                    time(Method.FAST, imbalance, units, settings), time(Method.PLAIN, imbalance, units, settings));
            progress.printf(
                    Locale.ROOT,
                    "%s, %d steps, %+d%%: %s; plain %s%n",
                    fleet.name(),
                    needs.size(),
                    percent,
                    pair.fast,
                    pair.plain);
            progress.flush();
            pairs.add(pair);
        }
        return pairs;
    }

    private static Timed time(Method method, Imbalance imbalance, List<UnitState> units, Settings settings) {
        long start = System.nanoTime();
        Scored scored = Mechanism.solveBy(
                method, imbalance, units, settings, settings.mechanism().timeLimit());
        return new Timed(scored, (System.nanoTime() - start) / 1e9);
    }
}
