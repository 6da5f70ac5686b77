package org.ballast.feeds.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/**
 * S4, P2 and P3: the positions that a run published are those known when their hour was reported, or when a late
 * declaration corrected it.
 */
final class PositionAudit {
    private static final Duration CORRECTABLE = Duration.ofDays(1);

    private record Expected(double base, double position, double stored) {}

    private final Settings settings;
    private final Grid grid;
    private final Ledgers ledgers;
    private final SortedMap<Place, Expected> expected = new TreeMap<>();
    private final Map<String, String> portfolios = new HashMap<>();
    private final Map<String, Integer> correctedFrom = new HashMap<>();
    private final int first;
    private int reportedTo;

    PositionAudit(Settings settings, Ledgers ledgers) {
        this.settings = settings;
        this.grid = settings.grid();
        this.ledgers = ledgers;
        this.first = grid.floor(requireNonNull(settings.from()));
        this.reportedTo = first;
    }

    /** A level declared for an instant belongs to the step that ends there. */
    void declared(Update update) {
        if (update.series() != Series.METERED) {
            int earliest = Math.max(first, reportedTo - grid.steps(CORRECTABLE));
            correctedFrom.merge(update.subject(), Math.max(earliest, grid.ceil(update.start()) - 1), Math::min);
        }
    }

    /** Notes the steps up to this time that were not reported yet, and those that have been corrected. */
    void report(Instant end) {
        int to = grid.ceil(end);
        for (UnitLedger ledger : ledgers.defined()) {
            Unit unit = ledger.unit().orElseThrow();
            int from = Math.min(reportedTo, correctedFrom.getOrDefault(unit.name(), reportedTo));
            for (int step = from; step < to; step++) {
                UnitState state = ledger.covering(settings, from, to);
                expected.put(
                        new Place(unit.name(), step),
                        new Expected(state.base(step), state.position(step), state.storedEnergy(step)));
                portfolios.put(unit.name(), unit.portfolio());
            }
        }
        correctedFrom.clear();
        reportedTo = to;
    }

    void check(Path folder, Verdict verdict) {
        var positions = new Figures(
                folder, "positions", "S4", "unit", "base_mw,activated_mw,position_mw,stored_mwh", grid, verdict);
        var sums = new TreeMap<Place, Double>();
        expected.forEach((place, step) -> {
            verdict.count("positions");
            Figures.Line row = positions.take(place);
            row.expect("base_mw", step.base);
            row.expect("activated_mw", step.position - step.base);
            row.expect("position_mw", step.position);
            row.expect("stored_mwh", step.stored);
            String portfolio = portfolios.getOrDefault(place.name(), "");
            if (!portfolio.isEmpty()) {
                sums.merge(new Place(portfolio, place.step()), step.position, Double::sum);
            }
        });
        positions.expectNoOthers();
        var totals = new Figures(folder, "portfolios", "P2", "portfolio", "position_mw", grid, verdict);
        sums.forEach((place, mw) -> totals.take(place).expect("position_mw", mw));
        totals.expectNoOthers();
    }
}
