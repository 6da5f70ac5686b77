package org.ballast.cli.study;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.ballast.feeds.study.Audit;
import org.ballast.feeds.study.Verdict;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "audit",
        description =
                "Check a run's decisions, cuts, final state and payments against the rules, and exit with 1 on a breach.")
final class AuditCommand implements Callable<Integer> {
    private static final int SHOWN = 200;

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "SCENARIO", description = "The scenario that was run.")
    private Path scenario;

    @Parameters(index = "1", paramLabel = "RESULTS", description = "The result folder of that run.")
    private Path results;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override a setting. Those of the run itself are read from the result folder.")
    private List<String> overrides = new ArrayList<>();

    @Override
    public Integer call() {
        Verdict verdict = Audit.of(scenario, results, overrides);
        PrintWriter out = spec.commandLine().getOut();
        List<String> findings = verdict.findings();
        findings.stream().limit(SHOWN).forEach(out::println);
        if (findings.size() > SHOWN) {
            out.println("... and " + (findings.size() - SHOWN) + " more");
        }
        out.println(verdict.checks().entrySet().stream()
                .map(check -> check.getValue() + " " + check.getKey())
                .collect(Collectors.joining(", ", "Checked ", ".")));
        out.println(
                findings.isEmpty()
                        ? "No breach."
                        : findings.size() + (findings.size() == 1 ? " breach." : " breaches."));
        return findings.isEmpty() ? 0 : 1;
    }
}
