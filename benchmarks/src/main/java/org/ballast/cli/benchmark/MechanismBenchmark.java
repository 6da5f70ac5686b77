package org.ballast.cli.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.Mechanism;
import org.ballast.bm.mechanism.Mechanism.Method;
import org.ballast.bm.mechanism.Mechanism.Scored;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.rts.RtsGmlc;
import org.ballast.feeds.scenario.Scenario;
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

/** The Balancing Mechanism against its plain model on the pglib-uc fleets and on mixed ones: the same solver, options, gap and time limit. */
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
        Scenario rts = RtsGmlc.read(referenceData.resolve("rts-gmlc"), null, null);
        Instant first = requireNonNull(rts.settings().from());
        Scenario twoDays = new Scenario(
                rts.settings().with(List.of("to=" + first.plus(Duration.ofDays(2)))), rts.inputs(), List.of());
        return List.of(
                speed("three thermal pglib-uc fleets with flat plans, 8 steps, needs of +-1, 3 and 5%", coarse),
                speed("mixed fleets in two days of RTS-GMLC", compare(MechanismCalls.sample(twoDays, 40), progress)),
                speed(
                        "a mixed fleet of 1,000 units in a generated day",
                        compare(MechanismCalls.sample(Generator.generate(1000, 1, 1, 1), 16), progress)),
                gaps(compare(large, "PT5M", FINE_NEEDS_PERCENT, progress), large));
    }

    /** A mean of ratios can hide that most cases are quick either way, so their spread and the total times go with it. */
    private static Row speed(String fleets, List<Pair> pairs) {
        double[] ratios = pairs.stream()
                .mapToDouble(pair -> pair.plain.seconds / pair.fast.seconds)
                .sorted()
                .toArray();
        double mean = Math.exp(Arrays.stream(ratios).map(Math::log).average().orElseThrow());
        long agreed = pairs.stream().filter(Pair::agrees).count();
        return new Row(
                "Balancing Mechanism, " + fleets,
                "at least 5 times faster than the plain model, the same objective within the gap",
                String.format(
                        Locale.ROOT,
                        "%.1f times (geometric mean), from %.1f to %.1f with a median of %.1f; %.1f s against %.1f s in all; the plain model took under a second in %d of %d cases, and %d objectives agree",
                        mean,
                        ratios[0],
                        ratios[ratios.length - 1],
                        ratios[ratios.length / 2],
                        pairs.stream().mapToDouble(pair -> pair.fast.seconds).sum(),
                        pairs.stream().mapToDouble(pair -> pair.plain.seconds).sum(),
                        pairs.stream().filter(pair -> pair.plain.seconds < 1).count(),
                        pairs.size(),
                        agreed),
                mean >= 5 && agreed == pairs.size());
    }

    private static List<Pair> compare(List<MechanismCalls.Call> calls, PrintWriter progress) {
        return calls.stream()
                .map(call -> compare(
                        call.imbalance().area() + ", " + call.imbalance().gate().id(), call, progress))
                .toList();
    }

    private static Pair compare(String name, MechanismCalls.Call call, PrintWriter progress) {
        var pair = new Pair(time(Method.FAST, call), time(Method.PLAIN, call));
        progress.printf(Locale.ROOT, "%s: %s; plain %s%n", name, pair.fast, pair.plain);
        progress.flush();
        return pair;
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
            pairs.add(compare(
                    String.format(Locale.ROOT, "%s, %d steps, %+d%%", fleet.name(), needs.size(), percent),
                    new MechanismCalls.Call(new Imbalance(gate, PglibFleet.AREA, needs), units, settings),
                    progress));
        }
        return pairs;
    }

    private static Timed time(Method method, MechanismCalls.Call call) {
        long start = System.nanoTime();
        Scored scored = Mechanism.solveBy(
                method,
                call.imbalance(),
                call.units(),
                call.settings(),
                call.settings().mechanism().timeLimit());
        return new Timed(scored, (System.nanoTime() - start) / 1e9);
    }
}
