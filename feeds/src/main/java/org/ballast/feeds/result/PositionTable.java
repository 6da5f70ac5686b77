package org.ballast.feeds.result;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.amount.Amounts;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.time.Grid;

/** The latest position of every unit on every step, and the sums of the portfolios. */
final class PositionTable {
    private static final int FIGURES = 4;

    /** One report of a unit. Each step has its number, base, position and stored energy. */
    private record Reported(String unit, double[] figures) {}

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
    private final SortedRows<Reported> reports;
    private final Map<String, String> portfolios = new HashMap<>();
    private final SortedMap<String, Sums> sums = new TreeMap<>();
    private String writing = "";
    private int firstStep = Integer.MAX_VALUE;
    private int lastStep = Integer.MIN_VALUE;

    PositionTable(ResultTables tables, Grid grid) {
        this.tables = tables;
        this.grid = grid;
        reports = tables.sorted(Reported.class, (one, other) -> one.unit.compareTo(other.unit));
    }

    void add(UnitPositions unit) {
        if (!tables.keeps(ResultFile.PORTFOLIOS)) {
            return;
        }
        portfolios.put(unit.unit(), unit.portfolio());
        double[] figures = new double[FIGURES * unit.steps().size()];
        int at = 0;
        for (UnitPositions.Step step : unit.steps()) {
            int number = grid.floor(step.start());
            firstStep = Math.min(firstStep, number);
            lastStep = Math.max(lastStep, number);
            figures[at++] = number;
            figures[at++] = step.baseMw();
            figures[at++] = step.positionMw();
            figures[at++] = step.storedMwh();
        }
        if (at > 0) {
            reports.add(new Reported(unit.unit(), figures));
        }
    }

    /** A later report replaces an earlier one on the steps that they share. */
    void write() {
        double[] latest = new double[lastStep < firstStep ? 0 : FIGURES * (lastStep - firstStep + 1)];
        var known = new BitSet();
        reports.drain(report -> {
            if (!report.unit.equals(writing)) {
                write(writing, known, latest);
                writing = report.unit;
                known.clear();
            }
            for (int at = 0; at < report.figures.length; at += FIGURES) {
                int step = (int) report.figures[at] - firstStep;
                System.arraycopy(report.figures, at, latest, FIGURES * step, FIGURES);
                known.set(step, !Double.isNaN(report.figures[at + 2]));
            }
        });
        write(writing, known, latest);
        sums.forEach((portfolio, sum) -> sum.steps.stream()
                .forEach(step -> tables.rows(ResultFile.PORTFOLIOS)
                        .text(portfolio)
                        .time(grid.start(firstStep + step))
                        .power(Amounts.megawatts(sum.kilowatts[step]))
                        .endRow()));
    }

    /** P2: a unit that names no portfolio is in none. */
    private void write(String unit, BitSet steps, double[] figures) {
        String portfolio = portfolios.getOrDefault(unit, "");
        Sums sum = portfolio.isEmpty() ? null : sums.computeIfAbsent(portfolio, name -> new Sums());
        RowWriter out = tables.rows(ResultFile.POSITIONS);
        for (int step = steps.nextSetBit(0); step >= 0; step = steps.nextSetBit(step + 1)) {
            double baseMw = figures[FIGURES * step + 1];
            double positionMw = figures[FIGURES * step + 2];
            out.text(unit).time(grid.start(firstStep + step));
            out.power(baseMw).power(positionMw - baseMw).power(positionMw);
            out.power(figures[FIGURES * step + 3]).endRow();
            if (sum != null) {
                sum.add(step, positionMw);
            }
        }
    }
}
