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
import java.util.function.Consumer;
import org.ballast.model.answer.AnswerResult;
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
 * whatever comes for it afterwards took no part in it and is left out. Any thread may call; the rows are written on another.
 */
public final class ResultFiles implements Outputs, AutoCloseable {
    private final Settings settings;
    private final ResultTables folder;
    private final Totals totals;
    private final FrameWriter writer;
    private final PositionTable positions;
    private final SettlementTables settlement;
    private final LineFlowTable lines;
    private final WritingThread writing = new WritingThread();
    private final NavigableMap<BalancingProcess, NavigableMap<Instant, OpenFrame>> open = new TreeMap<>();
    private final Map<BalancingProcess, Instant> written = new EnumMap<>(BalancingProcess.class);
    private final List<GateOutcome> outcomes = new ArrayList<>();
    private final SortedRows<Notice> notices;
    private final SortedRows<Rejection> rejections;
    private final SortedRows<AnswerResult> answers;
    private int rejected;

    /**
     * Makes the folder, or empties it of earlier results.
     *
     * @throws BadInputException if that would overwrite files that no run wrote
     */
    public ResultFiles(Path folder, Settings settings) {
        this(folder, settings, ResultLayout.DEFAULT);
    }

    /** As {@link #ResultFiles(Path, Settings)}, with a choice of format and tables. */
    public ResultFiles(Path folder, Settings settings, ResultLayout layout) {
        this(new ResultFolder(folder, layout), settings);
    }

    /** Leaves no file, and gives the same summary. */
    public static ResultFiles totalsOnly(Settings settings) {
        return new ResultFiles(new ResultTables(Path.of(System.getProperty("java.io.tmpdir"))), settings);
    }

    private ResultFiles(ResultTables folder, Settings settings) {
        this.settings = settings;
        this.folder = folder;
        totals = new Totals(settings);
        writer = new FrameWriter(this.folder, settings, totals);
        positions = new PositionTable(folder, settings.grid());
        settlement = new SettlementTables(folder);
        lines = new LineFlowTable(folder);
        notices = folder.sorted(Notice.class, Notice.IN_TIME);
        answers = folder.sorted(
                AnswerResult.class,
                Comparator.comparing(AnswerResult::unit)
                        .thenComparing(AnswerResult::start)
                        .thenComparing(AnswerResult::activation));
        rejections = folder.sorted(
                Rejection.class,
                Comparator.comparing(Rejection::arrival)
                        .thenComparing(Rejection::topic)
                        .thenComparing(Rejection::key)
                        .thenComparing(Rejection::reason));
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
        writing.add(() -> positions.add(unit));
    }

    @Override
    public synchronized void cut(Cut cut) {
        writing.add(() -> settlement.add(cut));
    }

    @Override
    public synchronized void settled(Settled record) {
        writing.add(() -> settlement.add(record));
    }

    @Override
    public synchronized void lineFlows(List<LineFlow> flows) {
        flows.forEach(flow -> writing.add(() -> lines.add(flow)));
    }

    @Override
    public synchronized void notice(Notice notice) {
        writing.add(() -> notices.add(notice));
    }

    /** In a study nobody answers, so silence gets a row only where it cuts. */
    @Override
    public synchronized void answered(AnswerResult result) {
        if (result.status() != AnswerResult.Status.SILENT || !result.stands()) {
            writing.add(() -> answers.add(result));
        }
    }

    @Override
    public synchronized void rejected(Rejection rejection) {
        rejected++;
        writing.add(() -> rejections.add(rejection));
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
    public Summary finish(Map<String, Double> timingsInSeconds) {
        return finish(timingsInSeconds, record -> {});
    }

    /** As {@link #finish(Map)}, and hands over the last version of each settled record, so that nobody else need hold them all. */
    public synchronized Summary finish(Map<String, Double> timingsInSeconds, Consumer<Settled> lastVersions) {
        open.values().forEach(this::write);
        writing.await();
        writer.finish();
        positions.write();
        Summary.Outcome settled = settlement.write(settings.grid(), lastVersions);
        lines.write();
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
        notices.drain(notice -> folder.rows(ResultFile.NOTICES)
                .time(notice.time())
                .label(notice.kind())
                .text(notice.subject())
                .text(notice.detail())
                .endRow());
        answers.drainLatest(answer -> folder.rows(ResultFile.ANSWER_RESULTS)
                .text(answer.unit())
                .time(answer.start())
                .text(answer.activation())
                .time(answer.time())
                .label(answer.status())
                .text(String.valueOf(answer.late()))
                .text(String.valueOf(answer.stands()))
                .text(answer.reason())
                .endRow());
        rejections.drain(rejection -> folder.rows(ResultFile.REJECTED)
                .time(rejection.arrival())
                .text(rejection.topic())
                .text(rejection.key())
                .text(rejection.reason())
                .endRow());
        Summary summary =
                totals.summary(outcomes, rejected, timingsInSeconds, settled, lines.overloadMwh(settings.grid()));
        folder.complete(settings, summary);
        return summary;
    }

    /** Without {@link #finish}, the folder is left visibly unfinished. */
    @Override
    public synchronized void close() {
        writing.close();
        folder.close();
    }

    private void write(Map<Instant, OpenFrame> frames) {
        frames.values().forEach(frame -> writing.addLarge(() -> writer.write(frame)));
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
