package org.ballast.cli.scenario;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Write a small scenario to start from, as a folder or as one workbook.")
final class InitCommand implements Runnable {
    private static final Instant DAY = Instant.parse("2030-01-07T00:00:00Z");

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(
            arity = "0..1",
            paramLabel = "SCENARIO",
            description = "The folder to write, which must be new or empty, or a new file whose name ends in .xlsx.")
    private @Nullable Path named;

    @CommandLine.Option(
            names = "--out",
            paramLabel = "SCENARIO",
            description = "Write the scenario here. This is the same as giving SCENARIO.")
    private @Nullable Path out;

    @Override
    public void run() {
        if ((named == null) == (out == null)) {
            throw new BadInputException("init", "name one folder or .xlsx file to write");
        }
        Path target = requireNonNull(named == null ? out : named);
        String[] held = target.toFile().list((folder, name) -> !name.startsWith("."));
        if (Files.exists(target) && (held == null || held.length > 0)) {
            throw new BadInputException(
                    target.toString(), "is already there, and init replaces nothing; choose another name");
        }
        Scenario scenario = starter();
        ScenarioWriter.write(scenario, target);
        spec.commandLine().getOut().println("Wrote " + target + ": " + Contents.of(scenario));
        spec.commandLine().getOut().println("Edit it, then try it with 'ballast check' and 'ballast run'.");
    }

    /** Plans that balance, until the town is forecast to take 30 MW more for an hour. */
    private static Scenario starter() {
        return new Scenario(
                Settings.of(
                        "from=" + at(10),
                        "to=" + at(11),
                        "step=PT15M",
                        "timezone=UTC",
                        "processes=[rr,mfrr,bm]",
                        "areas.north="),
                List.of(
                        Unit.builder("gas", UnitType.THERMAL, "north")
                                .minPower(20)
                                .maxPower(100)
                                .variableCost(80)
                                .build(),
                        Unit.builder("wind", UnitType.WIND, "north")
                                .maxPower(60)
                                .variableCost(0)
                                .build(),
                        Unit.builder("town", UnitType.LOAD, "north").build(),
                        plan("gas", 50),
                        plan("wind", 40),
                        plan("town", -90),
                        new Update("town", Series.FORECAST, at(9), 0, List.of(new Segment(at(10), at(11), -120)))),
                List.of());
    }

    private static Update plan(String unit, double power) {
        return new Update(unit, Series.PLAN, Input.OUTSET, 0, List.of(new Segment(at(0), at(24), power)));
    }

    private static Instant at(int hour) {
        return DAY.plus(Duration.ofHours(hour));
    }
}
