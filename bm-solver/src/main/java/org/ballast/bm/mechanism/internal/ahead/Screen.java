package org.ballast.bm.mechanism.internal.ahead;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.jspecify.annotations.Nullable;

/**
 * L6: tells from the margins alone which units are worth planning over the horizon, if any.
 *
 * <p>The need that the frame's answer leaves on each step is laid against what later decisions can get unaided. That
 * gives the worth of a MWh there. A unit gains where looking ahead adds to its margin and that worth is far above its
 * cost. It is urgent if part of that gain is lost by waiting for the next run. With no urgent unit, nothing is solved.
 */
final class Screen {

    /** L2: a cost is far higher than another if it exceeds it by this share, and by this much per MWh. */
    private static final double FAR_SHARE = 0.5;

    private static final double FAR_LEAST = 10;

    /** A fleet this small is planned whole. Of a larger one, this many of the units that gain are always taken. */
    private static final int FEW = 6;

    private static final int MOST = 200;

    private record Gain(int place, Direction way, double[] extra, double perMw, Candidate.@Nullable Urgency urgency) {}

    private final Horizon horizon;
    private final Window window;
    private final List<UnitOptions> units;

    /** By step: the MW that are left, the direction that serves them, and what can. */
    private final double[] left;

    private final Direction[] ways;
    private final @Nullable SupplyCurve[] curves;
    private final double[] worth;

    Screen(Horizon horizon, List<UnitOptions> units) {
        this.horizon = horizon;
        this.window = horizon.window;
        this.units = units;
        left = new double[horizon.size()];
        ways = new Direction[left.length];
        curves = new SupplyCurve[left.length];
        worth = new double[left.length];
        for (int i = 0; i < left.length; i++) {
            double need = horizon.needs[i];
            for (UnitOptions unit : units) {
                need -= unit.moves[i];
            }
            ways[i] = need < 0 ? Direction.DOWN : Direction.UP;
            left[i] = Math.abs(need) < 5 * Amounts.RESOLUTION ? 0 : Math.abs(need);
            curves[i] = left[i] == 0 || horizon.isFrame(i) ? null : SupplyCurve.of(horizon, units, ways[i], i);
            worth[i] = worth(i, left[i]);
        }
    }

    private double worth(int i, double mw) {
        SupplyCurve curve = curves[i];
        return mw <= 0
                ? Double.NEGATIVE_INFINITY
                : Math.min(
                        horizon.shortfallCost(ways[i], i),
                        curve == null ? Double.POSITIVE_INFINITY : curve.marginal(mw));
    }

    private boolean isShort(int i) {
        return worth[i] == horizon.shortfallCost(ways[i], i);
    }

    /** Whether some of a surplus on the i-th step would be spilled. */
    boolean spills(int i) {
        return ways[i] == Direction.DOWN && isShort(i);
    }

    /** In the order of the fleet; none if everything can wait. */
    List<Candidate> candidates() {
        var gains = new ArrayList<Gain>();
        for (int place = 0; place < units.size(); place++) {
            for (Direction way : Direction.values()) {
                gain(place, way).ifPresent(gains::add);
            }
        }
        gains.sort(Comparator.comparingDouble(gain -> -gain.perMw));
        List<Gain> chosen = enough(gains);
        if (chosen.stream().allMatch(gain -> gain.urgency == null)) {
            return List.of();
        }
        var candidates = new TreeMap<Integer, Candidate>();
        for (int place = 0; place < units.size(); place++) {
            if (units.size() <= FEW || units.get(place).isSwitched()) {
                candidates.put(place, new Candidate(place, units.get(place), true, null));
            }
        }
        for (Gain gain : chosen) {
            UnitOptions unit = units.get(gain.place);
            boolean switches = IntStream.range(0, left.length)
                    .anyMatch(i -> unit.isOff(i) || (gain.way == Direction.DOWN && spills(i)));
            candidates.merge(
                    gain.place,
                    new Candidate(gain.place, unit, switches, gain.urgency),
                    (one, other) -> new Candidate(
                            one.place(),
                            unit,
                            one.switches() || other.switches(),
                            one.urgency() == null ? other.urgency() : one.urgency()));
        }
        return List.copyOf(candidates.values());
    }

