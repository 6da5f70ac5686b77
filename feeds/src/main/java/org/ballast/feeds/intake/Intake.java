package org.ballast.feeds.intake;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.feeds.table.Findings;
import org.ballast.model.admission.Limits;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;

/** Collects what readers make of some files: inputs, and warnings about all that they leave out. */
public final class Intake {
    private static final int SEGMENTS_PER_UPDATE = Limits.SEGMENTS_PER_UPDATE / 2;
    private static final int EXAMPLES = 3;

    private final Roster roster;
    private final boolean history;
    private final SortedMap<String, Unit> units = new TreeMap<>();
    private final List<Input> inputs = new ArrayList<>();
    private final Map<Fault, Set<String>> warnings = new LinkedHashMap<>();
    private final List<String> findings = new ArrayList<>();
    private final SortedSet<String> currencies = new TreeSet<>();
    private boolean unmatched;
    private BiConsumer<String, String> listener = (cause, thing) -> {};

    /** Starts empty. With {@code history} the files are to become a scenario; without, they are news for a system. */
    public Intake(Roster roster, boolean history) {
        this.roster = roster;
        this.history = history;
    }

    public Roster roster() {
        return roster;
    }

    public boolean isHistory() {
        return history;
    }

    public void add(Input input) {
        if (input instanceof Unit unit) {
            roster.define(unit);
            units.put(unit.name(), unit);
        } else if (input instanceof Update update) {
            List<Segment> segments = update.segments();
            for (int from = 0; from < segments.size(); from += SEGMENTS_PER_UPDATE) {
                inputs.add(new Update(
                        update.subject(),
                        update.series(),
                        update.issuedAt(),
                        update.revision(),
                        List.copyOf(segments.subList(from, Math.min(segments.size(), from + SEGMENTS_PER_UPDATE)))));
            }
        } else {
            inputs.add(input);
        }
    }

    /** Tells a listener the cause and the thing, if any, of each warning that is given during some work. */
    public void listening(BiConsumer<String, String> warned, Runnable work) {
        BiConsumer<String, String> outer = listener;
        listener = warned;
        try {
            work.run();
        } finally {
            listener = outer;
        }
    }

    /** Whether a warning says that something is not taken, as each does that begins in one of these ways. */
    public static boolean leavesOut(String cause) {
        return cause.startsWith("left out") || cause.startsWith("not used");
    }

    public void warn(String place, String cause) {
        listener.accept(cause, "");
        warnings.computeIfAbsent(new Fault(place, cause), key -> new LinkedHashSet<>());
    }

    /** Warns of one thing. Warnings with one place and cause are merged, and name the first few things. */
    public void warn(String place, String cause, String thing) {
        listener.accept(cause, thing);
        warnings.computeIfAbsent(new Fault(place, cause), key -> new LinkedHashSet<>())
                .add(thing);
    }

    /**
     * Keeps the warnings of a table that was read.
     *
     * @throws BadInputException if it has faults
     */
    public void accept(Findings ofTable) {
        ofTable.refuseIfFaulty();
        ofTable.warnings().forEach(warning -> warn(warning.place(), warning.cause()));
    }

    /** Warns that a code names no unit or zone. */
    public void unmatched(String place, String what, String code) {
        unmatched = true;
        warn(
                place,
                "left out, as no " + what + " has this name or eic"
                        + (what.equals("unit") && !roster.addsUnits() ? " (--add-units defines them)" : ""),
                code);
    }

    /** Whether the files would have given something, had their codes been known. */
    public boolean matchedNothing() {
        return unmatched && units.isEmpty() && inputs.isEmpty();
    }

    /** Notes the currency of some prices. More than one gets a warning. */
    public void priced(String currency) {
        currencies.add(currency);
    }

    /** Records a figure that the files give and that is no input. */
    public void found(String finding) {
        findings.add(finding);
    }

    public List<String> findings() {
        return List.copyOf(findings);
    }

    /** The units first, then the rest in the order in which it is to arrive. */
    public List<Input> inputs() {
        return Stream.<Input>concat(units.values().stream(), inputs.stream()).toList();
    }

    public List<Fault> warnings() {
        var all = new ArrayList<Fault>();
        warnings.forEach((fault, things) -> {
            int count = things.size();
            String named = things.stream().limit(EXAMPLES).collect(Collectors.joining(", "));
            all.add(new Fault(
                    fault.place(),
                    fault.cause()
                            + (count == 0 ? "" : ": " + named)
                            + (count > EXAMPLES ? " and " + (count - EXAMPLES) + " more" : "")));
        });
        if (currencies.size() > 1) {
            all.add(new Fault("currency", "prices are not converted, but come in " + String.join(" and ", currencies)));
        }
        return all;
    }
}
