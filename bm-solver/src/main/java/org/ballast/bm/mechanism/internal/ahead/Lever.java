package org.ballast.bm.mechanism.internal.ahead;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.bm.mechanism.internal.model.LineRules;

/** What one place can add to a line or take off it, by moving up or down so many MW. */
record Lever(double effect, double upMw, double downMw) {

    /** The most that swaps take off the line: the lowest effects go up and the highest go down. */
    static double relief(Stream<Lever> all) {
        List<Lever> levers =
                all.sorted(Comparator.comparingDouble(Lever::effect)).toList();
        double[] up = levers.stream().mapToDouble(Lever::upMw).toArray();
        double[] down = levers.stream().mapToDouble(Lever::downMw).toArray();
        double relief = 0;
        for (int low = 0, high = up.length - 1;
                low < high && levers.get(high).effect - levers.get(low).effect >= LineRules.LEAST_LEVERAGE; ) {
            double mw = Math.min(up[low], down[high]);
            relief += mw * (levers.get(high).effect - levers.get(low).effect);
            up[low] -= mw;
            down[high] -= mw;
            low += up[low] <= 0 ? 1 : 0;
            high -= down[high] <= 0 ? 1 : 0;
        }
        return relief;
    }
}
