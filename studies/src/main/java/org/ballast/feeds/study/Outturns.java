package org.ballast.feeds.study;

import static java.util.Objects.requireNonNull;

import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.model.amount.Amounts;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/** V1, V5: how each unit ended each step, worked out from the scenario and restated by what came within the window. */
final class Outturns {
    /**
     * Powers are in MW.
     *
     * @param unit its standing data when the step ended, which a later definition does not restate
     */
    record Ended(Unit unit, double plan, double reference, double actual) {}

    private final Settings settings;
    private final Grid grid;
    private final Ledgers ledgers;
    private final SortedMap<String, NavigableMap<Integer, Ended>> units = new TreeMap<>();

    Outturns(Settings settings, Ledgers ledgers) {
        this.settings = settings;
        this.grid = settings.grid();
        this.ledgers = ledgers;
    }

    void ended(int step) {
        for (UnitLedger ledger : ledgers.defined()) {
            Unit unit = ledger.unit().orElseThrow();
            units.computeIfAbsent(unit.name(), unused -> new TreeMap<>())
                    .put(step, read(ledger, unit, ledger.covering(settings, step, step + 1), step));
        }
    }

    /** A base also fills the gaps around it (S5), so it may restate steps that it does not name. */
    void declared(Update update) {
        NavigableMap<Integer, Ended> steps = units.get(update.subject());
        if (steps == null || !update.series().bearsOnSettlement()) {
            return;
        }
        UnitLedger ledger = ledgers.unit(update.subject()).orElseThrow();
        int from = Math.max(grid.floor(update.start()), settings.firstRestatable(update.issuedAt()));
        int to = update.series() == Series.METERED ? Math.max(from, grid.ceil(update.end())) : Integer.MAX_VALUE;
        steps.subMap(from, to)
                .replaceAll((step, was) ->
                        read(ledger, was.unit, ledger.powerUnder(was.unit, settings, step, step + 1), step));
    }

    private Ended read(UnitLedger ledger, Unit unit, UnitState state, int step) {
        double actual = ledger.timelines()
                .of(Series.METERED)
                .averages(grid, step, step + 1, gap -> ledger.meanPosition(state, step))[0];
        return new Ended(unit, plan(ledger, state, step), state.base(step), Amounts.power(actual));
    }

    /** Empty if the step is outside the period. */
    Optional<Ended> at(Place place) {
        return Optional.ofNullable(units.get(place.name())).map(steps -> steps.get(place.step()));
    }

    void forEach(BiConsumer<Place, Ended> action) {
        units.forEach((name, steps) -> steps.forEach((step, ended) -> action.accept(new Place(name, step), ended)));
    }

    /** V3: by area and step, the MW by which it ended short. */
    SortedMap<Place, Double> areaImbalances() {
        var imbalances = new TreeMap<Place, Double>();
        for (int step = grid.floor(requireNonNull(settings.from()));
                step < grid.ceil(requireNonNull(settings.to()));
                step++) {
            for (Area area : settings.areas()) {
                imbalances.put(new Place(area.name(), step), ledgers.balance(area, step));
            }
        }
        forEach((place, ended) -> imbalances.merge(new Place(area(ended), place.step()), -ended.actual, Double::sum));
        return imbalances;
    }

    String area(Ended ended) {
        return settings.areaOfZone(ended.unit.zone()).orElseThrow().name();
    }

    /** As declared, or the base where no plan is. */
    static double plan(UnitLedger ledger, UnitState state, int step) {
        double plan = ledger.timelines().of(Series.PLAN).averages(state.grid(), step, step + 1, gap -> Double.NaN)[0];
        return Double.isNaN(plan) || state.unit().isRetired(state.grid(), step)
                ? state.base(step)
                : Amounts.power(plan);
    }
}
