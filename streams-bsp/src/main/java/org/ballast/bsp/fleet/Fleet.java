package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.ballast.model.answer.Answer;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.need.AreaShare;
import org.ballast.model.order.Offer;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.position.Commitment;
import org.ballast.model.position.GridLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.jspecify.annotations.Nullable;

/** The units of one journal partition. What it publishes depends on that partition's entries and on nothing else. */
public final class Fleet {
    private final int partition;
    private final Saved.Store store;
    private final Units units;
    private final Network network;
    private final Auctions auctions;
    private final OutsideBook outside;
    private final Deliveries deliveries;
    private final GridBook grid;
    private final Answers answers;
    private final DirectWindows direct;
    private @Nullable Settings settings;
    private @Nullable Instant reportedAt;
    /** The step after the last one that has ended. */
    private @Nullable Integer endedTo;

    /** Starts from the entries that an earlier fleet left in the store. */
    public Fleet(int partition, Saved.Store store, List<Saved> saved) {
        this.partition = partition;
        this.store = store;
        this.units = new Units(store);
        this.network = new Network(store);
        this.auctions = new Auctions(store, units);
        this.answers = new Answers(store, partition);
        this.direct = new DirectWindows(store, partition, units, network);
        this.outside = new OutsideBook(store, answers);
        this.deliveries = new Deliveries(store, units);
        this.grid = new GridBook(store);
        grid.restore(saved);
        // Series and steps go last, into the ledgers that the other entries bring back.
        saved.stream()
                .sorted(Comparator.comparing(
                        entry -> entry instanceof Saved.SeriesDay || entry instanceof Saved.UnitStep))
                .forEach(this::restore);
    }

    private void restore(Saved saved) {
        if (saved instanceof Saved.Progress progress) {
            settings = progress.settings();
            reportedAt = progress.reportedAt();
            endedTo = progress.endedTo();
        } else if (saved instanceof Saved.UnitAside aside) {
            units.aside.restore(aside);
        } else if (saved instanceof Saved.UnitStep step) {
            units.ledger(step.name()).entries().restore(step.step(), step.entry());
        } else if (saved instanceof Saved.EarlierDefinition earlier) {
            deliveries.restore(earlier);
        } else if (saved instanceof Saved.Ledger ledger) {
            units.restore(ledger);
        } else if (saved instanceof Saved.SeriesDay day) {
            timelines(day.series(), day.subject()).of(day.series()).restore(day.pieces());
        } else if (saved instanceof Saved.NetworkLayer layer) {
            network.restore(layer);
        } else if (saved instanceof Saved.OpenAuction auction) {
            auctions.restore(auction);
        } else if (saved instanceof Saved.HeldState state) {
            (state.gate().kind() == Gate.Kind.TRIGGER ? direct.held : auctions.held).restore(state);
        } else if (saved instanceof Saved.DirectWindow window) {
            direct.restore(window);
        } else if (saved instanceof Saved.Sent sent) {
            answers.restore(sent);
        } else if (saved instanceof Saved.HeldOrders orders) {
            outside.restore(orders);
        } else if (saved instanceof Saved.OutsideActivation activation) {
            outside.restore(activation);
        }
    }

    private Timelines timelines(Series series, String subject) {
        if (GridLedger.keeps(series)) {
            return grid.ledger.timelines(series, subject);
        }
        return series.subject() == Series.Subject.UNIT
                ? units.ledger(subject).timelines()
                : network.ledger(series.subject(), subject).timelines();
    }

    public void apply(JournalEntry entry, FleetOutputs out) {
        Event event = entry.event();
        if (event instanceof Event.Configured configured) {
            configure(configured.settings(), entry.arrival(), out);
            return;
        }
        Settings current = requireNonNull(settings, "A journal starts with its settings");
        if (event instanceof Event.Admitted || event instanceof Event.Marker) {
            direct.measure(current);
        }
        if (event instanceof Event.Admitted admitted && admitted.input() instanceof Update update) {
            receive(update, entry, current, out);
        } else if (event instanceof Event.Admitted admitted) {
            admit(admitted.input(), entry, current, out);
        } else if (event instanceof Event.Activated activated) {
            activate(activated, entry.arrival(), current, out);
        } else if (event instanceof Event.Exchanged exchanged) {
            network.exchange(exchanged, current.grid());
            tellOnce(() -> ZoneFacts.ofAuction(exchanged, current), out);
        } else {
            close((Event.Marker) event, current, out);
        }
        units.aside.tell(entry.arrival(), out);
    }

    private void configure(Settings next, Instant now, FleetOutputs out) {
        if (settings != null) {
            for (Units.Member member : units.members(settings)) {
                hold(member.unit().name());
                units.changed(member.unit().name(), now, next);
                InputNotices.ofRemoval(member, next, now).ifPresent(out::notice);
            }
        }
        settings = next;
        saveProgress(next);
    }

