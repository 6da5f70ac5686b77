package org.ballast.model.grid;

import java.util.List;
import org.ballast.model.journal.Event;

/**
 * A batch of what one partition of the fleet tells of the grid at a gate.
 *
 * @param area the area whose mechanism it is for; empty at any other gate
 * @param index its place among the partition's batches, from 0
 * @param count how many batches the partition sends
 */
public record GridShare(Event.Marker marker, String area, int partition, int index, int count, List<GridFact> facts) {
    public static List<GridFact> factsOf(List<GridShare> shares) {
        return shares.stream().flatMap(share -> share.facts.stream()).toList();
    }
}
