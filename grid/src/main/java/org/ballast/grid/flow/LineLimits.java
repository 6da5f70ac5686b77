package org.ballast.grid.flow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.Site;

/**
 * D8, G3: the limits that one decision must keep. It starts with none, and each is taken up when a solution breaks it,
 * so that a model holds only the rows that bind.
 */
public final class LineLimits {
    /** Of those that one solution breaks on a step, the worst so many are taken up; they mostly settle the others. */
    private static final int MOST_AT_ONCE = 12;

    private final GridState state;
    private final Allowance allowance;
    private final List<LineLimit> taken = new ArrayList<>();
    private final Set<LineLimit.Key> keys = new HashSet<>();

    /** What one decision may do to a line. */
    interface Allowance {
        /** @param spareMw what the line can still take, which is not negative */
        double room(LineLimit.Key key, double lossShare, double spareMw);

        double relief(LineLimit.Key key, double lossShare, double overloadMw);
    }

    private record Breach(LineLimit limit, double mw) {}

    private LineLimits(GridState state, Allowance allowance) {
        this.state = state;
        this.allowance = allowance;
    }

    /** An auction decides for all areas at once, so it has all the room. It need relieve nothing. */
    public static LineLimits ofAuction(GridState state) {
        return new LineLimits(state, new Allowance() {
            @Override
            public double room(LineLimit.Key key, double lossShare, double spareMw) {
                return spareMw;
            }

            @Override
            public double relief(LineLimit.Key key, double lossShare, double overloadMw) {
                return 0;
            }
        });
    }

    /** An area has its share of each line's room, and relieves its own lines on the steps [from, to) of its frame. */
    public static LineLimits ofMechanism(GridState state, String area, int from, int to) {
        return new LineLimits(state, new AreaAllowance(state, area, from, to, true));
    }

    /** The same for the steps after a frame, on which only the overloads that fall to the area are of interest. */
    public static LineLimits ofLaterRuns(GridState state, String area, int from, int to) {
        return new LineLimits(state, new AreaAllowance(state, area, from, to, false));
    }

    /** In the order in which they were taken up. */
    public List<LineLimit> taken() {
        return Collections.unmodifiableList(taken);
    }

    /**
     * Takes up limits that some moves break, and says whether there were new ones.
     *
     * @param moves MW by site, which add up to 0
     */
    public boolean takeUpBroken(int step, SortedMap<Site, Double> moves) {
        if (!state.covers(step)) {
            return false;
        }
        StepFlows now = state.at(step);
        double[] added =
                moves.isEmpty() ? new double[now.flows.length] : now.topology.flows(now.injections.ofMoves(moves));
        // A line keeps only its worst case, since its other contingencies tend to fall with it.
        var worst = new TreeMap<Integer, Breach>();
        Cases.forEach(now, step, added, (key, lossShare, flow, change) -> {
            double spare = now.ratings[key.line()] - flow;
            if (change <= LineLimit.TOLERANCE_MW && spare >= 0) {
                return;
            }
            double room = spare > 0 ? allowance.room(key, lossShare, spare) : 0;
            double relief = spare < 0 ? allowance.relief(key, lossShare, -spare) : 0;
            double beyond = Amounts.power(change - room + relief);
            Breach known = worst.get(key.line());
            if (beyond > LineLimit.TOLERANCE_MW && (known == null || beyond > known.mw) && !keys.contains(key)) {
                worst.put(key.line(), new Breach(new LineLimit(state, key, lossShare, flow, room, relief), beyond));
            }
        });
        worst.values().stream()
                .sorted(Comparator.comparingDouble(breach -> -breach.mw))
                .limit(MOST_AT_ONCE)
                .forEach(breach -> take(breach.limit));
        return !worst.isEmpty();
    }

    /** Takes up every limit of a step, for the plain models that the fast searches are compared with. */
    public void takeUpAll(int step) {
        if (state.covers(step)) {
            StepFlows now = state.at(step);
            Cases.forAll(now, step, (key, lossShare, flow, change) -> {
                double spare = now.ratings[key.line()] - flow;
                take(new LineLimit(
                        state,
                        key,
                        lossShare,
                        flow,
                        spare > 0 ? allowance.room(key, lossShare, spare) : 0,
                        spare < 0 ? allowance.relief(key, lossShare, -spare) : 0));
            });
        }
    }

    private void take(LineLimit limit) {
        if (keys.add(limit.key)) {
            taken.add(limit);
        }
    }
}
