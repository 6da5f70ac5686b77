package org.ballast.bsp.fleet;

import java.time.Instant;
import java.util.Objects;
import org.ballast.model.answer.Answer;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.Input;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.position.GridLedger;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** Enters admitted input in a partition's books. */
final class FleetInputs {
    private final Books books;

    FleetInputs(Books books) {
        this.books = books;
    }

    void take(Input input, JournalEntry entry, Settings current, FleetOutputs out) {
        Instant arrival = entry.arrival();
        if (input instanceof Update update) {
            receive(update, arrival, current, out);
        } else if (input instanceof Unit unit) {
            define(unit, arrival, current, out);
        } else if (input instanceof OutsideOrders orders) {
            books.outside.add(entry.sequence(), orders);
        } else if (input instanceof Answer answer) {
            books.answers.take(answer, arrival, current, out);
        } else {
            books.grid.add((GridPart) input);
        }
    }

    private void define(Unit unit, Instant arrival, Settings current, FleetOutputs out) {
        books.hold(unit.name());
        if (books.endedTo != null) {
            books.deliveries.replacing(unit, books.endedTo);
        }
        InputNotices.ofRetirement(unit, books.units.ledger(unit.name()), arrival)
                .ifPresent(out::notice);
        books.units.aside.takeBack(unit.name());
        books.units.define(unit, arrival, current);
    }

    /** S1, for every kind of subject. */
    private void receive(Update sent, Instant arrival, Settings current, FleetOutputs out) {
        Update update = sent.arrivedAt(arrival);
        Series.Subject kind = update.series().subject();
        Timelines timelines = books.timelines(update.series(), update.subject());
        if (books.partition == 0 || kind == Series.Subject.UNIT) {
            InputNotices.of(sent, arrival, timelines.of(update.series())).forEach(out::notice);
        }
        int ended = Objects.requireNonNullElse(books.endedTo, Integer.MIN_VALUE);
        if (update.segments().isEmpty()) {
            // A reset alone changes no value.
            timelines.of(update.series()).apply(update, arrival);
            Saved.series(books.store, update.subject(), timelines);
        } else if (GridLedger.keeps(update.series())) {
            books.grid.update(update, arrival);
        } else if (kind != Series.Subject.UNIT) {
            books.network.update(update, arrival, current.grid());
            if (kind == Series.Subject.ZONE) {
                books.tellOnce(() -> ZoneFacts.ofUpdate(update, arrival, ended, books.network, current), out);
            }
        } else {
            if (update.series() != Series.METERED) {
                books.hold(update.subject());
                books.units.aside.takeBack(update.subject());
                books.direct.declared(update, current.grid());
            }
            Deliveries.tell(
                    books.deliveries.restate(
                            update,
                            arrival,
                            ended,
                            current,
                            () -> books.units.update(update, arrival, current, books.reportedAt)),
                    out);
        }
    }
}
