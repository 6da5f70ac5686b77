package org.ballast.feeds.atlas;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.table.Row;
import org.ballast.model.admission.Limits;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** The balancing orders of a data set with their couplings, by auction. They count as known from the outset. */
final class AtlasOrders {
    private record Auction(BalancingProcess process, Instant frameStart) {}

    private record Entry(Auction auction, Order order) {}

    private final Settings settings;
    private final Intake intake;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Set<String> zonesWithUnits;
    private final Set<String> leftOut = new HashSet<>();
    private final Map<Auction, List<Coupling>> couplings = new HashMap<>();

    AtlasOrders(Settings settings, Intake intake) {
        this.settings = settings;
        this.intake = intake;
        this.zonesWithUnits = intake.roster().units().stream().map(Unit::zone).collect(Collectors.toSet());
    }

    void order(AtlasObject object, String zone) {
        Row row = object.row("is_agent_tso", "start_date", "end_date", "qmax", "price");
        boolean tso = row.has("is_agent_tso") && row.flag("is_agent_tso");
        String side = object.word("order_type");
        String product = object.word("product");
        String unit = tso ? "" : object.text("equipment");
        if (!side.equals("sell") && !side.equals("buy")) {
            row.fault("order_type", "is neither Sell nor Buy");
        }
        // A unit that sells goes up, and so does an operator that buys.
        Direction direction = side.equals("sell") != tso ? Direction.UP : Direction.DOWN;
        var order = new Order(
                object.name(),
                tso ? Order.Party.TSO : Order.Party.BSP,
                unit,
                zone,
                direction,
                Order.Kind.PLAIN,
                "",
                0,
                row.time("start_date"),
                row.time("end_date"),
                object.number("qmin", 0),
                row.number("qmax"),
                tso ? row.number("price", direction.sign() * Limits.MAGNITUDE) : row.number("price"),
                Order.Status.OFFERED,
                true);
        if (!product.equals("rractivation") && !product.equals("mfrractivation")) {
            intake.warn("ATLAS", "not used: orders of the product", object.text("product"));
            leftOut.add(order.id());
        } else if (tso && zonesWithUnits.contains(zone)) {
            leaveOut(
                    order.id(),
                    "left out, as Ballast works out the need of a zone that has units; to clear these, import order.csv and order_coupling.csv alone");
        } else {
            BalancingProcess process = product.equals("rractivation") ? BalancingProcess.RR : BalancingProcess.MFRR;
            long frame = settings.market(process).frame().toMillis();
            entries.put(
                    order.id(),
                    new Entry(
                            new Auction(
                                    process, Instant.ofEpochMilli(order.start().toEpochMilli() / frame * frame)),
                            order));
        }
    }

    void coupling(AtlasObject object) {
        List<String> ids = object.row("orders", "complement_direction", "complement_energy")
                .list("orders");
        ids.stream()
                .filter(id -> !entries.containsKey(id) && !leftOut.contains(id))
                .forEach(id -> object.row().fault("orders", "'" + id + "' is not in order.csv"));
        Map<Auction, List<Order>> byAuction = ids.stream()
                .filter(entries::containsKey)
                .map(entries::get)
                .collect(Collectors.groupingBy(
                        Entry::auction, LinkedHashMap::new, Collectors.mapping(Entry::order, Collectors.toList())));
        boolean sameRange = byAuction.values().stream()
                        .flatMap(List::stream)
                        .map(order -> List.of(order.minMw(), order.maxMw()))
                        .distinct()
                        .count()
                == 1;
        Coupling.Type type = switch (object.word("coupling_type")) {
            case "exclusion" -> Coupling.Type.EXCLUSION;
            case "parentchildren" -> Coupling.Type.PARENT_CHILDREN;
            case "identicalratio" -> Coupling.Type.IDENTICAL_RATIO;
            case "identicalvolume" -> sameRange ? Coupling.Type.IDENTICAL_RATIO : null;
            default -> null;
        };
        if (type == Coupling.Type.EXCLUSION && byAuction.size() > 1) {
            intake.warn("ATLAS", "an exclusion across auctions is honoured only within each of them", object.name());
        } else if (type == null || byAuction.size() > 1) {
            ids.stream()
                    .filter(entries::containsKey)
                    .forEach(id -> leaveOut(
                            id,
                            "left out, as no auction can honour its coupling of the type "
                                    + object.text("coupling_type")));
            return;
        }
        byAuction.forEach((auction, orders) -> couplings
                .computeIfAbsent(auction, key -> new ArrayList<>())
                .add(new Coupling(
                        object.name(),
                        type,
                        type == Coupling.Type.EXCLUSION
                                ? orders.stream().map(Order::id).toList()
                                : ids)));
    }

    /** An order that is left out excludes nothing. One that others need is still named, so the auction rejects them. */
    void send() {
        entries.values().stream()
                .collect(Collectors.groupingBy(
                        Entry::auction, LinkedHashMap::new, Collectors.mapping(Entry::order, Collectors.toList())))
                .forEach((auction, orders) -> intake.add(new OutsideOrders(
                        auction.process,
                        Input.OUTSET,
                        orders,
                        couplings.getOrDefault(auction, List.of()).stream()
                                .map(coupling -> coupling.type() != Coupling.Type.EXCLUSION
                                        ? coupling
                                        : new Coupling(
                                                coupling.id(),
                                                coupling.type(),
                                                coupling.orders().stream()
                                                        .filter(entries::containsKey)
                                                        .toList()))
                                .filter(coupling -> coupling.orders().size() > 1)
                                .toList(),
                        List.of())));
    }

    private void leaveOut(String id, String cause) {
        entries.remove(id);
        leftOut.add(id);
        intake.warn("ATLAS", cause, id);
    }
}
