package org.ballast.bsp.recheck;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.time.Durations;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/** R4: tries outside bids on a unit's position, and finds the ratios at which they break no rule. */
final class BidTrials {
    private static final int HALVINGS = 45;
    private static final int SAMPLES = 32;

    /** How far a bundle at some ratio pushes against one bound; negative if it relieves it. */
    interface Strain {
        double at(BidBundle bundle, double ratio);

        default double worstRatio(BidBundle bundle) {
            return at(bundle, bundle.low()) > at(bundle, bundle.high()) ? bundle.low() : bundle.high();
        }

        default double worst(BidBundle bundle) {
            return at(bundle, worstRatio(bundle));
        }
    }

    private record StepShape(UnitState.Mode mode, int rise, int sign) {}

    private final UnitState state;
    private final Gate gate;
    private final PowerPath idle;
    private final StoredEnergy store;

    BidTrials(UnitState state, Gate gate) {
        this.state = state;
        this.gate = gate;
        this.idle = PowerPath.ofBids(
                state, state.grid().floor(gate.start()), state.grid().ceil(gate.end()), gate.process());
        int horizon = state.hasEnergyLimits() ? Math.max(idle.to, state.horizon()) : idle.from;
        this.store = new StoredEnergy(state, horizon, horizon, step -> gate.share(state.grid(), step), LateStarts.NONE);
    }

    private IntStream steps() {
        return IntStream.range(idle.from, idle.to);
    }

    /** The position with each of some bundles at a ratio of its own. */
    PowerPath path(Collection<BidBundle> bundles, ToDoubleFunction<BidBundle> ratio) {
        PowerPath path = idle.copy();
        bundles.forEach(bundle -> bundle.addTo(path, ratio.applyAsDouble(bundle)));
        return path;
    }

    static PowerPath with(PowerPath context, BidBundle bundle, double ratio) {
        PowerPath path = context.copy();
        bundle.addTo(path, ratio);
        return path;
    }

    /** The first rule that a path breaks, in words. */
    Optional<String> breach(PowerPath path) {
        return steps().filter(step -> path.moved(step) != 0)
                .mapToObj(this::frozen)
                .flatMap(Optional::stream)
                .findFirst()
                .or(() -> Violation.all(path, this::instructedAt).stream()
                        .map(violation -> violation.rule() + ": " + violation.detail())
                        .findFirst())
                .or(() -> store.worsens(path, idle)
                        ? Optional.of("D6: its store would leave its limits")
                        : Optional.empty());
    }

    /** D4 counts to the start of a step, so a delivery that begins later counts as instructed so much earlier. */
    private Instant instructedAt(int step) {
        return gate.execution()
                .minus(Duration.between(state.grid().start(step), gate.deliveryStart(state.grid(), step)));
    }

    private Optional<String> frozen(int step) {
        if (!state.hasPlan(step)) {
            var cause = state.whyUnplanned(step);
            return Optional.of(cause.getKey() + ": " + cause.getValue());
        } else if (instructedAt(step)
                .plus(state.unit().notice())
                .isAfter(state.grid().start(step))) {
            return Optional.of("D4: the step is inside its notice of "
                    + Amounts.text(Durations.minutes(state.unit().notice())) + " min");
        } else if (state.hasEnergyLimits() && Double.isNaN(state.storedEnergy(step))) {
            return Optional.of("S6: it has energy limits and no declared level");
        }
        boolean phase = idle.isThermal()
                && IntStream.rangeClosed(step - 1, step + 1)
                        .anyMatch(near -> state.mode(near) == UnitState.Mode.IN_PHASE);
        return phase ? Optional.of("D1: it is starting or stopping") : Optional.empty();
    }

