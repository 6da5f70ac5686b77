package org.ballast.feeds.result;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Margin;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Writes the rows of finished frames, and counts them into the totals. */
final class FrameWriter {
    private static final Comparator<Activation> ACTIVATIONS = Comparator.comparing(Activation::unit)
            .thenComparing(Activation::start)
            .thenComparingDouble(Activation::mw)
            .thenComparingDouble(Activation::price);
    private static final Comparator<Cleared> BY_PLACE = Comparator.comparing(
                    (Cleared cleared) -> cleared.step.subject())
            .thenComparing(cleared -> cleared.step.start());

    /** A zone's price or a border's flow. */
    private record Cleared(BalancingProcess process, StepValue step, Instant frameStart) {}

    private final ResultTables folder;
    private final Settings settings;
    private final Totals totals;
    private final SortedRows<Cleared> prices;
    private final SortedRows<Cleared> flows;
    private final SortedMap<String, String> zones = new TreeMap<>();

    FrameWriter(ResultTables folder, Settings settings, Totals totals) {
        this.folder = folder;
        this.settings = settings;
        this.totals = totals;
        prices = folder.sorted(Cleared.class, BY_PLACE);
        flows = folder.sorted(Cleared.class, BY_PLACE);
    }

    void write(OpenFrame frame) {
        Gate gate = frame.gate;
        for (Imbalance imbalance : frame.imbalances.values()) {
            for (Need need : imbalance.needs()) {
                row(ResultFile.NEEDS, gate)
                        .text(imbalance.area())
                        .time(need.start())
                        .power(need.needMw())
                        .power(need.submittedMw())
                        .whole(need.unitsWithoutPlan())
                        .endRow();
            }
        }
        if (gate.process() == BalancingProcess.BM) {
            mechanism(frame);
        } else {
            market(frame);
        }
    }

    private void mechanism(OpenFrame frame) {
        var activations = new ArrayList<Activation>();
        for (MechanismResult run : frame.runs(settings)) {
            for (MechanismResult.Step step : run.steps()) {
                RowWriter out = folder.rows(ResultFile.MECHANISM)
                        .time(frame.gate.frameStart())
                        .text(run.area());
                out.time(step.start())
                        .power(step.needMw())
                        .power(step.unservedMwh())
                        .power(step.spilledMwh());
                out.money(step.cost())
                        .label(run.solve().status())
                        .money(run.solve().gap())
                        .endRow();
            }
            run.margins().forEach(margin -> margin(run, margin));
            note(frame.gate, run.area(), run.solve().detail());
            activations.addAll(run.activations());
            totals.mechanism(run);
        }
        activations(frame.gate, activations);
    }

    private void margin(MechanismResult run, Margin margin) {
        RowWriter out =
                folder.rows(ResultFile.MARGINS).time(run.gate().frameStart()).text(run.area());
        out.time(margin.start())
                .power(margin.needMw())
                .power(margin.upMw())
                .power(margin.downMw())
                .power(margin.startableMw());
        out.time(margin.orderBy())
                .power(margin.importMw())
                .power(margin.exportMw())
                .label(margin.alert())
                .endRow();
    }

    private void market(OpenFrame frame) {
        Gate gate = frame.gate;
        AuctionResult result = frame.decided();
        List<Offer> offers = frame.book.standing();
        orders(gate, frame.orders(offers), result);
        if (folder.keeps(ResultFile.COUPLINGS)) {
            couplings(gate, offers);
        }
        if (folder.keeps(ResultFile.LIMITS)) {
            limits(gate, offers);
        }
        frame.tsoOffers.values().forEach(offer -> note(gate, offer.area(), offer.note()));
        totals.market(gate, frame.imbalances.values(), result);
        if (result != null) {
            RowWriter out = row(ResultFile.AUCTIONS, gate)
                    .label(result.solve().status())
                    .money(result.solve().gap());
            out.money(result.welfare()).money(result.cost()).power(result.matchedMwh());
            out.text(result.solve().detail()).endRow();
            activations(gate, result.activations());
            result.prices().forEach(price -> prices.add(new Cleared(gate.process(), price, gate.frameStart())));
            result.flows().forEach(flow -> flows.add(new Cleared(gate.process(), flow, gate.frameStart())));
        }
    }

    private void orders(Gate gate, List<Order> orders, @Nullable AuctionResult result) {
        @Nullable OrderOutcome[] outcomes = outcomesOf(orders, result == null ? List.of() : result.outcomes());
        RowWriter out = folder.rows(ResultFile.ORDERS, gate.process());
        for (int i = 0; i < outcomes.length; i++) {
            Order order = orders.get(i);
            OrderOutcome outcome = outcomes[i];
            double accepted = outcome == null ? 0 : outcome.acceptedMw();
            row(out, gate).text(order.id()).label(order.party()).text(order.unit());
            out.text(order.zone()).label(order.direction()).label(order.kind()).text(order.block());
            out.time(order.start())
                    .time(order.end())
                    .power(order.minMw())
                    .power(order.maxMw())
                    .money(order.price());
            out.label(order.status())
                    .power(result == null ? Double.NaN : accepted)
                    .endRow();
            if (outcome != null && !goesWithoutSaying(outcome)) {
                row(ResultFile.OUTCOMES, gate)
                        .text(order.id())
                        .label(outcome.reason())
                        .money(outcome.makeWhole())
                        .text(outcome.detail())
                        .endRow();
            }
            if (order.outside()) {
                row(ResultFile.OUTSIDE, gate).text(order.id()).endRow();
            }
            totals.order(gate.process(), order, accepted);
        }
    }

