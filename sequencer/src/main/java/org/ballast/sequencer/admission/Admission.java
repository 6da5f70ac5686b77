package org.ballast.sequencer.admission;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.ballast.model.admission.InputRules;
import org.ballast.model.admission.Limits;
import org.ballast.model.answer.Answer;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/** Decides which input enters the journal. */
public final class Admission {
    private static final int FAULTS_SHOWN = 5;
    /** Among more, looking for the nearest name would hold up the gates. */
    private static final int NAMES_COMPARED = 1000;
    /** A period's last report closes within this long of its end. */
    private static final Duration LAST_REPORT = Duration.ofHours(1);

    /**
     * What became of a record. Of outside orders, some may be admitted and others refused.
     *
     * @param newUnit the name of a unit that was not heard of before, or that now has its first definition or another bus
     */
    public record Verdict(
            @Nullable Input admitted,
            List<String> refusals,
            @Nullable String newUnit) {}

    private final Set<String> units;
    private final Set<String> undefined;
    private final GridAdmission grid;

    /** Starts from the units already defined. */
    public Admission(Collection<String> units) {
        this(units, List.of());
    }

    /** @param undefined those of the units that only updates have named */
    public Admission(Collection<String> units, Collection<String> undefined) {
        this(units, undefined, new GridAdmission(Map.of()));
    }

    public Admission(Collection<String> units, Collection<String> undefined, GridAdmission grid) {
        this.grid = grid;
        this.units = new HashSet<>(units);
        this.undefined = new HashSet<>(undefined);
    }

    public boolean isDefined(String unit) {
        return units.contains(unit) && !undefined.contains(unit);
    }

    /** It never throws: a record that stopped the sequencer would stop it again at every start. */
    public Verdict judge(Input input, Instant arrival, Settings settings) {
        try {
            return check(input, arrival, settings);
        } catch (RuntimeException failure) {
            return refused("value: cannot be checked (" + failure.getClass().getSimpleName() + ")");
        }
    }

    private Verdict check(Input input, Instant arrival, Settings settings) {
        Instant now = arrival.equals(Input.OUTSET) && settings.from() != null ? settings.from() : arrival;
        if (input instanceof OutsideOrders orders) {
            return OrderAdmission.judge(orders, arrival, now, settings);
        }
        if (input instanceof Answer answer) {
            List<Fault> faults = InputRules.check(answer);
            return faults.isEmpty() ? new Verdict(answer, List.of(), null) : refused(describe(faults));
        }
        if (input instanceof GridPart part) {
            return judge(part, settings);
        }
        List<Fault> faults = input instanceof Update update
                ? InputRules.check(update, now, settings)
                : InputRules.check((Unit) input, settings);
        faults = faults.isEmpty() ? grid.check(input) : faults;
        if (!faults.isEmpty()) {
            return refused(describe(faults));
        }
        if (input instanceof Update update
                && update.series() == Series.METERED
                && !update.segments().isEmpty()) {
            return readings(update, now, settings);
        }
        boolean known = (input instanceof Update update && update.series().subject() != Series.Subject.UNIT)
                || units.contains(input.key());
        if (!known && units.size() >= Limits.UNITS) {
            return refused((input instanceof Unit ? "name" : "subject") + ": a new unit would pass the limit of "
                    + Limits.UNITS + " units");
        }
        boolean news =
                input instanceof Unit ? undefined.remove(input.key()) || !known : !known && undefined.add(input.key());
        if (news) {
            units.add(input.key());
        }
        boolean moved = input instanceof Unit unit && grid.add(unit);
        return new Verdict(input, List.of(), news || moved ? input.key() : null);
    }

    private Verdict judge(GridPart part, Settings settings) {
        List<Fault> faults = grid.check(part, settings);
        if (!faults.isEmpty()) {
            return refused(describe(faults));
        }
        grid.add(part);
        return new Verdict(part, List.of(), null);
    }

    /** V5: the readings of a known unit count for the steps that can still be restated. */
    private Verdict readings(Update update, Instant now, Settings settings) {
        if (!isDefined(update.subject())) {
            return refused("subject: a meter reading for "
                    + Labels.unknown(
                            "unit",
                            update.subject(),
                            units.size() > NAMES_COMPARED
                                    ? List.of()
                                    : units.stream().filter(this::isDefined).toList()));
        }
        Instant earliest = settings.grid().start(settings.firstRestatable(now));
        if (!update.start().isBefore(earliest)) {
            return new Verdict(update, List.of(), null);
        }
        List<Segment> inTime = update.segments().stream()
                .filter(segment -> segment.end().isAfter(earliest))
                .map(segment -> segment.from(earliest))
                .toList();
        return new Verdict(
                inTime.isEmpty()
                        ? null
                        : new Update(
                                update.subject(),
                                update.series(),
                                update.issuedAt(),
                                update.revision(),
                                inTime,
                                update.reset()),
                List.of("start: the readings from " + update.start() + " to "
                        + Collections.min(List.of(update.end(), earliest)) + " are outside settlement.window ("
                        + settings.settlement().window() + "), so those steps stay as settled"),
                null);
    }

    static Verdict refused(String reason) {
        return new Verdict(null, List.of(reason), null);
    }

    public static String describe(List<Fault> faults) {
        return faults.stream()
                .distinct()
                .limit(FAULTS_SHOWN)
                .map(Fault::toString)
                .collect(Collectors.joining("; "));
    }

    /**
     * What is issued after a period's last gate bears on it only if it can restate one of its steps. Late orders and
     * meter readings always count, so as to be rejected.
     */
    public static boolean counts(Input input, Settings settings) {
        if (input instanceof Update update && update.series().bearsOnSettlement()) {
            boolean restates = !update.segments().isEmpty()
                    && update.start().isBefore(requireNonNull(settings.to()))
                    && !update.issuedAt()
                            .isAfter(settings.to().plus(settings.settlement().window()));
            if (restates || update.series() == Series.METERED) {
                return true;
            }
        }
        return input instanceof OutsideOrders
                || input.issuedAt().isBefore(requireNonNull(settings.to()).plus(LAST_REPORT));
    }
}
