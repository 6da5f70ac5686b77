package org.ballast.model.grid;

import java.time.Instant;
import java.util.List;
import org.ballast.model.input.Input;

/**
 * One of the records in which a grid is sent. They come in their order, and the grid replaces the one in force when its
 * last part has arrived.
 *
 * @param index from 0
 * @param count how many parts the grid has
 */
public record GridPart(Instant issuedAt, int index, int count, List<Bus> buses, List<Line> lines)
        implements Input, GridFact {
    @Override
    public String key() {
        return "grid";
    }

    public boolean isLast() {
        return index == count - 1;
    }
}
