package org.ballast.cli.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.apache.kafka.common.utils.Utils;
import org.ballast.cli.cluster.ClusterOptions;
import org.ballast.cli.cluster.Connection;
import org.ballast.cli.cluster.JournalledUnits;
import org.ballast.cli.cluster.ResultExport;
import org.ballast.cli.engine.Results;
import org.ballast.feeds.cim.CimExport;
import org.ballast.feeds.result.ResultFiles;
import org.ballast.feeds.result.ResultFormat;
import org.ballast.feeds.result.ResultLayout;
import org.ballast.feeds.result.Summary;
import org.ballast.schemas.topic.Cluster;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "export", description = "Write a namespace's result files, up to its last gate.")
final class ExportCommand implements Callable<Integer> {
    enum Format {
        CSV,
        CIM,
        PARQUET
    }

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Write the result files to this folder.")
    private Path out;

    @Option(
            names = "--format",
            paramLabel = "csv|parquet|cim",
            description =
                    "Write this format (default: csv). 'parquet' holds the same tables in typed columns, and 'cim' holds bids and activations as XML documents.")
    private Format format = Format.CSV;

    @Mixin
    private DetailOption detail;

    @Mixin
    private ClusterOptions clusterOptions;

    @Override
    public Integer call() throws IOException {
        try (Connection connection = clusterOptions.connect()) {
            spec.commandLine()
                    .getOut()
                    .println(
                            format == Format.CIM
                                    ? cim(connection.cluster())
                                    : tables(
                                            connection.cluster(),
                                            out,
                                            detail.in(ResultFormat.valueOf(format.name())),
                                            new Stopwatch()));
        }
        return 0;
    }

    /** Writes the files and returns the closing summary. */
    static String tables(Cluster cluster, Path folder, ResultLayout layout, Stopwatch watch) throws IOException {
        try (var results = new Results(folder, ResultExport.settings(cluster), "", layout)) {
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
        var codes = new TreeMap<String, String>();
        JournalledUnits.read(cluster, unit -> {
            if (!unit.eic().isEmpty()) {
                codes.put(unit.name(), unit.eic());
            }
        });
        var export = new CimExport(out, ResultExport.settings(cluster), codes);
        ResultExport.read(cluster, export);
        export.finish().forEach(warning -> spec.commandLine().getErr().println("Warning: " + warning));
        return "The documents are in " + out + ".";
    }
}
