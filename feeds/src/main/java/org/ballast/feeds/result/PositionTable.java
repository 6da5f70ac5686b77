package org.ballast.feeds.result;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.time.Grid;

/** The latest position of every unit on every step, and the sums of the portfolios. */
final class PositionTable {
    private record Position(String unit, int step, double baseMw, double positionMw, double storedMwh) {}

    /** The sums of one portfolio in kW, by the step counted from the first of the run. */
    private static final class Sums {
        private final BitSet steps = new BitSet();
        private long[] kilowatts = {};

        void add(int step, double mw) {
            kilowatts = step < kilowatts.length ? kilowatts : Arrays.copyOf(kilowatts, step + 1 + step / 4);
            kilowatts[step] += Amounts.kilowatts(mw);
            steps.set(step);
        }
    }

    private final ResultTables tables;
    private final Grid grid;
    private final SortedRows<Position> positions;
    private final Map<String, String> portfolios = new HashMap<>();
    private int firstStep = Integer.MAX_VALUE;

    PositionTable(ResultTables tables, Grid grid) {
        this.tables = tables;
        this.grid = grid;
        positions = tables.sorted(
                Position.class, Comparator.comparing(Position::unit).thenComparingInt(Position::step));
    }

    void add(UnitPositions unit) {
        if (!tables.keeps(ResultFile.PORTFOLIOS)) {
            return;
        }
        portfolios.put(unit.unit(), unit.portfolio());
        for (UnitPositions.Step step : unit.steps()) {
            int number = grid.floor(step.start());
            firstStep = Math.min(firstStep, number);
            positions.add(new Position(unit.unit(), number, step.baseMw(), step.positionMw(), step.storedMwh()));
        }
    }

    /** P2: a unit that names no portfolio is in none. */
    void write() {
        var sums = new TreeMap<String, Sums>();
        positions.drainLatest(row -> {
            if (Double.isNaN(row.positionMw)) {
                return;
            }
            RowWriter out = tables.rows(ResultFile.POSITIONS).text(row.unit).time(grid.start(row.step));
            out.power(row.baseMw).power(row.positionMw - row.baseMw).power(row.positionMw);
            out.power(row.storedMwh).endRow();
            String portfolio = portfolios.getOrDefault(row.unit, "");
            if (!portfolio.isEmpty()) {
                sums.computeIfAbsent(portfolio, name -> new Sums()).add(row.step - firstStep, row.positionMw);
            }
        });
        sums.forEach((portfolio, sum) -> sum.steps.stream()
                .forEach(step -> tables.rows(ResultFile.PORTFOLIOS)
                        .text(portfolio)
                        .time(grid.start(firstStep + step))
                        .power(Amounts.megawatts(sum.kilowatts[step]))
                        .endRow()));
    }
}
