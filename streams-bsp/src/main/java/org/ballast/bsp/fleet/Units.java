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
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.bsp.recheck.StandingCheck;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.Gate;
import org.ballast.model.position.PlanCut;
import org.ballast.model.position.StepEntry;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.jspecify.annotations.Nullable;

/** The ledgers of a partition's units, in order of their names, and the reports of their positions (P1-P3). */
final class Units {
    /** A report also shows what is planned this far past its hour. */
    private static final Duration OUTLOOK = Duration.ofHours(2);

    /** An outage is shown this far ahead, so that six hours of it are known until the next report. */
    private static final Duration OUTAGE_OUTLOOK = Duration.ofHours(7);

    /** How far back a late update corrects reported positions. */
    private static final Duration CORRECTABLE = Duration.ofDays(1);

    /** A unit that has a definition and an area. */
    record Member(Unit unit, UnitLedger ledger, Area area) {
        /** @param prices the day-ahead prices by zone */
        UnitState stateAt(Gate gate, Settings settings, SortedMap<String, Profile> prices) {
            return ledger.stateAt(gate, settings, prices.getOrDefault(unit.zone(), Profile.NONE));
        }

        /** Whether it is of a type that moves, and still in service when a gate's frame starts. */
        boolean movesAt(Gate gate, Settings settings) {
            return unit.type().moves()
                    && !unit.isRetired(settings.grid(), settings.grid().floor(gate.start()));
        }
    }

    private final Saved.Store store;
    final SetAside aside;
    private final SortedMap<String, UnitLedger> ledgers = new TreeMap<>();

    /** The same, for finding one. */
    private final Map<String, UnitLedger> index = new HashMap<>();

    private final Map<String, Integer> correctedFrom = new HashMap<>();
    /** For each unit that may need a re-check, the step up to which it has had one: 0 if it has changed since. */
    private final SortedMap<String, Integer> checkedTo = new TreeMap<>();

    private final Map<String, SortedSet<String>> reported = new HashMap<>();

    /** The members under some settings, until a unit is defined. */
    private List<Member> members = List.of();

    private @Nullable Settings membersUnder;

    Units(Saved.Store store) {
        this.store = store;
        this.aside = new SetAside(store);
    }

    void restore(Saved.Ledger saved) {
        ledgers.put(saved.name(), saved.ledger());
        index.put(saved.name(), saved.ledger());
        if (saved.checkedTo() < Integer.MAX_VALUE) {
            checkedTo.put(saved.name(), saved.checkedTo());
        }
        if (!saved.reported().isEmpty()) {
            reported.put(saved.name(), new TreeSet<>(saved.reported()));
        }
        if (saved.correctedFrom() != null) {
            correctedFrom.put(saved.name(), saved.correctedFrom());
        }
    }

    UnitLedger ledger(String name) {
        UnitLedger known = index.get(name);
        if (known == null) {
            known = new UnitLedger();
            ledgers.put(name, known);
            index.put(name, known);
        }
        return known;
    }

    Optional<Member> member(String name, Settings settings) {
        return Optional.ofNullable(index.get(name))
                .flatMap(ledger -> ledger.unit()
                        .flatMap(unit -> settings.areaOfZone(unit.zone()).map(area -> new Member(unit, ledger, area))));
    }

    List<Member> members(Settings settings) {
        if (!settings.equals(membersUnder)) {
            members = findMembers(settings);
            membersUnder = settings;
        }
        return members;
    }

    private List<Member> findMembers(Settings settings) {
        var areas = new HashMap<String, Area>();
        settings.areas().forEach(area -> area.zones().forEach(zone -> areas.put(zone, area)));
        var found = new ArrayList<Member>(ledgers.size());
        for (UnitLedger ledger : ledgers.values()) {
            ledger.unit()
                    .filter(unit -> areas.containsKey(unit.zone()))
                    .ifPresent(unit -> found.add(new Member(unit, ledger, requireNonNull(areas.get(unit.zone())))));
        }
        return List.copyOf(found);
    }

    void define(Unit unit, Instant arrival, Settings settings) {
        membersUnder = null;
        aside.run(
                unit.name(),
                "taking its definition",
                () -> ledger(unit.name()).define(unit, settings, StandingCheck.firstOpen(arrival, settings.grid())));
        changed(unit.name(), arrival, settings);
    }

