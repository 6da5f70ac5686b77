package org.ballast.sequencer.admission;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.ballast.model.admission.Limits;
import org.ballast.model.admission.OrderRules;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Fault;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.settings.Settings;

/** Admits outside orders one by one. */
final class OrderAdmission {
    /** Each refusal carries the whole record, so beyond this many they share one. */
    private static final int REFUSALS_APART = 20;

    private OrderAdmission() {}

    static Admission.Verdict judge(OutsideOrders batch, Instant arrival, Instant now, Settings settings) {
        BalancingProcess process = batch.market(settings);
        List<Fault> whole = OrderRules.check(batch, settings);
        if (!whole.isEmpty()) {
            return Admission.refused(Admission.describe(whole));
        }
        var admitted = new ArrayList<Order>();
        var refusals = new ArrayList<String>();
        for (Order order : batch.orders()) {
            List<Fault> faults = OrderRules.check(order, process, arrival, now, settings);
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
}
