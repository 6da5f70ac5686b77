package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.order.Offer;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/** The units of one journal partition. What it publishes depends on that partition's entries and on nothing else. */
public final class Fleet {
    private final int partition;
    private final Saved.Store store;
    private final Units units;
    private final Network network;
    private final Auctions auctions;
    private final OutsideBook outside;
    private @Nullable Settings settings;
    private @Nullable Instant reportedAt;

    /** Starts from the entries that an earlier fleet left in the store. */
    public Fleet(int partition, Saved.Store store, List<Saved> saved) {
        this.partition = partition;
        this.store = store;
        this.units = new Units(store);
        this.network = new Network(store);
        this.auctions = new Auctions(store, units);
        this.outside = new OutsideBook(store);
        // Series go last, into the ledgers that the other entries bring back.
        saved.stream()
                .sorted(Comparator.comparing(entry -> entry instanceof Saved.SeriesDay))
                .forEach(this::restore);
    }

    private void restore(Saved saved) {
        if (saved instanceof Saved.Progress progress) {
            settings = progress.settings();
            reportedAt = progress.reportedAt();
        } else if (saved instanceof Saved.Ledger ledger) {
            units.restore(ledger);
        } else if (saved instanceof Saved.SeriesDay day) {
            Series.Subject kind = day.series().subject();
            Timelines timelines = kind == Series.Subject.UNIT
                    ? units.ledger(day.subject()).timelines()
                    : network.ledger(kind, day.subject()).timelines();
            timelines.of(day.series()).restore(day.pieces());
        } else if (saved instanceof Saved.NetworkLayer layer) {
            network.restore(layer);
        } else if (saved instanceof Saved.OpenAuction auction) {
            auctions.restore(auction);
        } else if (saved instanceof Saved.HeldState state) {
            auctions.restore(state);
        } else if (saved instanceof Saved.HeldOrders orders) {
            outside.restore(orders);
        } else {
            outside.restore((Saved.OutsideActivation) saved);
        }
    }

    public void apply(JournalEntry entry, FleetOutputs out) {
        Event event = entry.event();
        if (event instanceof Event.Configured configured) {
            configure(configured.settings());
            return;
        }
        Settings current = requireNonNull(settings, "A journal starts with its settings");
        if (event instanceof Event.Admitted admitted) {
            admit(admitted.input(), entry, current);
        } else if (event instanceof Event.Activated activated) {
            activate(activated.activations(), current, out);
        } else if (event instanceof Event.Exchanged exchanged) {
            network.exchange(exchanged, current.grid());
        } else {
            close((Event.Marker) event, current, out);
        }
    }

    private void configure(Settings next) {
        if (settings != null) {
            units.members(settings)
                    .forEach(member -> auctions.hold(member.unit().name()));
        }
        settings = next;
        store.put("progress", new Saved.Progress(next, reportedAt));
    }

    private void admit(Input input, JournalEntry entry, Settings current) {
        if (input instanceof OutsideOrders orders) {
            outside.add(entry.sequence(), orders);
        } else if (input instanceof Update update && update.series().subject() != Series.Subject.UNIT) {
            network.update(update, entry.arrival());
        } else {
            auctions.hold(input.key());
            if (input instanceof Update update) {
                units.update(update, entry.arrival(), current, reportedAt);
            } else {
                units.define((Unit) input, current);
            }
        }
    }

    private void activate(List<Activation> activations, Settings current, FleetOutputs out) {
        if (activations.get(0).outside()) {
            activations.forEach(outside::activate);
        } else {
            auctions.hold(activations.get(0).unit());
            units.activate(activations, current, out);
        }
    }

    private void close(Event.Marker marker, Settings current, FleetOutputs out) {
        Gate gate = marker.gate();
        if (gate.kind() == Gate.Kind.REPORT) {
            report(gate, current, out);
            return;
        }
        SortedMap<String, Profile> prices = network.dayAheadPrices(gate, current);
        if (gate.kind() == Gate.Kind.BSP) {
            auctions.open(gate, current, prices, out);
            return;
        }
        var shares = new Shares(marker, current, partition);
        if (gate.kind() == Gate.Kind.TSO) {
            shares.add(auctions.close(gate, current, prices, out));
            OutsideBook.Entries entries = outside.entries(gate);
            List<Offer> offers = OutsideBook.offers(gate, entries);
            offers.forEach(out::offer);
            shares.add(entries, offers.size());
        }
        for (Units.Member member : gate.isDecision() ? units.members(current) : List.<Units.Member>of()) {
            if (member.unit().type().moves()
                    && (gate.kind() == Gate.Kind.MECHANISM || member.area().simulates())) {
                out.unitState(gate, member.area().name(), Auctions.state(member, gate, current, prices));
                shares.countState(member.area());
            }
            shares.add(member);
        }
        shares.build(network).forEach(out::share);
    }

    private void report(Gate gate, Settings current, FleetOutputs out) {
        units.report(gate, current, out);
        reportedAt = gate.end();
        store.put("progress", new Saved.Progress(current, reportedAt));
        auctions.forget(gate.time());
        outside.forget(gate.time());
        if (gate.time().equals(gate.time().truncatedTo(ChronoUnit.DAYS))) {
            units.forget(gate.time(), current);
            network.forget(gate.time(), current.grid());
        }
    }
}
