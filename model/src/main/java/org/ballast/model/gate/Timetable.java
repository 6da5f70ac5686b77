package org.ballast.model.gate;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ballast.model.settings.MarketSettings;
import org.ballast.model.settings.MechanismSettings;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** The gates that settings imply. With a period they are those of the frames that overlap it; without, they never end. */
public final class Timetable {
    private static final Duration REPORT_EVERY = Duration.ofHours(1);

    /** One kind of gate of one process, closing {@code lead} before each frame. */
    private record Cycle(
            Gate.Kind kind,
            BalancingProcess process,
            Duration every,
            Duration offset,
            Duration frame,
            Duration lead,
            Duration opens,
            Duration execution) {}

    private final Settings settings;
    private final Instant origin;
    private final List<Cycle> cycles = new ArrayList<>();

    /** Frames whose first gate is before {@code origin} are left out. */
    public Timetable(Settings settings, Instant origin) {
        this.settings = settings;
        this.origin = origin;
        for (BalancingProcess process : settings.processes()) {
            if (process == BalancingProcess.BM) {
                MechanismSettings bm = settings.mechanism();
                cycles.add(new Cycle(
                        Gate.Kind.MECHANISM,
                        process,
                        bm.every(),
                        bm.offset(),
                        bm.frame(),
                        bm.lead(),
                        bm.lead(),
                        bm.lead()));
            } else {
                cycles.add(marketCycle(settings, Gate.Kind.BSP, process));
                cycles.add(marketCycle(settings, Gate.Kind.TSO, process));
            }
        }
        // A report closes at the end of the hour that it covers.
        Duration after = REPORT_EVERY.negated();
        cycles.add(new Cycle(
                Gate.Kind.REPORT, BalancingProcess.BM, REPORT_EVERY, Duration.ZERO, REPORT_EVERY, after, after, after));
    }

    /** All the gates of the settings' period. */
    public Timetable(Settings settings) {
        this(settings, Instant.EPOCH);
    }

    /** These gates, and one at the end of every step. */
    public Timetable withStepEnds() {
        var all = new Timetable(settings, origin);
        Duration step = settings.grid().step();
        Duration after = step.negated();
        all.cycles.add(
                new Cycle(Gate.Kind.STEP_END, BalancingProcess.BM, step, Duration.ZERO, step, after, after, after));
        return all;
    }

    private static Cycle marketCycle(Settings settings, Gate.Kind kind, BalancingProcess process) {
        MarketSettings market = settings.market(process);
        return new Cycle(
                kind,
                process,
                market.frame(),
                Duration.ZERO,
                market.frame(),
                kind == Gate.Kind.BSP ? market.bspGate() : market.tsoGate(),
                market.bspGate(),
                market.results());
    }

    /** The BSP or TSO gate of the market frame that holds an instant. */
    public static Gate marketGate(Settings settings, Gate.Kind kind, BalancingProcess process, Instant delivery) {
        Cycle cycle = marketCycle(settings, kind, process);
        long length = cycle.every().toMillis();
        return gate(settings, cycle, Instant.ofEpochMilli(Math.floorDiv(delivery.toEpochMilli(), length) * length));
    }

    /** X1: the mFRR auction whose TSO gate is the last before a time. Its frame is empty if it lies outside the period. */
    public static Gate lastMfrrAuction(Settings settings, Instant time) {
        return marketGate(
                settings,
                Gate.Kind.TSO,
                BalancingProcess.MFRR,
                time.plus(settings.mfrr().tsoGate()).minusMillis(1));
    }

