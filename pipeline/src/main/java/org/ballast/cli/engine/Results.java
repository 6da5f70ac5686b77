package org.ballast.cli.engine;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.ballast.dashboard.report.Report;
import org.ballast.feeds.result.ResultFiles;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Outputs;
import org.ballast.model.decision.Rejection;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;

/** Writes a run's result files and its report from one stream of outputs. */
public final class Results implements Outputs, AutoCloseable {
    private final Path folder;
    private final ResultFiles files;
    private final Report report;

    public Results(Path folder, Settings settings) throws IOException {
        this.folder = folder;
        this.files = new ResultFiles(folder, settings);
        this.report = new Report(settings);
    }

    private void both(Consumer<Outputs> call) {
        call.accept(files);
        call.accept(report);
    }

    @Override
    public void offer(Offer offer) {
        both(out -> out.offer(offer));
    }

    @Override
    public void imbalance(Imbalance imbalance) {
        both(out -> out.imbalance(imbalance));
    }

    @Override
    public void tsoOffer(TsoOffer offer) {
        both(out -> out.tsoOffer(offer));
    }

    @Override
    public void auction(AuctionResult result) {
        both(out -> out.auction(result));
    }

    @Override
    public void mechanism(MechanismResult result) {
        both(out -> out.mechanism(result));
    }

    @Override
    public void positions(UnitPositions positions) {
        both(out -> out.positions(positions));
    }

    @Override
    public void rejected(Rejection rejection) {
        both(out -> out.rejected(rejection));
    }

    @Override
    public void outcome(GateOutcome outcome) {
        both(out -> out.outcome(outcome));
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
