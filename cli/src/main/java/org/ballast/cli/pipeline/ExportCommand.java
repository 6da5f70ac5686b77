package org.ballast.cli.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.apache.kafka.common.utils.Utils;
import org.ballast.avro.UnitRecord;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.ResultExport;
import org.ballast.cli.engine.Results;
import org.ballast.feeds.cim.CimExport;
import org.ballast.feeds.result.ResultFiles;
import org.ballast.feeds.result.Summary;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "export", description = "Write a namespace's result files, up to its last gate.")
final class ExportCommand implements Callable<Integer> {
    enum Format {
        CSV,
        CIM
    }

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write them.")
    private Path out;

    @Option(
            names = "--format",
            paramLabel = "csv|cim",
            description = "'cim' writes ReserveBid and Activation documents.")
    private Format format = Format.CSV;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        try (Connection connection = clusterOptions.connect()) {
            spec.commandLine()
                    .getOut()
                    .println(
                            format == Format.CSV
                                    ? csv(connection.cluster(), out, new Stopwatch())
                                    : cim(connection.cluster()));
        }
        return 0;
    }

    /** Writes the files and returns the closing summary. */
    static String csv(Cluster cluster, Path folder, Stopwatch watch) throws IOException {
        try (var results = new Results(folder, ResultExport.settings(cluster))) {
            ResultExport.read(cluster, results);
            return results.finish(watch.seconds());
        }
    }

    /** Writes the files to a folder that lasts only while a text is made from them. */
    static String withScratchFiles(Cluster cluster, BiFunction<Path, Summary, String> text) throws IOException {
        Path folder = Files.createTempDirectory("ballast-results-");
        try (var files = new ResultFiles(folder, ResultExport.settings(cluster))) {
            ResultExport.read(cluster, files);
            return text.apply(folder, files.finish(Map.of()));
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    private String cim(Cluster cluster) throws IOException {
        // A replay has no input topics of its own, but every journal holds the units that it admitted.
        var codes = new TreeMap<String, String>();
        TopicReader.readAll(cluster, Topics.JOURNAL, entry -> {
            if (entry.getEvent() instanceof UnitRecord unit && !unit.getEic().isEmpty()) {
                codes.put(unit.getName(), unit.getEic());
            }
        });
        var export = new CimExport(out, ResultExport.settings(cluster), codes);
        ResultExport.read(cluster, export);
        export.finish().forEach(warning -> spec.commandLine().getErr().println("Warning: " + warning));
        return "The documents are in " + out + ".";
    }
}