    void update(Update update, Instant arrival, Settings settings, @Nullable Instant reportedAt) {
        aside.run(
                update.subject(),
                "taking an update",
                () -> ledger(update.subject()).update(update, arrival, settings));
        if (update.series() == Series.METERED) {
            save(update.subject());
            return;
        }
        // A level declared for an instant belongs to the step that ends there.
        Instant earliest = update.start().minusMillis(1);
        if (reportedAt != null && earliest.isBefore(reportedAt)) {
            correctedFrom.merge(
                    update.subject(),
                    settings.grid().floor(Collections.max(List.of(earliest, reportedAt.minus(CORRECTABLE)))),
                    Math::min);
        }
        if (update.series() == Series.MAX_POWER) {
            // Its re-check publishes the outage, or its end, at the next gate.
            checkedTo.put(update.subject(), 0);
        }
        changed(update.subject(), arrival, settings);
    }

    /** R1, R2: a unit that has changed is checked at the next gate, if it has a store, or a move that the rules still read. */
    void changed(String name, Instant now, Settings settings) {
        UnitLedger ledger = ledger(name);
        int reach = ledger.unit().map(unit -> unit.reach(settings.grid())).orElse(0);
        if (hasStore(ledger)
                || !ledger.entries()
                        .from(StandingCheck.firstOpen(now, settings.grid()) - reach)
                        .isEmpty()) {
            checkedTo.put(name, 0);
        }
        save(name);
    }

    private static boolean declaresMaximum(UnitLedger ledger) {
        return ledger.timelines().has(Series.MAX_POWER);
    }

    private static boolean hasStore(UnitLedger ledger) {
        return ledger.unit().filter(unit -> unit.type().hasReservoir()).isPresent()
                && ledger.timelines().has(Series.STORED_ENERGY);
    }

    /**
     * R1, R2: checks the units that have changed, and the stores whose horizon has moved.
     *
     * @param before told of each unit before it is checked
     */
    void recheck(Gate gate, Settings settings, Consumer<String> before, FleetOutputs out) {
        int horizon = settings.storageHorizon(gate);
        for (String name : checkedTo.entrySet().stream()
                .filter(entry -> entry.getValue() < horizon)
                .map(Map.Entry::getKey)
                .toList()) {
            UnitLedger ledger = ledger(name);
            if (ledger.unit().isPresent()) {
                before.accept(name);
                List<Cut> cuts = aside.attempt(
                                name,
                                "checking its commitments",
                                () -> StandingCheck.run(
                                        ledger,
                                        gate,
                                        settings,
                                        horizon,
                                        reported.computeIfAbsent(name, unused -> new TreeSet<>())))
                        .orElse(List.of());
                cuts.forEach(out::cut);
                publish(
                        ledger,
                        settings,
                        cuts.stream().filter(cut -> !cut.forced()).map(Cut::start),
                        out);
                if (checkedTo.getOrDefault(name, horizon) == 0 && declaresMaximum(ledger)) {
                    publish(ledger, settings, Stream.of(gate.time(), gate.time().plus(OUTAGE_OUTLOOK)), out);
                }
            }
            checkedTo.compute(name, (same, old) -> hasStore(ledger) ? horizon : null);
            save(name);
        }
    }

    /** X3: cuts an activation, and has the unit checked at this gate. */
    void refuse(Activation activation, String cause, Gate gate, Settings settings, FleetOutputs out) {
        UnitLedger ledger = ledger(activation.unit());
        aside.attempt(
                        activation.unit(),
                        "cutting a refused activation",
                        () -> StandingCheck.refuse(ledger, activation, cause, gate, settings))
                .orElse(List.of())
                .forEach(out::cut);
        publish(ledger, settings, Stream.of(activation.start()), out);
        changed(activation.unit(), gate.time(), settings);
    }

    /** Keeps activations that an earlier release applied, so that they can be cut and settled. */
    void remember(Activation activation, Instant now, Settings settings) {
        ledger(activation.unit()).remember(activation, settings.grid());
        changed(activation.unit(), now, settings);
    }

    /** Moves one unit, and publishes where that leaves it. */
    void activate(List<Activation> activations, Settings settings, FleetOutputs out) {
        String name = activations.get(0).unit();
        UnitLedger ledger = ledger(name);
        if (ledger.unit().isEmpty()) {
            // Only a what-if whose settings refuse the unit can copy an activation of one that is not defined.
            return;
        }
        activations.stream()
                .sorted(Comparator.comparing(Activation::outsideOrder))
                .collect(Collectors.groupingBy(Activation::start, TreeMap::new, Collectors.toList()))
                .values()
                .forEach(together -> aside.run(name, "moving it", () -> activateTogether(ledger, together, settings)));
        if (isUnsettledBy(activations.get(0), ledger, settings.grid())) {
            checkedTo.put(name, 0);
        }
        save(name);
        publish(ledger, settings, activations.stream().map(Activation::start), out);
    }

