package org.ballast.grid.flow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.GridShare;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.journal.Batches;

/** Gathers what the partitions tell of each step as it ends, and reports its flows once all have. Both engines call this. */
public final class EndedSteps {
    private static final int LINES_PER_RECORD = 400;

    private final Map<Gate, List<GridShare>> waiting = new HashMap<>();

    /** Returns the shares of a step once this one completes them, and none until then. */
    public List<GridShare> add(GridShare share) {
        Gate gate = share.marker().gate();
        List<GridShare> shares = waiting.computeIfAbsent(gate, unused -> new ArrayList<>());
        shares.add(share);
        boolean whole = shares.stream().filter(each -> each.index() == 0).count()
                        == share.marker().partitions()
                && shares.stream()
                                .filter(each -> each.index() == 0)
                                .mapToInt(GridShare::count)
                                .sum()
                        == shares.size();
        return whole ? requireNonNull(waiting.remove(gate)) : List.of();
    }

    /** The flows of a step, in batches of bounded size; none for no shares. */
    public static List<List<LineFlow>> flows(List<GridShare> shares) {
        return GridState.of(GridShare.factsOf(shares))
                .map(state -> Batches.of(
                        state.report(state.settings
                                .grid()
                                .floor(shares.get(0).marker().gate().start())),
                        LINES_PER_RECORD))
                .orElse(List.of());
    }
}
