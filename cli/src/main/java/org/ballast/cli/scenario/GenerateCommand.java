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
        description = "Make a synthetic scenario with feasible plans, forecast revisions and outages.")
final class GenerateCommand implements Runnable {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(names = "--units", paramLabel = "N", description = "Make this many units, over all areas.")
    private int units = 100;

    @Option(names = "--areas", paramLabel = "N", description = "Make this many areas.")
    private int areas = 3;

    @Option(names = "--days", paramLabel = "N", description = "Cover this many days.")
    private int days = 1;

    @Option(
            names = "--buses",
            paramLabel = "N",
            description = "Put the units on a grid of this many buses, or on none with 0.")
    private int buses;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Draw from this seed. The same seed gives the same scenario.")
    private long seed;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "SCENARIO",
            description =
                    "Write the scenario to this folder, or as a workbook if the name ends in .xlsx. A scenario that is there is replaced.")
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
