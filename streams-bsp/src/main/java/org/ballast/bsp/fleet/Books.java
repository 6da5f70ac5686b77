package org.ballast.bsp.fleet;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.position.GridLedger;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.StepFact;
import org.jspecify.annotations.Nullable;

/** All that a partition keeps, and how it is brought back from its store. */
final class Books {
    final int partition;
    final Saved.Store store;
    final Units units;
    final Network network;
    final Auctions auctions;
    final OutsideBook outside;
    final Deliveries deliveries;
    final GridBook grid;
    final Answers answers;
    final DirectWindows direct;

    @Nullable
    Settings settings;

    @Nullable
    Instant reportedAt;
    /** The step after the last one that has ended. */
    @Nullable
    Integer endedTo;

    /** Starts from the entries that an earlier fleet left in the store. */
    Books(int partition, Saved.Store store, List<Saved> saved) {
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

    Timelines timelines(Series series, String subject) {
        if (GridLedger.keeps(series)) {
            return grid.ledger.timelines(series, subject);
        }
        return series.subject() == Series.Subject.UNIT
                ? units.ledger(subject).timelines()
                : network.ledger(series.subject(), subject).timelines();
    }

    /** To be called before anything changes a unit. */
    void hold(String name) {
        auctions.hold(name);
        direct.hold(name);
    }

    void saveProgress(Settings current) {
        store.put("progress", new Saved.Progress(current, reportedAt, endedTo));
    }

    /** What every partition knows alike is told by the first. */
    void tellOnce(Supplier<List<StepFact>> facts, FleetOutputs out) {
        if (partition == 0) {
            Deliveries.tell(facts.get(), out);
        }
    }

    int tellGrid(Event.Marker marker, Settings current, FleetOutputs out) {
        return new GridFacts(marker, current, partition, grid, units, network).tell(out);
    }
}
