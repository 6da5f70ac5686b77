package org.ballast.bsp.recheck;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.position.Commitment;
import org.ballast.model.position.PlanCut;
import org.ballast.model.position.StepEntry;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** R1, R2, R5: one unit's re-check at one gate. It cuts the unit's ledger, and says what it cut and why. */
public final class StandingCheck {
    /** A level declared during a step makes a cut's effect inexact, so a store is checked again until it holds. */
    private static final int MOST_PASSES = 4;

    private final UnitLedger ledger;
    private final Unit unit;
    private final Gate gate;
    private final Settings settings;
    private final Grid grid;
    private final int horizon;
    private final int from;
    private final Mender mender;
    private final List<Cut> cuts = new ArrayList<>();

    private StandingCheck(UnitLedger ledger, Gate gate, Settings settings, int horizon) {
        this.ledger = ledger;
        this.unit = ledger.unit().orElseThrow();
        this.gate = gate;
        this.settings = settings;
        this.grid = settings.grid();
        this.horizon = horizon;
        this.from = firstOpen(gate.time(), grid);
        this.mender = new Mender(gate.time(), this::instructedAt);
    }

    /** The earliest step that can still be cut: the one under way, or the one that ends at this very time. */
    public static int firstOpen(Instant time, Grid grid) {
        return grid.ceil(time) - 1;
    }

    /** The step of a breach that {@link #run} has named. */
    public static int stepOf(String reported) {
        return Integer.parseInt(reported.substring(0, reported.indexOf('/')));
    }