    /** To be called before anything changes a unit. */
    private void hold(String name) {
        auctions.hold(name);
        direct.hold(name);
    }

    private void saveProgress(Settings current) {
        store.put("progress", new Saved.Progress(current, reportedAt, endedTo));
    }

    /** S1, for every kind of subject. */
    private void receive(Update sent, JournalEntry entry, Settings current, FleetOutputs out) {
        Update update = sent.arrivedAt(entry.arrival());
        Timelines timelines = timelines(update.series(), update.subject());
        if (partition == 0 || update.series().subject() == Series.Subject.UNIT) {
            InputNotices.of(sent, entry.arrival(), timelines.of(update.series()))
                    .forEach(out::notice);
        }
        if (update.segments().isEmpty()) {
            // A reset alone changes no value.
            timelines.of(update.series()).apply(update, entry.arrival());
            Saved.series(store, update.subject(), timelines);
        } else {
            admit(update, entry, current, out);
        }
    }

    private void admit(Input input, JournalEntry entry, Settings current, FleetOutputs out) {
        Instant arrival = entry.arrival();
        int ended = endedTo == null ? Integer.MIN_VALUE : endedTo;
        if (input instanceof OutsideOrders orders) {
            outside.add(entry.sequence(), orders);
        } else if (input instanceof Answer answer) {
            answers.take(answer, arrival, current, out);
        } else if (input instanceof GridPart part) {
            grid.add(part);
        } else if (input instanceof Update update && GridLedger.keeps(update.series())) {
            grid.update(update, arrival);
        } else if (input instanceof Unit unit) {
            hold(unit.name());
            if (endedTo != null) {
                deliveries.replacing(unit, endedTo);
            }
            InputNotices.ofRetirement(unit, units.ledger(unit.name()), arrival).ifPresent(out::notice);
            units.aside.takeBack(unit.name());
            units.define(unit, arrival, current);
        } else if (input instanceof Update update && update.series().subject() != Series.Subject.UNIT) {
            network.update(update, arrival, current.grid());
            if (update.series().subject() == Series.Subject.ZONE) {
                tellOnce(() -> ZoneFacts.ofUpdate(update, arrival, ended, network, current), out);
            }
        } else if (input instanceof Update update) {
            if (update.series() != Series.METERED) {
                hold(update.subject());
                units.aside.takeBack(update.subject());
                direct.declared(update, current.grid());
            }
            Deliveries.tell(
                    deliveries.restate(
                            update, arrival, ended, current, () -> units.update(update, arrival, current, reportedAt)),
                    out);
        }
    }

    /** Activations of outside orders come to every partition, and each takes those of its own units. */
    private void activate(Event.Activated event, Instant now, Settings current, FleetOutputs out) {
        var byUnit = new TreeMap<String, List<Activation>>();
        var unknown = new ArrayList<StepFact>();
        for (Activation activation : event.activations()) {
            if (activation.outside()) {
                outside.activate(activation);
                direct.activated(activation);
            }
            if (!activation.movesUnit()) {
                unknown.add(ZoneFacts.ofBid(new Commitment(activation, activation.mw()), current.grid()));
            } else if (event.repeated()) {
                units.remember(activation, now, current);
            } else if (!activation.outside()
                    || units.member(activation.unit(), current).isPresent()) {
                byUnit.computeIfAbsent(activation.unit(), unused -> new ArrayList<>())
                        .add(activation);
            }
        }
        tellOnce(() -> unknown, out);
        if (event.sentAt() != null) {
            answers.await(
                    event.activations(), event.sentAt().plus(current.answers().within()));
        }
        byUnit.forEach((name, activations) -> {
            hold(name);
            units.activate(activations, current, out);
        });
    }

    /** What every partition knows alike is told by the first. */
    private void tellOnce(Supplier<List<StepFact>> facts, FleetOutputs out) {
        if (partition == 0) {
            Deliveries.tell(facts.get(), out);
        }
    }

    private void close(Event.Marker marker, Settings current, FleetOutputs out) {
        Gate gate = marker.gate();
        if (gate.kind() == Gate.Kind.REPORT) {
            report(gate, current, out);
            return;
        }
        if (gate.kind() != Gate.Kind.DIRECT) {
            recheck(gate, current, out);
        }
        direct.pass(gate, current);
        if (gate.kind() == Gate.Kind.STEP_END) {
            int step = current.grid().floor(gate.start());
            Deliveries.tell(deliveries.end(step, current), out);
            tellOnce(() -> ZoneFacts.ofStep(step, network, current), out);
            tellGrid(marker, current, out);
            endedTo = step + 1;
            saveProgress(current);
        } else if (gate.kind() == Gate.Kind.END && reportedAt != null) {
            units.reportCorrections(reportedAt, current, out);
        }
        if (gate.kind() == Gate.Kind.STEP_END || gate.kind() == Gate.Kind.END) {
            out.facts(List.of(new StepFact.Closed(marker, current)));
        }
        if (gate.kind() != Gate.Kind.STEP_END && !marker.checkOnly()) {
            offer(marker, current, out);
        }
    }

