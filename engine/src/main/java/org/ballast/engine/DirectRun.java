package org.ballast.engine;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.ballast.bm.mechanism.Mechanism;
import org.ballast.bm.mechanism.Simulations;
import org.ballast.bsp.fleet.Fleet;
import org.ballast.bsp.fleet.FleetOutputs;
import org.ballast.bsp.fleet.Saved;
import org.ballast.clearing.gate.AuctionGate;
import org.ballast.grid.flow.EndedSteps;
import org.ballast.model.admission.InputTopics;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Notice;
import org.ballast.model.decision.Outputs;
import org.ballast.model.decision.Proposal;
import org.ballast.model.decision.Rejection;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.grid.GridShare;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.need.AreaShare;
import org.ballast.model.need.AreaView;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.Settled;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.unit.UnitState;
import org.ballast.sequencer.admission.Admission;
import org.ballast.sequencer.gate.MarginAlerts;
import org.ballast.sequencer.gate.OpenDecision;
import org.ballast.sequencer.gate.Outcomes;
import org.ballast.sequencer.gate.Triggers;
import org.ballast.settlement.book.SettlementBook;
import org.ballast.tso.gate.AreaGate;
import org.ballast.tso.gate.AreaOutputs;
import org.ballast.tso.need.AreaTotals;
import org.jspecify.annotations.Nullable;

/** Carries one scenario from stage to stage in memory. What each stage does at a gate is that stage's own code. */
final class DirectRun implements FleetOutputs, AreaOutputs, SettlementBook.Out {
    private final Settings settings;
    private final Outputs out;
    private final @Nullable Path modelFolder;
    private final MarginAlerts alerts = new MarginAlerts();
    private final Triggers triggers = new Triggers(List.of(), null);
    private final Admission admission = new Admission(List.of());
    private final Fleet fleet = new Fleet(0, Saved.Store.NONE, List.of());
    private final SettlementBook book = new SettlementBook(SettlementBook.Store.NONE, Collections.emptySortedMap());
    private final Map<Frame, AuctionGate> auctions = new HashMap<>();
    private final Map<String, List<UnitState>> states = new HashMap<>();
    private final Map<String, List<GridShare>> gridShares = new HashMap<>();
    private @Nullable EndedSteps endedSteps;
    /** Solves that the open gate has asked for. They run side by side, and each returns how to deliver its answer. */
    private final List<Supplier<Runnable>> solves = new ArrayList<>();

    private @Nullable OpenDecision decision;
    private @Nullable Input nextInput;
    private long sequence;
    private Instant now = Input.OUTSET;

    /** What a BSP gate and its TSO gate share. */
    private record Frame(BalancingProcess process, Instant start) {
        static Frame of(Gate gate) {
            return new Frame(gate.process(), gate.frameStart());
        }
    }

    DirectRun(Settings settings, Outputs out, @Nullable Path modelFolder) {
        this.settings = settings;
        this.out = out;
        this.modelFolder = modelFolder;
    }

    /** Runs to the end unless a stop is asked for, and says whether it got there. */
    boolean run(List<Input> scenario, BooleanSupplier stopAsked, Consumer<Instant> onProgress) {
        Iterator<Input> inputs = scenario.iterator();
        nextInput = inputs.hasNext() ? inputs.next() : null;
        journal(Input.OUTSET, new Event.Configured(settings));
        for (Gate gate : new Timetable(settings).withStepEnds().gates().toList()) {
            if (stopAsked.getAsBoolean()) {
                return false;
            }
            advanceThrough(gate, inputs);
            onProgress.accept(gate.time());
        }
        while (nextInput != null) {
            take(nextInput, inputs);
        }
        close(new Event.Marker(Outcomes.end(now), null, 1));
        return true;
    }

    /** The inputs are taken one at a time, since those of a long scenario are on disk. */
    private void take(Input input, Iterator<Input> rest) {
        if (Admission.counts(input, settings)) {
            admit(input);
        }
        nextInput = rest.hasNext() ? rest.next() : null;
    }

    /** Takes the input up to a gate of the timetable and closes it, with any triggers on the way. */
    private void advanceThrough(Gate scheduled, Iterator<Input> inputs) {
        while (true) {
            Gate next = triggers.before(Optional.of(scheduled), settings).orElseThrow();
            if (nextInput != null && !nextInput.issuedAt().isAfter(next.time())) {
                take(nextInput, inputs);
            } else {
                close(new Event.Marker(next, null, 1));
                if (next.equals(scheduled)) {
                    return;
                }
            }
        }
    }

    private void admit(Input input) {
        now = input.issuedAt();
        Admission.Verdict verdict = admission.judge(input, now, settings);
        if (verdict.admitted() != null) {
            journal(now, new Event.Admitted(verdict.admitted()));
            triggers.admitted(verdict.admitted(), now, now, settings);
        }
        verdict.refusals()
                .forEach(reason -> out.rejected(new Rejection(now, InputTopics.of(input), input.key(), reason)));
    }

    private void journal(Instant time, Event event) {
        fleet.apply(new JournalEntry(sequence++, time, event), this);
    }

