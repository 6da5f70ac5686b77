package org.ballast.feeds.cim;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Subjects;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.series.Segment;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/** Reads the bids and needs of a ReserveBid document, and reports each attribute that the auction cannot honour. */
final class BidReader {
    private static final int STEPS_PER_BID = 400;

    private static final String PRODUCT = "standard_MarketProduct.marketProductType";
    private static final List<String> CLOSING_DIRECT = List.of("A57", "A58");

    /** Read, or descriptive only. */
    private static final Set<String> UNDERSTOOD = anyCase(
            "mRID",
            "auction.mRID",
            "businessType",
            "acquiring_Domain.mRID",
            "connecting_Domain.mRID",
            "provider_MarketParticipant.mRID",
            "quantity_Measurement_Unit.name",
            "currency_Unit.name",
            "price_Measurement_Unit.name",
            "energyPrice_Measurement_Unit.name",
            "divisible",
            "linkedBidsIdentification",
            "multipartBidIdentification",
            "exclusiveBidsIdentification",
            "inclusiveBidsIdentification",
            "blockBid",
            "status",
            "registeredResource.mRID",
            "flowDirection.direction",
            PRODUCT,
            "original_MarketProduct.marketProductType",
            "validity_Period.timeInterval",
            "mktPSRType.psrType",
            "marketAgreement.type",
            "marketAgreement.mRID",
            "marketAgreement.createdDateTime",
            "curveType",
            "RegisteredResource",
            "direction",
            "minimumActivationQuantity",
            "Series_Period",
            "original_MarketDocument.mRID",
            "original_MarketDocument.revisionNumber",
            "Period",
            "Reason",
            "Linked_BidTimeSeries");

    private static final Set<String> OF_POINTS =
            anyCase("position", "quantity", "quantity.quantity", "minimum_Quantity.quantity", "energy_Price.amount");

    private final Intake intake;
    private final Document document;
    private final Element series;
    private final String id;

    private BidReader(Intake intake, Document document, Element series) {
        this.intake = intake;
        this.document = document;
        this.series = series;
        this.id = series.get("mRID").text();
    }

    private static Set<String> anyCase(String... names) {
        var set = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        set.addAll(List.of(names));
        return set;
    }

    static Optional<Bid> read(Intake intake, Document document, Element series) {
        return new BidReader(intake, document, series).read();
    }

    private Optional<Bid> read() {
        String business = series.get("businessType").text().toUpperCase(Locale.ROOT);
        if (!List.of("", "A46", "A47", "A60").contains(document.process())) {
            warn("left out, as process " + document.process() + " is neither RR nor scheduled mFRR");
            return Optional.empty();
        } else if (!List.of("B74", "B75", "A97", "A98").contains(business)) {
            warn("left out, as business type " + business + " is neither an offer nor a need");
            return Optional.empty();
        } else if (business.equals(process() == BalancingProcess.RR ? "A97" : "A98")) {
            warn("left out, as business type " + business + " is not of process " + document.process());
            return Optional.empty();
        }
        Order.Party party = business.equals("B75") ? Order.Party.TSO : Order.Party.BSP;
        String domain = party == Order.Party.TSO ? "acquiring_Domain.mRID" : "connecting_Domain.mRID";
        return new Subjects(intake, document.name())
                .zone(series.get(domain).text())
                .map(zone -> bid(orders(party, zone)));
    }

    /** The market that the document names, or else the bid's business type. */
    private @Nullable BalancingProcess process() {
        return switch (document.process().isEmpty() ? series.code("businessType") : document.process()) {
            case "A46", "A98" -> BalancingProcess.RR;
            case "A47", "A60", "A97" -> BalancingProcess.MFRR;
            default -> null;
        };
    }

