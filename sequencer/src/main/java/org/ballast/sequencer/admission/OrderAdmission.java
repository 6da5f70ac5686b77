package org.ballast.sequencer.admission;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.ballast.model.admission.InputRules;
import org.ballast.model.admission.Limits;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.Fault;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.settings.Settings;

/** Admits outside orders one by one: a bid by its auction's BSP gate, and a need by its TSO gate. */
final class OrderAdmission {
    /** Each refusal carries the whole record, so beyond this many they share one. */
    private static final int REFUSALS_APART = 20;

    private OrderAdmission() {}

    static Admission.Verdict judge(OutsideOrders batch, Instant arrival, Instant now, Settings settings) {
        BalancingProcess process = batch.market(settings);
        if (process == BalancingProcess.BM || !settings.processes().contains(process)) {
            return Admission.refused("process: no " + (batch.process() == null ? "" : Labels.of(process) + " ")
                    + "auction runs with these settings");
        }
        if (batch.orders().isEmpty() || batch.orders().size() > Limits.ORDERS_PER_RECORD) {
            return Admission.refused("orders: has " + batch.orders().size() + " entries; a record takes 1 to "
                    + Limits.ORDERS_PER_RECORD);
        }
        List<Fault> ties = InputRules.check(batch.couplings(), batch.links());
        if (!ties.isEmpty()) {
            return Admission.refused(Admission.describe(ties));
        }
        var admitted = new ArrayList<Order>();
        var refusals = new ArrayList<String>();
        for (Order order : batch.orders()) {
            List<Fault> faults = InputRules.check(order, now, settings);
            faults = faults.isEmpty() ? timing(order, process, arrival, settings) : faults;
            if (faults.isEmpty()) {
                admitted.add(order.priced(settings.market(process).capped(order.price())));
            } else {
                refusals.add(
                        "order " + order.id().substring(0, Math.min(order.id().length(), Limits.NAME_LENGTH)) + ": "
                                + Admission.describe(faults));
            }
        }
        return new Admission.Verdict(
                admitted.isEmpty()
                        ? null
                        : new OutsideOrders(process, batch.issuedAt(), admitted, batch.couplings(), batch.links()),
                refusals.size() <= REFUSALS_APART ? refusals : List.of(summary(refusals)),
                null);
    }

    private static String summary(List<String> refusals) {
        return refusals.size() + " orders were refused, among them: "
                + String.join("; ", refusals.subList(0, REFUSALS_APART));
    }

    private static List<Fault> timing(Order order, BalancingProcess process, Instant arrival, Settings settings) {
        Gate gate = Timetable.marketGate(
                settings, order.party() == Order.Party.BSP ? Gate.Kind.BSP : Gate.Kind.TSO, process, order.start());
        if (order.start().isBefore(gate.start()) || !order.start().isBefore(gate.end())) {
            return List.of(new Fault("start", order.start() + " is outside the period that is run"));
        } else if (order.end().isAfter(gate.end())) {
            return List.of(new Fault("end", order.end() + " is past the end of its auction's frame, " + gate.end()));
        } else if (arrival.isAfter(gate.time())) {
            return List.of(new Fault(
                    "start",
                    "missed its gate: " + gate.id() + " closed at " + gate.time() + " and it arrived at " + arrival));
        }
        return List.of();
    }
}
