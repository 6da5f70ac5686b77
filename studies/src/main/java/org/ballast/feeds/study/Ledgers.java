package org.ballast.feeds.study;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.input.Input;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/** What a scenario's inputs and a run's decisions have made known so far. */
final class Ledgers {
    private final Settings settings;
    private final Deque<Input> waiting;
    private final SortedMap<String, UnitLedger> units = new TreeMap<>();
    private final Map<String, NetworkLedger> zones = new HashMap<>();
    private final Map<String, NetworkLedger> borders = new HashMap<>();

    Ledgers(Settings settings, List<Input> inputs) {
        this.settings = settings;
        this.waiting = new ArrayDeque<>(inputs);
    }

    /** S2: takes in what was issued up to and including this time. */
    void advanceTo(Instant time) {
        while (!waiting.isEmpty() && !waiting.getFirst().issuedAt().isAfter(time)) {
            Input input = waiting.removeFirst();
            if (input instanceof Unit unit) {
                ledger(unit.name()).define(unit, settings);
            } else if (input instanceof Update update) {
                switch (update.series().subject()) {
                    case UNIT -> ledger(update.subject()).update(update, update.issuedAt(), settings);
                    case ZONE -> zone(update.subject()).update(update, update.issuedAt());
                    case BORDER -> border(update.subject()).update(update, update.issuedAt());
                }
            }
        }
    }

    private UnitLedger ledger(String name) {
        return units.computeIfAbsent(name, unused -> new UnitLedger());
    }

    Optional<UnitLedger> unit(String name) {
        return Optional.ofNullable(units.get(name))
                .filter(ledger -> ledger.unit().isPresent());
    }

    /** The states of all defined units on the steps [from, to), by name. */
    List<UnitState> states(int from, int to) {
        return units.values().stream()
                .filter(ledger -> ledger.unit().isPresent())
                .map(ledger -> ledger.covering(settings, from, to))
                .toList();
    }

    NetworkLedger zone(String name) {
        return zones.computeIfAbsent(name, unused -> new NetworkLedger());
    }

    NetworkLedger border(String name) {
        return borders.computeIfAbsent(name, unused -> new NetworkLedger());
    }

    /** Dropping old steps changes what a late update does to stored energy, so it is done as in the pipeline. */
    void forget(Instant now) {
        units.values().forEach(ledger -> ledger.forget(now, settings));
    }
}
