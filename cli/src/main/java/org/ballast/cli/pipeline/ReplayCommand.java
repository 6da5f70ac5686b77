package org.ballast.cli.pipeline;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.ballast.cli.Interruption;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.engine.Pipeline;
import org.ballast.cli.engine.StageName;
import org.ballast.model.input.BadInputException;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.journal.EarlierResults;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "replay",
        description =
                "Recompute a period from a namespace's recorded input into a new namespace. Add --set to see what other settings would have done.")
final class ReplayCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(names = "--into", required = true, paramLabel = "NAMESPACE", description = "Write to this new namespace.")
    private String into;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description =
                    "Recompute the gates that close at or after this time, and copy earlier decisions (default: the first gate).")
    private @Nullable String from;

    @Option(
            names = "--to",
            paramLabel = "TIME",
            description = "Stop before this time (default: the source's last gate).")
    private @Nullable String to;

    @Option(
            names = "--whole",
            description =
                    "Read the journal from its first record, and copy every earlier decision, rather than start from the nearest snapshot.")
    private boolean whole;

    @Option(
            names = "--speed",
            paramLabel = "N",
            description = "Run the clock this many times faster than real time (default: as fast as possible).")
    private @Nullable Double speed;

    @Option(
            names = "--inputs",
            paramLabel = "SETTINGS",
            description =
                    "Read the input topics by their issue times instead of the journal, with this ballast.yaml. --from and --to are then the delivery period.")
    private @Nullable Path inputSettings;

    @Option(
            names = "--resume",
            description = "Go on with a replay that was cut short. Give the same options as before.")
    private boolean resume;

    @Option(names = "--out", paramLabel = "DIR", description = "Also write the result files to this folder.")
    private @Nullable Path out;

    @Mixin
    private LayoutOptions results;

    @Mixin
    private InstanceOptions process;

    @Mixin
    private SettingOptions settingOptions;

    @Mixin
    private StageOptions stageOptions;

    @Mixin
    private DocumentOptions documents;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter err = spec.commandLine().getErr();
        Set<StageName> stages = process.stages(StageName.pipeline());
        int partitions = stageOptions.partitions();
        var watch = new Stopwatch();
        try (var stop = new Interruption();
                Connection connection = clusterOptions.connect()) {
            Cluster source = connection.cluster();
            Cluster target = source.in(into);
            if (into.equals(source.namespace())) {
                throw new BadInputException("--into", "must differ from the source, which a replay leaves untouched");
            }
            ReplayPlan plan = inputSettings != null
                    ? ReplayPlan.ofInputs(
                            source, inputSettings, from, to, settingOptions.overrides(), StageOptions.speed(speed))
                    : ReplayPlan.ofJournal(
                            source, from, to, whole, settingOptions.overrides(), StageOptions.speed(speed));
            if (plan.snapshot() != null) {
                err.println("Starting from the snapshot of " + plan.snapshot().time()
                        + ", so the results begin there; --whole copies all the earlier ones.");
            }
            prepare(source, target, plan, partitions);
            try (var outbox = documents.start(target, true);
                    var pipeline =
                            new Pipeline(target, stages, plan::mode, process.instance(), stageOptions.modelFolder());
                    var progress = new Progress(err, plan.gates())) {
                if (!pipeline.await(stop, progress)) {
                    err.println("Stopped before the end; --resume goes on from here.");
                    return 1;
                } else if (outbox != null) {
                    outbox.finish();
                }
            }
            spec.commandLine()
                    .getOut()
                    .println(
                            out == null
                                    ? "Replayed into '" + into + "'. 'ballast export --namespace " + into
                                            + " --out DIR' writes its result files."
                                    : ExportCommand.tables(target, out, results.layout(), watch));
        }
        return 0;
    }

    private void prepare(Cluster source, Cluster target, ReplayPlan plan, int partitions) {
        boolean begun = Namespaces.list(target).contains(into)
                && TopicReader.last(target, Topics.SEQUENCER_STATE).isPresent();
        if (begun && !resume) {
            throw new BadInputException(
                    "--into",
                    "'" + into
                            + "' already holds a history; name a new namespace, or add --resume to go on with that replay");
        }
        if (begun
                && !TopicReader.last(target, Topics.SEQUENCER_STATE).orElseThrow().getSource().keySet().stream()
                        .anyMatch(key -> key.startsWith("end:" + source.name("")))) {
            throw new BadInputException("--resume", "'" + into + "' is not a replay of '" + source.namespace() + "'");
        }
        Namespaces.create(target, partitions);
        if (!begun && inputSettings == null) {
            if (TopicReader.ends(target, List.of(Topics.GATES, Topics.REJECTED)).values().stream()
                    .anyMatch(end -> end > 0)) {
                throw new BadInputException(
                        "--into",
                        "'" + into + "' was cut short while earlier results were being copied; name a new namespace");
            }
            EarlierResults.copy(source, plan.snapshot(), target, plan.mode(), plan.settings(), plan.last());
        }
    }
}
