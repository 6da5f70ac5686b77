package org.ballast.sequencer.gate;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.ballast.model.answer.Answer;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.Input;
import org.ballast.model.position.GridLedger;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/** X1: when to look for a need between the gates. Both engines call this. */
public final class Triggers {
    /** A steady flow of input makes no more than one trigger in this time. */
    private static final Duration SPACING = Duration.ofSeconds(1);

    /** Triggers fall on multiples of this many milliseconds. */
    private static final long TICK = 100;

    private final NavigableSet<Instant> due;
    private @Nullable Instant last;

    /** @param last the time of the last one that closed */
    public Triggers(Collection<Instant> due, @Nullable Instant last) {
        this.due = new TreeSet<>(due);
        this.last = last;
    }

    public List<Instant> due() {
        return List.copyOf(due);
    }

    public @Nullable Instant last() {
        return last;
    }

    /**
     * Takes note of admitted input.
     *
     * @param now live, this may be later than its arrival, and no order is dated before it
     */
    public void admitted(Input input, Instant arrival, Instant now, Settings settings) {
        if (settings.activatesDirectly()
                && !arrival.equals(Input.OUTSET)
                && mayMakeNeed(input, Timetable.lastMfrrAuction(settings, arrival))) {
            arm(arrival, now, settings);
        }
    }

    private static boolean mayMakeNeed(Input input, Gate auction) {
        if (input instanceof Update update) {
            Series series = update.series();
            return series != Series.METERED
                    && series.measure() != Series.Measure.PRICE
                    && !GridLedger.keeps(series)
                    && !update.segments().isEmpty()
                    && (series.measure() == Series.Measure.ENERGY
                            || (update.start().isBefore(auction.end())
                                    && update.end().isAfter(auction.start())));
        }
        return input instanceof Unit
                || (input instanceof Answer answer && answer.status() == Answer.Status.UNAVAILABLE);
    }

    /** X3: activations were sent, and silence may cut them. */
    public void sent(Instant sentAt, Settings settings) {
        if (settings.answers().onSilence() == Answer.Status.UNAVAILABLE) {
            Instant answerBy = sentAt.plus(settings.answers().within());
            arm(answerBy, answerBy, settings);
        }
    }

    /** Has one close at or after a time, unless one that sees what came by an earlier time is due already. */
    public void arm(Instant since, Instant earliest, Settings settings) {
        long millis = Math.max(
                earliest.toEpochMilli(),
                last == null ? Long.MIN_VALUE : last.plus(SPACING).toEpochMilli());
        Timetable.trigger(settings, Instant.ofEpochMilli(millis + Math.floorMod(-millis, TICK)))
                .map(Gate::time)
                .filter(time -> due.subSet(since, true, time, true).isEmpty())
                .ifPresent(due::add);
    }

    /** Has one close at exactly the time that an earlier journal gives. */
    public void repeat(Instant time) {
        due.add(time);
    }

    /** The earlier of a gate of the timetable and the first trigger that the settings still allow. */
    public Optional<Gate> before(Optional<Gate> scheduled, Settings settings) {
        return due.isEmpty()
                ? scheduled
                : Stream.concat(
                                scheduled.stream(),
                                due.stream()
                                        .flatMap(
                                                time -> Timetable.trigger(settings, time)
                                                        .filter(gate ->
                                                                gate.time().equals(time))
                                                        .stream())
                                        .limit(1))
                        .min(Comparator.naturalOrder());
    }

    public void closed(Gate gate) {
        boolean trigger = gate.kind() == Gate.Kind.TRIGGER;
        due.headSet(gate.time(), trigger).clear();
        last = trigger ? gate.time() : last;
    }
}
