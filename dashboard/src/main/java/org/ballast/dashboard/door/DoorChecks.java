package org.ballast.dashboard.door;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ballast.avro.SegmentRecord;
import org.ballast.dashboard.owner.Register;
import org.ballast.dashboard.web.Refusal;
import org.ballast.model.admission.InputRules;
import org.ballast.model.admission.OrderRules;
import org.ballast.model.amount.Amounts;
import org.ballast.model.answer.Answer;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/**
 * What the sequencer would refuse, as far as that can be told before it has the record.
 *
 * @param now the market time last heard of, which is never ahead of the sequencer's
 */
record DoorChecks(Register register, Settings settings, Instant now) {
    List<Fault> check(Input input) {
        if (input instanceof Unit unit) {
            return register.faults(unit, settings);
        } else if (input instanceof Update update) {
            return check(update);
        }
        return input instanceof Answer answer ? check(answer) : check((OutsideOrders) input);
    }

    /** The field by which it names its activations. */
    static String subjectOf(Answer answer) {
        return answer.order().isEmpty() ? "activation" : "order";
    }

    private List<Fault> check(Answer answer) {
        List<Fault> faults = InputRules.check(answer);
        if (!faults.isEmpty()) {
            return faults;
        }
        Optional<Instant> validUntil =
                register.answered(answer).stream().map(Activation::end).max(Comparator.naturalOrder());
        return validUntil.filter(now::isBefore).isPresent()
                ? List.of()
                : List.of(new Fault(
                        subjectOf(answer),
                        validUntil
                                .map(end -> "stopped being valid at " + end)
                                .orElse("names no activation that has been sent")));
    }

    private List<Fault> check(Update update) {
        List<Fault> faults = InputRules.check(update, now, settings);
        if (!faults.isEmpty()) {
            return bySegment(update, faults);
        } else if (update.series().subject() == Series.Subject.LINE) {
            return register
                    .grid()
                    .map(PowerGrid::lineNames)
                    .filter(lines -> !lines.contains(update.subject()))
                    .map(lines -> new Fault("subject", Labels.unknown("line", update.subject(), lines)))
                    .stream()
                    .toList();
        } else if (update.series() != Series.METERED || update.segments().isEmpty()) {
            return List.of();
        } else if (register.holding(update.subject()).isEmpty()) {
            return List.of(new Fault("subject", "is no unit that has been declared"));
        }
        Instant earliest = settings.grid().start(settings.firstRestatable(now));
        return update.start().isBefore(earliest)
                ? List.of(new Fault(
                        "start", "lies outside settlement.window; the steps before " + earliest + " stay as settled"))
                : List.of();
    }

    /** The rules name a segment's field and not the segment, so each is checked again alone. */
    private List<Fault> bySegment(Update update, List<Fault> faults) {
        var whole = new ArrayList<>(
                faults.stream().filter(fault -> !isOfASegment(fault)).toList());
        for (int i = 0; i < update.segments().size() && whole.size() < Refusal.MOST_FAULTS; i++) {
            var alone = new Update(
                    update.subject(),
                    update.series(),
                    update.issuedAt(),
                    update.revision(),
                    List.of(update.segments().get(i)));
            whole.addAll(within(
                    "segments[" + i + "].",
                    InputRules.check(alone, now, settings).stream()
                            .filter(DoorChecks::isOfASegment)
                            .toList()));
        }
        return whole;
    }

    private static boolean isOfASegment(Fault fault) {
        return SegmentRecord.getClassSchema().getField(fault.place()) != null;
    }

    private List<Fault> check(OutsideOrders batch) {
        var faults = new ArrayList<>(OrderRules.check(batch, settings));
        if (faults.isEmpty()) {
            for (int i = 0; i < batch.orders().size(); i++) {
                faults.addAll(within("orders[" + i + "].", check(batch.orders().get(i), batch.market(settings))));
            }
        }
        return faults;
    }

    /** The last two would pass the sequencer, and keep the order out of its auction. */
    private List<Fault> check(Order order, BalancingProcess process) {
        var faults = new ArrayList<>(OrderRules.check(order, process, now, now, settings));
        if (order.minMw() > order.maxMw() && order.maxMw() > 0) {
            faults.add(new Fault(
                    "min_mw", Amounts.text(order.minMw()) + " is above max_mw, " + Amounts.text(order.maxMw())));
        }
        register.holding(order.unit())
                .filter(unit -> !unit.zone().equals(order.zone()))
                .ifPresent(unit -> faults.add(new Fault("zone", "must be that of its unit, '" + unit.zone() + "'")));
        return faults;
    }

    private static List<Fault> within(String place, List<Fault> faults) {
        return faults.stream()
                .map(fault -> new Fault(place + fault.place(), fault.cause()))
                .toList();
    }
}
