package org.ballast.dashboard.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ballast.dashboard.summary.Coverage;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.Overview;
import org.ballast.dashboard.web.Assets;
import org.ballast.dashboard.web.Json;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Outputs;
import org.ballast.model.decision.Rejection;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;

/** Writes {@code report.html}: the overview's charts and totals in one file that needs no server and no network. */
public final class Report implements Outputs {
    /** The overview's own modules, each after those that it imports. */
    private static final List<String> SCRIPTS = List.of("dom.js", "words.js", "chart.js", "coverage.js", "report.js");

    private record Data(Overview overview, long rejected) {}

    private final Coverage coverage;
    private final Map<String, Frame> undecided = new HashMap<>();
    private long rejected;

    public Report(Settings settings) {
        coverage = new Coverage(settings, Instant.MIN, Instant.MAX);
    }

    private Frame frame(Gate gate) {
        return undecided.computeIfAbsent(gate.frameId(), unused -> new Frame());
    }

    @Override
    public void offer(Offer offer) {}

    @Override
    public void tsoOffer(TsoOffer offer) {}

    @Override
    public void positions(UnitPositions positions) {}

    @Override
    public void imbalance(Imbalance imbalance) {
        frame(imbalance.gate()).add(imbalance);
    }

    @Override
    public void auction(AuctionResult result) {
        frame(result.gate()).add(result);
    }

    @Override
    public void mechanism(MechanismResult result) {
        frame(result.gate()).add(result);
    }

    @Override
    public void rejected(Rejection rejection) {
        rejected++;
    }

    @Override
    public void outcome(GateOutcome outcome) {
        Gate gate = outcome.gate();
        if (gate.isDecision() || gate.kind() == Gate.Kind.BSP) {
            Frame frame = frame(gate);
            frame.add(outcome);
            if (gate.isDecision()) {
                coverage.add(frame);
                undecided.remove(gate.frameId());
            }
        }
    }

    /** Writes what has been decided, once the last outcome is in. */
    public void write(Path file) {
        String style = Assets.text("uplot.css") + Assets.text("style.css");
        String script = "/* uPlot: " + Assets.text("uplot-licence.txt") + "*/\n" + Assets.text("uplot.js")
                + SCRIPTS.stream()
                        .map(name -> Assets.text(name).replaceAll("(?m)^import [^;]*;\n|^export ", ""))
                        .collect(Collectors.joining("\n"));
        // With every '<' escaped, no name can end the element that holds the data.
        String data = Json.of(new Data(coverage.finish(), rejected)).replace("<", "\\u003c");
        String page = """
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'sha256-%s'; script-src 'sha256-%s'">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>Ballast report</title>
                <link rel="icon" href="data:,">
                <style>%s</style>
                </head>
                <body>
                <main><noscript>This report draws its charts with JavaScript. Its totals are also in summary.json.</noscript></main>
                <script type="application/json" id="data">%s</script>
                <script type="module">%s</script>
                </body>
                </html>
                """.formatted(Assets.digest(style), Assets.digest(script), style, data, script);
        try {
            Files.writeString(file, page);
        } catch (IOException unwritable) {
            throw new UncheckedIOException(unwritable);
        }
    }
}
