package org.ballast.cli.engine;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.ballast.dashboard.report.Report;
import org.ballast.feeds.result.ResultFiles;
import org.ballast.model.decision.ForwardingOutputs;
import org.ballast.model.decision.Outputs;
import org.ballast.model.settings.Settings;

/** Writes a run's result files and its report from one stream of outputs. */
public final class Results extends ForwardingOutputs implements AutoCloseable {
    private final Path folder;
    private final ResultFiles files;
    private final Report report;

    /** For results whose scenario is not known. */
    public Results(Path folder, Settings settings) throws IOException {
        this(folder, settings, "");
    }

    public Results(Path folder, Settings settings, String scenario) throws IOException {
        this.folder = folder;
        this.files = new ResultFiles(folder, settings);
        this.report = new Report(settings, scenario);
    }

    @Override
    protected void forward(Object result, Consumer<Outputs> delivery) {
        delivery.accept(files);
        delivery.accept(report);
    }

    /** Completes the files and returns the closing summary. */
    public String finish(Map<String, Double> timingsInSeconds) throws IOException {
        String summary = files.finish(timingsInSeconds).text();
        report.write(folder.resolve("report.html"));
        return summary.stripTrailing() + "\n\nResults are in " + folder + "; start with report.html.";
    }

    @Override
    public void close() throws IOException {
        files.close();
    }
}
