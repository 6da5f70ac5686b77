package org.ballast.feeds.scenario;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.ballast.feeds.table.Row;
import org.ballast.model.admission.InputRules;
import org.ballast.model.admission.Limits;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Outside orders with their couplings and links, in batches by auction and issue time. Orders are read first. */
final class OrderRows {
    /** Orders fill at most half of a record, which leaves room for their couplings. */
    private static final int ORDER_BYTES_PER_BATCH = Limits.RECORD_BYTES / 2;

    private static final int FIXED_BYTES_PER_ORDER = 60;

    private record Auction(BalancingProcess process, Instant frameStart) {}

    private record Issue(@Nullable BalancingProcess named, Auction auction, Instant issuedAt) {}

    private static final class Batch {
        final Issue issue;
        final List<Order> orders = new ArrayList<>();
        final List<Coupling> couplings = new ArrayList<>();
        final List<Link> links = new ArrayList<>();
        int bytes;

        Batch(Issue issue) {
            this.issue = issue;
        }
    }

    private record Placed(Batch batch, long line) {}

    private final Settings settings;
    private final List<Batch> batches = new ArrayList<>();
    private final Map<Issue, Batch> filling = new HashMap<>();
    private final Map<String, List<Placed>> byId = new HashMap<>();
    private final Set<String> withdrawn = new HashSet<>();
    private final Set<List<Object>> couplingIds = new HashSet<>();

    OrderRows(Settings settings) {
        this.settings = settings;
    }

    static BalancingProcess firstMarket(Settings settings) {
        BalancingProcess first = settings.processes().get(0);
        return first == BalancingProcess.BM ? BalancingProcess.RR : first;
    }

    /** The market that a row names, if it does. */
    static @Nullable BalancingProcess market(Row row) {
        BalancingProcess process = row.has("process") ? row.choice("process", BalancingProcess.class) : null;
        if (process == BalancingProcess.BM) {
            row.fault("process", "must be rr or mfrr: the Balancing Mechanism takes no orders");
            return null;
        }
        return process;
    }

    void order(Row row) {
        if (row.has("status") && row.choice("status", Order.Status.class) == Order.Status.WITHDRAWN) {
            withdrawn.add(row.text("id"));
            return;
        }
        BalancingProcess named = market(row);
        Instant issuedAt = row.time("issued_at", Input.OUTSET);
        Order order = read(row);
        if (row.isSound()) {
            row.faults(InputRules.check(order, ScenarioReader.arrival(issuedAt, order.start(), settings), settings));
        }
        if (!row.isSound()) {
            return;
        }
        Gate gate = Timetable.marketGate(
                settings, Gate.Kind.TSO, named == null ? firstMarket(settings) : named, order.start());
        warn(row, order, gate, issuedAt);
        place(row, order, new Issue(named, new Auction(gate.process(), gate.frameStart()), issuedAt));
    }

    private static Order read(Row row) {
        Order.Party party = row.choice("party", Order.Party.class);
        Direction direction = row.choice("direction", Direction.class);
        return new Order(
                row.required("id"),
                party,
                row.text("unit"),
                row.required("zone"),
                direction,
                row.has("kind") ? row.choice("kind", Order.Kind.class) : Order.Kind.PLAIN,
                row.text("block"),
                0,
                row.time("start"),
                row.time("end"),
                row.number("min_mw", 0),
                row.number("max_mw"),
                party == Order.Party.TSO
                        ? row.number("price", direction.sign() * Limits.MAGNITUDE)
                        : row.number("price"),
                Order.Status.OFFERED,
                true,
                row.has("direct") && row.flag("direct"));
    }

    private void warn(Row row, Order order, Gate gate, Instant issuedAt) {
        if (order.minMw() > order.maxMw()) {
            row.warn("min_mw", "is above max_mw, so the auction will reject '" + order.id() + "'");
        }
        if (order.direct() && (gate.process() != BalancingProcess.MFRR || order.party() != Order.Party.BSP)) {
            row.warn("direct", "has no effect, as only an mFRR bid is activated directly");
        }
        if (!settings.processes().contains(gate.process())) {
            row.warn("process", Labels.of(gate.process()) + " is not among the processes that run");
        } else if (order.start().isBefore(gate.start()) || !order.start().isBefore(gate.end())) {
            row.warn("start", "is outside the period, so the order joins no auction");
        } else if (order.end().isAfter(gate.end())) {
            row.warn("end", "is past the end of its auction's frame, " + gate.end());
        } else if (issuedAt.isAfter(gate.time())) {
            row.warn("issued_at", "is after its auction's last gate, " + gate.time());
        }
    }

