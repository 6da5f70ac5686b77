package org.ballast.model.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows the parts of grids as they are admitted, and knows the grid in force. */
public final class GridAssembly {
    private final List<GridPart> waiting = new ArrayList<>();
    private List<GridPart> parts = List.of();
    private @Nullable PowerGrid inForce;

    /** A first part always follows: it drops a grid that was left unfinished. */
    public boolean follows(GridPart part) {
        return part.index() == 0
                || (part.index() == waiting.size()
                        && part.count() == waiting.get(0).count());
    }

    /** The grid that a last part would complete. */
    public PowerGrid completedBy(GridPart last) {
        return PowerGrid.of(Stream.concat(waiting.stream().limit(last.index()), Stream.of(last))
                .toList());
    }

    /** Takes a part that follows. */
    public void add(GridPart part) {
        waiting.subList(part.index(), waiting.size()).clear();
        waiting.add(part);
        if (part.isLast()) {
            parts = List.copyOf(waiting);
            inForce = PowerGrid.of(parts);
            waiting.clear();
        }
    }

    public Optional<PowerGrid> inForce() {
        return Optional.ofNullable(inForce);
    }

    /** Those of the grid in force. */
    public List<GridPart> parts() {
        return parts;
    }

    /** Those of a grid that is not yet whole. */
    public List<GridPart> waiting() {
        return List.copyOf(waiting);
    }
}
