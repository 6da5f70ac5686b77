package org.ballast.cli.study;

import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.ballast.model.input.BadInputException;
import org.ballast.model.time.Durations;
import org.ballast.studies.hindsight.Distance;
import org.ballast.studies.hindsight.DistanceText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "hindsight",
        description = "Print a run's real cost beside the least possible one, and add both to its report.")
final class HindsightCommand implements Callable<Integer> {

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

    @Option(
            names = "--gap",
            paramLabel = "PERCENT",
            description =
                    "Stop once the cost is proved to be within this percentage of the least, or within bm.gap (default: 1).")
    private double gap = 1;

    @Option(
            names = "--time-limit",
            paramLabel = "DURATION",
            description = "Stop after this long, as in PT10M (default: PT5M).")
    private String timeLimit = "PT5M";

    @Override
    public Integer call() throws IOException {
        if (!(gap >= 0 && gap <= 100)) {
            throw new BadInputException("--gap", "must be from 0 to 100");
        }
        Distance distance = Distance.of(scenario, results, overrides, gap / 100, timeLimit());
        spec.commandLine().getOut().println(DistanceText.of(distance));
        DistanceText.save(distance, results);
        return 0;
    }

    private Duration timeLimit() {
        try {
            Duration limit = Durations.parse(timeLimit);
            if (limit.toMillis() > 0) {
                return limit;
            }
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException unreadable) {
            // It is refused below.
        }
        throw new BadInputException("--time-limit", "'" + timeLimit + "' is not a duration above 0, such as PT10M");
    }
}
