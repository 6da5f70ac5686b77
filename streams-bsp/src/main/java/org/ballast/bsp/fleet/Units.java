package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.Gate;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/** The ledgers of a partition's units, in order of their names, and the reports of their positions (P1-P3). */
final class Units {
    /** A report also shows what is planned this far past its hour. */
    private static final Duration OUTLOOK = Duration.ofHours(2);

    /** How far back a late update corrects reported positions. */
    private static final Duration CORRECTABLE = Duration.ofDays(1);

    /** A unit that has a definition and an area. */
    record Member(Unit unit, UnitLedger ledger, Area area) {}

    private final Saved.Store store;
    private final SortedMap<String, UnitLedger> ledgers = new TreeMap<>();
    private final Map<String, Integer> correctedFrom = new HashMap<>();

    Units(Saved.Store store) {
        this.store = store;
    }

    void restore(Saved.Ledger saved) {
        ledgers.put(saved.name(), saved.ledger());
        if (saved.correctedFrom() != null) {
            correctedFrom.put(saved.name(), saved.correctedFrom());
        }
    }

    UnitLedger ledger(String name) {
        return ledgers.computeIfAbsent(name, unused -> new UnitLedger());
    }

    Optional<Member> member(String name, Settings settings) {
        UnitLedger ledger = ledger(name);
        return ledger.unit()
                .flatMap(unit -> settings.areaOfZone(unit.zone()).map(area -> new Member(unit, ledger, area)));
    }

    List<Member> members(Settings settings) {
        var areas = new HashMap<String, Area>();
        settings.areas().forEach(area -> area.zones().forEach(zone -> areas.put(zone, area)));
        var members = new ArrayList<Member>(ledgers.size());
        for (UnitLedger ledger : ledgers.values()) {
            ledger.unit()
                    .filter(unit -> areas.containsKey(unit.zone()))
                    .ifPresent(unit -> members.add(new Member(unit, ledger, requireNonNull(areas.get(unit.zone())))));
        }
        return members;
    }

    void define(Unit unit, Settings settings) {
        ledger(unit.name()).define(unit, settings);
        save(unit.name());
    }

    void update(Update update, Instant arrival, Settings settings, @Nullable Instant reportedAt) {
        ledger(update.subject()).update(update, arrival, settings);
        // A level declared for an instant belongs to the step that ends there.
        Instant earliest = update.segments().stream()
                .map(Segment::start)
                .min(Comparator.naturalOrder())
                .orElseThrow()
                .minusMillis(1);
        if (reportedAt != null && earliest.isBefore(reportedAt)) {
            correctedFrom.merge(
                    update.subject(),
                    settings.grid().floor(Collections.max(List.of(earliest, reportedAt.minus(CORRECTABLE)))),
                    Math::min);
        }
        save(update.subject());
    }

    /** Moves one unit, and publishes where that leaves it. */
    void activate(List<Activation> activations, Settings settings, FleetOutputs out) {
        String name = activations.get(0).unit();
        UnitLedger ledger = ledger(name);
        if (ledger.unit().isEmpty()) {
            // Only a what-if whose settings refuse the unit can copy an activation of one that is not defined.
            return;
        }
        activations.forEach(activation -> ledger.activate(activation, settings));
        save(name);
        var steps = activations.stream()
                .mapToInt(activation -> settings.grid().floor(activation.start()))
                .summaryStatistics();
        publish(ledger, settings, steps.getMin(), steps.getMax() + 1, out);
    }

    void report(Gate gate, Settings settings, FleetOutputs out) {
        int from = settings.grid().floor(gate.start());
        int to = settings.grid().ceil(gate.end().plus(OUTLOOK));
        ledgers.forEach((name, ledger) -> {
            Integer corrected = correctedFrom.remove(name);
            if (ledger.unit().isPresent()) {
                publish(ledger, settings, corrected == null ? from : Math.min(from, corrected), to, out);
            }
            if (corrected != null) {
                save(name);
            }
        });
    }

    /** A run reports the steps of its period and no others. */
    private static void publish(UnitLedger ledger, Settings settings, int first, int end, FleetOutputs out) {
        int from = settings.from() == null
                ? first
                : Math.max(first, settings.grid().floor(settings.from()));
        int to = settings.to() == null ? end : Math.min(end, settings.grid().floor(settings.to()));
        if (from < to) {
            out.positions(UnitPositions.of(ledger.covering(settings, from, to), from, to));
        }
    }

    void forget(Instant now, Settings settings) {
        ledgers.forEach((name, ledger) -> {
            ledger.forget(now, settings);
            save(name);
        });
    }

    private void save(String name) {
        UnitLedger ledger = ledger(name);
        store.put("ledger/" + name, new Saved.Ledger(name, ledger, correctedFrom.get(name)));
        Saved.series(store, name, ledger.timelines());
    }
}