    /**
     * The widest range of a bundle's ratios that holds in each of some contexts, around one that does. No step
     * changes its mode within it, so the rules are linear there and its ends speak for all of it.
     *
     * @param keepingShape whether it must also leave every mode as the context has it
     */
    Optional<BidBundle> narrow(BidBundle bundle, List<PowerPath> contexts, boolean keepingShape) {
        DoublePredicate holds = ratio -> contexts.stream().allMatch(context -> {
            PowerPath path = with(context, bundle, ratio);
            return breach(path).isEmpty() && (!keepingShape || sameShape(path, context));
        });
        return anchors(bundle, contexts.get(0))
                .filter(holds)
                .mapToObj(anchor -> {
                    List<StepShape> shape = shape(with(contexts.get(0), bundle, anchor));
                    DoublePredicate alike =
                            ratio -> shape.equals(shape(with(contexts.get(0), bundle, ratio))) && holds.test(ratio);
                    return bundle.within(furthest(anchor, bundle.low(), alike), furthest(anchor, bundle.high(), alike));
                })
                .filter(BidBundle::leavesEveryOrderSome)
                .limit(2)
                .max(Comparator.comparingDouble(range -> range.high() - range.low()));
    }

    /** Its ends, the ratios at which it reaches Pmin or 0, and an even sample. */
    private DoubleStream anchors(BidBundle bundle, PowerPath context) {
        DoubleStream edges = steps().boxed().flatMapToDouble(step -> {
            double top = context.power(step) + bundle.mw(state.grid().start(step), 1);
            double range = bundle.orders().stream()
                    .filter(order -> state.grid().floor(order.start()) <= step
                            && step < state.grid().ceil(order.end()))
                    .mapToDouble(order -> order.direction().sign() * (order.maxMw() - order.minMw()))
                    .sum();
            return DoubleStream.of(state.minPower(step), 0).map(edge -> 1 + (edge - top) / range);
        });
        DoubleStream sample = IntStream.range(1, SAMPLES).mapToDouble(i -> (double) i / SAMPLES);
        return Stream.of(DoubleStream.of(bundle.high(), bundle.low()), edges, sample)
                .flatMapToDouble(ratios -> ratios)
                .filter(ratio -> ratio >= bundle.low() && ratio <= bundle.high());
    }

    /** The ways in which bundles add up against a linear rule: on a step, across the ramp into one, and in the store by its end. */
    List<Strain> strains() {
        var strains = new ArrayList<Strain>();
        Grid grid = state.grid();
        for (int way : new int[] {1, -1}) {
            steps().forEach(step -> strains.add((bundle, ratio) -> way * bundle.mw(grid.start(step), ratio)));
            IntStream.rangeClosed(idle.from, idle.to)
                    .filter(step -> Double.isFinite(state.rampPerStep(step)))
                    .forEach(step -> strains.add((bundle, ratio) ->
                            way * (bundle.mw(grid.start(step), ratio) - bundle.mw(grid.start(step - 1), ratio))));
            steps().filter(step -> state.hasEnergyLimits())
                    .forEach(last -> strains.add((bundle, ratio) -> IntStream.rangeClosed(idle.from, last)
                            .mapToDouble(step ->
                                    way * state.unit().energyStored(bundle.mw(grid.start(step), ratio), grid.hours()))
                            .sum()));
        }
        return strains;
    }

    /** D5. */
    boolean holdsLevels() {
        return idle.isThermal()
                && state.unit().minimumTimeStable().compareTo(state.grid().step()) > 0;
    }

    boolean sameShape(PowerPath one, PowerPath other) {
        return shape(one).equals(shape(other));
    }

    /** What must stay the same for the rules to be linear: each step's mode, and for D5 and D7 its way too. */
    private List<StepShape> shape(PowerPath path) {
        Unit unit = state.unit();

        boolean resting = unit.type().hasReservoir()
                && unit.transitionTime().compareTo(state.grid().step()) >= 0;
        return IntStream.rangeClosed(idle.from, idle.to)
                .mapToObj(step -> new StepShape(
                        path.isThermal() ? path.mode(step) : UnitState.Mode.RUNNING,
                        holdsLevels() ? (int) Math.signum(path.power(step) - path.power(step - 1)) : 0,
                        resting ? (int) Math.signum(path.power(step)) : 0))
                .toList();
    }

    private static double furthest(double anchor, double end, DoublePredicate holds) {
        double good = holds.test(end) ? end : anchor;
        double bad = end;
        for (int i = 0; i < HALVINGS && good != bad; i++) {
            double middle = (good + bad) / 2;
            if (holds.test(middle)) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        return good;
    }
}