    private Bid bid(List<Order> orders) {
        BalancingProcess process = process();
        series.children().stream()
                .filter(element -> !UNDERSTOOD.contains(element.name()))
                .forEach(element -> warn(element.name() + " is not honoured"));
        String inclusive = series.text("inclusiveBidsIdentification");
        String linked = series.text("linkedBidsIdentification");
        String technical = "";
        if (!linked.isEmpty() && process != BalancingProcess.RR) {
            technical = document.sender() + " " + linked;
        } else if (!linked.isEmpty() && !inclusive.isEmpty()) {
            warn("linkedBidsIdentification is not honoured beside an inclusive group");
        } else if (!linked.isEmpty()) {
            inclusive = linked;
        }
        List<Link> links = links();
        return new Bid(
                id,
                process,
                document.createdAt().toEpochMilli(),
                orders,
                isAvailable(links),
                flag("blockBid", false),
                series.text("exclusiveBidsIdentification"),
                reasons(),
                series.text("multipartBidIdentification"),
                inclusive,
                links,
                new Bid.Origin(document.sender(), series.text("provider_MarketParticipant.mRID"), id, document.key()),
                technical);
    }

    private List<Order> orders(Order.Party party, String zone) {
        Element flow = series.find("direction").orElseGet(() -> series.get("flowDirection.direction"));
        Direction direction = switch (flow.text().toUpperCase(Locale.ROOT)) {
            case "A01" -> Direction.UP;
            case "A02" -> Direction.DOWN;
            default -> throw flow.fault(flow.quoted() + " is not A01 (up) or A02 (down)");
        };
        boolean divisible = flag("divisible", party == Order.Party.TSO);
        Curve.requirePerMwh(series, "energyPrice_Measurement_Unit.name");
        String resource = series.text("registeredResource.mRID");
        String unit = party == Order.Party.TSO
                ? ""
                : intake.roster().unit(List.of(resource)).map(Unit::name).orElse(resource);
        boolean direct = party == Order.Party.BSP && allowsDirect();
        List<Curve.Block> steps = steps();
        var orders = new ArrayList<Order>();
        for (Curve.Block step : steps) {
            Element point = step.point();
            point.children().stream()
                    .filter(element -> !OF_POINTS.contains(element.name()))
                    .forEach(element -> warn(element.name() + " is not honoured"));
            double most = Curve.megawatts(series, step, Curve.quantityField(point));
            double minimum = point.number("minimum_Quantity.quantity");
            double ofBid = Curve.megawatts(series, step, series.number("minimumActivationQuantity"));
            double least = Double.isNaN(minimum) ? ofBid : Curve.megawatts(series, step, minimum);
            double price = point.number("energy_Price.amount");
            if (!(most >= 0) || least < 0) {
                throw point.fault("needs a quantity.quantity, and no quantity may be negative");
            } else if (most > 0 && least > most) {
                throw point.fault("has a minimum of " + Amounts.text(least) + " MW, above its quantity");
            } else if (Double.isNaN(price) && party == Order.Party.BSP && most > 0) {
                warn("left out, as an offer needs an energy_Price.amount");
                most = 0;
            }
            orders.add(new Order(
                    steps.size() == 1 ? id : id + "@" + step.start(),
                    party,
                    unit,
                    zone,
                    direction,
                    Order.Kind.PLAIN,
                    "",
                    0,
                    step.start(),
                    step.end(),
                    !divisible || most == 0 ? most : Double.isNaN(least) ? 0 : least,
                    most,
                    !Double.isNaN(price) ? price : most == 0 ? 0 : direction.sign() * Limits.MAGNITUDE,
                    Order.Status.OFFERED,
                    true,
                    direct));
        }
        return orders;
    }

    /** A link cannot close a bid to direct activation alone, so a bid that might be closed to it never allows it. */
    private boolean allowsDirect() {
        if (process() == BalancingProcess.RR || !series.code(PRODUCT).equals("A07")) {
            return false;
        }
        List<String> closing = series.all("Linked_BidTimeSeries").stream()
                .map(linked -> linked.code("status"))
                .filter(CLOSING_DIRECT::contains)
                .toList();
        closing.forEach(condition -> warn("offered for scheduled activation only, because of condition " + condition));
        return closing.isEmpty();
    }

