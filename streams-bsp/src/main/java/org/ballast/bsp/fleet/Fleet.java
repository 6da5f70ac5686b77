package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.position.Commitment;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.time.Grid;

/** The units of one journal partition. What it publishes depends on that partition's entries and on nothing else. */
public final class Fleet {
    private final Books books;
    private final FleetInputs inputs;

    /** Starts from the entries that an earlier fleet left in the store. */
    public Fleet(int partition, Saved.Store store, List<Saved> saved) {
        this.books = new Books(partition, store, saved);
        this.inputs = new FleetInputs(books);
    }

    public void apply(JournalEntry entry, FleetOutputs out) {
        Event event = entry.event();
        if (event instanceof Event.Configured configured) {
            configure(configured.settings(), entry.arrival(), out);
            return;
        }
        Settings current = requireNonNull(books.settings, "A journal starts with its settings");
        if (event instanceof Event.Admitted || event instanceof Event.Marker) {
            books.direct.measure(current);
        }
        if (event instanceof Event.Admitted admitted) {
            inputs.take(admitted.input(), entry, current, out);
        } else if (event instanceof Event.Activated activated) {
            activate(activated, entry.arrival(), current, out);
        } else if (event instanceof Event.Exchanged exchanged) {
            books.network.exchange(exchanged, current.grid());
            books.tellOnce(() -> ZoneFacts.ofAuction(exchanged, current), out);
        } else {
            close((Event.Marker) event, current, out);
        }
        books.units.aside.tell(entry.arrival(), out);
    }

    private void configure(Settings next, Instant now, FleetOutputs out) {
        if (books.settings != null) {
            for (Units.Member member : books.units.members(books.settings)) {
                books.hold(member.unit().name());
                books.units.changed(member.unit().name(), now, next);
                InputNotices.ofRemoval(member, next, now).ifPresent(out::notice);
            }
        }
        books.settings = next;
        books.saveProgress(next);
    }

    /** Activations of outside orders come to every partition, and each takes those of its own units. */
    private void activate(Event.Activated event, Instant now, Settings current, FleetOutputs out) {
        var byUnit = new TreeMap<String, List<Activation>>();
        var unknown = new ArrayList<StepFact>();
        for (Activation activation : event.activations()) {
            if (activation.outside()) {
                books.outside.activate(activation);
                books.direct.activated(activation);
            }
            if (!activation.movesUnit()) {
                unknown.add(ZoneFacts.ofBid(new Commitment(activation, activation.mw()), current.grid()));
            } else if (event.repeated()) {
                books.units.remember(activation, now, current);
            } else if (!activation.outside()
                    || books.units.member(activation.unit(), current).isPresent()) {
                byUnit.computeIfAbsent(activation.unit(), unused -> new ArrayList<>())
                        .add(activation);
            }
        }
        books.tellOnce(() -> unknown, out);
        if (event.sentAt() != null) {
            books.answers.await(
                    event.activations(), event.sentAt().plus(current.answers().within()));
        }
        byUnit.forEach((name, activations) -> {
            books.hold(name);
            books.units.activate(activations, current, out);
        });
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
        books.direct.pass(gate, current);
        if (gate.kind() == Gate.Kind.STEP_END) {
            int step = current.grid().floor(gate.start());
            Deliveries.tell(books.deliveries.end(step, current), out);
            books.tellOnce(() -> ZoneFacts.ofStep(step, books.network, current), out);
            books.tellGrid(marker, current, out);
            books.endedTo = step + 1;
            books.saveProgress(current);
        } else if (gate.kind() == Gate.Kind.END && books.reportedAt != null) {
            books.units.reportCorrections(books.reportedAt, current, out);
        }
        if (gate.kind() == Gate.Kind.STEP_END || gate.kind() == Gate.Kind.END) {
            out.facts(List.of(new StepFact.Closed(marker, current)));
        }
        if (gate.kind() != Gate.Kind.STEP_END && !marker.checkOnly()) {
            new GateContribution(books, marker, current, out).publish();
        }
    }

    /** R1-R3, of which a direct gate's trigger has taken care. Once a run has ended, no step is left that a unit's cut could change. */
    private void recheck(Gate gate, Settings current, FleetOutputs out) {
        if (gate.kind() != Gate.Kind.END) {
            books.answers.close(
                    gate, current, (activation, cause) -> refuse(activation, cause, gate, current, out), out);
            books.units.recheck(gate, current, books::hold, out);
        }
        for (Network.FlowCut flow : books.network.recheck(gate, current)) {
            if (books.partition == 0) {
                out.cut(flow.cut());
                out.facts(ZoneFacts.ofCut(flow, books.network, current));
            }
        }
    }

    /** X3. A bid whose unit is not known has moved its zone's balance, which moves back. */
    private void refuse(Activation activation, String cause, Gate gate, Settings current, FleetOutputs out) {
        if (!activation.movesUnit()) {
            Grid steps = current.grid();
            books.network.exchange(
                    new Event.Exchanged(
                            List.of(), List.of(new StepValue(activation.zone(), activation.start(), activation.mw()))),
                    steps);
            if (books.partition == 0) {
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
        } else if (books.units.member(activation.unit(), current).isPresent()) {
            books.hold(activation.unit());
            books.units.refuse(activation, cause, gate, current, out);
        }
    }

    private void report(Gate gate, Settings current, FleetOutputs out) {
        books.units.report(gate, current, out);
        books.reportedAt = gate.end();
        books.saveProgress(current);
        books.auctions.forget(gate.time());
        books.outside.forget(gate.time());
        if (gate.time().equals(gate.time().truncatedTo(ChronoUnit.DAYS))) {
            books.units.forget(gate.time(), current);
            books.network.forget(gate.time(), current);
            books.grid.forget(gate.time(), current);
            books.deliveries.forget(gate.time(), current);
        }
    }
}
