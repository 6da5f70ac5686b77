package org.ballast.grid.flow;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.jgrapht.alg.util.UnionFind;

/** G3: a line whose outage would leave an island counts as in, with a rating of 0, so that the island's power shows on it. */
public final class LastLinks {
    private LastLinks() {}

    /** Those of the lines that are out which the grid needs to stay whole, the first by name where there is a choice. */
    public static BitSet among(PowerGrid grid, BitSet out) {
        var needed = new BitSet();
        var joined = new UnionFind<>(grid.busNames());
        IntStream.concat(IntStream.range(0, grid.lines().size()).filter(place -> !out.get(place)), out.stream())
                .forEach(place -> {
                    Line line = grid.lines().get(place);
                    if (!line.isDc() && !joined.inSameSet(line.from(), line.to())) {
                        joined.union(line.from(), line.to());
                        needed.set(place, out.get(place));
                    }
                });
        return needed;
    }
}
