package org.ballast.cli.scenario;

import java.nio.file.Path;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "generate",
        showDefaultValues = true,
        description = "Makes a synthetic scenario with feasible plans, forecast revisions and outages.")
final class GenerateCommand implements Runnable {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(names = "--units", paramLabel = "N", description = "How many units, over all areas.")
    private int units = 100;

    @Option(names = "--areas", paramLabel = "N", description = "How many areas.")
    private int areas = 3;

    @Option(names = "--days", paramLabel = "N", description = "How many days.")
    private int days = 1;

    @Option(names = "--buses", paramLabel = "N", description = "How many buses its grid has; 0 for no grid.")
    private int buses;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same scenario.")
    private long seed;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "SCENARIO",
            description = "The folder to write, or a workbook if the name ends in .xlsx; a scenario in it is replaced.")
    private Path folder;

    @Override
    public void run() {
        Scenario scenario = buses == 0
                ? Generator.generate(units, areas, days, seed)
                : Generator.generate(units, areas, days, seed, buses);
        ScenarioWriter.write(scenario, folder);
        spec.commandLine().getOut().println("Wrote " + folder + ": " + Contents.of(scenario));
    }
}
