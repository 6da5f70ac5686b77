package org.ballast.bsp.recheck;

import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;

/**
 * R1: gives back what a path's cuts took and need not have. Each cut is made for one rule, and a later one can make it
 * needless: a cut for the ramp spares energy that the store was already cut for.
 */
final class SpareCuts {
    /** A ramp lets each sweep give a little more, but the first few give nearly all. */
    private static final int MOST_SWEEPS = 20;

    private final Mender mender;
    private final StoredEnergy store;

    SpareCuts(Mender mender, StoredEnergy store) {
        this.mender = mender;
        this.store = store;
    }

    /** Moves each step back towards what it was before the cuts, the earliest first, as far as that worsens nothing. */
    void giveBack(PowerPath path, PowerPath uncut) {
        giveBackAll(path, uncut);
        double changed = -1;
        for (int sweep = 0; sweep < MOST_SWEEPS && changed != path.changeMw(); sweep++) {
            changed = path.changeMw();
            for (int step = path.from; step < path.to; step++) {
                int at = step;
                // The plan of a step that is not activated is restored by the store, at this gate or at a later one.
                if (path.moved(step) != 0 && Math.abs(uncut.baseline(step)) > Math.abs(path.baseline(step))) {
                    giveBack(path, uncut.baseline(step) - path.baseline(step), (to, mw) -> to.shiftPlan(at, mw));
                }
                giveBack(path, uncut.moved(step) - path.moved(step), (to, mw) -> to.set(at, to.power(at) + mw));
            }
        }
    }

    /** Moves that only hold together, such as a store's sale and the purchase that refills it, cannot be given back one by one. */
    private void giveBackAll(PowerPath path, PowerPath uncut) {
        Consumer<PowerPath> give = to ->
                IntStream.range(to.from, to.to).forEach(step -> to.set(step, to.baseline(step) + uncut.moved(step)));
        if (!path.hasPowersOf(uncut) && isHarmless(path, excesses(path.strict()), StoredEnergy.SLACK_MWH, give)) {
            give.accept(path);
        }
    }

    /** @param broken what the path breaks already */
    private boolean isHarmless(
            PowerPath path, Map<String, Double> broken, double slackMwh, Consumer<PowerPath> change) {
        PowerPath tried = path.strict();
        change.accept(tried);
        return !store.worsens(tried, path, slackMwh)
                && excesses(tried).entrySet().stream()
                        .allMatch(now -> now.getValue() <= broken.getOrDefault(now.getKey(), 0.0) + 1e-6);
    }

    private void giveBack(PowerPath path, double lostMw, ObjDoubleConsumer<PowerPath> give) {
        long lostKw = Amounts.kilowatts(lostMw);
        if (lostKw != 0) {
            give.accept(path, Amounts.megawatts(mostKw(path, lostKw, give)));
        }
    }

    /** All of it, else the most that is found by halving. */
    private long mostKw(PowerPath path, long lostKw, ObjDoubleConsumer<PowerPath> give) {
        Map<String, Double> broken = excesses(path.strict());
        LongPredicate harmless = kw ->
                isHarmless(path, broken, StoredEnergy.NOISE_MWH, tried -> give.accept(tried, Amounts.megawatts(kw)));
        if (harmless.test(lostKw)) {
            return lostKw;
        }
        // Less than this is the rounding of the cut.
        long good = 10L * Long.signum(lostKw);
        if (Math.abs(good) >= Math.abs(lostKw) || !harmless.test(good)) {
            return 0;
        }
        for (long bad = lostKw; Math.abs(bad - good) > 1; ) {
            long middle = (good + bad) / 2;
            if (harmless.test(middle)) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        return good;
    }

    private Map<String, Double> excesses(PowerPath path) {
        return mender.violations(path).stream()
                .collect(Collectors.toMap(Violation::key, Violation::excess, Double::sum));
    }
}
