package org.ballast.feeds.cim;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.ballast.feeds.cim.ActivationDocument.Instruction;
import org.ballast.feeds.intake.Codes;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;

/** The documents of one auction or mechanism run: ReserveBid 7.4 and Activation 6.2. */
record GateDocuments(Path folder, Settings settings, Map<String, String> eicByUnit, Gate gate) {
    private static final int SETS_PER_NOTE = 50;

    /** A bid's mRID must be unique beyond its auction, since the same one in a newer document replaces it. */
    private String mrid(Order order) {
        return Codes.fit(
                order.outside() || order.id().contains(gate.frameId()) ? order.id() : gate.frameId() + "-" + order.id(),
                Codes.ID_LENGTH);
    }

    /** Writes a party's orders as made at its gate, so that they are in time when they are read again. */
    void orders(Order.Party party, BidGroups groups) {
        List<Order> orders =
                groups.orders().stream().filter(order -> order.party() == party).toList();
        if (orders.isEmpty()) {
            return;
        }
        boolean bsp = party == Order.Party.BSP;
        String name = gate.frameId() + (bsp ? "-bids" : "-needs");
        Instant made =
                bsp ? gate.frameStart().minus(settings.market(gate.process()).bspGate()) : gate.time();
        DocumentWriter.write(
                folder.resolve(name + ".xml"), "ReserveBid_MarketDocument", "451-7:reservebiddocument:7:4", out -> {
                    out.header(name, "A37", gate.process(), bsp ? "A46" : "A04", Code.OWN, "A34", made);
                    out.interval("reserveBid_Period.timeInterval", gate.start(), gate.end());
                    out.field("domain.mRID", zone(orders.get(0).zone()));
                    orders.forEach(order -> out.group("Bid_TimeSeries", () -> bid(out, order, groups)));
                });
    }

    private void bid(DocumentWriter out, Order order, BidGroups groups) {
        boolean bsp = order.party() == Order.Party.BSP;
        boolean divisible = order.minMw() < order.maxMw();
        boolean inelastic = !bsp
                && order.direction().sign() * order.price()
                        >= settings.market(gate.process()).priceCap();
        out.field("mRID", mrid(order));
        out.field("auction.mRID", gate.frameId());
        out.field("businessType", bsp ? "B74" : "B75");
        out.field("acquiring_Domain.mRID", zone(order.zone()));
        out.field("connecting_Domain.mRID", zone(order.zone()));
        out.field("quantity_Measurement_Unit.name", "MAW");
        out.field("divisible", divisible ? "A01" : "A02");
        out.field("multipartBidIdentification", group("multipart", groups.multipart(order)));
        out.field("exclusiveBidsIdentification", group("exclusive", groups.exclusive(order)));
        out.group("status", () -> out.field("value", "A06"));
        out.field("registeredResource.mRID", unit(order.unit()));
        out.field("flowDirection.direction", order.direction() == Direction.UP ? "A01" : "A02");
        out.field("energyPrice_Measurement_Unit.name", "MWH");
        out.field("standard_MarketProduct.marketProductType", product(order));
        out.field("inclusiveBidsIdentification", group("inclusive", groups.inclusive(order)));
        out.period(order.start(), order.end(), () -> {
            out.field("quantity.quantity", Amounts.text(order.maxMw()));
            out.field("minimum_Quantity.quantity", divisible ? Amounts.text(order.minMw()) : "");
            out.field("energy_Price.amount", inelastic ? "" : Amounts.text(Amounts.money(order.price())));
        });
        List<Integer> sets = groups.exclusionSets(order);
        for (int from = 0; from < sets.size(); from += SETS_PER_NOTE) {
            String note = sets.stream()
                    .skip(from)
                    .limit(SETS_PER_NOTE)
                    .map(String::valueOf)
                    .collect(Collectors.joining(" "));
            out.reason("A95", Bid.SETS_NOTE + note);
        }
    }

    /** X3: Ballast's own bids allow direct activation wherever it is on. */
    private String product(Order order) {
        boolean direct =
                order.party() == Order.Party.BSP && (order.outside() ? order.direct() : settings.activatesDirectly());
        return gate.process() == BalancingProcess.RR ? "A01" : direct ? "A07" : "A05";
    }

    /** Writes what an auction accepted, in MW by order, under the mRIDs of its bids. */
    void accepted(List<Order> orders, Map<String, Double> accepted) {
        write(
                "",
                orders.stream()
                        .filter(order -> order.party() == Order.Party.BSP && accepted.containsKey(order.id()))
                        .map(order -> new Instruction(
                                mrid(order),
                                unit(order.unit()),
                                zone(order.zone()),
                                order.start(),
                                order.end(),
                                order.direction().sign() * accepted.getOrDefault(order.id(), 0.0),
                                false))
                        .toList());
    }

    /** Writes activations that have no document of bids, as their providers get them. */
    void activations(List<Activation> activations) {
        write(gate.frameId(), Instruction.of(activations, settings, move -> eicByUnit.getOrDefault(move.unit(), "")));
    }

    private void write(String order, List<Instruction> instructions) {
        if (!instructions.isEmpty()) {
            String name = gate.frameId() + "-activations";
            new ActivationDocument(
                            name, gate.process(), gate.frameStart(), Code.OWN, gate.execution(), order, instructions)
                    .write(folder.resolve(name + ".xml"));
        }
    }

    private String group(String kind, String first) {
        String name = kind + " " + gate.frameId() + " " + first;
        return first.isEmpty()
                ? ""
                : UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
    }

    private Code zone(String zone) {
        return Code.zone(zone, settings);
    }

    private Code unit(String unit) {
        return Code.unit(unit, eicByUnit.getOrDefault(unit, ""));
    }
}
