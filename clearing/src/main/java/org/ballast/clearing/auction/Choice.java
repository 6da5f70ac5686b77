package org.ballast.clearing.auction;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import org.ballast.model.amount.Amounts;

/** Which decisions are on, and how far. It obeys every coupling; {@link Dispatch} makes the zones balance. */
final class Choice {
    /** Less than this many MW is the solver's noise (C4). */
    private static final double NOISE = Amounts.TOLERANCE;

    private final Market market;
    private final boolean[] on;
    private final boolean[] taken;
    private final double[] extents;

    private Choice(Market market) {
        this.market = market;
        on = new boolean[market.decisions.size()];
        taken = new boolean[market.exclusions.size()];
        extents = new double[on.length];
    }

    /**
     * Rounds a solution, which may be that of a relaxation. Divisible single orders that it leaves out are then put on
     * wherever the couplings allow, so that the merit order may use them.
     *
     * @param levels by decision, from 0 for off to 1 for on
     * @param extents by decision, in MW
     * @param spares the divisible single decisions, the most promising first
     */
    static Choice of(Market market, double[] levels, double[] extents, List<Decision> spares) {
        var rounded = new Choice(market);
        List<Decision> waiting = market.decisions.stream()
                .filter(decision ->
                        decision.isDivisible() ? extents[decision.index] > NOISE : levels[decision.index] > 0.5)
                .sorted(Comparator.comparingDouble(decision -> -levels[decision.index]))
                .toList();
        for (Decision decision : waiting) {
            double extent = extents[decision.index] / (decision.hasMinimum ? levels[decision.index] : 1);
            rounded.extents[decision.index] = Math.max(decision.floor(), Math.min(decision.span, extent));
        }
        rounded.takeTogether(waiting);
        Choice choice = rounded.withoutIdleParents();
        for (Decision spare : spares) {
            if (!choice.on[spare.index] && choice.isFree(spare) && choice.isUnlocked(spare)) {
                choice.take(spare);
            }
        }
        return choice;
    }

    /** The divisible single decisions of a market, in its order. */
    static List<Decision> spares(Market market) {
        return market.decisions.stream()
                .filter(decision -> decision.isSingle() && decision.isDivisible() && !decision.isSelfExcluded())
                .toList();
    }

    boolean isOn(Decision decision) {
        return on[decision.index];
    }

    double extent(Decision decision) {
        return extents[decision.index];
    }

    /** The least extent that the decisions which wait on this one leave it. */
    double leastExtent(Decision decision) {
        double least = 0;
        for (Decision child : decision.children) {
            if (on[child.index]) {
                boolean inFull = child.parents.contains(new Decision.Parent(decision, true));
                least = Math.max(least, inFull ? decision.span : decision.floor());
            }
        }
        return least;
    }

    /** Parents may form a ring, so all are taken first, and orphans are dropped afterwards. */
    private void takeTogether(List<Decision> wanted) {
        for (Decision decision : wanted) {
            if (isFree(decision) && !decision.isSelfExcluded()) {
                take(decision);
            }
        }
        var doubtful = new ArrayDeque<>(wanted);
        while (!doubtful.isEmpty()) {
            Decision decision = doubtful.remove();
            if (on[decision.index] && !decision.parents.stream().allMatch(this::holds)) {
                on[decision.index] = false;
                doubtful.addAll(decision.children);
            }
        }
    }

    /** Drops what is on only to unlock children that are all off. */
    private Choice withoutIdleParents() {
        var kept = new Choice(market);
        var needed = new ArrayDeque<Decision>();
        for (Decision decision : market.decisions) {
            double token = Math.min(decision.floor(), Amounts.RESOLUTION);
            if (on[decision.index] && (decision.hasMinimum || extents[decision.index] > token + NOISE)) {
                needed.add(decision);
            }
        }
        while (!needed.isEmpty()) {
            Decision decision = needed.remove();
            if (!kept.on[decision.index]) {
                kept.take(decision);
                kept.extents[decision.index] = extents[decision.index];
                decision.parents.forEach(parent -> needed.add(parent.decision()));
            }
        }
        return kept;
    }

    private boolean holds(Decision.Parent parent) {
        Decision decision = parent.decision();
        return on[decision.index] && (!parent.inFull() || extents[decision.index] > decision.span - NOISE);
    }

    /** Whether it can be put on without binding a parent any further. */
    private boolean isUnlocked(Decision decision) {
        for (Decision.Parent parent : decision.parents) {
            Decision above = parent.decision();
            if (!on[above.index] || (parent.inFull() ? above.span > 0 : above.floor() > leastExtent(above))) {
                return false;
            }
        }
        return true;
    }

    private boolean isFree(Decision decision) {
        for (Decision.Exclusion exclusion : decision.exclusions) {
            if (taken[exclusion.index()]) {
                return false;
            }
        }
        return true;
    }

    private void take(Decision decision) {
        on[decision.index] = true;
        for (Decision.Exclusion exclusion : decision.exclusions) {
            taken[exclusion.index()] = true;
        }
    }
}
