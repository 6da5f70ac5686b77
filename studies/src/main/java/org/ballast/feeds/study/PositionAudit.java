package org.ballast.feeds.study;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.ballast.feeds.result.ResultReader;
import org.ballast.feeds.result.ResultReader.PositionRow;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.gate.Gate;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitState;

/** S4, P2 and P3: the positions that a run published are those known when their hour was reported. */
final class PositionAudit {
    private static final String POSITIONS = "positions.csv";
    private static final String PORTFOLIOS = "portfolios.csv";

    private final Grid grid;
    private final Verdict verdict;
    private final NavigableMap<Place, PositionRow> positions = new TreeMap<>();
    private final NavigableMap<Place, Double> portfolios = new TreeMap<>();

    PositionAudit(Path folder, Grid grid, Verdict verdict) {
        this.grid = grid;
        this.verdict = verdict;
        new ResultReader(folder).positions(row -> put(POSITIONS, positions, row.unit(), row.start(), row));
        var findings = new Findings();
        Table.read(
                TextSource.of(folder.resolve(PORTFOLIOS)),
                Columns.atLeast("portfolio", "start", "position_mw"),
                Spelling.UTC,
                findings,
                row -> put(
                        PORTFOLIOS,
                        portfolios,
                        row.required("portfolio"),
                        row.time("start"),
                        row.number("position_mw")));
        findings.refuseIfFaulty();
    }

    private <T> void put(String file, Map<Place, T> rows, String name, Instant start, T row) {
        var place = new Place(name, grid.floor(start));
        if (rows.put(place, row) != null) {
            verdict.find(file, "S4", place, "the row comes twice");
        }
    }

    void check(Gate report, Ledgers ledgers) {
        int from = grid.floor(report.start());
        int to = grid.ceil(report.end());
        var sums = new TreeMap<Place, Double>();
        for (UnitState state : ledgers.states(from, to)) {
            for (int step = from; step < to; step++) {
                check(state, step);
                if (!state.unit().portfolio().isEmpty()) {
                    sums.merge(new Place(state.unit().portfolio(), step), state.position(step), Double::sum);
                }
            }
        }
        sums.forEach((place, mw) -> verdict.expect(
                PORTFOLIOS,
                "P2",
                place,
                "the position",
                Objects.requireNonNullElse(portfolios.remove(place), Double.NaN),
                mw));
        var first = new Place("", from);
        var end = new Place("", to);
        positions
                .subMap(first, end)
                .keySet()
                .forEach(place -> verdict.find(POSITIONS, "S4", place, "no such unit is known"));
        portfolios
                .subMap(first, end)
                .keySet()
                .forEach(place -> verdict.find(PORTFOLIOS, "P2", place, "no unit is in it"));
    }

    private void check(UnitState state, int step) {
        var place = new Place(state.unit().name(), step);
        PositionRow row = positions.remove(place);
        verdict.count("positions");
        if (row == null) {
            verdict.find(POSITIONS, "S4", place, "the row is missing");
            return;
        }
        double activated = state.position(step) - state.base(step);
        verdict.expect(POSITIONS, "S3", place, "the base", row.baseMw(), state.base(step));
        verdict.expect(POSITIONS, "S4", place, "the activated power", row.activatedMw(), activated);
        verdict.expect(POSITIONS, "S4", place, "the position", row.positionMw(), state.position(step));
        verdict.expect(POSITIONS, "P3", place, "the stored energy", row.storedMwh(), state.storedEnergy(step));
    }
}
