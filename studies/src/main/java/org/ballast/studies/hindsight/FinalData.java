package org.ballast.studies.hindsight;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.Hindsight;
import org.ballast.bsp.recheck.StandingCheck;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Capacity;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.Input;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/** A scenario as it stands once all its inputs are in, with no activation. */
final class FinalData {

    /** By name. */
    final SortedMap<String, UnitState> units = new TreeMap<>();

    private final Settings settings;
    private final Grid grid;
    private final Gate gate;
    private final Map<String, NetworkLedger> zones = new HashMap<>();
    private final Map<String, NetworkLedger> borders = new HashMap<>();

    FinalData(Scenario scenario) {
        settings = scenario.settings();
        grid = settings.grid();
        gate = Hindsight.gate(settings);
        var ledgers = new TreeMap<String, UnitLedger>();
        for (Input input : scenario.inputs()) {
            if (input instanceof Unit unit) {
                ledgers.computeIfAbsent(unit.name(), name -> new UnitLedger()).define(unit, settings);
            } else if (input instanceof Update update && update.series().subject() == Series.Subject.UNIT) {
                ledgers.computeIfAbsent(update.subject(), name -> new UnitLedger())
                        .update(update, update.issuedAt(), settings);
            } else if (input instanceof Update update && update.series().subject() == Series.Subject.ZONE) {
                zone(update.subject()).update(update, update.issuedAt());
            } else if (input instanceof Update update && update.series().subject() == Series.Subject.BORDER) {
                border(update.subject()).update(update, update.issuedAt());
            }
        }
        ledgers.forEach((name, ledger) -> ledger.unit()
                .filter(unit -> settings.areaOfZone(unit.zone()).isPresent())
                .ifPresent(unit -> units.put(name, state(unit, ledger))));
    }

    /** R2: a plan that its store cannot follow is cut, and makes a need, as in a run. */
    private UnitState state(Unit unit, UnitLedger ledger) {
        if (unit.type().hasReservoir()) {
            StandingCheck.run(ledger, gate, settings, settings.storageHorizon(gate), new TreeSet<>());
        }
        return ledger.stateAt(
                gate,
                settings,
                zone(unit.zone()).storedEnergyPrices(settings, grid.floor(gate.start()), settings.activationEnd(gate)));
    }

    NetworkLedger zone(String name) {
        return zones.computeIfAbsent(name, unused -> new NetworkLedger());
    }

    NetworkLedger border(String name) {
        return borders.computeIfAbsent(name, unused -> new NetworkLedger());
    }

    Hindsight hindsight() {
        var needs = new HashMap<String, Profile>();
        for (Area area : settings.areas()) {
            List<UnitState> own = units.values().stream()
                    .filter(state -> area.zones().contains(state.unit().zone()))
                    .toList();
            needs.put(
                    area.name(),
                    Profile.of(
                            grid.floor(gate.start()),
                            steps().mapToDouble(step -> Amounts.power(area.zones().stream()
                                                    .mapToDouble(
                                                            zone -> zone(zone).balance(grid, step))
                                                    .sum()
                                            - own.stream()
                                                    .mapToDouble(state -> state.position(step))
                                                    .sum()))
                                    .toArray()));
        }
        List<Capacity> capacities = settings.borders().stream()
                .map(Border::name)
                .flatMap(name -> steps().mapToObj(step -> border(name).capacity(name, grid, step)))
                .toList();
        return new Hindsight(settings, List.copyOf(units.values()), needs, capacities);
    }

    private IntStream steps() {
        return IntStream.range(grid.floor(gate.start()), grid.ceil(gate.end()));
    }
}
