package org.ballast.feeds.result;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.ballast.feeds.table.TableWriter;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Notice;
import org.ballast.model.decision.Outputs;
import org.ballast.model.decision.Rejection;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.name.Labels;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.Settled;

/**
 * Writes a result folder as the pipeline publishes. Each auction or mechanism run goes to disk when its gate ends, and
 * whatever comes for it afterwards took no part in it and is left out. Any thread may call.
 */
public final class ResultFiles implements Outputs, AutoCloseable {
    private final Settings settings;
    private final ResultTables folder;
    private final Totals totals;
    private final FrameWriter writer;
    private final PositionTable positions;
    private final SettlementTables settlement = new SettlementTables();
    private final LineFlowTable lines = new LineFlowTable();
    private final NavigableMap<BalancingProcess, NavigableMap<Instant, OpenFrame>> open = new TreeMap<>();
    private final Map<BalancingProcess, Instant> written = new EnumMap<>(BalancingProcess.class);
    private final List<GateOutcome> outcomes = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();
    private final List<Rejection> rejections = new ArrayList<>();

    /**
     * Makes the folder, or empties it of earlier results.
     *
     * @throws BadInputException if that would overwrite files that no run wrote
     */
    public ResultFiles(Path folder, Settings settings) {
        this(new ResultFolder(folder), settings);
    }

    /** Writes nothing, and gives the same summary. */
    public static ResultFiles totalsOnly(Settings settings) {
        TableWriter nowhere = TableWriter.discarding();
        return new ResultFiles((file, process) -> nowhere, settings);
    }

    private ResultFiles(ResultTables folder, Settings settings) {
        this.settings = settings;
        this.folder = folder;
        totals = new Totals(settings);
        writer = new FrameWriter(this.folder, settings, totals);
        positions = new PositionTable(settings.grid());
    }

    @Override
    public synchronized void offer(Offer offer) {
        frame(offer.gate()).book.add(offer);
    }

    @Override
    public synchronized void imbalance(Imbalance imbalance) {
        frame(imbalance.gate()).imbalances.put(imbalance.area(), imbalance);
    }

    @Override
    public synchronized void tsoOffer(TsoOffer offer) {
        frame(offer.gate()).tsoOffers.put(offer.area(), offer);
    }

    @Override
    public synchronized void auction(AuctionResult result) {
        frame(result.gate()).auction = result;
    }

    @Override
    public synchronized void mechanism(MechanismResult result) {
        frame(result.gate()).mechanisms.put(result.area(), result);
    }

    @Override
    public synchronized void positions(UnitPositions unit) {
        positions.add(unit);
    }

    @Override
    public synchronized void cut(Cut cut) {
        settlement.add(cut);
    }

    @Override
    public synchronized void settled(Settled record) {
        settlement.add(record);
    }

    @Override
    public synchronized void lineFlows(List<LineFlow> flows) {
        flows.forEach(lines::add);
    }

    @Override
    public synchronized void notice(Notice notice) {
        notices.add(notice);
    }

    @Override
    public synchronized void rejected(Rejection rejection) {
        rejections.add(rejection);
    }

    @Override
    public synchronized void outcome(GateOutcome outcome) {
        Gate gate = outcome.gate();
        boolean closed = outcome.status() == GateOutcome.Status.CLOSED;
        if ((!closed || !outcome.detail().isEmpty()) && (gate.isDecision() || gate.kind() == Gate.Kind.BSP)) {
            outcomes.add(outcome);
        }
        if (!gate.isDecision()) {
            return;
        }
        if (outcome.status() == GateOutcome.Status.FAILED || outcome.status() == GateOutcome.Status.MISSED) {
            frame(gate).failure =
                    outcome.detail().isEmpty() ? "the gate " + Labels.of(outcome.status()) : outcome.detail();
        }
        // Nothing waits for an auction that someone else clears, so its records may follow its outcome.
        write(frames(gate.process()).headMap(gate.frameStart(), !closed));
        written.merge(
                gate.process(), closed ? gate.frameStart().minusMillis(1) : gate.frameStart(), ResultFiles::later);
    }

    private static Instant later(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }

    /** Writes what is still open, and completes the folder. */
    public synchronized Summary finish(Map<String, Double> timingsInSeconds) {
        open.values().forEach(this::write);
        writer.finish();
        positions.write(folder);
        settlement.write(folder);
        lines.write(folder);
        outcomes.sort(
                Comparator.comparing((GateOutcome outcome) -> outcome.gate().frameStart())
                        .thenComparing(GateOutcome::gate));
        for (GateOutcome outcome : outcomes) {
            writer.row(ResultFile.GATES, outcome.gate())
                    .label(outcome.gate().kind())
                    .time(outcome.gate().time())
                    .label(outcome.status())
                    .text(outcome.detail())
                    .endRow();
        }
        notices.sort(Notice.IN_TIME);
        notices.forEach(notice -> folder.rows(ResultFile.NOTICES)
                .time(notice.time())
                .label(notice.kind())
                .text(notice.subject())
                .text(notice.detail())
                .endRow());
        rejections.sort(Comparator.comparing(Rejection::arrival)
                .thenComparing(Rejection::topic)
                .thenComparing(Rejection::key)
                .thenComparing(Rejection::reason));
        for (Rejection rejection : rejections) {
            folder.rows(ResultFile.REJECTED)
                    .time(rejection.arrival())
                    .text(rejection.topic())
                    .text(rejection.key())
                    .text(rejection.reason())
                    .endRow();
        }
        Summary summary = totals.summary(
                outcomes,
                rejections.size(),
                timingsInSeconds,
                settlement.outcome(settings.grid()),
                lines.overloadMwh(settings.grid()));
        folder.complete(settings, SummaryJson.of(summary));
        return summary;
    }

    /** Without {@link #finish}, the folder is left visibly unfinished. */
    @Override
    public synchronized void close() {
        folder.close();
    }

    private void write(Map<Instant, OpenFrame> frames) {
        frames.values().forEach(writer::write);
        frames.clear();
    }

    private NavigableMap<Instant, OpenFrame> frames(BalancingProcess process) {
        return open.computeIfAbsent(process, key -> new TreeMap<>());
    }

    /** A frame that is already written gets a stand-in that nothing keeps. */
    private OpenFrame frame(Gate gate) {
        return gate.frameStart().isAfter(written.getOrDefault(gate.process(), Instant.MIN))
                ? frames(gate.process()).computeIfAbsent(gate.frameStart(), start -> new OpenFrame(gate))
                : new OpenFrame(gate);
    }
}