    private void close(Event.Marker marker) {
        Gate gate = marker.gate();
        now = gate.time();
        triggers.closed(gate);
        decision = OpenDecision.opensAt(gate) ? new OpenDecision(gate, settings) : null;
        journal(gate.time(), marker);
        if (decision == null) {
            if (gate.kind() != Gate.Kind.STEP_END) {
                out.outcome(Outcomes.closed(gate));
            }
            return;
        }
        while (!solves.isEmpty()) {
            List<Runnable> answers = SideBySide.map(solves, Supplier::get);
            solves.clear();
            answers.forEach(Runnable::run);
        }
        states.clear();
        gridShares.clear();
        if (gate.kind() == Gate.Kind.TRIGGER) {
            decision().direct(settings, 1).ifPresent(this::close);
            return;
        }
        if (decision().activates()) {
            triggers.sent(now, settings);
        }
        SortedMap<String, Solve> ended = decision().release(now, event -> journal(gate.time(), event), this::publish);
        out.outcome(Outcomes.of(gate, ended, Duration.ZERO, Duration.ZERO));
    }

    private void publish(Proposal proposal) {
        if (proposal instanceof AuctionResult auction) {
            out.auction(auction);
        } else {
            alerts.review((MechanismResult) proposal);
            out.mechanism((MechanismResult) proposal);
        }
    }

    private OpenDecision decision() {
        return requireNonNull(decision);
    }

    private AuctionGate auction(Gate gate) {
        return auctions.computeIfAbsent(Frame.of(gate), unused -> new AuctionGate());
    }

    private <R> void solve(Supplier<R> work, Consumer<R> answer) {
        solves.add(() -> {
            R result = work.get();
            return () -> answer.accept(result);
        });
    }

    @Override
    public void offer(Offer offer) {
        auction(offer.gate()).add(offer);
        out.offer(offer);
    }

    @Override
    public void unitState(Gate gate, String area, UnitState state) {
        states.computeIfAbsent(area, unused -> new ArrayList<>()).add(state);
    }

    @Override
    public void positions(UnitPositions positions) {
        out.positions(positions);
    }

    @Override
    public void notice(Notice notice) {
        out.notice(notice);
    }

    @Override
    public void answered(AnswerResult result) {
        out.answered(result);
    }

    @Override
    public void cut(Cut cut) {
        out.cut(cut);
    }

    @Override
    public void facts(List<StepFact> facts) {
        book.add(0, facts, this);
    }

    @Override
    public void gridShare(GridShare share) {
        Gate gate = share.marker().gate();
        if (gate.kind() == Gate.Kind.STEP_END) {
            endedSteps = endedSteps == null ? new EndedSteps() : endedSteps;
            EndedSteps.flows(endedSteps.add(share)).forEach(out::lineFlows);
        } else if (gate.isAuction()) {
            auction(gate).add(share);
        } else {
            gridShares
                    .computeIfAbsent(share.area(), unused -> new ArrayList<>())
                    .add(share);
        }
    }

    @Override
    public void settled(Settled record) {
        out.settled(record);
    }

    @Override
    public void finished(Gate end) {
        decision().acknowledge(Proposal.SETTLEMENT);
    }

    @Override
    public void share(AreaShare share) {
        AreaGate.act(AreaTotals.of(List.of(share)).orElseThrow(), this);
    }

    @Override
    public void needs(AreaTotals area, Imbalance needs) {
        out.imbalance(needs);
    }

    @Override
    public void askMechanism(AreaTotals area, Imbalance needs) {
        out.imbalance(needs);
        solve(
                () -> Mechanism.solve(
                        needs,
                        units(area),
                        GridShare.factsOf(gridShares.getOrDefault(needs.area(), List.of())),
                        settings,
                        settings.mechanism().timeLimit(),
                        modelFolder),
                decision()::propose);
    }

    @Override
    public void askSimulations(AreaTotals area, List<Double> quantities) {
        AreaView view = area.view();
        solve(
                () -> Simulations.run(
                        view.gate(),
                        settings.area(view.area()),
                        quantities,
                        units(area),
                        settings,
                        settings.mechanism().timeLimit()),
                costs -> AreaGate.bid(area, costs, this));
    }

    @Override
    public void orders(AreaTotals area, TsoOffer orders) {
        out.tsoOffer(orders);
        Gate gate = orders.gate();
        AuctionGate auction = auction(gate);
        auction.add(orders, area.capacities());
        if (auction.areas() == settings.areas().size()) {
            auctions.remove(Frame.of(gate));
            solve(
                    () -> auction.clear(settings, settings.timeLimit(gate.process()), modelFolder),
                    result -> result.ifPresent(decision()::propose));
        }
    }

    @Override
    public void found(AreaTotals area, double mw) {
        decision().found(area.view().area(), mw);
    }

    @Override
    public void receipt(AreaTotals area) {
        decision().acknowledge(area.view().area());
    }

    private List<UnitState> units(AreaTotals area) {
        return states.getOrDefault(area.view().area(), List.of());
    }
}
