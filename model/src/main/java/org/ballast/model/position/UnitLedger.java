package org.ballast.model.position;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.Input;
import org.ballast.model.series.Piece;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timelines;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.settings.StorageHorizon;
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

    /** L5: how much of a plan is read past the market day, so that the work of a gate does not grow with the plan. */
    private static final Duration LONGEST_PLAN = Duration.ofDays(14);

    private final Timelines timelines = new Timelines();
    private final StepEntries entries = new StepEntries();
    private final DeclaredPlans declaredPlans = new DeclaredPlans(timelines);
    private @Nullable Unit unit;
    private EnergyMemory memory = EnergyMemory.NONE;
    private @Nullable UnitState cached;
    private @Nullable Settings cachedFor;

    /** It is dropped whenever the cached state is computed anew. */
    private @Nullable RestOfPlan restOfPlan;

    public UnitLedger() {}

    /** Restores a ledger; its series and steps are put back through {@link #timelines()} and {@link #entries()}. */
    public UnitLedger(@Nullable Unit unit, Map<Integer, Layer> layers, EnergyMemory memory) {
        this.unit = unit;
        layers.forEach((step, layer) -> entries.put(step, StepEntry.EMPTY.with(layer)));
        this.memory = memory;
    }

    public Optional<Unit> unit() {
        return Optional.ofNullable(unit);
    }

    public Timelines timelines() {
        return timelines;
    }

    public SortedMap<Integer, Layer> layers() {
        var layers = new TreeMap<Integer, Layer>();
        entries.from(Integer.MIN_VALUE).forEach((step, entry) -> {
            if (entry.layer() != null) {
                layers.put(step, entry.layer());
            }
        });
        return Collections.unmodifiableSortedMap(layers);
    }

    public StepEntries entries() {
        return entries;
    }

    public EnergyMemory memory() {
        return memory;
    }

    public void define(Unit definition, Settings settings) {
        define(definition, settings, Integer.MIN_VALUE);
    }

    /** @param firstOpen the steps before this one have ended, and keep their activations */
    public void define(Unit definition, Settings settings, int firstOpen) {
        unit = definition;
        cached = null;
        lapse(settings, firstOpen, Integer.MAX_VALUE);
    }

    public void update(Update update, Instant arrival, Settings settings) {
        timelines.of(update.series()).apply(update, arrival);
        cached = update.series() == Series.METERED ? cached : null;
        if (update.series() == Series.PLAN) {
            declaredPlans.forget();
        }
        if (update.series() == Series.PLAN
                || update.series() == Series.MAX_POWER
                || update.series() == Series.MIN_POWER) {
            lapse(
                    settings,
                    settings.grid().floor(update.start()),
                    settings.grid().ceil(update.end()));
        }
    }

    /** S4: activations on the steps [from, to) lapse where a new base turns a thermal unit on or off. */
    private void lapse(Settings settings, int from, int to) {
        if (unit == null
                || unit.type() != UnitType.THERMAL
                || entries.between(from, to).isEmpty()) {
            return;
        }
        var touched = new TreeMap<>(entries.between(from, to));
        UnitState state =
                power(settings, touched.firstKey(), touched.lastKey() + 1).state();
        touched.forEach((step, entry) -> {
            if (entry.layer() != null && entry.layer().lapsesUnder(baseMode(state, step))) {
                entries.put(step, entry.with(null));
            }
        });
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
            entries.put(
                    step,
                    entries.at(step)
                            .committed(activation)
                            .with(new Layer(
                                    Amounts.power(position - window.uncutBase(step)),
                                    Amounts.power(state.activatedByRr().at(step)
                                            + (activation.process() == BalancingProcess.RR ? activation.mw() : 0)),
                                    Amounts.power(state.activatedByMfrr().at(step)
                                            + (activation.process() == BalancingProcess.MFRR ? activation.mw() : 0)),
                                    baseMode(state, step),
                                    UnitState.Mode.of(position, state.minPower(step)))));
        }
        cached = null;
    }

    /** Keeps an activation that has moved the position already, so that it can be cut and settled. */
    public void remember(Activation activation, Grid grid) {
        int step = grid.floor(activation.start());
        entries.put(step, entries.at(step).committed(activation));
    }

    /** Replaces a step's commitments, and leaves its position alone. */
    public void recommit(int step, List<Commitment> commitments) {
        StepEntry entry = entries.at(step);
        entries.put(step, new StepEntry(entry.layer(), entry.planCut(), commitments));
    }

    /** S6: the share of a step that follows the latest declaration of the level at its end. */
    public double shareAfterDeclaredLevel(int step, Grid grid) {
        Piece piece = timelines.of(Series.STORED_ENERGY).reaching(grid.end(step).toEpochMilli());
        return piece == null
                ? 1
                : Math.max(0, Math.min(1, (double) (grid.end(step).toEpochMilli() - piece.knownAt()) / grid.millis()));
    }

    /** R1, R2: replaces what stands on one step, and puts the unit at a position there. */
    public void amend(int step, PlanCut planCut, List<Commitment> commitments, double position, Settings settings) {
        var entry = new StepEntry(null, planCut, commitments);
        entries.put(step, entry);
        PowerWindow window = power(settings, step, step + 1);
        UnitState state = window.state();
        if (position != state.base(step)) {
            entries.put(
                    step,
                    entry.with(new Layer(
                            Amounts.power(position - window.uncutBase(step)),
                            entry.standingMw(BalancingProcess.RR),
                            entry.standingMw(BalancingProcess.MFRR),
                            baseMode(state, step),
                            UnitState.Mode.of(position, state.minPower(step)))));
        }
        cached = null;
    }

    /** R2: the bases of the steps [from, to) as they would be if the store allowed them. */
    public Profile basesBeforeStoreCuts(Settings settings, int from, int to) {
        PowerWindow window = power(settings, from, to);
        return Profile.of(
                from,
                IntStream.range(from, to)
                        .mapToDouble(window::baseBeforeStoreCut)
                        .toArray());
    }

    /** The power of the steps [from, to) under any standing data, such as what held when they ended. */
    public UnitState powerUnder(Unit definition, Settings settings, int from, int to) {
        return new PowerWindow(definition, timelines, entries, settings, from, to).state();
    }

    /** @param state one of this ledger's that holds the step */
    public Outturn outturn(UnitState state, int step) {
        return new Outturn(
                plans(state, step, step + 1)[0],
                state.base(step),
                timelines.has(Series.METERED)
                        ? Amounts.power(timelines.of(Series.METERED)
                                .averages(state.grid(), step, step + 1, same -> meanPosition(state, step))[0])
                        : meanPosition(state, step));
    }

    /** X1: a position is the power that is instructed. Balances take its mean, in which a direct activation counts from its start. */
    public double meanPosition(UnitState state, int step) {
        return Amounts.power(state.position(step) - entries.idleMw(step, state.grid()));
    }

    /** X1: the position over the rest of a step, on which an outage that began within the step counts in full. */
    public double positionFrom(Instant start, Settings settings) {
        int step = settings.grid().floor(start);
        var rest = new Timelines();
        timelines.forEach((series, timeline) -> rest.of(series)
                .apply(
                        new Update("", series, Input.OUTSET, 0, timeline.stretched(start, settings.grid())),
                        Input.OUTSET));
        UnitState state = new PowerWindow(requireNonNull(unit), rest, entries, settings, step, step + 1).state();
        return (state.hasPlan(step) ? state : covering(settings, step, step + 1)).position(step);
    }

    /** The means of the plan as declared, and NaN on the steps that it leaves out. */
    double[] declaredPlans(Grid grid, int from, int to) {
        return declaredPlans.on(grid, from, to);
    }

    /** G1: the plan on each of the steps [from, to) of one of this ledger's states, and the base where there is none. */
    public double[] plans(UnitState state, int from, int to) {
        double[] plans = declaredPlans.on(state.grid(), from, to);
        for (int i = 0; i < plans.length; i++) {
            plans[i] = Double.isNaN(plans[i]) || state.unit().isRetired(state.grid(), from + i)
                    ? state.base(from + i)
                    : Amounts.power(plans[i]);
        }
        return plans;
    }

    /**
     * The state that a gate decides on: its frame, the mechanism's horizon and tail, and as much around them as a rule can read.
     *
     * @param dayAheadPrices those of the unit's zone, on the frame, the horizon and the tail
     */
    public UnitState stateAt(Gate gate, Settings settings, Profile dayAheadPrices) {
        Unit defined = requireNonNull(unit);
        Grid grid = settings.grid();
        int reach = defined.type().moves() ? defined.reach(grid) : 0;
        int from = grid.floor(gate.start()) - reach;
        int to = (defined.type().moves() ? settings.activationEnd(gate) : grid.ceil(gate.end())) + reach;
        if (!defined.type().hasReservoir()) {
            return refusing(covering(settings, from, to).slice(from, to, to));
        }
        int horizon = settings.storageHorizon(gate);
        to = Math.max(to, horizon);
        UnitState state = toPlanEnd(
                covering(settings, from, to).slice(from, to, horizon),
                settings,
                Math.max(horizon, settings.activationEnd(gate)));
        return refusing(state.with(Series.DAY_AHEAD_PRICE, dayAheadPrices));
    }

    private UnitState refusing(UnitState state) {
        return entries.anyRefused(state.from(), state.to())
                ? state.refusing(step -> entries.at(step).isRefused())
                : state;
    }

    /**
     * L5: with {@code known_plan}, moves a state's horizon on to the end of the declared plan. One step stands for all
     * the later ones: its limits are the levels from which the rest of the plan can be followed.
     *
     * @param fold that step; no activation lies on it or after it
     */
    public UnitState toPlanEnd(UnitState state, Settings settings, int fold) {
        if (settings.energyHorizon() != StorageHorizon.KNOWN_PLAN || !tracksEnergy() || !state.hasEnergyLimits()) {
            return state;
        }
        int planEnd = timelines
                        .of(Series.PLAN)
                        .lastStepBefore(settings.grid(), fold + settings.grid().steps(LONGEST_PLAN))
                + 1;
        if (planEnd <= state.horizon()) {
            return state;
        }
        int to = Math.max(state.to(), fold + 1);
        UnitState longer = covering(settings, state.from(), to).slice(state.from(), to, Math.min(planEnd, fold + 1));
        if (planEnd <= fold + 1) {
            return longer;
        }
        if (restOfPlan == null || restOfPlan.step() != fold) {
            PowerWindow power = power(settings, energyStart(settings, fold), planEnd);
            restOfPlan = RestOfPlan.of(power.state(), energy(power).levels(), fold);
        }
        return restOfPlan.limiting(longer);
    }

    /** A state that holds at least the steps [from, to). */
    public UnitState covering(Settings settings, int from, int to) {
        if (cached == null || !settings.equals(cachedFor) || from < cached.from() || to > cached.to()) {
            int margin = settings.grid().steps(AHEAD);
            cached = compute(settings, from - margin, to + margin);
            cachedFor = settings;
            restOfPlan = null;
        }
        return cached;
    }

    private UnitState compute(Settings settings, int from, int to) {
        PowerWindow power = power(settings, energyStart(settings, from), to);
        UnitState state = power.state();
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
                    energy(power).levels(),
                    state.activatedByRr(),
                    state.activatedByMfrr(),
                    state.series());
        }
        WaterValues table = requireNonNull(unit).waterValues();
        return (table.points().isEmpty() ? state : state.with(Series.WATER_VALUE, waterValues(state, table, from)))
                .slice(from, to, to)
                .under(settings.unitRules());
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
                ? EnergyWindow.start(timelines.of(Series.STORED_ENERGY), memory, entries, settings.grid(), from - 1)
                : from;
    }

    private EnergyWindow energy(PowerWindow power) {
        return new EnergyWindow(power, timelines.of(Series.STORED_ENERGY), memory);
    }

    private PowerWindow power(Settings settings, int from, int to) {
        return new PowerWindow(requireNonNull(unit), timelines, entries, settings, from, to);
    }

    /** Drops the steps that no rule can look back on from this time, and that can no longer be restated. */
    public void forget(Instant now, Settings settings) {
        Grid grid = settings.grid();
        int kept = grid.floor(now.minus(GRACE)) - (unit == null ? 0 : unit.reach(grid));
        if (kept <= memory.from()) {
            return;
        }
        memory = tracksEnergy()
                ? energy(power(settings, energyStart(settings, kept), kept)).memoryFrom(kept)
                : new EnergyMemory(kept, Double.NaN, memory.movedSince());
        int restatable = Math.min(kept, settings.firstRestatable(now));
        entries.dropBefore(restatable);
        timelines.forEach(
                (series, timeline) -> timeline.dropBefore(grid, series.bearsOnSettlement() ? restatable : kept));
        declaredPlans.forget();
        cached = null;
    }
}
