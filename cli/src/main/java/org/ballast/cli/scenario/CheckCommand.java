package org.ballast.cli.scenario;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.table.Findings;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "List every fault and warning of a scenario, without running it.")
final class CheckCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(paramLabel = "SCENARIO", description = "The scenario's folder or workbook.")
    private Path folder;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a setting, as in rr.blocks=false.")
    private List<String> overrides = new ArrayList<>();

    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        var findings = new Findings();
        List<Fault> faults = List.of();
        try {
            out.println(Contents.of(ScenarioReader.read(folder, overrides, findings)));
        } catch (BadInputException refused) {
            faults = refused.faults();
        }
        faults.forEach(err::println);
        findings.warnings().forEach(warning -> err.println("Warning: " + warning));
        out.println(Contents.count(faults.size(), "fault") + ", "
                + Contents.count(findings.warnings().size(), "warning") + ".");
        return faults.isEmpty() ? 0 : 2;
    }
}
