package org.ballast.feeds.result;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.table.TableWriter;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.time.Grid;

/** G1: every line on every step. A large grid has millions of rows, so their figures are packed. */
final class LineFlowTable {
    private static final int FIGURES = 6;

    private final SortedMap<String, Rows> lines = new TreeMap<>();
    private long overloadKw;

    private static final class Rows {
        double[] figures = new double[FIGURES];
        final List<String> causes = new ArrayList<>();
        final List<String> losses = new ArrayList<>();
    }

    private final Map<String, String> names = new HashMap<>();

    void add(LineFlow flow) {
        Rows rows = lines.computeIfAbsent(flow.line(), unused -> new Rows());
        int at = rows.causes.size() * FIGURES;
        rows.figures = at < rows.figures.length ? rows.figures : Arrays.copyOf(rows.figures, 2 * at);
        double[] figures = {
            (double) flow.start().getEpochSecond(),
            flow.plannedMw(),
            flow.flowMw(),
            flow.ratingMw(),
            flow.unbalancedMw(),
            flow.afterLossMw()
        };
        System.arraycopy(figures, 0, rows.figures, at, FIGURES);
        rows.causes.add(flow.cause().isEmpty() ? "" : flow.cause());
        rows.losses.add(names.computeIfAbsent(flow.worstLoss(), name -> name));
        overloadKw += Amounts.kilowatts(flow.overloadMw());
    }

    void write(ResultTables tables) {
        lines.forEach((line, rows) -> {
            for (int i = 0; i < rows.causes.size(); i++) {
                double[] at = Arrays.copyOfRange(rows.figures, i * FIGURES, (i + 1) * FIGURES);
                var flow = new LineFlow(
                        line,
                        Instant.ofEpochSecond((long) at[0]),
                        at[1],
                        at[2],
                        at[3],
                        at[4],
                        rows.causes.get(i),
                        rows.losses.get(i),
                        at[5]);
                TableWriter out = tables.rows(ResultFile.LINE_FLOWS).text(line).time(flow.start());
                out.power(flow.plannedMw())
                        .power(flow.flowMw())
                        .power(flow.ratingMw())
                        .power(flow.overloadMw())
                        .power(flow.unbalancedMw());
                out.text(flow.cause())
                        .text(flow.worstLoss())
                        .power(flow.afterLossMw())
                        .endRow();
            }
        });
    }

    /** NaN with no grid. */
    double overloadMwh(Grid grid) {
        return lines.isEmpty() ? Double.NaN : Amounts.power(Amounts.megawatts(overloadKw) * grid.hours());
    }
}
