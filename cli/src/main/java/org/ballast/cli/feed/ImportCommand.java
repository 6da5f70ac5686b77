package org.ballast.cli.feed;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ballast.feeds.format.FeedReader;
import org.ballast.feeds.format.ScenarioImport;
import org.ballast.feeds.rts.RtsGmlc;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.feeds.scenario.SettingsFile;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.name.Labels;
import org.ballast.model.time.Times;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ballast import}. */
@Command(name = "import", description = "Convert the files of another system into a scenario.")
final class ImportCommand implements Runnable {
    private static final List<String> FORMATS = List.of("rts-gmlc", "elexon", "cim", "entsoe", "pypsa", "atlas");

    @Spec
    CommandSpec spec;

    @Parameters(
            index = "0",
            paramLabel = "FORMAT",
            description = "The format of the files: cim, entsoe, elexon, pypsa, atlas or rts-gmlc.")
    String format;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "PATH",
            description = "The files, workbooks, folders, or zip or gzip archives to read.")
    List<Path> paths;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "SCENARIO",
            description = "Write the scenario to this folder, or as a workbook if the name ends in .xlsx.")
    Path out;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "Start the period at this time (default: where the data starts).")
    @Nullable
    String from;

    @Option(
            names = "--to",
            paramLabel = "TIME",
            description = "End the period at this time (default: where the data ends).")
    @Nullable
    String to;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Give the new scenario a setting, as in timezone=Europe/Paris.")
    List<String> assignments = new ArrayList<>();

    @Option(
            names = "--scenario",
            paramLabel = "DIR",
            description = "Add the files to this scenario, matching its units and zones by name or EIC code.")
    @Nullable
    Path scenario;

    @Option(
            names = "--settings",
            paramLabel = "FILE",
            description = "Take only the settings and zones, from this ballast.yaml.")
    @Nullable
    Path settings;

    @Option(names = "--add-units", description = "Also define the units that the scenario of --scenario lacks.")
    boolean addUnits;

    @Override
    public void run() {
        ScenarioImport.Result result = switch (format.toLowerCase(Locale.ROOT)) {
            case "rts-gmlc" -> new ScenarioImport.Result(rts(), List.of());
            case "elexon" -> feeds().elexon(paths);
            case "pypsa" -> feeds().pypsa(paths);
            case "atlas" -> feeds().atlas(paths);
            case "cim", "entsoe" -> feeds().cim(paths);
            default -> throw new BadInputException("FORMAT", Labels.unknown("format", format, FORMATS));
        };
        Scenario made = result.scenario();
        ScenarioWriter.write(made, out);
        made.warnings().forEach(warning -> spec.commandLine().getErr().println("Warning: " + warning));
        PrintWriter report = spec.commandLine().getOut();
        report.println("Wrote " + out + ": " + FeedReader.count(made.inputs()) + ", from "
                + made.settings().from() + " to " + made.settings().to() + ".");
        result.findings().forEach(report::println);
    }

    private ScenarioImport feeds() {
        if (scenario != null && settings != null) {
            throw new BadInputException("--settings", "cannot go with --scenario, which has settings of its own");
        }
        Scenario base = scenario != null
                ? ScenarioReader.read(scenario, List.of())
                : settings != null ? new Scenario(SettingsFile.read(settings, List.of()), List.of(), List.of()) : null;
        return new ScenarioImport(base, addUnits || scenario == null, overrides());
    }

    private Scenario rts() {
        if (paths.size() > 1 || scenario != null || settings != null) {
            throw new BadInputException("rts-gmlc", "takes one folder, and neither --scenario nor --settings");
        }
        Scenario read = RtsGmlc.read(paths.get(0), time("--from", from), time("--to", to));
        return new Scenario(read.settings().with(assignments), read.inputs(), read.warnings());
    }

    private List<String> overrides() {
        var all = new ArrayList<>(assignments);
        Optional.ofNullable(from).ifPresent(time -> all.add("from=" + time));
        Optional.ofNullable(to).ifPresent(time -> all.add("to=" + time));
        return all;
    }

    private static @Nullable Instant time(String option, @Nullable String text) {
        try {
            return text == null ? null : Times.parse(text, ZoneOffset.UTC);
        } catch (DateTimeException unreadable) {
            throw new BadInputException(option, Failures.describe(unreadable));
        }
    }
}
