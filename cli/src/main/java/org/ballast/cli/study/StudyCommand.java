package org.ballast.cli.study;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.ballast.cli.Interruption;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.feeds.result.ResultDetail;
import org.ballast.feeds.result.ResultFormat;
import org.ballast.feeds.result.ResultLayout;
import org.ballast.model.input.BadInputException;
import org.ballast.studies.sweep.RunOutcome;
import org.ballast.studies.sweep.RunQueue;
import org.ballast.studies.sweep.Study;
import org.ballast.studies.sweep.StudyFolder;
import org.ballast.studies.sweep.StudyWorker;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "study",
        description =
                "Run a scenario under several settings and random draws, and compare the cases. Run it again to resume.")
final class StudyCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(
            paramLabel = "STUDY.yaml",
            description = "The file that names the scenario, the settings to vary and the number of draws.")
    private Path file;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Write the study's tables and page to this folder.")
    private Path out;

    @Option(names = "--jobs", paramLabel = "N", description = "Do this many runs at once (default: one for each core).")
    private int jobs = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--keep",
            paramLabel = "csv|parquet",
            description = "Also keep each run's drawn scenario and its results, in this format.")
    private @Nullable ResultFormat keep;

    @Option(
            names = "--share",
            description =
                    "Share the runs through a Kafka topic with other workers that have the same files. --bootstrap-servers implies it.")
    private boolean share;

    @Option(
            names = "--patience",
            paramLabel = "SECONDS",
            description = "Take over another worker's runs once it has been silent for this long (default: 30).")
    private int patience = 30;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        if (jobs < 1 || jobs > 1024) {
            throw new BadInputException("--jobs", "must be from 1 to 1024");
        } else if (patience < 1) {
            throw new BadInputException("--patience", "must be at least 1");
        }
        PrintWriter err = spec.commandLine().getErr();
        var study = new Study(file, String.join("", spec.root().version()));
        study.warnings().forEach(warning -> err.println("Warning: " + warning));
        try (var stop = new Interruption();
                var folder = new StudyFolder(study, out, err)) {
            var worker =
                    new StudyWorker(study, folder, keep == null ? null : new ResultLayout(keep, ResultDetail.FULL));
            if (share || spec.commandLine().getParseResult().hasMatchedOption("--bootstrap-servers")) {
                try (Connection connection = clusterOptions.reach();
                        var runs = new SharedRuns(
                                study, folder, connection.cluster(), Duration.ofSeconds(patience), err)) {
                    worker.work(runs, jobs, stop);
                }
            } else {
                worker.work(RunQueue.alone(study, folder), jobs, stop);
            }
            if (!folder.isComplete()) {
                err.println("Stopped before the end; the same command goes on from here.");
                return 1;
            }
            spec.commandLine().getOut().println(folder.finish());
            return folder.outcomes().values().stream().anyMatch(RunOutcome::failed) ? 1 : 0;
        }
    }
}