    private void place(Row row, Order order, Issue issue) {
        List<Placed> namesakes = byId.computeIfAbsent(order.id(), id -> new ArrayList<>(1));
        for (Placed other : namesakes) {
            if (other.batch.issue.auction.equals(issue.auction) && other.batch.issue.issuedAt.equals(issue.issuedAt)) {
                row.fault("id", "'" + order.id() + "' is already on line " + other.line + ", in the same auction");
                return;
            }
        }
        Batch batch = filling.get(issue);
        if (batch == null || batch.orders.size() == Limits.ORDERS_PER_RECORD || batch.bytes > ORDER_BYTES_PER_BATCH) {
            batch = new Batch(issue);
            filling.put(issue, batch);
            batches.add(batch);
        }
        batch.orders.add(order);
        batch.bytes += FIXED_BYTES_PER_ORDER
                + (order.id() + order.unit() + order.zone() + order.block()).getBytes(StandardCharsets.UTF_8).length;
        namesakes.add(new Placed(batch, row.line()));
    }

    void coupling(Row row) {
        String id = row.required("id");
        Coupling.Type type = row.choice("type", Coupling.Type.class);
        List<String> orders = row.list("orders");
        if (orders.isEmpty()) {
            row.fault("orders", "is empty");
        }
        Collection<Batch> homes = homes(row, orders);
        if (!row.isSound()) {
            return;
        }
        if (homes.isEmpty() && !withdrawn.containsAll(orders)) {
            row.warn("orders", "names no order of the orders file, so '" + id + "' is left out");
        }
        for (Batch home : homes) {
            List<String> kept = orders.stream()
                    .filter(order -> type != Coupling.Type.EXCLUSION || !withdrawn.contains(order) || isIn(home, order))
                    .toList();
            kept.stream()
                    .filter(order -> !isIn(home, order))
                    .findFirst()
                    .ifPresent(order -> row.warn(
                            "orders",
                            "'" + order + "' is not in this auction, which will reject the orders of '" + id + "'"));
            if (!couplingIds.add(List.of(id, home.issue.auction, row.time("issued_at", Input.OUTSET)))) {
                row.fault("id", "'" + id + "' is already a coupling of the same auction");
            }
            home.couplings.add(new Coupling(id, type, kept));
        }
    }

    void link(Row row) {
        var link = new Link(
                row.required("order"),
                row.required("earlier_order"),
                row.flag("when_activated"),
                row.flag("enables"),
                row.has("counts") ? row.choice("counts", Link.Counts.class) : Link.Counts.ANY);
        Collection<Batch> homes = homes(row, List.of(link.order()));
        if (row.isSound() && homes.isEmpty()) {
            row.warn("order", "'" + link.order() + "' is not in the orders file, so the link is left out");
        }
        homes.forEach(home -> home.links.add(link));
    }

    private boolean isIn(Batch home, String order) {
        return placed(order).stream().anyMatch(other -> other.batch.issue.auction.equals(home.issue.auction));
    }

    private List<Placed> placed(String order) {
        return byId.getOrDefault(order, List.of());
    }

    /**
     * In each auction that the row can mean, a batch that holds one of these orders: the one issued when the row says,
     * else the earliest, so that no order is ever there without its tie.
     */
    private Collection<Batch> homes(Row row, List<String> orders) {
        BalancingProcess process = market(row);
        Instant frame = row.time("frame_start", Instant.EPOCH);
        Instant issuedAt = row.time("issued_at", Input.OUTSET);
        Comparator<Batch> preferred = Comparator.comparing((Batch batch) -> !batch.issue.issuedAt.equals(issuedAt))
                .thenComparing(batch -> batch.issue.issuedAt);
        var homes = new LinkedHashMap<Auction, Batch>();
        for (String order : orders) {
            for (Placed other : placed(order)) {
                if (process == null || process == other.batch.issue.auction.process) {
                    homes.merge(other.batch.issue.auction, other.batch, BinaryOperator.minBy(preferred));
                }
            }
        }
        // The frame only tells auctions apart, so the file still works when the frames' length is changed.
        if (homes.keySet().stream().anyMatch(auction -> auction.frameStart.equals(frame))) {
            homes.keySet().removeIf(auction -> !auction.frameStart.equals(frame));
        }
        return homes.values();
    }

    List<OutsideOrders> batches() {
        return batches.stream()
                .map(batch -> new OutsideOrders(
                        batch.issue.named,
                        batch.issue.issuedAt,
                        List.copyOf(batch.orders),
                        List.copyOf(batch.couplings),
                        List.copyOf(batch.links)))
                .toList();
    }
}