    /**
     * X1: the first trigger from a time on, before the next TSO gate. It waits for the last auction's results, and its delivery
     * must begin within that auction's frame, whose rest is its own.
     */
    public static Optional<Gate> trigger(Settings settings, Instant time) {
        Gate auction = lastMfrrAuction(settings, time);
        Duration lead = settings.direct().lead();
        Instant order = Collections.max(
                List.of(time, auction.execution(), auction.start().minus(lead)));
        Instant delivery = order.plus(lead);
        return settings.activatesDirectly()
                        && order.isBefore(auction.time().plus(settings.mfrr().frame()))
                        && delivery.isBefore(auction.end())
                ? Optional.of(new Gate(
                        Gate.Kind.TRIGGER,
                        BalancingProcess.MFRR,
                        order,
                        Gate.directFrameStart(delivery),
                        delivery,
                        auction.end(),
                        order))
                : Optional.empty();
    }

    /** X1: the gate of the direct activation with this frame. Delivery lasts to the end of the next mFRR frame. */
    public static Gate directGate(Settings settings, Instant frameStart) {
        Instant delivery = Gate.directDelivery(frameStart);
        Instant order = delivery.minus(settings.direct().lead());
        Gate next = marketGate(
                settings,
                Gate.Kind.TSO,
                BalancingProcess.MFRR,
                delivery.plus(settings.mfrr().frame()));
        return new Gate(Gate.Kind.DIRECT, BalancingProcess.MFRR, order, frameStart, delivery, next.end(), order);
    }

    /** Whether Ballast has cleared an auction for the step that holds an instant, once the gates of this time have closed. */
    public static boolean isAuctionedBy(Settings settings, Instant delivery, Instant time) {
        return auctionTimes(settings, delivery).anyMatch(gate -> !gate.isAfter(time));
    }

    /** Whether Ballast has still to clear one for it then. */
    public static boolean isAuctionedAfter(Settings settings, Instant delivery, Instant time) {
        return auctionTimes(settings, delivery).anyMatch(gate -> gate.isAfter(time));
    }

    private static Stream<Instant> auctionTimes(Settings settings, Instant delivery) {
        return settings.processes().stream()
                .filter(process -> process != BalancingProcess.BM
                        && settings.market(process).clear())
                .map(process ->
                        marketGate(settings, Gate.Kind.TSO, process, delivery).time());
    }

    /** The gate that follows another, or the first one. */
    public Optional<Gate> after(@Nullable Gate previous) {
        return cycles.stream().flatMap(cycle -> next(cycle, previous).stream()).min(Comparator.naturalOrder());
    }

    /** The gates in order; endless without a period. */
    public Stream<Gate> gates() {
        return Stream.iterate(after(null), Optional::isPresent, gate -> after(gate.orElseThrow()))
                .map(Optional::orElseThrow);
    }

    private Optional<Gate> next(Cycle cycle, @Nullable Gate previous) {
        long earliest = origin.plus(cycle.opens()).toEpochMilli();
        Instant from = settings.from();
        if (from != null) {
            earliest = Math.max(earliest, from.minus(cycle.frame()).toEpochMilli() + 1);
        }
        if (previous != null) {
            earliest = Math.max(earliest, previous.time().plus(cycle.lead()).toEpochMilli());
        }
        long frameStart = earliest
                + Math.floorMod(
                        cycle.offset().toMillis() - earliest, cycle.every().toMillis());
        Gate gate = gate(settings, cycle, Instant.ofEpochMilli(frameStart));
        if (previous != null && gate.compareTo(previous) <= 0) {
            gate = gate(settings, cycle, gate.frameStart().plus(cycle.every()));
        }
        return gate.start().isBefore(gate.end()) ? Optional.of(gate) : Optional.empty();
    }

    private static Gate gate(Settings settings, Cycle cycle, Instant frameStart) {
        Instant frameEnd = frameStart.plus(cycle.frame());
        Instant from = settings.from();
        Instant to = settings.to();
        return new Gate(
                cycle.kind(),
                cycle.process(),
                frameStart.minus(cycle.lead()),
                frameStart,
                from != null && from.isAfter(frameStart) ? from : frameStart,
                to != null && to.isBefore(frameEnd) ? to : frameEnd,
                frameStart.minus(cycle.execution()));
    }
}
