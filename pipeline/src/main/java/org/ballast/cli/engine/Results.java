package org.ballast.cli.engine;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.ballast.dashboard.report.Report;
import org.ballast.feeds.result.ResultFiles;
import org.ballast.feeds.result.ResultFormat;
import org.ballast.feeds.result.ResultLayout;
import org.ballast.model.decision.ForwardingOutputs;
import org.ballast.model.decision.Outputs;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.Settled;

/** Writes a run's result files and its report from one stream of outputs. */
public final class Results extends ForwardingOutputs implements AutoCloseable {
    private final Path folder;
    private final ResultFiles files;
    private final Report report;
    private final ResultFormat format;

    /** For results whose scenario is not known. */
    public Results(Path folder, Settings settings) throws IOException {
        this(folder, settings, "", ResultLayout.DEFAULT);
    }

    public Results(Path folder, Settings settings, String scenario, ResultLayout layout) throws IOException {
        this.folder = folder;
        this.files = new ResultFiles(folder, settings, layout);
        this.format = layout.format();
        this.report = new Report(settings, scenario);
    }

    @Override
    protected void forward(Object result, Consumer<Outputs> delivery) {
        delivery.accept(files);
        // The report is given only the last versions, at the end, so that it need not hold any.
        if (!(result instanceof Settled)) {
            delivery.accept(report);
        }
    }

    /** Completes the files and returns the closing summary. */
    public String finish(Map<String, Double> timingsInSeconds) throws IOException {
        String summary = files.finish(timingsInSeconds, report::settledForGood).text(format);
        report.write(folder.resolve("report.html"));
        return summary.stripTrailing() + "\n\nResults are in " + folder + "; start with report.html.";
    }

    @Override
    public void close() throws IOException {
        files.close();
    }
}
