package org.ballast.model.admission;

import java.time.Instant;
import java.util.List;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.Fault;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.settings.Settings;

/** What makes outside orders valid on arrival: a bid must come by its auction's BSP gate, and a need by its TSO gate. */
public final class OrderRules {
    private OrderRules() {}

    /** The faults that refuse a whole batch. */
    public static List<Fault> check(OutsideOrders batch, Settings settings) {
        BalancingProcess process = batch.market(settings);
        if (process == BalancingProcess.BM || !settings.processes().contains(process)) {
            return List.of(new Fault(
                    "process",
                    "no " + (batch.process() == null ? "" : Labels.of(process) + " ")
                            + "auction runs with these settings"));
        }
        if (batch.orders().isEmpty() || batch.orders().size() > Limits.ORDERS_PER_RECORD) {
            return List.of(new Fault(
                    "orders",
                    "has " + batch.orders().size() + " entries; a record takes 1 to " + Limits.ORDERS_PER_RECORD));
        }
        return InputRules.check(batch.couplings(), batch.links());
    }

    /** @param now the arrival, or the start of the period for what is known from the outset */
    public static List<Fault> check(
            Order order, BalancingProcess process, Instant arrival, Instant now, Settings settings) {
        List<Fault> faults = InputRules.check(order, now, settings);
        return faults.isEmpty() ? timing(order, process, arrival, settings) : faults;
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
