package org.ballast.feeds.result;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.time.Grid;

/** The latest position of every unit on every step, packed into blocks of numbers. */
final class PositionTable {
    private static final int STEPS_PER_BLOCK = 32;
    private static final int BASE = 0;
    private static final int POSITION = 1;
    private static final int STORED = 2;
    private static final int FIGURES = 3;

    private final Grid grid;
    private final SortedMap<String, SortedMap<Integer, double[]>> units = new TreeMap<>();
    private final Map<String, String> portfolios = new HashMap<>();

    PositionTable(Grid grid) {
        this.grid = grid;
    }

    void add(UnitPositions positions) {
        portfolios.put(positions.unit(), positions.portfolio());
        SortedMap<Integer, double[]> blocks = units.computeIfAbsent(positions.unit(), unit -> new TreeMap<>());
        for (UnitPositions.Step step : positions.steps()) {
            int number = grid.floor(step.start());
            double[] block = blocks.computeIfAbsent(number / STEPS_PER_BLOCK, key -> emptyBlock());
            int at = number % STEPS_PER_BLOCK * FIGURES;
            block[at + BASE] = step.baseMw();
            block[at + POSITION] = step.positionMw();
            block[at + STORED] = step.storedMwh();
        }
    }

    private static double[] emptyBlock() {
        double[] block = new double[STEPS_PER_BLOCK * FIGURES];
        Arrays.fill(block, Double.NaN);
        return block;
    }

    /** P2: a unit that names no portfolio is in none. */
    void write(ResultTables folder) {
        var sums = new TreeMap<String, SortedMap<Integer, Long>>();
        units.forEach((unit, blocks) -> blocks.forEach((key, block) -> {
            String portfolio = portfolios.getOrDefault(unit, "");
            for (int i = 0; i < STEPS_PER_BLOCK; i++) {
                double base = block[i * FIGURES + BASE];
                double position = block[i * FIGURES + POSITION];
                if (Double.isNaN(position)) {
                    continue;
                }
                int step = key * STEPS_PER_BLOCK + i;
                folder.rows(ResultFile.POSITIONS)
                        .text(unit)
                        .time(grid.start(step))
                        .power(base)
                        .power(position - base)
                        .power(position)
                        .power(block[i * FIGURES + STORED])
                        .endRow();
                if (!portfolio.isEmpty()) {
                    sums.computeIfAbsent(portfolio, name -> new TreeMap<>())
                            .merge(step, Amounts.kilowatts(position), Long::sum);
                }
            }
        }));
        sums.forEach((portfolio, steps) -> steps.forEach((step, kilowatts) -> folder.rows(ResultFile.PORTFOLIOS)
                .text(portfolio)
                .time(grid.start(step))
                .power(Amounts.megawatts(kilowatts))
                .endRow()));
    }
}
