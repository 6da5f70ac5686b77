package org.ballast.cli.scenario;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.ballast.feeds.result.Comparison;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "compare", description = "Show how two result folders differ, and exit with 1 if they do.")
final class CompareCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(index = "0", paramLabel = "A", description = "The first result folder.")
    private Path first;

    @Parameters(index = "1", paramLabel = "B", description = "The result folder to compare it with.")
    private Path second;

    @Override
    public Integer call() {
        Comparison comparison = Comparison.of(first, second);
        spec.commandLine().getOut().print(comparison.text());
        return comparison.same() ? 0 : 1;
    }
}
