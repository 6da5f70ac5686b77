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
import org.ballast.dashboard.summary.Accounts;
import org.ballast.dashboard.summary.Breakdown;
import org.ballast.dashboard.summary.Coverage;
import org.ballast.dashboard.summary.Cuts;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.Outages;
import org.ballast.dashboard.summary.Overview;
import org.ballast.dashboard.summary.Settlement;
import org.ballast.dashboard.web.Assets;
import org.ballast.dashboard.web.Json;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Outputs;
import org.ballast.model.decision.Proposal;
import org.ballast.model.decision.Rejection;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.Settled;
import org.ballast.model.settlement.UnitSettlement;
import org.jspecify.annotations.Nullable;

/** Writes {@code report.html}: the overview's charts and totals in one file that needs no server and no network. */
public final class Report implements Outputs {
    /** The overview's own modules, each after those that it imports. */
    private static final List<String> SCRIPTS =
            List.of("words.js", "csv.js", "dom.js", "chart.js", "coverage.js", "costs.js", "shocks.js", "report.js");

    private static final int MOST_ROWS = 100;
    private static final int DEAREST_UNITS = 10;

    /**
     * What the page is drawn from.
     *
     * @param cutCount how many there were; {@code cuts} holds the latest, as {@code outages} holds the largest
     */
    private record Data(
            Overview overview,
            long rejected,
            String scenario,
            Map<String, List<String>> settings,
            Breakdown breakdown,
            @Nullable Settlement settlement,
            List<Accounts.Earned> dearest,
            List<Cut> cuts,
            long cutCount,
            List<Outages.Outage> outages) {}

    private final Settings settings;
    private final String scenario;
    private final Accounts accounts = new Accounts(Integer.MAX_VALUE);
    private final Cuts cuts = new Cuts(MOST_ROWS);
    private final Outages outages = new Outages();

    private final Coverage coverage;
    private final Map<String, Frame> undecided = new HashMap<>();
    private long rejected;
    private long cutCount;

    public Report(Settings settings) {
        this(settings, "");
    }

    /** @param scenario its name; empty if it is not known */
    public Report(Settings settings, String scenario) {
        this.settings = settings;
        this.scenario = scenario;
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
    public void positions(UnitPositions positions) {
        outages.add(positions, settings.grid());
    }

    @Override
    public void cut(Cut cut) {
        coverage.add(cut);
        cuts.add(cut);
        cutCount++;
    }

    @Override
    public void settled(Settled record) {
        accounts.add(record);
    }

    /** In place of {@link #settled}, for the last version of a record. What the page does not show of it is not held. */
    public void settledForGood(Settled record) {
        if (record instanceof UnitSettlement unit) {
            accounts.addToSum(unit);
        } else if (record instanceof AreaBalance) {
            accounts.add(record);
        }
    }

    @Override
    public void imbalance(Imbalance imbalance) {
        frame(imbalance.gate()).add(imbalance);
    }

    @Override
    public void auction(AuctionResult result) {
        frame(result.gate()).add(result);
        placeUnits(result);
    }

    @Override
    public void mechanism(MechanismResult result) {
        frame(result.gate()).add(result);
        placeUnits(result);
    }

    private void placeUnits(Proposal result) {
        result.activations().stream()
                .filter(Activation::movesUnit)
                .forEach(activation -> coverage.place(activation.unit(), activation.zone()));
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

    private Data data() {
        return new Data(
                coverage.finish(),
                rejected,
                scenario,
                settings.recorded(),
                coverage.breakdown(),
                accounts.settlement(settings.grid(), Instant.MIN, Instant.MAX),
                accounts.byUnit(Instant.MIN, Instant.MAX).stream()
                        .limit(DEAREST_UNITS)
                        .toList(),
                cuts.on(Instant.MIN, Instant.MAX),
                cutCount,
                outages.during(Instant.MIN, Instant.MAX).stream()
                        .limit(MOST_ROWS)
                        .toList());
    }

    /** Writes what has been decided, once the last outcome is in. */
    public void write(Path file) {
        String style = Assets.text("uplot.css") + Assets.text("style.css");
        String script = "/* uPlot: " + Assets.text("uplot-licence.txt") + "*/\n" + Assets.text("uplot.js")
                + SCRIPTS.stream()
                        .map(name -> Assets.text(name).replaceAll("(?m)^import [^;]*;\n|^export ", ""))
                        .collect(Collectors.joining("\n"));
        // With every '<' escaped, no name can end the element that holds the data.
        String data = Json.of(data()).replace("<", "\\u003c");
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
