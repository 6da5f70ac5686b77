package org.ballast.engine;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ballast.feeds.result.ResultFiles;
import org.ballast.feeds.result.ResultLayout;
import org.ballast.feeds.result.Summary;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.decision.Outputs;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * A scenario that is ready to run in this process. It never changes: each method that adds to it returns a new one.
 *
 * <pre>{@code
 * RunResults results = Ballast.load(Path.of("examples/three-areas")).set("rr.blocks=false").run();
 * results.activations().forEach(System.out::println);
 * }</pre>
 */
public final class Ballast {
    static {
        // In a program that has no logging, SLF4J would say so on standard error as soon as a solver or PowSyBl is
        // loaded.
        if (ServiceLoader.load(SLF4JServiceProvider.class).stream().findAny().isEmpty()) {
            System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
        }
    }

    private final Scenario scenario;
    private final @Nullable Path modelFolder;

    private Ballast(Scenario scenario, @Nullable Path modelFolder) {
        this.scenario = scenario;
        this.modelFolder = modelFolder;
    }

    /**
     * Reads a scenario from its files.
     *
     * @param overrides assignments that the files are to be read under, such as {@code timezone=Europe/Paris}
     * @throws BadInputException with every fault and its place
     */
    public static Ballast load(Path scenario, String... overrides) {
        return of(ScenarioReader.read(scenario, List.of(overrides)));
    }

    public static Ballast of(Scenario scenario) {
        return new Ballast(scenario, null);
    }

    /**
     * Begins an empty scenario.
     *
     * @param settings assignments such as {@code from=2030-01-07T10:00:00Z} or {@code areas.north=}
     * @throws BadInputException if a setting is wrong
     */
    public static Ballast create(String... settings) {
        return of(new Scenario(Settings.of(settings), List.of(), List.of()));
    }

    /**
     * Overrides settings, with assignments such as {@code processes=[rr,bm]}.
     *
     * @throws BadInputException if a setting is wrong
     */
    public Ballast set(String... assignments) {
        return new Ballast(
                new Scenario(scenario.settings().with(List.of(assignments)), scenario.inputs(), scenario.warnings()),
                modelFolder);
    }

    /** Adds units, updates or outside orders. Those that a run refuses are in {@link RunResults#rejections}. */
    public Ballast add(Input... inputs) {
        return new Ballast(
                new Scenario(
                        scenario.settings(),
                        Stream.concat(scenario.inputs().stream(), Stream.of(inputs))
                                .toList(),
                        scenario.warnings()),
                modelFolder);
    }

    /** Gives one series of a unit, zone or border one value over the whole period, known from the outset. */
    public Ballast add(String subject, Series series, double value) {
        Settings settings = withPeriod();
        var period = new Segment(requireNonNull(settings.from()), requireNonNull(settings.to()), value);
        return add(new Update(subject, series, Input.OUTSET, 0, List.of(period)));
    }

    /** Has each solved model written to a folder as MPS, or with null not. */
    public Ballast writingModelsTo(@Nullable Path folder) {
        return new Ballast(scenario, folder);
    }

    public Scenario scenario() {
        return scenario;
    }

    /**
     * Runs the whole period and keeps everything in memory.
     *
     * @throws BadInputException if the settings give no period
     */
    public RunResults run() {
        var recording = new Recording();
        run(recording, () -> false, time -> {});
        return new RunResults(scenario.settings(), recording);
    }

    /**
     * Runs the whole period and writes the result files as it goes, which suits a large study.
     *
     * @throws BadInputException if the settings give no period, or the folder holds files that no run wrote
     */
    public Summary runInto(Path folder) {
        return runInto(folder, ResultLayout.DEFAULT);
    }

    /** As {@link #runInto(Path)}, with a choice of format and tables. */
    public Summary runInto(Path folder, ResultLayout layout) {
        try (var files = new ResultFiles(folder, withPeriod(), layout)) {
            run(files, () -> false, time -> {});
            return files.finish(Map.of());
        }
    }

    /**
     * Runs, handing over each result as it is published, on the calling thread.
     *
     * @param stopAsked asked before each gate
     * @param onProgress told the time of each gate once it is closed
     * @return whether it reached the end
     * @throws BadInputException if the settings give no period
     */
    public boolean run(Outputs out, BooleanSupplier stopAsked, Consumer<Instant> onProgress) {
        return new DirectRun(withPeriod(), out, modelFolder).run(scenario.inputs(), stopAsked, onProgress);
    }

    private Settings withPeriod() {
        Settings settings = scenario.settings();
        if (settings.from() == null || settings.to() == null) {
            throw new BadInputException(settings.from() == null ? "from" : "to", "is required: a run needs a period");
        }
        return settings;
    }
}
