package org.ballast.model.position;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;
import org.jspecify.annotations.Nullable;

/** S1-S6: all that is known of one unit. Updates that come before its definition are kept, and count once it has one. */
public final class UnitLedger {
    /** States are computed this far past what is asked, so that the next gates can reuse them. */
    private static final Duration AHEAD = Duration.ofHours(3);

    /** How long after the rules last read a step a late update can still correct it. */
    private static final Duration GRACE = Duration.ofDays(1);

    private final Timelines timelines = new Timelines();
    private final NavigableMap<Integer, Layer> layers = new TreeMap<>();
    private @Nullable Unit unit;
    private EnergyMemory memory = EnergyMemory.NONE;
    private @Nullable UnitState cached;
    private @Nullable Settings cachedFor;

    public UnitLedger() {}

    /** Restores a ledger; its series are put back through {@link #timelines()}. */
    public UnitLedger(@Nullable Unit unit, Map<Integer, Layer> layers, EnergyMemory memory) {
        this.unit = unit;
        this.layers.putAll(layers);
        this.memory = memory;
    }

    public Optional<Unit> unit() {
        return Optional.ofNullable(unit);
    }

    public Timelines timelines() {
        return timelines;
    }

    public SortedMap<Integer, Layer> layers() {
        return Collections.unmodifiableSortedMap(layers);
    }

    public EnergyMemory memory() {
        return memory;
    }

    public void define(Unit definition, Settings settings) {
        unit = definition;
        cached = null;
        lapse(settings);
    }

    public void update(Update update, Instant arrival, Settings settings) {
        timelines.of(update.series()).apply(update, arrival);
        cached = null;
        if (update.series() == Series.PLAN
                || update.series() == Series.MAX_POWER
                || update.series() == Series.MIN_POWER) {
            lapse(settings);
        }
    }

    /** S4: activations lapse where a new base turns a thermal unit on or off. */
    private void lapse(Settings settings) {
        if (unit != null && unit.type() == UnitType.THERMAL && !layers.isEmpty()) {
            UnitState state =
                    power(settings, layers.firstKey(), layers.lastKey() + 1).state();
            layers.entrySet().removeIf(layer -> layer.getValue().lapsesUnder(baseMode(state, layer.getKey())));
        }
    }

    private static UnitState.Mode baseMode(UnitState state, int step) {
        return UnitState.Mode.of(state.base(step), state.minPower(step));
    }

    /** P1: moves the position by exactly the activation's power. */
    public void activate(Activation activation, Settings settings) {
        int from = settings.grid().floor(activation.start());
        int to = settings.grid().ceil(activation.end());
        PowerWindow window = power(settings, from, to);
        UnitState state = window.state();
        for (int step = from; step < to; step++) {
            double position = Amounts.power(state.position(step) + activation.mw());
            layers.put(
                    step,
                    new Layer(
                            Amounts.power(position - window.uncutBase(step)),
                            Amounts.power(state.activatedByRr().at(step)
                                    + (activation.process() == BalancingProcess.RR ? activation.mw() : 0)),
                            Amounts.power(state.activatedByMfrr().at(step)
                                    + (activation.process() == BalancingProcess.MFRR ? activation.mw() : 0)),
                            baseMode(state, step),
                            UnitState.Mode.of(position, state.minPower(step))));
        }
        cached = null;
    }

    /**
     * The state that a gate decides on: its frame, the mechanism's tail, and as much around them as a rule can read.
     *
     * @param dayAheadPrices those of the unit's zone, on the frame and the tail
     */
    public UnitState stateAt(Gate gate, Settings settings, Profile dayAheadPrices) {
        Unit defined = requireNonNull(unit);
        Grid grid = settings.grid();
        int reach = defined.type().moves() ? defined.reach(grid) : 0;
        int tail = gate.kind() == Gate.Kind.MECHANISM && defined.type().moves()
                ? grid.steps(settings.mechanism().tail())
                : 0;
        int from = grid.floor(gate.start()) - reach;
        int to = grid.ceil(gate.end()) + tail + reach;
        if (!defined.type().hasReservoir()) {
            return covering(settings, from, to).slice(from, to, to);
        }
        int horizon = settings.storageHorizon(gate);
        to = Math.max(to, horizon);
        return covering(settings, from, to).slice(from, to, horizon).with(Series.DAY_AHEAD_PRICE, dayAheadPrices);
    }

    /** A state that holds at least the steps [from, to). */
    public UnitState covering(Settings settings, int from, int to) {
        if (cached == null || !settings.equals(cachedFor) || from < cached.from() || to > cached.to()) {
            int margin = settings.grid().steps(AHEAD);
            cached = compute(settings, from - margin, to + margin);
            cachedFor = settings;
        }
        return cached;
    }

    private UnitState compute(Settings settings, int from, int to) {
        UnitState state = power(settings, energyStart(settings, from), to).state();
        if (tracksEnergy()) {
            state = new UnitState(
                    state.unit(),
                    state.grid(),
                    state.from(),
                    to,
                    to,
                    state.bases(),
                    state.positions(),
                    state.planned(),
                    energy(state).levels(),
                    state.activatedByRr(),
                    state.activatedByMfrr(),
                    state.series());
        }
        WaterValues table = requireNonNull(unit).waterValues();
        return (table.points().isEmpty() ? state : state.with(Series.WATER_VALUE, waterValues(state, table, from)))
                .slice(from, to, to);
    }

    /** B6: a declared series wins over the table, which is read at the level with which the step begins. */
    private static Profile waterValues(UnitState state, WaterValues table, int from) {
        return Profile.of(
                from,
                IntStream.range(from, state.to())
                        .mapToDouble(step -> {
                            double declared = state.declared(Series.WATER_VALUE, step);
                            double before = state.storedEnergy(step - 1);
                            return Double.isNaN(declared)
                                    ? table.at(
                                            state.grid().start(step),
                                            Double.isNaN(before) ? state.storedEnergy(step) : before)
                                    : declared;
                        })
                        .toArray());
    }

    private boolean tracksEnergy() {
        return unit != null && unit.type().hasReservoir() && timelines.has(Series.STORED_ENERGY);
    }

    private int energyStart(Settings settings, int from) {
        return tracksEnergy()
                ? EnergyWindow.start(timelines.of(Series.STORED_ENERGY), memory, layers, settings.grid(), from - 1)
                : from;
    }

    private EnergyWindow energy(UnitState state) {
        return new EnergyWindow(state, timelines.of(Series.STORED_ENERGY), memory);
    }

    private PowerWindow power(Settings settings, int from, int to) {
        return new PowerWindow(requireNonNull(unit), timelines, layers, settings, from, to);
    }

    /** Drops the steps that no rule can look back on from this time. */
    public void forget(Instant now, Settings settings) {
        Grid grid = settings.grid();
        int kept = grid.floor(now.minus(GRACE)) - (unit == null ? 0 : unit.reach(grid));
        if (kept <= memory.from()) {
            return;
        }
        memory = tracksEnergy()
                ? energy(power(settings, energyStart(settings, kept), kept).state())
                        .memoryFrom(kept)
                : new EnergyMemory(kept, Double.NaN, memory.movedSince());
        layers.headMap(kept).clear();
        timelines.forEach((series, timeline) -> timeline.dropBefore(grid, kept));
        cached = null;
    }
}
