package org.ballast.cli.pipeline;

import org.ballast.feeds.result.ResultDetail;
import org.ballast.feeds.result.ResultFormat;
import org.ballast.feeds.result.ResultLayout;
import picocli.CommandLine.Option;

/** Which result tables a command writes. */
final class DetailOption {
    @Option(
            names = "--detail",
            paramLabel = "full|units|areas",
            arity = "0..1",
            fallbackValue = "units",
            description =
                    "Leave out the big result tables (default: full). 'units', or --detail alone, drops those of orders and their reasons; 'areas' also drops those of units and lines.")
    private ResultDetail detail = ResultDetail.FULL;

    ResultLayout in(ResultFormat format) {
        return new ResultLayout(format, detail);
    }
}
