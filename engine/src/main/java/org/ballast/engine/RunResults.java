package org.ballast.engine;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.result.ResultFiles;
import org.ballast.feeds.result.ResultLayout;
import org.ballast.feeds.result.Summary;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Notice;
import org.ballast.model.decision.Proposal;
import org.ballast.model.decision.Rejection;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.order.OfferBook;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.PortfolioImbalance;
import org.ballast.model.settlement.Settled;
import org.ballast.model.settlement.UnitSettlement;

/** The results of a finished run. Lists are in the order of the gates unless they say otherwise. */
public final class RunResults {
    private final Settings settings;
    private final Recording recording;

    RunResults(Settings settings, Recording recording) {
        this.settings = settings;
        this.recording = recording;
    }

    /** The totals of {@code summary.json}. */
    public Summary summary() {
        var totals = ResultFiles.totalsOnly(settings);
        recording.playTo(totals);
        return totals.finish(Map.of());
    }

    public List<Activation> activations() {
        return recording
                .all(Proposal.class)
                .flatMap(proposal -> proposal.activations().stream())
                .toList();
    }

    /** Each auction, with its prices, its flows and the outcome of every order. */
    public List<AuctionResult> auctions() {
        return recording.all(AuctionResult.class).toList();
    }

    /** Each run of the mechanism in each area. */
    public List<MechanismResult> mechanismRuns() {
        return recording.all(MechanismResult.class).toList();
    }

    /** Each area's needs at each decision. */
    public List<Imbalance> needs() {
        return recording.all(Imbalance.class).toList();
    }

    /** The offers of units and of outside bidders, as they stood at their auctions. */
    public List<Offer> offers() {
        var books = new LinkedHashMap<String, OfferBook>();
        recording
                .all(Offer.class)
                .forEach(offer -> books.computeIfAbsent(offer.gate().frameId(), unused -> new OfferBook())
                        .add(offer));
        return books.values().stream().flatMap(book -> book.standing().stream()).toList();
    }

    public List<TsoOffer> tsoOffers() {
        return recording.all(TsoOffer.class).toList();
    }

    /** Each unit's final positions in order of time, by its name. */
    public SortedMap<String, List<UnitPositions.Step>> positions() {
        var latest = new TreeMap<String, SortedMap<Instant, UnitPositions.Step>>();
        recording
                .all(UnitPositions.class)
                .forEach(unit -> unit.steps()
                        .forEach(step -> latest.computeIfAbsent(unit.unit(), name -> new TreeMap<>())
                                .put(step.start(), step)));
        var positions = new TreeMap<String, List<UnitPositions.Step>>();
        latest.forEach((unit, steps) -> positions.put(unit, List.copyOf(steps.values())));
        return positions;
    }

    /** What re-checks cut, and the breaches that no cut could mend. */
    public List<Cut> cuts() {
        return recording.all(Cut.class).toList();
    }

    /** What each activated unit delivered and is paid on each step, in the last version. */
    public List<UnitSettlement> settlements() {
        return last(UnitSettlement.class);
    }

    /** Each area's final imbalance and imbalance price on each step, in the last version. */
    public List<AreaBalance> balances() {
        return last(AreaBalance.class);
    }

    /** Each portfolio's imbalance and charge on each step, in the last version. */
    public List<PortfolioImbalance> imbalances() {
        return last(PortfolioImbalance.class);
    }

    private <T extends Settled> List<T> last(Class<T> kind) {
        var latest = new LinkedHashMap<List<Object>, T>();
        recording.all(kind).forEach(record -> latest.put(record.key(), record));
        return List.copyOf(latest.values());
    }

    /** Each line on each step, in the order of the steps; none without a grid. */
    public List<LineFlow> lineFlows() {
        var flows = new ArrayList<LineFlow>();
        recording.all(List.class).forEach(batch -> ((List<?>) batch).forEach(flow -> flows.add((LineFlow) flow)));
        return List.copyOf(flows);
    }

    /** How each activation last stood with its provider. */
    public List<AnswerResult> answers() {
        var latest = new LinkedHashMap<String, AnswerResult>();
        recording.all(AnswerResult.class).forEach(result -> latest.put(result.activation(), result));
        return List.copyOf(latest.values());
    }

    /** What an operator should know of input that was admitted. */
    public List<Notice> notices() {
        return recording.all(Notice.class).toList();
    }

    /** The input that was refused, with the reasons. */
    public List<Rejection> rejections() {
        return recording.all(Rejection.class).toList();
    }

    /**
     * Writes the result files of {@code ballast run}, all but {@code report.html}.
     *
     * @throws BadInputException if the folder holds files that no run wrote
     */
    public void write(Path folder) {
        write(folder, ResultLayout.DEFAULT);
    }

    /** As {@link #write(Path)}, with a choice of format and tables. */
    public void write(Path folder, ResultLayout layout) {
        try (var files = new ResultFiles(folder, settings, layout)) {
            recording.playTo(files);
            files.finish(Map.of());
        }
    }
}
