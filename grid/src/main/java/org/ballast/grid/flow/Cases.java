package org.ballast.grid.flow;

import java.util.function.ObjIntConsumer;

/** Walks the limits of a step: each rated AC line each way, with all lines in and after each listed loss. */
final class Cases {
    private Cases() {}

    interface Visitor {
        /** Both figures count in the key's direction. */
        void visit(LineLimit.Key key, double lossShare, double flowMw, double addedMw);
    }

    /** Visits those that are beyond their rating, or that the added flows load further. */
    static void forEach(StepFlows now, int step, double[] added, Visitor visitor) {
        walk(now, step, added, false, visitor);
    }

    static void forAll(StepFlows now, int step, Visitor visitor) {
        walk(now, step, new double[now.flows.length], true, visitor);
    }

    private static void walk(StepFlows now, int step, double[] added, boolean all, Visitor visitor) {
        ObjIntConsumer<float[]> ofLoss = (shares, lost) -> {
            for (int line = 0; line < added.length; line++) {
                double share = shares[line];
                if (line == lost
                        || (lost >= 0 && share == 0)
                        || Double.isInfinite(now.ratings[line])
                        || !now.topology.conducts(line)) {
                    continue;
                }
                double flow = now.flows[line] + (lost < 0 ? 0 : share * now.flows[lost]);
                double change = added[line] + (lost < 0 ? 0 : share * added[lost]);
                for (int sign = 1; sign >= -1; sign -= 2) {
                    if (all || sign * flow > now.ratings[line] || sign * change > LineLimit.TOLERANCE_MW) {
                        visitor.visit(new LineLimit.Key(step, line, lost, sign), share, sign * flow, sign * change);
                    }
                }
            }
        };
        ofLoss.accept(new float[added.length], -1);
        now.forEachLoss(ofLoss);
    }
}
