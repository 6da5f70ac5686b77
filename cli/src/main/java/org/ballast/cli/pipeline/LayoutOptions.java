package org.ballast.cli.pipeline;

import org.ballast.feeds.result.ResultFormat;
import org.ballast.feeds.result.ResultLayout;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The format and the tables of a command's result folder. */
final class LayoutOptions {
    @Option(
            names = "--format",
            paramLabel = "csv|parquet",
            description = "Store the result tables in this format (default: csv).")
    private ResultFormat format = ResultFormat.CSV;

    @Mixin
    private DetailOption detail;

    ResultLayout layout() {
        return detail.in(format);
    }
}
