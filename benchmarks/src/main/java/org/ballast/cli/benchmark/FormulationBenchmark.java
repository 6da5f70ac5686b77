package org.ballast.cli.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import org.ballast.bsp.order.BspOrders;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Row;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/** The CPU time of formulating one RR gate, for a fleet and for ten times that fleet. */
public final class FormulationBenchmark implements Benchmark {
    private static final int SMALL = 1_000;
    private static final int LARGE = 10_000;
    private static final int ROUNDS = 9;
    private static final double MOST_GROWTH = 12;

    /** Units as they stand at the gate of the frame that starts at 10:00. */
    private record Fleet(Settings settings, Gate gate, List<UnitState> states) {
        static Fleet of(int units) {
            Scenario scenario = Generator.generate(units, 5, 1, 0);
            Settings settings = scenario.settings();
            Instant frame = requireNonNull(settings.from()).plus(Duration.ofHours(10));
            Gate gate = Timetable.marketGate(settings, Gate.Kind.BSP, BalancingProcess.RR, frame);
            var ledgers = new TreeMap<String, UnitLedger>();
            for (Unit unit : scenario.all(Unit.class)) {
                ledgers.computeIfAbsent(unit.name(), name -> new UnitLedger()).define(unit, settings);
            }
            for (Update update : scenario.all(Update.class)) {
                UnitLedger ledger = ledgers.get(update.subject());
                if (ledger != null && !update.issuedAt().isAfter(gate.time())) {
                    ledger.update(update, update.issuedAt(), settings);
                }
            }
            return new Fleet(
                    settings,
                    gate,
                    ledgers.values().stream()
                            .map(ledger -> ledger.stateAt(gate, settings, Profile.constant(50)))
                            .toList());
        }

        long formulate() {
            long orders = 0;
            for (UnitState state : states) {
                orders += BspOrders.formulate(state, gate, settings).orders().size();
            }
            return orders;
        }

        double millis() {
            ThreadMXBean threads = ManagementFactory.getThreadMXBean();
            long start = threads.getCurrentThreadCpuTime();
            if (formulate() == 0) {
                throw new IllegalStateException("The fleet offers nothing");
            }
            return (threads.getCurrentThreadCpuTime() - start) / 1e6;
        }
    }

    @Override
    public String name() {
        return "formulation";
    }

    /** The two fleets take turns, so that they meet the same noise, and each counts for its median round. */
    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) {
        Fleet small = Fleet.of(SMALL);
        Fleet large = Fleet.of(LARGE);
        progress.println("formulation: " + small.formulate() + " orders from " + SMALL + " units, " + large.formulate()
                + " from " + LARGE);
        double[] smallMillis = new double[ROUNDS];
        double[] largeMillis = new double[ROUNDS];
        for (int round = -2 * ROUNDS; round < ROUNDS; round++) {
            // Rounds before the first warm the JVM up, and are overwritten.
            smallMillis[Math.max(0, round)] = small.millis();
            largeMillis[Math.max(0, round)] = large.millis();
        }
        double growth = median(largeMillis) / median(smallMillis);
        return List.of(new Row(
                "Formulate an RR gate, 10,000 units against 1,000",
                "at most 12 times the CPU time",
                String.format(
                        Locale.ROOT,
                        "%.1f times (%.1f ms against %.1f ms)",
                        growth,
                        median(largeMillis),
                        median(smallMillis)),
                growth <= MOST_GROWTH));
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
