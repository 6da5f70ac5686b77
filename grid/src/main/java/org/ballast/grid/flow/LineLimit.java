package org.ballast.grid.flow;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.Site;

/**
 * D8, G3: one line, one way, on one step, with all lines in or after the loss of one.
 *
 * <pre>{@code
 * sum over sites of factor(site) * move(site) <= room - relief
 * }</pre>
 */
public final class LineLimit {
    /** What rounding volumes and factors may add to a flow. */
    public static final double TOLERANCE_MW = 0.01;

    /** @param lost -1 with all lines in */
    record Key(int step, int line, int lost, int sign) {}

    final Key key;
    private final GridState state;
    private final double lossShare;
    private final double flowMw;
    private final double roomMw;
    private final double reliefMw;
    private final Map<Site, Double> factors = new HashMap<>();

    LineLimit(GridState state, Key key, double lossShare, double flowMw, double roomMw, double reliefMw) {
        this.state = state;
        this.key = key;
        this.lossShare = lossShare;
        this.flowMw = flowMw;
        this.roomMw = Amounts.powerTowardZero(roomMw);
        this.reliefMw = Amounts.power(reliefMw);
    }

    public int step() {
        return key.step;
    }

    /** How much the decision may add. */
    public double roomMw() {
        return roomMw;
    }

    /** How much it should take off. Where this is not 0, there is no room. */
    public double reliefMw() {
        return reliefMw;
    }

    /** What one MW more at a site adds. Only differences between sites have a meaning. */
    public double factor(Site site) {
        return factors.computeIfAbsent(site, unused -> factors(List.of(site))[0]);
    }

    /** The same for many sites, each of which is asked about once. */
    public double[] factors(List<Site> sites) {
        StepFlows flows = state.at(key.step);
        double[] direct = flows.topology.factors(key.line);
        double[] ofLost = key.lost < 0 ? direct : flows.topology.factors(key.lost);
        double[] found = new double[sites.size()];
        for (int i = 0; i < found.length; i++) {
            GridState.Spread spread = flows.injections.spread(sites.get(i));
            double moved = key.lost < 0 ? 0 : lossShare * spread.mean(ofLost);
            found[i] = Amounts.factor(key.sign * (spread.mean(direct) + moved));
        }
        return found;
    }

    /** By how much the line is beyond its rating once so many MW are added; negative if it is within. */
    public double overloadMw(double addedMw) {
        return flowMw + addedMw - state.at(key.step).ratings[key.line];
    }

    /** Why it is beyond its rating before the decision; empty if it is not, or would be only after a loss. */
    public String cause() {
        return key.lost < 0 && overloadMw(0) > TOLERANCE_MW ? new FlowReport(state, key.step).cause(key.line) : "";
    }

    /** As in {@code line C6 after the loss of C7}. */
    @Override
    public String toString() {
        List<Line> lines = state.grid.lines();
        return "line " + lines.get(key.line).name()
                + (key.lost < 0
                        ? ""
                        : " after the loss of " + lines.get(key.lost).name());
    }
}
