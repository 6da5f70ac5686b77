package org.ballast.bsp.recheck;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.bidding.OrderIds;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.unit.UnitState;

/**
 * R4: the outside bids that name a unit take the place of its own orders, cut so that whatever the auction accepts of
 * them can be delivered. Bids that add up share the unit's room, the best priced first. Those that cannot be combined
 * at all, such as two starts too close together, exclude each other.
 */
public final class OutsideBids {
    /** Each pair of bundles is tried, and the offer must fit one record. */
    private static final int MOST_BIDS = 200;

    private static final int MOST_EXCLUSIONS = 300;

    private final UnitState state;
    private final BidTrials trials;
    private final BidTies ties;
    private final String prefix;
    private final Map<String, BidBundle> kept = new LinkedHashMap<>();
    private final Map<String, String> reasons = new HashMap<>();
    private final List<Coupling> exclusions = new ArrayList<>();

    private OutsideBids(UnitState state, Gate gate, List<Order> bids, List<Coupling> couplings) {
        this.state = state;
        this.trials = new BidTrials(state, gate);
        this.ties = new BidTies(bids, couplings);
        this.prefix = OrderIds.prefix(state.unit().name(), gate, state.grid()) + "outside";
    }

    /**
     * The unit's offer at the TSO gate.
     *
     * @param own what it offered itself at the BSP gate, all of which is withdrawn
     * @param all the bids that name it, by id
     * @param couplings those of the auction's outside orders
     */
    public static Offer adopt(Offer own, List<Order> all, List<Coupling> couplings, UnitState state, Gate gate) {
        List<Order> bids = all.subList(0, Math.min(all.size(), MOST_BIDS));
        var orders = new ArrayList<Order>();
        var limits = new ArrayList<>(own.limits());
        own.orders().forEach(order -> orders.add(order.withdrawn()));
        for (Direction direction : Direction.values()) {
            own.orders().stream()
                    .filter(order -> order.direction() == direction)
                    .mapToDouble(Order::maxMw)
                    .max()
                    .ifPresent(most -> limits.add(new Limit(
                            "R4",
                            direction,
                            Order.Kind.PLAIN,
                            gate.start(),
                            gate.end(),
                            most,
                            0,
                            "its outside bids replace its own orders")));
        }
        all.stream()
                .skip(MOST_BIDS)
                .limit(1)
                .forEach(bid -> limits.add(new Limit(
                        "R4",
                        bid.direction(),
                        bid.kind(),
                        gate.start(),
                        gate.end(),
                        bid.maxMw(),
                        0,
                        "a unit takes " + MOST_BIDS + " outside bids an auction, so those from " + bid.id()
                                + " on are withdrawn")));
        var bounding = new OutsideBids(state, gate, bids, couplings);
        bounding.ties.bundles().forEach(bounding::bound);
        Map<String, Order> left = bounding.kept.values().stream()
                .flatMap(BidBundle::bounded)
                .collect(Collectors.toMap(Order::id, order -> order));
        for (Order bid : bids) {
            Order bounded = left.getOrDefault(bid.id(), bid.withdrawn());
            orders.add(bounded);
            if (!bounded.equals(bid)) {
                limits.add(new Limit(
                        "R4",
                        bid.direction(),
                        bid.kind(),
                        bid.start(),
                        bid.end(),
                        bid.maxMw(),
                        left.containsKey(bid.id()) ? bounded.maxMw() : 0,
                        bid.id()
                                + (bounded.minMw() > bid.minMw()
                                        ? " needs at least " + Amounts.text(bounded.minMw()) + " MW; "
                                        : "; ")
                                + bounding.reasons.get(bid.id())));
            }
        }
        return new Offer(gate, own.owner(), own.zone(), false, orders, bounding.exclusions, limits);
    }

    private void bound(BidBundle whole) {
        String zone = state.unit().zone();
        if (whole.orders().stream().anyMatch(order -> !order.zone().equals(zone))) {
            explain(whole, "the unit is in zone '" + zone + "'");
            return;
        } else if (!kept.keySet().containsAll(ties.ancestors(whole))) {
            explain(whole, "a bid that it depends on is withdrawn");
            return;
        }
        List<BidBundle> needed = family(whole).stream()
                .filter(other -> !other.id().equals(whole.id()))
                .toList();
        var contexts = new ArrayList<PowerPath>();
        addNew(contexts, trials.path(needed, BidBundle::high));
        addNew(contexts, trials.path(needed, BidBundle::low));
        trials.strains().forEach(strain -> addNew(contexts, trials.path(needed, strain::worstRatio)));
        BidBundle alone = narrow(whole, contexts, false).orElse(null);
        if (alone == null) {
            return;
        } else if (!keepsOneShape(alone, contexts)) {
            explain(whole, "D1: with part of a bid that it depends on, the unit would be between two of its modes");
            return;
        }
        var rivals = new ArrayList<BidBundle>();
        var partners = new ArrayList<BidBundle>();
        for (BidBundle other : kept.values()) {
            if (!needed.contains(other) && !exclusive(alone, other)) {
                (clash(alone, other) ? rivals : partners).add(other);
            }
        }
        var competitors = new LinkedHashSet<BidBundle>();
        for (BidTrials.Strain strain : trials.strains()) {
            List<BidBundle> adding =
                    partners.stream().filter(other -> strain.worst(other) > 0).toList();
            if (!adding.isEmpty() && (strain.worst(alone) > 0 || switches(alone))) {
                competitors.addAll(adding);
                addNew(contexts, worstCase(strain, needed, adding, List.of()));
                addNew(
                        contexts,
                        worstCase(
                                strain,
                                needed,
                                adding,
                                partners.stream().filter(this::switches).toList()));
            }
        }
        Optional<BidBundle> shared =
                narrow(alone, contexts, !switches(alone)).filter(range -> keepsOneShape(range, contexts));
        if (shared.isEmpty()) {
            // There is no room beside the others, so it is offered instead of them.
            rivals.addAll(competitors);
        }
        if (exclusions.size() + rivals.size() > MOST_EXCLUSIONS) {
            explain(whole, "it cannot be combined with too many of the unit's other bids");
            return;
        }
        rivals.forEach(rival -> exclusions.add(ties.separate(rival, whole, prefix + exclusions.size())));
        BidBundle left = shared.orElse(alone);
        if (left.roundsUnevenly(trials.holdsLevels())) {
            explain(whole, "D1: its tied bids are taken whole, since their rounded parts might not add up");
            left = left.within(left.high(), left.high());
        }
        kept.put(whole.id(), left);
    }

