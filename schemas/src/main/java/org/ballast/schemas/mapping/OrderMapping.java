package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.each;
import static org.ballast.schemas.mapping.Fields.label;

import java.util.ArrayList;
import java.util.List;
import org.ballast.avro.BriefRecord;
import org.ballast.avro.CapacityRecord;
import org.ballast.avro.CouplingRecord;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.avro.LimitRecord;
import org.ballast.avro.NeedRecord;
import org.ballast.avro.OfferRecord;
import org.ballast.avro.OrderRecord;
import org.ballast.avro.TsoOfferRecord;
import org.ballast.model.decision.Capacity;
import org.ballast.model.name.Labels;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;

/** Orders and needs, to and from Avro. */
public final class OrderMapping {
    private OrderMapping() {}

    public static OfferRecord record(Offer offer) {
        var own = new ArrayList<OrderRecord>(offer.orders().size());
        var adopted = new ArrayList<OrderRecord>();
        offer.orders().forEach(order -> (order.outside() && !offer.outside() ? adopted : own).add(record(order)));
        return new OfferRecord(
                GateMapping.record(offer.gate()),
                offer.owner(),
                offer.zone(),
                offer.outside(),
                own,
                each(offer.couplings(), OrderMapping::record),
                each(
                        offer.limits(),
                        limit -> new LimitRecord(
                                limit.rule(),
                                Labels.of(limit.direction()),
                                Labels.of(limit.kind()),
                                limit.start(),
                                limit.end(),
                                limit.fromMw(),
                                limit.toMw(),
                                limit.detail())),
                adopted);
    }

    public static TsoOfferRecord record(TsoOffer offer, List<Capacity> capacities, BriefRecord brief) {
        return new TsoOfferRecord(
                GateMapping.record(offer.gate()),
                offer.area(),
                each(offer.orders(), OrderMapping::record),
                offer.note(),
                each(capacities, OrderMapping::record),
                brief);
    }

    public static ImbalanceRecord record(Imbalance imbalance, BriefRecord brief) {
        return new ImbalanceRecord(
                GateMapping.record(imbalance.gate()),
                imbalance.area(),
                each(
                        imbalance.needs(),
                        need -> new NeedRecord(
                                need.start(), need.needMw(), need.submittedMw(), need.unitsWithoutPlan())),
                brief,
                each(imbalance.prospects(), LookAheadMapping::record));
    }

    static OrderRecord record(Order order) {
        return new OrderRecord(
                order.id(),
                Labels.of(order.party()),
                order.unit(),
                order.zone(),
                Labels.of(order.direction()),
                Labels.of(order.kind()),
                order.block(),
                order.fragment(),
                order.start(),
                order.end(),
                order.minMw(),
                order.maxMw(),
                order.price(),
                Labels.of(order.status()),
                order.direct());
    }

    static CouplingRecord record(Coupling coupling) {
        return new CouplingRecord(coupling.id(), Labels.of(coupling.type()), coupling.orders());
    }

    static CapacityRecord record(Capacity capacity) {
        return new CapacityRecord(capacity.border(), capacity.start(), capacity.minFlow(), capacity.maxFlow());
    }

    public static Offer offer(OfferRecord record) {
        List<Order> orders = each(record.getOrders(), order -> order(order, record.getOutside()));
        record.getOutsideBids().forEach(bid -> orders.add(order(bid, true)));
        return new Offer(
                GateMapping.gate(record.getGate()),
                record.getOwner(),
                record.getZone(),
                record.getOutside(),
                orders,
                each(record.getCouplings(), OrderMapping::coupling),
                each(
                        record.getLimits(),
                        limit -> new Limit(
                                limit.getRule(),
                                label(Direction.class, "direction", limit.getDirection()),
                                label(Order.Kind.class, "kind", limit.getKind()),
                                limit.getStart(),
                                limit.getEnd(),
                                limit.getFromMw(),
                                limit.getToMw(),
                                limit.getDetail())));
    }

    public static TsoOffer tsoOffer(TsoOfferRecord record) {
        return new TsoOffer(
                GateMapping.gate(record.getGate()),
                record.getArea(),
                each(record.getOrders(), order -> order(order, false)),
                record.getNote());
    }

    public static Imbalance imbalance(ImbalanceRecord record) {
        return new Imbalance(
                GateMapping.gate(record.getGate()),
                record.getArea(),
                each(
                        record.getNeeds(),
                        need -> new Need(
                                need.getStart(), need.getNeedMw(), need.getSubmittedMw(), need.getUnitsWithoutPlan())),
                each(record.getProspects(), LookAheadMapping::prospect));
    }

    public static Capacity capacity(CapacityRecord record) {
        return new Capacity(record.getBorder(), record.getStart(), record.getMinFlow(), record.getMaxFlow());
    }

    static Order order(OrderRecord record, boolean outside) {
        return new Order(
                record.getId(),
                label(Order.Party.class, "party", record.getParty()),
                record.getUnit(),
                record.getZone(),
                label(Direction.class, "direction", record.getDirection()),
                label(Order.Kind.class, "kind", record.getKind()),
                record.getBlock(),
                record.getFragment(),
                record.getStart(),
                record.getEnd(),
                record.getMinMw(),
                record.getMaxMw(),
                record.getPrice(),
                label(Order.Status.class, "status", record.getStatus()),
                outside,
                record.getDirect());
    }

    static Coupling coupling(CouplingRecord record) {
        return new Coupling(
                record.getId(), label(Coupling.Type.class, "type", record.getType()), List.copyOf(record.getOrders()));
    }
}
