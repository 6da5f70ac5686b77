package org.ballast.feeds.cim;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.ballast.feeds.cim.DocumentWriter.Code;
import org.ballast.feeds.intake.Codes;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;

/** The documents of one auction or mechanism run: ReserveBid 7.4 and Activation 6.2. */
record GateDocuments(Path folder, Settings settings, Map<String, String> eicByUnit, Gate gate) {
    private static final String NAMESPACE = "urn:iec62325.351:tc57wg16:451-7:";
    /** The sender and receiver of Ballast's own documents. */
    static final String OWN_CODE = "BALLAST";

    private static final Code PARTY = new Code(OWN_CODE, false);
    private static final int SETS_PER_NOTE = 50;

    /** An instruction, named after the bid that it fills. */
    record Instruction(String id, String unit, String zone, Instant start, Instant end, double mw) {}

    /** A bid's mRID must be unique beyond its auction, since the same one in a newer document replaces it. */
    String mrid(Order order) {
        return order.outside() ? Codes.fit(order.id(), Codes.ID_LENGTH) : mrid(order.id());
    }

    String mrid(String id) {
        return Codes.fit(id.contains(gate.frameId()) ? id : gate.frameId() + "-" + id, Codes.ID_LENGTH);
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
                folder.resolve(name + ".xml"),
                "ReserveBid_MarketDocument",
                NAMESPACE + "reservebiddocument:7:4",
                out -> {
                    header(out, name, "A37", bsp ? "A46" : "A04", "A34", made);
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
        out.field("standard_MarketProduct.marketProductType", gate.process() == BalancingProcess.RR ? "A01" : "A05");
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
            out.group("Reason", () -> {
                out.field("code", "A95");
                out.field("text", Bid.SETS_NOTE + note);
            });
        }
    }

    void activations(List<Instruction> instructions) {
        if (instructions.isEmpty()) {
            return;
        }
        String name = gate.frameId() + "-activations";
        DocumentWriter.write(
                folder.resolve(name + ".xml"),
                "Activation_MarketDocument",
                NAMESPACE + "activationdocument:6:2",
                out -> {
                    header(out, name, "A39", "A04", "A46", gate.execution());
                    out.interval(
                            "activation_Time_Period.timeInterval",
                            Collections.min(instructions.stream()
                                    .map(Instruction::start)
                                    .toList()),
                            Collections.max(
                                    instructions.stream().map(Instruction::end).toList()));
                    instructions.forEach(instruction -> out.group("TimeSeries", () -> activation(out, instruction)));
                });
    }

    private void activation(DocumentWriter out, Instruction instruction) {
        out.field("mRID", instruction.id());
        out.field("resourceProvider_MarketParticipant.mRID", PARTY);
        out.field("businessType", byProcess("A98", "A97", "A10"));
        out.field("acquiring_Domain.mRID", zone(instruction.zone()));
        out.field("connecting_Domain.mRID", zone(instruction.zone()));
        out.field("measurement_Unit.name", "MAW");
        out.field("flowDirection.direction", instruction.mw() > 0 ? "A01" : "A02");
        out.field("marketObjectStatus.status", "A10");
        out.field("registeredResource.mRID", unit(instruction.unit()));
        out.period(
                instruction.start(),
                instruction.end(),
                () -> out.field("quantity", Amounts.text(Math.abs(instruction.mw()))));
    }

    private void header(DocumentWriter out, String name, String type, String sender, String receiver, Instant made) {
        out.field("mRID", name);
        out.field("revisionNumber", "1");
        out.field("type", type);
        out.field("process.processType", byProcess("A46", "A47", "A30"));
        out.field("sender_MarketParticipant.mRID", PARTY);
        out.field("sender_MarketParticipant.marketRole.type", sender);
        out.field("receiver_MarketParticipant.mRID", PARTY);
        out.field("receiver_MarketParticipant.marketRole.type", receiver);
        out.field("createdDateTime", made.truncatedTo(ChronoUnit.SECONDS).toString());
    }

    private String byProcess(String rr, String mfrr, String mechanism) {
        return switch (gate.process()) {
            case RR -> rr;
            case MFRR -> mfrr;
            case BM -> mechanism;
        };
    }

    private String group(String kind, String first) {
        String name = kind + " " + gate.frameId() + " " + first;
        return first.isEmpty()
                ? ""
                : UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
    }

    private Code zone(String zone) {
        String eic = settings.areaOfZone(zone)
                .filter(area -> area.zones().get(0).equals(zone))
                .map(Area::eic)
                .orElse("");
        return code(eic, zone, Codes.AREA_LENGTH);
    }

    private Code unit(String unit) {
        return code(eicByUnit.getOrDefault(unit, ""), unit, Codes.ID_LENGTH);
    }

    private static Code code(String eic, String name, int length) {
        boolean usable = !eic.isEmpty() && Codes.fit(eic, length).equals(eic);
        return new Code(usable ? eic : Codes.fit(name, length), usable);
    }
}
