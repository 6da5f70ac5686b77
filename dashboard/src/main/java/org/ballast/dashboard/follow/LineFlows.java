package org.ballast.dashboard.follow;

import java.time.Instant;
import java.util.Optional;
import org.ballast.avro.LineFlowsRecord;
import org.ballast.model.grid.LineFlow;
import org.ballast.schemas.mapping.GridMapping;
import org.jspecify.annotations.Nullable;

/** Where the flows of each recent hour lie, and the overloads of the last step that has ended. */
public final class LineFlows {
    /**
     * The overloads of one step.
     *
     * @param lines how many there are
     */
    public record Overloads(int lines, LineFlow worst) {}

    private final HourIndex hours = new HourIndex();
    private Instant lastStep = Instant.MIN;
    private @Nullable Overloads overloads;

    LineFlows() {}

    /** A step's lines may come in several records. */
    synchronized void add(LineFlowsRecord record, Range range) {
        hours.add(record.getStart(), 0, range);
        if (record.getStart().isAfter(lastStep)) {
            lastStep = record.getStart();
            overloads = null;
        }
        for (LineFlow flow : GridMapping.flows(record)) {
            if (!flow.cause().isEmpty() && flow.start().equals(lastStep)) {
                overloads = overloads == null
                        ? new Overloads(1, flow)
                        : new Overloads(
                                overloads.lines() + 1,
                                flow.overloadMw() > overloads.worst().overloadMw() ? flow : overloads.worst());
            }
        }
    }

    public Optional<Range> find(Instant from, Instant to) {
        return hours.find(0, from, to);
    }

    /** Null if there are none. */
    public synchronized @Nullable Overloads overloads() {
        return overloads;
    }
}
