package org.ballast.cli.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Row;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.sequencer.gate.Deadlines;

/** How fast the service works through a burst of input that the broker acknowledged just before a gate. */
final class BurstBenchmark implements Benchmark {
    private static final int UNITS = 200;
    private static final int RECORDS = 200_000;

    @Override
    public String name() {
        return "burst";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        return List.of(burst(RECORDS, "PT60S", true), burst(2 * RECORDS, "PT5S", false));
    }

    private static Row burst(int records, String timeLimit, boolean allCount) throws IOException {
        Scenario scenario = Generator.generate(UNITS, 1, 1, 1);
        Settings settings = scenario.settings().with(List.of("processes=[bm]", "bm.time_limit=" + timeLimit));
        Instant gate = requireNonNull(settings.from()).plus(Duration.ofHours(9)).minus(Deadlines.ofMechanism(settings));
        var inputs = new ArrayList<>(scenario.inputs().stream()
                .filter(input -> input.issuedAt().isBefore(gate))
                .toList());
        List<Unit> loads = scenario.all(Unit.class).stream()
                .filter(unit -> unit.type().followsForecast())
                .toList();
        Instant later = gate.plus(Duration.ofHours(12));
        for (int i = 0; i < records; i++) {
            inputs.add(new Update(
                    loads.get(i % loads.size()).name(),
                    Series.FORECAST,
                    gate.minusSeconds(1),
                    1,
                    List.of(new Segment(later, later.plusSeconds(900), i % 7))));
        }
        try (var service = new LiveService(settings, inputs, gate.minus(Duration.ofMinutes(10)), 1e6)) {
            long began = System.nanoTime();
            // The clock keeps the wall's pace until the step has its outcome.
            service.runUntil(gate.plus(Deadlines.ofMechanism(settings)));
            double seconds = (System.nanoTime() - began) / 1e9;
            GateOutcome outcome = service.decisions().get(0);
            return new Row(
                    String.format(
                            Locale.ROOT,
                            "%,d updates waiting at a gate that has %d s",
                            records,
                            Deadlines.ofMechanism(settings).toSeconds()),
                    allCount ? "all count, and the gate is decided in time" : "the gate is decided in time",
                    String.format(
                            Locale.ROOT,
                            "%s %.0f s after the stages started; %s",
                            Labels.of(outcome.status()),
                            seconds,
                            outcome.detail().isEmpty()
                                    ? String.format(Locale.ROOT, "%,.0f updates a second", records / seconds)
                                    : outcome.detail()),
                    outcome.status() == GateOutcome.Status.DECIDED
                            && (!allCount || outcome.detail().isEmpty()));
        }
    }
}
