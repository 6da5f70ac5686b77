package org.ballast.settlement.stream;

import java.util.List;
import org.ballast.avro.GridShareRecord;
import org.ballast.avro.LineFlowsRecord;
import org.ballast.avro.SettlementEntryRecord;
import org.ballast.avro.StepFactsRecord;
import org.ballast.grid.flow.EndedSteps;
import org.ballast.model.grid.GridShare;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.stream.StageStore;

/** G1: turns what the partitions tell of the grid into the flows of each ended step. What waits is kept in the stage's store. */
final class LineFlowReports {
    private final StageStore<SettlementEntryRecord> store;
    private final EndedSteps steps = new EndedSteps();

    LineFlowReports(StageStore<SettlementEntryRecord> store) {
        this.store = store;
    }

    void restore(GridShareRecord waiting) {
        steps.add(GridMapping.share(waiting));
    }

    /** @param facts one that holds a share of the grid */
    List<LineFlowsRecord> add(StepFactsRecord facts) {
        GridShare share = GridMapping.share(facts.getGrid());
        List<GridShare> whole = steps.add(share);
        if (whole.isEmpty()) {
            store.put(key(share), new SettlementEntryRecord(facts, 0));
        }
        whole.forEach(done -> store.put(key(done), null));
        return EndedSteps.flows(whole).stream().map(GridMapping::record).toList();
    }

    private static String key(GridShare share) {
        return "grid/" + share.marker().gate().id() + "/" + share.partition() + "/" + share.index();
    }
}