    /** Each step of the curve is an order of its own, also where one point holds for several, or spans several auctions. */
    private List<Curve.Block> steps() {
        Optional<Segment> valid = series.find("validity_Period.timeInterval").map(Element::interval);
        var steps = new TreeMap<Instant, Curve.Block>();
        long frame = BidFamily.frame(process(), intake).toMillis();
        for (Curve.Block block : Curve.blocks(series, intake)) {
            long step = block.resolution().toMillis();
            for (Instant start = block.start(); start.isBefore(block.end()); ) {
                long intoStep = Duration.between(block.start(), start).toMillis() % step;
                Instant end = Collections.min(List.of(
                        start.plusMillis(step - intoStep),
                        start.plusMillis(frame - start.toEpochMilli() % frame),
                        block.end()));
                var before = steps.lowerEntry(end);
                if (before != null && before.getValue().end().isAfter(start)) {
                    throw series.fault(id + " has two points for " + start);
                } else if (steps.size() == STEPS_PER_BID) {
                    throw series.fault(id + " covers more than " + STEPS_PER_BID + " steps");
                }
                steps.put(start, new Curve.Block(block.point(), start, end, block.resolution()));
                start = end;
            }
        }
        if (valid.isPresent()
                && steps.values()
                        .removeIf(step -> step.start().isBefore(valid.get().start())
                                || step.end().isAfter(valid.get().end()))) {
            warn("steps outside the validity period are left out");
        }
        return List.copyOf(steps.values());
    }

    private boolean flag(String field, boolean otherwise) {
        return switch (series.code(field)) {
            case "A01" -> true;
            case "A02" -> false;
            case "" -> otherwise;
            default -> throw series.get(field).fault("is not A01 (yes) or A02 (no)");
        };
    }

    private List<Link> links() {
        String status = series.code("status");
        var links = new ArrayList<Link>();
        for (Element linked : series.all("Linked_BidTimeSeries")) {
            String condition = linked.code("status");
            boolean enables = List.of("A67", "A68", "A69", "A70").contains(condition);
            if (CLOSING_DIRECT.contains(condition)) {
                // See allowsDirect.
            } else if (List.of("A71", "A72").contains(condition)) {
                warn("condition " + condition + " opens a bid to direct activation only, so has no effect");
            } else if (!enables && !List.of("A55", "A56", "A59", "A60").contains(condition)) {
                throw linked.fault("has the unknown condition '" + condition + "'");
            } else if (!status.equals(enables ? "A66" : "A65") && !status.equals("A11")) {
                throw linked.fault(
                        "has the condition " + condition + ", which needs the status " + (enables ? "A66" : "A65"));
            } else {
                links.add(new Link(
                        id,
                        linked.get("mRID").text(),
                        !List.of("A56", "A68").contains(condition),
                        enables,
                        switch (condition) {
                            case "A59", "A69" -> Link.Counts.SCHEDULED;
                            case "A60", "A70" -> Link.Counts.DIRECT;
                            default -> Link.Counts.ANY;
                        }));
            }
        }
        return links;
    }

    private boolean isAvailable(List<Link> links) {
        String status = series.code("status");
        if (series.code(PRODUCT).equals("A06")) {
            warn("left out, as it is for direct activation only");
        } else if (document.isWithdrawn()) {
            warn("not offered, as the document is withdrawn");
        } else if (status.equals("A66") && links.isEmpty()) {
            warn("left out, as no condition can make it available for scheduled activation");
        } else if (!List.of("", "A06", "A65", "A66").contains(status)) {
            warn(
                    status.equals("A11")
                            ? "not offered, as its status is unavailable"
                            : "left out, as its status is " + status);
        } else {
            return true;
        }
        return false;
    }

    /** Reports each reason that is more than a remark, and returns the exclusion sets that a remark lists. */
    private List<String> reasons() {
        var sets = new ArrayList<String>();
        for (Element reason : series.all("Reason")) {
            String code = reason.text("code");
            if (!code.equals("A95")) {
                warn((List.of("Z64", "Z65").contains(code) ? "period shift " : "reason ") + code + " is not honoured");
            } else if (reason.text("text").startsWith(Bid.SETS_NOTE)) {
                sets.addAll(List.of(
                        reason.text("text").substring(Bid.SETS_NOTE.length()).split(" ", -1)));
            }
        }
        return sets;
    }

    private void warn(String cause) {
        intake.warn(document.name(), cause, id);
    }
}
