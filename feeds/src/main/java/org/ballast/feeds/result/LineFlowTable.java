package org.ballast.feeds.result;

import java.util.Comparator;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.time.Grid;

/** G1: every line on every step. */
final class LineFlowTable {
    private final ResultTables tables;
    private final SortedRows<LineFlow> flows;
    private boolean hasGrid;
    private long overloadKw;

    LineFlowTable(ResultTables tables) {
        this.tables = tables;
        flows = tables.sorted(LineFlow.class, Comparator.comparing(LineFlow::line));
    }

    void add(LineFlow flow) {
        if (tables.keeps(ResultFile.LINE_FLOWS)) {
            flows.add(flow);
        }
        hasGrid = true;
        overloadKw += Amounts.kilowatts(flow.overloadMw());
    }

    void write() {
        flows.drain(flow -> {
            RowWriter out = tables.rows(ResultFile.LINE_FLOWS).text(flow.line()).time(flow.start());
            out.power(flow.plannedMw()).power(flow.flowMw()).power(flow.ratingMw());
            out.power(flow.overloadMw()).power(flow.unbalancedMw());
            out.text(flow.cause()).text(flow.worstLoss()).power(flow.afterLossMw());
            out.endRow();
        });
    }

    /** NaN with no grid. */
    double overloadMwh(Grid grid) {
        return hasGrid ? Amounts.power(Amounts.megawatts(overloadKw) * grid.hours()) : Double.NaN;
    }
}
