package org.ballast.cli.pipeline;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.cli.Interruption;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.Publisher;
import org.ballast.cli.engine.Pipeline;
import org.ballast.cli.engine.StageName;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.SettingsFile;
import org.ballast.model.admission.GridRules;
import org.ballast.model.gate.Timetable;
import org.ballast.model.grid.GridAssembly;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.gate.Deadlines;
import org.ballast.sequencer.journal.Mode;
import org.ballast.sequencer.source.MarketClock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "serve", description = "Run the live service, which closes each gate on the clock until Ctrl-C.")
final class ServeCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(
            arity = "0..1",
            paramLabel = "SETTINGS",
            defaultValue = "${env:BALLAST_SETTINGS}",
            description =
                    "The ballast.yaml to use, or its folder (default: ./ballast.yaml, else the settings in force). Only the stage 'sequencer' reads it.")
    private @Nullable Path file;

    @Option(
            names = "--speed",
            paramLabel = "N",
            defaultValue = "${env:BALLAST_SPEED}",
            description = "Run the clock this many times faster than real time.")
    private @Nullable Double speed;

    @Option(
            names = "--start",
            paramLabel = "TIME",
            defaultValue = "${env:BALLAST_START}",
            description =
                    "Start the clock at this time, but never before the end of the journal. With --speed, the default is that end, or in a new namespace just before the setting 'from'.")
    private @Nullable String start;

    @Option(
            names = "--keep-days",
            paramLabel = "N",
            defaultValue = "${env:BALLAST_KEEP_DAYS}",
            description =
                    "Each day, drop the journal that a replay of the last N days does not need (default: keep it all).")
    private @Nullable Integer keepDays;

    @Mixin
    private InstanceOptions process;

    @Mixin
    private SettingOptions settingOptions;

    @Mixin
    private StageOptions stageOptions;

    @Mixin
    private ServiceOptions service;

    @Mixin
    private DocumentOptions documents;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        PrintWriter err = spec.commandLine().getErr();
        Set<StageName> stages = process.stages(EnumSet.allOf(StageName.class));
        Double pace = StageOptions.speed(speed);
        int partitions = stageOptions.partitions();
        Trimming.checkDays(keepDays);
        Settings given = stages.contains(StageName.SEQUENCER) ? givenSettings() : null;
        List<GridPart> grid = given == null || given.powerGrid().file().isEmpty()
                ? List.of()
                : ScenarioReader.readGrid(
                        settingsFile().resolveSibling(given.powerGrid().file()), given);
        try (var stop = new Interruption();
                Connection connection = service.open(clusterOptions, err)) {
            Cluster cluster = connection.cluster();
            Mode mode = stages.contains(StageName.SEQUENCER) ? mode(cluster, given, pace) : null;
            if (!stages.equals(Set.of(StageName.DASHBOARD))) {
                Namespaces.create(cluster, partitions);
            }
            if (!grid.isEmpty()) {
                try (var publisher = new Publisher(cluster, "grid")) {
                    publisher.publish(List.copyOf(grid));
                }
            }
            // One process alone holds an embedded broker, so it can have a lasting name without being told one.
            String instance =
                    process.instance() == null && connection.embedded() != null ? "embedded" : process.instance();
            try (var outbox = documents.start(cluster, false);
                    var pipeline = new Pipeline(
                            cluster, stages, () -> requireNonNull(mode), instance, stageOptions.modelFolder());
                    var unused = service.serve(
                            cluster,
                            stages.contains(StageName.DASHBOARD),
                            Stream.concat(pipeline.stages().stream(), Stream.ofNullable(outbox))
                                    .toList(),
                            err)) {
                err.println("Running " + stages.stream().map(StageName::label).collect(Collectors.joining(", "))
                        + " in namespace '" + cluster.namespace() + "'. Ctrl-C stops.");
                pipeline.await(stop, Trimming.daily(cluster, keepDays));
                err.println("Stopping.");
            }
        }
        return 0;
    }

    private Path settingsFile() {
        Path yaml = Objects.requireNonNullElse(file, Path.of(""));
        return Files.isDirectory(yaml.toAbsolutePath()) ? yaml.resolve("ballast.yaml") : yaml;
    }

    private @Nullable Settings givenSettings() throws IOException {
        Path yaml = settingsFile();
        return file == null && !Files.exists(yaml) ? null : SettingsFile.read(yaml, settingOptions.overrides());
    }

    private Mode mode(Cluster cluster, @Nullable Settings given, @Nullable Double pace) throws IOException {
        Settings inForce = Namespaces.list(cluster).contains(cluster.namespace())
                ? Namespaces.settings(cluster).orElse(null)
                : null;
        if (given == null && inForce == null && settingOptions.overrides().isEmpty()) {
            throw new BadInputException(
                    "SETTINGS", "name a ballast.yaml that lists the areas, as in 'ballast serve examples/three-areas'");
        }
        if (given == null && Settings.assignments(settingOptions.overrides()).containsKey("grid.file")) {
            throw new BadInputException(
                    "grid.file",
                    "is read with a ballast.yaml; name one, or send the grid with 'ballast publish --grid'");
        }
        Settings wanted = given != null
                ? given
                : inForce != null
                        ? inForce.with(settingOptions.overrides())
                        : SettingsFile.read(null, settingOptions.overrides());
        SequencerStateRecord state = inForce == null
                ? null
                : TopicReader.last(cluster, Topics.SEQUENCER_STATE).orElse(null);
        if (state != null && state.getSource().containsKey("taken")) {
            throw new BadInputException(
                    "--namespace",
                    "'" + cluster.namespace()
                            + "' holds a run or a replay; name another, or look at it with --stages dashboard");
        }
        if (inForce != null && !inForce.grid().equals(wanted.grid())) {
            throw new BadInputException(
                    "step",
                    "namespace '" + cluster.namespace() + "' runs on steps of "
                            + inForce.grid().step() + "; another step needs a new namespace");
        }
        MarketClock clock = start == null && pace == null
                ? MarketClock.real(Clock.systemUTC())
                : MarketClock.fast(
                        Clock.systemUTC(),
                        start != null
                                ? StageOptions.time("--start", start, wanted)
                                : state != null ? state.getTime() : firstGate(wanted),
                        pace == null ? 1 : pace);
        var grids = new GridAssembly();
        if (inForce != null && wanted.powerGrid().file().isEmpty()) {
            TopicReader.readAll(cluster, Topics.ADMITTED_GRIDS, part -> grids.add(GridMapping.part(part)));
        }
        List<Fault> unknownLines = grids.inForce()
                .map(grid -> GridRules.checkContingencies(grid, wanted))
                .orElse(List.of());
        if (!unknownLines.isEmpty()) {
            throw new BadInputException(unknownLines);
        }
        Settings live = Deadlines.live(wanted);
        if (!live.mechanism().lead().equals(wanted.mechanism().lead())) {
            spec.commandLine()
                    .getErr()
                    .println("bm.lead is raised from " + wanted.mechanism().lead() + " to "
                            + live.mechanism().lead() + ", the time that the mechanism may take.");
        }
        return Mode.live(cluster, live, clock);
    }

    /** A fast clock with no start begins ten minutes before the first gate of the settings' period, or now. */
    private static Instant firstGate(Settings settings) {
        return settings.from() == null
                ? Instant.now()
                : new Timetable(settings).after(null).orElseThrow().time().minus(Duration.ofMinutes(10));
    }
}
