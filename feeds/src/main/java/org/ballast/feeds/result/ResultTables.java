package org.ballast.feeds.result;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.settings.Settings;

/** Where the rows of a run's tables go. These go nowhere; {@link ResultFolder} writes them. */
class ResultTables implements AutoCloseable {
    private static final int ROWS_HELD = 20_000;

    private final Path scratch;
    private final List<SortedRows<?>> waiting = new ArrayList<>();

    ResultTables(Path scratch) {
        this.scratch = scratch;
    }

    /** The rows of one process, whose frames end in order. */
    RowWriter rows(ResultFile file, BalancingProcess process) {
        return RowWriter.NOWHERE;
    }

    /** Whether the rows of a table go anywhere. */
    boolean keeps(ResultFile file) {
        return false;
    }

    /** The rows of a table that is written in one go. */
    final RowWriter rows(ResultFile file) {
        return rows(file, BalancingProcess.BM);
    }

    /** Holds rows that do not come in the order of their table, until they are drained or the tables are closed. */
    final <T extends Record> SortedRows<T> sorted(Class<T> type, Comparator<T> order) {
        var rows = new SortedRows<>(type, order, scratch, ROWS_HELD);
        waiting.add(rows);
        return rows;
    }

    void complete(Settings settings, Summary summary) {}

    @Override
    public void close() {
        waiting.forEach(SortedRows::close);
    }
}