    /**
     * Checks a unit that has a definition.
     *
     * @param horizon the step after the last on which its plan may be cut for its stored energy
     * @param reported names the forced breaches that have been reported already; new ones are added
     */
    public static List<Cut> run(UnitLedger ledger, Gate gate, Settings settings, int horizon, Set<String> reported) {
        var check = new StandingCheck(ledger, gate, settings, horizon);
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            int before = check.cuts.size();
            check.pass(pass == 0, reported);
            if (check.cuts.size() == before) {
                break;
            }
        }
        return check.cuts;
    }

    /**
     * X3: cuts the whole of an activation for which its provider is unavailable. What that does to the unit's other steps is left to {@link #run}.
     *
     * @param cause in words
     */
    public static List<Cut> refuse(UnitLedger ledger, Activation refused, String cause, Gate gate, Settings settings) {
        var check = new StandingCheck(ledger, gate, settings, 0);
        check.refuse(refused.id(), settings.grid().floor(refused.start()), new PowerPath.Cause("R1", cause));
        return check.cuts;
    }

    private void refuse(String id, int step, PowerPath.Cause cause) {
        StepEntry entry = ledger.entries().at(step);
        Commitment held = entry.commitments().stream()
                .filter(each -> each.activation().id().equals(id))
                .findFirst()
                .orElse(null);
        if (held == null) {
            return;
        }
        UnitState state = ledger.covering(settings, step, step + 1);
        // A limit may have held the position short of what stood, so the refused MW cannot simply be taken off it.
        double position = held.standingMw() == 0
                ? state.position(step)
                : Amounts.power(state.base(step) + entry.standingMw() - held.standingMw());
        if (held.standingMw() != 0
                && unit.type() == UnitType.THERMAL
                && UnitState.Mode.of(position, state.minPower(step)) == UnitState.Mode.IN_PHASE) {
            position = state.base(step);
        }
        var left = new Commitment(postponeStart(held.activation(), step + 1), 0, true);
        ledger.amend(
                step,
                entry.planCut(),
                entry.commitments().stream()
                        .map(each -> each.equals(held) ? left : each)
                        .toList(),
                position,
                settings);
        add(
                step,
                id,
                held.standingMw(),
                0,
                cause,
                ledger.covering(settings, step, step + 1).position(step));
    }

    private void pass(boolean first, Set<String> reported) {
        NavigableMap<Integer, StepEntry> entries = ledger.entries().from(from);
        int to = Math.max(
                        entries.isEmpty() ? from : entries.lastKey(),
                        unit.type().hasReservoir() ? horizon - 1 : from)
                + 1;
        int reach = unit.reach(grid);
        UnitState state = ledger.toPlanEnd(
                ledger.covering(settings, from - reach, to + reach).slice(from - reach, to + reach, horizon),
                settings,
                to);
        PowerPath path = PowerPath.ofCommitments(state, from, to);
        double firstShare = ledger.shareAfterDeclaredLevel(from, grid);
        var store = new StoredEnergy(
                state,
                state.hasEnergyLimits() ? Math.max(from, state.horizon()) : from,
                state.hasEnergyLimits() ? Math.max(from, horizon) : from,
                step -> step == from ? firstShare : 1,
                new LateStarts(entries, grid));
        Profile plans =
                entries.values().stream().allMatch(entry -> entry.planCut().equals(PlanCut.NONE))
                        ? state.bases()
                        : ledger.basesBeforeStoreCuts(settings, from, to);
        dropReversed(path, entries);
        PowerPath uncut = path.copy();
        if (first) {
            // What the cuts spare goes to the plan before it goes back to an activation.
            store.restore(path, plans, mender);
            path = mended(path, store);
            store.restore(path, plans, mender);
        }
        path = mended(path, store);
        new SpareCuts(mender, store).giveBack(path, uncut);
        if (first) {
            store.restore(path, plans, mender);
        }
        int before = cuts.size();
        for (int step = from; step < to; step++) {
            record(path, step, plans.at(step));
        }
        if (cuts.size() == before) {
            report(path, mender.violations(path), reported);
            boolean everMoved = !ledger.entries().from(Integer.MIN_VALUE).isEmpty();
            report(
                    path,
                    store.violations(path).stream()
                            .filter(outside -> everMoved && !lastsSinceReported(outside, reported))
                            .toList(),
                    reported);
        }
    }

    private PowerPath mended(PowerPath start, StoredEnergy store) {
        PowerPath path = start;
        PowerPath before;
        do {
            before = path.copy();
            store.cut(path);
            path = mender.mend(path);
        } while (!path.sameAs(before));
        return path;
    }

    /** D6: whether the store has been outside its limits on every step since the last one that was reported. */
    private boolean lastsSinceReported(Violation outside, Set<String> reported) {
        int last = reported.stream()
                .filter(key -> key.endsWith(outside.rule()))
                .mapToInt(StandingCheck::stepOf)
                .filter(step -> step <= outside.step())
                .max()
                .orElse(Integer.MAX_VALUE);
        if (last > outside.step()) {
            return false;
        }
        UnitState state = ledger.covering(settings, last, outside.step() + 1);
        return IntStream.range(last, outside.step())
                .allMatch(step -> state.storedEnergy(step) < state.minEnergy(step)
                        || state.storedEnergy(step) > state.maxEnergy(step));
    }

    /** Where a new base leaves the unit on the other side of it than it was sent, nothing of the instruction stands. */
    private void dropReversed(PowerPath path, NavigableMap<Integer, StepEntry> entries) {
        entries.forEach((step, entry) -> {
            if (entry.standingMw() * path.moved(step) < 0) {
                path.cut(step, path.baseline(step), new PowerPath.Cause("R1", newBase(path.state, step)));
            }
        });
    }

    private void record(PowerPath path, int step, double plan) {
        UnitState state = path.state;
        StepEntry entry = ledger.entries().at(step);
        double standing = entry.standingMw();
        double left = Math.max(Math.min(0, standing), Math.min(Math.max(0, standing), path.moved(step)));
        boolean planCut = path.baseline(step) != state.base(step);
        if (left == standing && !planCut && path.power(step) == state.position(step)) {
            return;
        }
        PowerPath.Cause cause =
                Objects.requireNonNullElseGet(path.cause(step), () -> new PowerPath.Cause("R1", newBase(state, step)));
        List<Commitment> commitments = cut(entry, Amounts.power(standing - left), step, cause, path.power(step));
        if (planCut) {
            boolean restored = Math.abs(path.baseline(step) - plan) < Math.abs(state.base(step) - plan);
            add(
                    step,
                    "",
                    state.base(step),
                    path.baseline(step),
                    new PowerPath.Cause(
                            "R2",
                            restored
                                    ? "D6: its store now allows more of its plan of " + Amounts.text(plan) + " MW"
                                    : "D6: its store is too " + (plan > 0 ? "low" : "full") + " for its plan of "
                                            + Amounts.text(plan) + " MW"),
                    path.power(step));
        } else if (left == standing) {
            add(step, "", state.position(step), path.power(step), cause, path.power(step));
        }
        ledger.amend(step, PlanCut.of(plan, path.baseline(step)), commitments, path.power(step), settings);
    }

    /** R1: takes signed MW from the latest activations in their direction. */
    private List<Commitment> cut(StepEntry entry, double mw, int step, PowerPath.Cause cause, double position) {
        var after = new ArrayList<>(entry.commitmentsLess(mw));
        for (int i = after.size() - 1; i >= 0; i--) {
            Commitment held = entry.commitments().get(i);
            double left = after.get(i).standingMw();
            if (left != held.standingMw()) {
                add(step, held.activation().id(), held.standingMw(), left, cause, position);
                if (left == 0) {
                    after.set(i, new Commitment(postponeStart(held.activation(), step + 1), 0));
                }
            }
        }
        return after;
    }

    /** V2: a start whose first step is cut happens a step later, and earns its cost there. */
    private Activation postponeStart(Activation cut, int next) {
        StepEntry entry = ledger.entries().at(next);
        Predicate<Commitment> follows = held -> held.standingMw() > 0
                && held.activation().process() == cut.process()
                && held.activation().frameStart().equals(cut.frameStart());
        if (cut.startupCost() <= 0 || entry.commitments().stream().noneMatch(follows)) {
            return cut;
        }
        ledger.recommit(
                next,
                entry.commitments().stream()
                        .map(held -> follows.test(held)
                                ? new Commitment(
                                        held.activation()
                                                .paying(
                                                        held.activation().startupCost() + cut.startupCost(),
                                                        held.activation().makeWhole()),
                                        held.standingMw())
                                : held)
                        .toList());
        return cut.paying(0, cut.makeWhole());
    }

    /** Why a position follows its activations no further, where no other rule cut it. */
    private String newBase(UnitState state, int step) {
        double position = state.position(step);
        if (position >= state.maxPower(step) && state.maxPower(step) < unit.maxPower()) {
            return "D1: its max_power is now " + Amounts.text(state.maxPower(step)) + " MW";
        } else if (unit.type().isWeatherDriven()) {
            return "D1: its forecast is now " + Amounts.text(state.forecast(step)) + " MW";
        }
        return "S4: its base is now " + Amounts.text(state.base(step)) + " MW, from which it can be moved only to "
                + Amounts.text(position) + " MW";
    }

    private void report(PowerPath path, List<Violation> forced, Set<String> reported) {
        for (Violation violation : forced) {
            if (reported.add(violation.key())) {
                double power = path.power(violation.step());
                add(
                        violation.step(),
                        "",
                        power,
                        power,
                        new PowerPath.Cause(
                                violation.rule(), "no cut can mend this: " + violation.detail() + shock(path.state)),
                        power);
            }
        }
    }

    /** Names an outage, which is what most often forces a breach. */
    private String shock(UnitState state) {
        return IntStream.range(from, Math.min(state.to(), from + unit.reach(grid)))
                .filter(step -> state.maxPower(step) < state.maxPower(step - 1))
                .mapToObj(step ->
                        "; its max_power falls to " + Amounts.text(state.maxPower(step)) + " MW at " + grid.start(step))
                .findFirst()
                .orElse("; its declarations changed too late for a cut");
    }

    private void add(int step, String activation, double fromMw, double toMw, PowerPath.Cause cause, double position) {
        cuts.add(new Cut(
                gate.time(),
                unit.name(),
                grid.start(step),
                activation,
                fromMw,
                toMw,
                cause.rule(),
                cause.detail(),
                position,
                gate.id()));
    }

    /** The results time of the first decision that raised a step. A delivery that begins within the step counts as instructed so much earlier. */
    private Instant instructedAt(int step) {
        return ledger.entries().at(step).commitments().stream()
                .filter(held -> held.standingMw() > 0)
                .map(Commitment::activation)
                .map(made -> resultsTime(made).minus(Duration.between(grid.start(step), made.start())))
                .findFirst()
                .orElse(Instant.EPOCH);
    }

    private Instant resultsTime(Activation made) {
        if (made.direct()) {
            return Timetable.directGate(settings, made.frameStart()).execution();
        }
        return made.frameStart()
                .minus(
                        made.process() == BalancingProcess.BM
                                ? settings.mechanism().lead()
                                : settings.market(made.process()).results());
    }
}