    /** R1-R3, of which a direct gate's trigger has taken care. Once a run has ended, no step is left that a unit's cut could change. */
    private void recheck(Gate gate, Settings current, FleetOutputs out) {
        if (gate.kind() != Gate.Kind.END) {
            answers.close(gate, current, (activation, cause) -> refuse(activation, cause, gate, current, out), out);
            units.recheck(gate, current, this::hold, out);
        }
        for (Network.FlowCut flow : network.recheck(gate, current)) {
            if (partition == 0) {
                out.cut(flow.cut());
                out.facts(ZoneFacts.ofCut(flow, network, current));
            }
        }
    }

    /** X3. A bid whose unit is not known has moved its zone's balance, which moves back. */
    private void refuse(Activation activation, String cause, Gate gate, Settings current, FleetOutputs out) {
        if (!activation.movesUnit()) {
            Grid steps = current.grid();
            network.exchange(
                    new Event.Exchanged(
                            List.of(), List.of(new StepValue(activation.zone(), activation.start(), activation.mw()))),
                    steps);
            if (partition == 0) {
                out.cut(new Cut(
                        gate.time(),
                        activation.unit(),
                        steps.start(steps.floor(activation.start())),
                        activation.id(),
                        activation.mw(),
                        0,
                        "R1",
                        cause,
                        0,
                        gate.id()));
                out.facts(ZoneFacts.ofRefusal(activation, steps));
            }
        } else if (units.member(activation.unit(), current).isPresent()) {
            hold(activation.unit());
            units.refuse(activation, cause, gate, current, out);
        }
    }

    private void offer(Event.Marker marker, Settings current, FleetOutputs out) {
        Gate gate = marker.gate();
        SortedMap<String, Profile> prices = network.dayAheadPrices(gate, current);
        if (gate.kind() == Gate.Kind.BSP) {
            auctions.open(gate, current, prices, out);
            return;
        }
        var shares = new Shares(marker, current, partition);
        if (gate.kind() == Gate.Kind.TRIGGER) {
            Map<String, List<AreaShare.Step>> needs = direct.steps(gate, current);
            shares.build(network, area -> requireNonNull(needs.get(area.name())))
                    .forEach(out::share);
            return;
        } else if (gate.kind() == Gate.Kind.DIRECT) {
            List<Offer> offers = new DirectOffers(marker, current, units, direct).of(outside, partition == 0, prices);
            offers.forEach(out::offer);
            shares.addOffers(offers.size() + tellGrid(marker, current, out));
            shares.build(network, area -> List.of()).forEach(out::share);
            return;
        } else if (gate.kind() == Gate.Kind.TSO) {
            OutsideBook.Entries entries = outside.entries(gate);
            shares.add(auctions.close(gate, current, prices, entries, out));
            if (partition == 0) {
                List<Offer> offers = OutsideBook.offers(gate, entries);
                offers.forEach(out::offer);
                shares.add(entries, offers.size());
            }
        }
        for (Units.Member member : gate.isDecision() ? units.members(current) : List.<Units.Member>of()) {
            String name = member.unit().name();
            if (member.movesAt(gate, current)
                    && !units.aside.has(name)
                    && (gate.kind() == Gate.Kind.MECHANISM || member.area().simulates())) {
                units.aside
                        .attempt(name, "working out its state", () -> {
                            UnitState state = member.stateAt(gate, current, prices);
                            shares.add(member.area(), state);
                            return state;
                        })
                        .ifPresent(state -> out.unitState(gate, member.area().name(), state));
            }
            units.aside.run(name, "working out its positions", () -> shares.add(member));
        }
        if (gate.isDecision()) {
            shares.addGridShares(tellGrid(marker, current, out));
        }
        shares.build(network).forEach(out::share);
    }

    private int tellGrid(Event.Marker marker, Settings current, FleetOutputs out) {
        return new GridFacts(marker, current, partition, grid, units, network).tell(out);
    }

    private void report(Gate gate, Settings current, FleetOutputs out) {
        units.report(gate, current, out);
        reportedAt = gate.end();
        saveProgress(current);
        auctions.forget(gate.time());
        outside.forget(gate.time());
        if (gate.time().equals(gate.time().truncatedTo(ChronoUnit.DAYS))) {
            units.forget(gate.time(), current);
            network.forget(gate.time(), current);
            grid.forget(gate.time(), current);
            deliveries.forget(gate.time(), current);
        }
    }
}