    /** By order. An auction of Ballast's gives them in that order already. */
    private static @Nullable OrderOutcome[] outcomesOf(List<Order> orders, List<OrderOutcome> given) {
        OrderOutcome[] outcomes = given.toArray(new OrderOutcome[0]);
        boolean paired = outcomes.length == orders.size();
        for (int i = 0; paired && i < outcomes.length; i++) {
            paired = outcomes[i].order().equals(orders.get(i).id());
        }
        if (paired) {
            return outcomes;
        }
        Arrays.sort(outcomes, Comparator.comparing(OrderOutcome::order));
        var byOrder = new OrderOutcome[orders.size()];
        for (int i = 0, next = 0; i < byOrder.length && next < outcomes.length; ) {
            int side = outcomes[next].order().compareTo(orders.get(i).id());
            byOrder[i] = side == 0 ? outcomes[next] : null;
            i += side >= 0 ? 1 : 0;
            next += side <= 0 ? 1 : 0;
        }
        return byOrder;
    }

    private void couplings(Gate gate, List<Offer> offers) {
        var couplings = new ArrayList<Coupling>();
        offers.forEach(offer -> couplings.addAll(offer.couplings()));
        couplings.sort((one, other) -> one.id().compareTo(other.id()));
        RowWriter out = folder.rows(ResultFile.COUPLINGS, gate.process());
        for (Coupling coupling : couplings) {
            row(out, gate)
                    .text(coupling.id())
                    .label(coupling.type())
                    .list(coupling.orders())
                    .endRow();
        }
    }

    /** Most orders are simply out of the money, so they get no row. */
    private static boolean goesWithoutSaying(OrderOutcome outcome) {
        return outcome.reason() == OrderOutcome.Reason.OUT_OF_THE_MONEY
                && outcome.makeWhole() == 0
                && outcome.detail().isEmpty();
    }

    /** The limits of one offer keep the order in which they applied. */
    private void limits(Gate gate, List<Offer> offers) {
        RowWriter out = folder.rows(ResultFile.LIMITS, gate.process());
        for (Offer offer : offers) {
            Limit[] limits = offer.limits().toArray(new Limit[0]);
            Arrays.sort(limits, FrameWriter::inTime);
            for (Limit limit : limits) {
                row(out, gate).text(offer.owner()).time(limit.start()).time(limit.end());
                out.label(limit.direction()).label(limit.kind()).text(limit.rule());
                out.power(limit.fromMw())
                        .power(limit.toMw())
                        .text(limit.detail())
                        .endRow();
            }
        }
    }

    private static int inTime(Limit one, Limit other) {
        int order = one.start().compareTo(other.start());
        return order != 0 ? order : one.end().compareTo(other.end());
    }

    private void activations(Gate gate, List<Activation> activations) {
        for (Activation activation : activations.stream().sorted(ACTIVATIONS).toList()) {
            row(ResultFile.ACTIVATIONS, gate)
                    .text(activation.unit())
                    .time(activation.start())
                    .time(activation.end())
                    .power(activation.mw())
                    .money(activation.price())
                    .text(activation.id())
                    .label(activation.purpose())
                    .text(activation.reason())
                    .endRow();
            zones.put(activation.unit(), activation.zone());
            totals.activation(activation);
        }
    }

    private void note(Gate gate, String area, String note) {
        if (!note.isEmpty()) {
            row(ResultFile.NOTES, gate).text(area).text(note).endRow();
        }
    }

    /** Prices and flows are sorted by place before time, so they wait for the end. */
    void finish() {
        zones.forEach((unit, zone) ->
                folder.rows(ResultFile.ZONES).text(unit).text(zone).endRow());
        prices.drain(price -> row(ResultFile.PRICES, price)
                .money(price.step.value())
                .time(directFrame(price))
                .endRow());
        flows.drain(flow -> row(ResultFile.FLOWS, flow)
                .power(flow.step.value())
                .time(directFrame(flow))
                .endRow());
    }

    private static @Nullable Instant directFrame(Cleared cleared) {
        return Gate.isDirect(cleared.process, cleared.frameStart) ? cleared.frameStart : null;
    }

    private RowWriter row(ResultFile file, Cleared cleared) {
        return folder.rows(file, cleared.process)
                .label(cleared.process)
                .text(cleared.step.subject())
                .time(cleared.step.start());
    }

    RowWriter row(ResultFile file, Gate gate) {
        return row(folder.rows(file, gate.process()), gate);
    }

    private static RowWriter row(RowWriter out, Gate gate) {
        return out.label(gate.process()).time(gate.frameStart());
    }
}