    /** The best units, until they could take the dear part of the need twice over. */
    private List<Gain> enough(List<Gain> ranked) {
        var chosen = new ArrayList<Gain>();
        double[] open = left.clone();
        for (int rank = 0; rank < ranked.size() && chosen.size() < MOST; rank++) {
            Gain gain = ranked.get(rank);
            UnitOptions unit = units.get(gain.place);
            if (chosen.size() < FEW
                    || IntStream.range(0, open.length)
                            .anyMatch(i -> gain.extra[i] > 0 && saving(unit, gain.way, i, worth(i, open[i])) > 0)) {
                chosen.add(gain);
                Arrays.setAll(open, i -> open[i] - gain.extra[i] / 2);
            }
        }
        return chosen;
    }

    /** What one MW of the unit saves on the i-th step; 0 unless what it replaces costs far more. */
    private double saving(UnitOptions unit, Direction way, int i, double replaced) {
        if (ways[i] != way) {
            return 0;
        }
        double cost = unit.cost(way, i);
        return replaced - cost > Math.max(FAR_LEAST, FAR_SHARE * Math.abs(cost))
                ? (replaced - cost) * window.hours()
                : 0;
    }

    private Optional<Gain> gain(int place, Direction way) {
        UnitOptions unit = units.get(place);
        double[] savings = new double[left.length];
        Arrays.setAll(savings, i -> saving(unit, way, i, worth[i]));
        if (Arrays.stream(savings).allMatch(saving -> saving == 0)) {
            return Optional.empty();
        }
        double[] extra = unit.extraNow(way, this::isShort);
        Arrays.setAll(extra, i -> savings[i] > 0 ? Math.min(extra[i], left[i]) : 0);
        double gain = dot(savings, extra) - (way == Direction.UP ? unit.startCost() : 0);
        return gain <= window.rules().gap() + Amounts.RESOLUTION
                ? Optional.empty()
                : Optional.of(new Gain(place, way, extra, gain / max(extra), urgency(unit, way, savings, extra)));
    }

    private Candidate.@Nullable Urgency urgency(UnitOptions unit, Direction way, double[] savings, double[] extra) {
        double[] later = unit.extraLater(way, this::isShort);
        IntPredicate auctioned = i -> way == Direction.UP
                && extra[i] > 0
                && unit.isOff(i)
                && !isShort(i)
                && window.first() + i < horizon.auctionedUntil;
        double[] lost = new double[extra.length];
        Arrays.setAll(lost, i -> auctioned.test(i) ? extra[i] : Math.max(0, extra[i] - later[i]));
        double[] climbed = new double[extra.length];
        Arrays.setAll(climbed, i -> unit.isOff(i) ? 0 : lost[i]);
        // To move a running unit beyond the frame's need, another must make room, and both pay the penalty.
        double swapped = Math.max(0, max(climbed) - Math.max(0, way.sign() * horizon.needs[window.frameSize() - 1]));
        if (dot(savings, lost)
                <= window.rules().gap()
                        + Amounts.RESOLUTION
                        + 2 * window.rules().redispatchPenalty() * window.hours() * swapped) {
            return null;
        }
        IntPredicate atRisk = i -> lost[i] > Amounts.TOLERANCE;
        int step = IntStream.range(0, lost.length)
                .filter(atRisk.and(i -> !horizon.isFrame(i)))
                .findFirst()
                .orElseGet(() -> IntStream.range(0, lost.length)
                        .filter(atRisk)
                        .findFirst()
                        .orElse(0));
        return new Candidate.Urgency(
                reason(step), IntStream.range(0, lost.length).anyMatch(auctioned));
    }

    private String reason(int i) {
        boolean up = ways[i] == Direction.UP;
        String otherwise = isShort(i)
                ? up ? "would go unserved" : "would be spilled"
                : "would " + (up ? "be bought" : "be sold") + " at "
                        + Amounts.text(Amounts.money(ways[i].sign() * worth[i])) + " per MWh";
        return "for the " + (up ? "need" : "surplus") + " of " + Amounts.text(left[i]) + " MW at "
                + horizon.step(i).start() + ", some of which " + otherwise;
    }

    private static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int i = 0; i < one.length; i++) {
            sum += one[i] * other[i];
        }
        return sum;
    }

    private static double max(double[] values) {
        return Arrays.stream(values).max().orElse(0);
    }
}
