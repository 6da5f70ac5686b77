package org.ballast.bm.mechanism.internal.model;

import org.ballast.grid.flow.LineLimit;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Sum;

/**
 * D8, G3: each limit that has been taken up holds, or its excess is charged. Unless the settings price overloads, the
 * need is also served as well as it was without the grid.
 *
 * <pre>{@code
 * sum over u of effect(u) * A(u,t) - left - worse <= room - relief,   0 <= left <= relief
 * | sum over u of A(u,t) - need(t) | - shed <= | shortfall without the grid(t) |
 * }</pre>
 */
public final class LineRows {
    private LineRows() {}

    /** Returns the number of the row. */
    public static int add(Model model, LineRules rules, LineLimit limit, Sum added, int i) {
        int left = model.continuous("overloadLeft", limit, i, 0, limit.reliefMw());
        int worse = model.continuous("overloadAdded", limit, i, 0, Double.POSITIVE_INFINITY);
        model.setCost(left, rules.leavingWeight());
        model.setCost(worse, rules.worseningWeight());
        return model.row("line", limit, i)
                .plus(added)
                .minus(left)
                .minus(worse)
                .atMost(limit.roomMw() - limit.reliefMw());
    }

    /** Returns the number of the row. */
    public static int serveAsBefore(
            Model model, LineRules rules, Sum served, double needMw, double shortfallMw, int i) {
        int shed = model.continuous("shedForGrid", "", i, 0, Double.POSITIVE_INFINITY);
        int spilled = model.continuous("spilledForGrid", "", i, 0, Double.POSITIVE_INFINITY);
        model.setCost(shed, rules.sheddingWeight());
        model.setCost(spilled, rules.sheddingWeight());
        return model.row("servedAsBefore", "", i)
                .plus(served)
                .plus(shed)
                .minus(spilled)
                .between(needMw - Math.max(0, shortfallMw), needMw - Math.min(0, shortfallMw));
    }
}