    /** Where other bids switch nothing, the ends of their ranges speak for all between only if the unit has the same modes at each. */
    private boolean keepsOneShape(BidBundle bundle, List<PowerPath> contexts) {
        return DoubleStream.of(bundle.low(), bundle.high())
                .allMatch(ratio -> contexts.stream()
                        .skip(1)
                        .filter(context -> trials.sameShape(context, contexts.get(0)))
                        .allMatch(context -> trials.sameShape(
                                BidTrials.with(context, bundle, ratio),
                                BidTrials.with(contexts.get(0), bundle, ratio))));
    }

    /** Notes the first rule that the bundle's ends break, as the reason for any cut. */
    private Optional<BidBundle> narrow(BidBundle bundle, List<PowerPath> contexts, boolean keepingShape) {
        Optional<BidBundle> left = trials.narrow(bundle, contexts, keepingShape);
        if (!left.equals(Optional.of(bundle))) {
            explain(
                    bundle,
                    contexts.stream()
                            .flatMap(context -> DoubleStream.of(bundle.high(), bundle.low())
                                    .mapToObj(ratio -> trials.breach(BidTrials.with(context, bundle, ratio))))
                            .flatMap(Optional::stream)
                            .findFirst()
                            .orElse("D1: only part of its range can be offered as one order"));
        }
        return left;
    }

    private void explain(BidBundle bundle, String reason) {
        bundle.orders().forEach(order -> reasons.put(order.id(), reason));
    }

    /** A bundle with those that it depends on. */
    private List<BidBundle> family(BidBundle bundle) {
        return Stream.concat(ties.ancestors(bundle).stream().map(id -> requireNonNull(kept.get(id))), Stream.of(bundle))
                .toList();
    }

    private boolean exclusive(BidBundle one, BidBundle other) {
        return family(one).stream()
                .anyMatch(a -> family(other).stream().anyMatch(b -> !a.id().equals(b.id()) && ties.exclude(a, b)));
    }

    /**
     * Bundles that add to a strain and others that switch the unit, each at its worst. Of those that the first depend on, one that
     * relieves the strain is left out, since the auction may well take neither it nor its children.
     */
    private PowerPath worstCase(
            BidTrials.Strain strain, List<BidBundle> needed, List<BidBundle> adding, List<BidBundle> switching) {
        var all = new LinkedHashSet<>(needed);
        adding.stream()
                .flatMap(bundle -> family(bundle).stream())
                .filter(bundle -> strain.worst(bundle) >= 0)
                .forEach(all::add);
        switching.forEach(bundle -> all.addAll(family(bundle)));
        return trials.path(all, strain::worstRatio);
    }

    private static void addNew(List<PowerPath> contexts, PowerPath context) {
        if (contexts.stream().noneMatch(context::hasPowersOf)) {
            contexts.add(context);
        }
    }

    /** Whether it starts or stops the unit, or otherwise changes which rules bind. */
    private boolean switches(BidBundle bundle) {
        List<BidBundle> family = family(bundle);
        return !trials.sameShape(
                trials.path(family, BidBundle::high),
                trials.path(family.subList(0, family.size() - 1), BidBundle::high));
    }

    /** Whether two bundles break a rule together that giving the later one less would not mend. */
    private boolean clash(BidBundle bundle, BidBundle other) {
        if (trials.holdsLevels()) {
            return true;
        }
        var both = new LinkedHashSet<>(family(bundle));
        both.addAll(family(other));
        List<PowerPath> corners = Stream.<Set<BidBundle>>of(Set.of(), Set.of(bundle), Set.of(other), both)
                .map(high -> trials.path(both, each -> high.contains(each) ? each.high() : each.low()))
                .toList();
        boolean adding = !switches(bundle)
                && !switches(other)
                && bundle.orders().get(0).direction() == other.orders().get(0).direction();
        return !adding
                && corners.stream()
                        .anyMatch(corner ->
                                trials.breach(corner).isPresent() || !trials.sameShape(corner, corners.get(0)));
    }
}
