package org.ballast.sequencer.admission;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.ballast.model.admission.InputRules;
import org.ballast.model.admission.Limits;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/** Decides which input enters the journal. */
public final class Admission {
    private static final int FAULTS_SHOWN = 5;
    /** A period's last report closes within this long of its end. */
    private static final Duration LAST_REPORT = Duration.ofHours(1);

    /**
     * What became of a record. Of outside orders, some may be admitted and others refused.
     *
     * @param newUnit the name of a unit not heard of before
     */
    public record Verdict(
            @Nullable Input admitted,
            List<String> refusals,
            @Nullable String newUnit) {}

    private final Set<String> units;

    /** Starts from the units already heard of. */
    public Admission(Collection<String> units) {
        this.units = new HashSet<>(units);
    }

    public Verdict judge(Input input, Instant arrival, Settings settings) {
        Instant now = arrival.equals(Input.OUTSET) && settings.from() != null ? settings.from() : arrival;
        if (input instanceof OutsideOrders orders) {
            return OrderAdmission.judge(orders, arrival, now, settings);
        }
        List<Fault> faults = input instanceof Update update
                ? InputRules.check(update, now, settings)
                : InputRules.check((Unit) input, settings);
        if (!faults.isEmpty()) {
            return refused(describe(faults));
        }
        boolean known = (input instanceof Update update && update.series().subject() != Series.Subject.UNIT)
                || units.contains(input.key());
        if (!known && units.size() >= Limits.UNITS) {
            return refused((input instanceof Unit ? "name" : "subject") + ": a new unit would pass the limit of "
                    + Limits.UNITS + " units");
        }
        return new Verdict(input, List.of(), !known && units.add(input.key()) ? input.key() : null);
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

    /** What is issued after a period's last gate cannot bear on it. Late orders still count, so as to be rejected. */
    public static boolean counts(Input input, Settings settings) {
        return input instanceof OutsideOrders
                || input.issuedAt().isBefore(requireNonNull(settings.to()).plus(LAST_REPORT));
    }
}