    /**
     * Whether a unit needs a re-check after a decision, although the decision broke no rule. It may put off a forced breach
     * to a step for which none is reported. What it stores or spares may let a plan that was cut be followed after all. And
     * a store's losses on a step that holds a direct activation are not those of its one instructed power.
     */
    private boolean isUnsettledBy(Activation first, UnitLedger ledger, Grid grid) {
        return !reported.getOrDefault(first.unit(), Collections.emptySortedSet())
                        .isEmpty()
                || ledger.entries().from(grid.floor(first.start())).values().stream()
                        .anyMatch(entry -> !entry.planCut().equals(PlanCut.NONE)
                                || (!first.direct() && entry.beginsLate(grid) && hasStore(ledger)));
    }

    /** R4: the bids of one step move a unit by their sum, since one of them alone may pass its limits. */
    private static void activateTogether(UnitLedger ledger, List<Activation> together, Settings settings) {
        together.forEach(activation -> ledger.remember(activation, settings.grid()));
        Activation first = together.get(0);
        double mw = Amounts.power(together.stream().mapToDouble(Activation::mw).sum());
        if (mw != 0) {
            // Under the id of one that it holds already, the sum moves the unit and is no commitment of its own.
            ledger.activate(
                    new Activation(
                            first.process(),
                            first.frameStart(),
                            first.unit(),
                            first.zone(),
                            first.start(),
                            first.end(),
                            mw,
                            first.price(),
                            first.outsideOrder()),
                    settings);
        }
    }

    /** Publishes the reported steps that late updates have changed, when no report is to follow. */
    void reportCorrections(Instant reportedAt, Settings settings, FleetOutputs out) {
        new TreeMap<>(correctedFrom).forEach((name, from) -> {
            if (ledger(name).unit().isPresent()) {
                publish(ledger(name), settings, from, settings.grid().ceil(reportedAt), out);
            }
        });
    }

    private void publish(UnitLedger ledger, Settings settings, Stream<Instant> starts, FleetOutputs out) {
        var steps = starts.mapToInt(settings.grid()::floor).summaryStatistics();
        if (steps.getCount() > 0) {
            publish(ledger, settings, steps.getMin(), steps.getMax() + 1, out);
        }
    }

    void report(Gate gate, Settings settings, FleetOutputs out) {
        int from = settings.grid().floor(gate.start());
        ledgers.forEach((name, ledger) -> {
            int to = settings.grid().ceil(gate.end().plus(declaresMaximum(ledger) ? OUTAGE_OUTLOOK : OUTLOOK));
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
    private void publish(UnitLedger ledger, Settings settings, int first, int end, FleetOutputs out) {
        int from = settings.from() == null
                ? first
                : Math.max(first, settings.grid().floor(settings.from()));
        int to = settings.to() == null ? end : Math.min(end, settings.grid().floor(settings.to()));
        Unit unit = ledger.unit().orElseThrow();
        // A run has a row for every unit and step; a live service stops reporting a unit that is gone.
        if (from < to
                && (settings.to() != null
                        || !unit.isRetired(
                                settings.grid(), from - settings.grid().steps(CORRECTABLE)))) {
            aside.attempt(unit.name(), "working out its positions", () -> UnitPositions.of(ledger, settings, from, to))
                    .ifPresent(out::positions);
        }
    }

    void forget(Instant now, Settings settings) {
        ledgers.forEach((name, ledger) -> {
            aside.run(name, "dropping its past", () -> ledger.forget(now, settings));
            reported.getOrDefault(name, new TreeSet<>())
                    .removeIf(key -> StandingCheck.stepOf(key) < ledger.memory().from());
            save(name);
        });
    }

    private void save(String name) {
        UnitLedger ledger = ledger(name);
        List<Integer> changedSteps = ledger.entries().takeChanged();
        if (store.keeps()) {
            store.put(
                    "ledger/" + name,
                    new Saved.Ledger(
                            name,
                            ledger,
                            correctedFrom.get(name),
                            checkedTo.getOrDefault(name, Integer.MAX_VALUE),
                            List.copyOf(reported.getOrDefault(name, Collections.emptySortedSet()))));
            for (int step : changedSteps) {
                StepEntry entry = ledger.entries().at(step);
                store.put(
                        "step/" + step + "/" + name,
                        entry.equals(StepEntry.EMPTY) ? null : new Saved.UnitStep(name, step, entry));
            }
        }
        Saved.series(store, name, ledger.timelines());
    }
}
