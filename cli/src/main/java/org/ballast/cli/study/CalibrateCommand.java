package org.ballast.cli.study;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.ballast.feeds.study.Calibration;
import org.ballast.model.amount.Amounts;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "calibrate",
        description =
                "Estimate from a past run how wrong each area's forecast need tends to be, and print that as settings for risk-averse bidding.")
final class CalibrateCommand implements Runnable {
    /** With fewer, the 1% and 99% quantiles are little more than the extremes. */
    private static final int ENOUGH_STEPS = 100;

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "RESULTS",
            description = "The result folder of a run that had the process rr and a later one.")
    private Path results;

    @Option(names = "--assignments", description = "Print key=value lines for --set instead of YAML.")
    private boolean assignments;

    @Override
    public void run() {
        List<Calibration.Estimate> estimates = Calibration.of(results);
        PrintWriter out = spec.commandLine().getOut();
        if (!assignments) {
            out.println("areas:");
        }
        for (Calibration.Estimate estimate : estimates) {
            List<String> values =
                    estimate.quantiles().stream().map(Amounts::text).toList();
            if (assignments) {
                out.println("areas." + estimate.area() + ".error_quantiles=[" + String.join(",", values) + "]");
            } else {
                out.println("  '" + estimate.area().replace("'", "''") + "':");
                out.println("    error_quantiles: " + values + "  # from " + estimate.steps() + " steps");
            }
            if (estimate.steps() < ENOUGH_STEPS) {
                spec.commandLine()
                        .getErr()
                        .println("Warning: " + estimate.area() + " has only " + estimate.steps()
                                + " steps, so its outer quantiles are rough.");
            }
        }
    }
}
