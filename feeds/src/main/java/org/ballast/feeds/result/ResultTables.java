package org.ballast.feeds.result;

import org.ballast.feeds.table.TableWriter;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.settings.Settings;

/** Where the rows of a run's tables go. */
interface ResultTables extends AutoCloseable {
    /** The rows of one process, whose frames end in order. */
    TableWriter rows(ResultFile file, BalancingProcess process);

    /** The rows of a table that is written in one go. */
    default TableWriter rows(ResultFile file) {
        return rows(file, BalancingProcess.BM);
    }

    default void complete(Settings settings, String summary) {}

    @Override
    default void close() {}
}
