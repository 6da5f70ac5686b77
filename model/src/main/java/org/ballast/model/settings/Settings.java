package org.ballast.model.settings;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitRules;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a run or a service. They are built from dotted keys, which is also how they are journalled: a
 * default that depends on another setting follows it when that one is overridden.
 *
 * @param given what the user set; a single value is a list of one
 * @param areas sorted by name
 * @param borders sorted by name
 */
public record Settings(
        SortedMap<String, List<String>> given,
        @Nullable Instant from,
        @Nullable Instant to,
        Grid grid,
        ZoneId timezone,
        int dayAheadHour,
        double minQuantity,
        long seed,
        List<BalancingProcess> processes,
        MarketSettings rr,
        MarketSettings mfrr,
        MechanismSettings mechanism,
        List<Area> areas,
        List<Border> borders,
        SettlementSettings settlement,
        Preset rules,
        UnitRules unitRules,
        StorageHorizon energyHorizon,
        PowerGridSettings powerGrid,
        DirectSettings direct,
        AnswerSettings answers) {

    public Settings(
            SortedMap<String, List<String>> given,
            @Nullable Instant from,
            @Nullable Instant to,
            Grid grid,
            ZoneId timezone,
            int dayAheadHour,
            double minQuantity,
            long seed,
            List<BalancingProcess> processes,
            MarketSettings rr,
            MarketSettings mfrr,
            MechanismSettings mechanism,
            List<Area> areas,
            List<Border> borders) {
        this(
                given,
                from,
                to,
                grid,
                timezone,
                dayAheadHour,
                minQuantity,
                seed,
                processes,
                rr,
                mfrr,
                mechanism,
                areas,
                borders,
                SettlementSettings.DEFAULT,
                Preset.ATLAS,
                UnitRules.PAPER,
                StorageHorizon.MARKET_DAY,
                PowerGridSettings.DEFAULT,
                DirectSettings.DEFAULT,
                AnswerSettings.DEFAULT);
    }

    /**
     * Reads and checks settings. Each fault's place is its key.
     *
     * @throws BadInputException with every fault
     */
    public static Settings parse(Map<String, List<String>> given) {
        return SettingsParser.parse(Collections.unmodifiableSortedMap(new TreeMap<>(given)));
    }

    /** Reads assignments such as {@code rr.blocks=false}, {@code processes=[rr,bm]} or {@code areas.north=}. */
    public static Settings of(String... assignments) {
        return parse(assignments(List.of(assignments)));
    }

    /** These settings with some assignments on top. */
    public Settings with(List<String> assignments) {
        var merged = new TreeMap<>(given);
        merged.putAll(assignments(assignments));
        return parse(merged);
    }

    /** What a journal or a result folder keeps: all that was given, and the preset even if it was not. */
    public SortedMap<String, List<String>> recorded() {
        return naming(given, rules);
    }

    /** Reads what {@link #recorded} gave. Release 0.1.0 recorded no preset, and had only the paper's rules. */
    public static Settings ofRecorded(Map<String, List<String>> recorded) {
        return parse(naming(recorded, Preset.ATLAS));
    }

    /** These settings under a preset, unless they name their own. */
    public Settings orRules(Preset otherwise) {
        return parse(naming(given, otherwise));
    }

    private static SortedMap<String, List<String>> naming(Map<String, List<String>> given, Preset otherwise) {
        var named = new TreeMap<>(given);
        if (String.join("", named.getOrDefault(Preset.KEY, List.of())).isBlank()) {
            named.put(Preset.KEY, List.of(Labels.of(otherwise)));
        }
        return named;
    }

    /** Splits assignments into keys and values, without checking them. */
    public static SortedMap<String, List<String>> assignments(List<String> assignments) {
        var values = new TreeMap<String, List<String>>();
        for (String assignment : assignments) {
            int equals = assignment.indexOf('=');
            if (equals < 1) {
                throw new BadInputException(assignment, "write a setting as key=value");
            }
            String value = assignment.substring(equals + 1).strip();
            Stream<String> items = value.startsWith("[") && value.endsWith("]")
                    ? Arrays.stream(value.substring(1, value.length() - 1).split(",", -1))
                    : Stream.of(value);
            values.put(
                    assignment.substring(0, equals).strip(),
                    items.map(String::strip).filter(item -> !item.isEmpty()).toList());
        }
        return values;
    }

    public MarketSettings market(BalancingProcess process) {
        return switch (process) {
            case RR -> rr;
            case MFRR -> mfrr;
            case BM -> throw new IllegalArgumentException("The Balancing Mechanism is not a market");
        };
    }

    /** Whether Ballast itself clears an auction at this gate. */
    public boolean clears(Gate gate) {
        return gate.isAuction() && market(gate.process()).clear();
    }

    /** X1: it needs a threshold, and an mFRR auction whose remaining orders Ballast knows. */
    public boolean activatesDirectly() {
        return direct.thresholdMw() != null && processes.contains(BalancingProcess.MFRR) && mfrr.clear();
    }

    public Duration timeLimit(BalancingProcess process) {
        return process == BalancingProcess.BM
                ? mechanism.timeLimit()
                : market(process).timeLimit();
    }

    public Area area(String name) {
        for (Area area : areas) {
            if (area.name().equals(name)) {
                return area;
            }
        }
        throw new NoSuchElementException("There is no area " + name);
    }

    public Optional<Area> areaOfZone(String zone) {
        for (Area area : areas) {
            if (area.zones().contains(zone)) {
                return Optional.of(area);
            }
        }
        return Optional.empty();
    }

    public List<String> zones() {
        return areas.stream().flatMap(area -> area.zones().stream()).sorted().toList();
    }

    /** L1: the step after the last whose balance a gate weighs. Nothing is weighed past the end of a run. */
    public int lookAheadEnd(Gate gate) {
        int end = grid.ceil(gate.end()) + (gate.kind() == Gate.Kind.MECHANISM ? grid.steps(mechanism.lookAhead()) : 0);
        return to == null ? end : Math.max(grid.ceil(gate.end()), Math.min(end, grid.ceil(to)));
    }

    /** M5, L1: the step after the last on which a gate may activate. */
    public int activationEnd(Gate gate) {
        return grid.ceil(gate.end())
                + (gate.kind() == Gate.Kind.MECHANISM
                        ? grid.steps(mechanism.lookAhead()) + grid.steps(mechanism.tail())
                        : 0);
    }

    /** D6: the step after the local day of the frame's last step, or after the next day once that one is traded. */
    public int storageHorizon(Gate gate) {
        ZonedDateTime now = gate.execution().atZone(timezone);
        LocalDate traded = now.toLocalDate().plusDays(now.getHour() >= dayAheadHour ? 1 : 0);
        LocalDate delivered = gate.end().minusMillis(1).atZone(timezone).toLocalDate();
        LocalDate last = delivered.isAfter(traded) ? delivered : traded;
        return grid.ceil(last.plusDays(1).atStartOfDay(timezone).toInstant());
    }

    /** V5: the first step that what arrives at this time can still restate. */
    public int firstRestatable(Instant arrival) {
        return grid.ceil(arrival.minus(settlement.window())) - 1;
    }
}
