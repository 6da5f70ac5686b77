package org.ballast.feeds.cim;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.BadInputException;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.settings.MarketSettings;
import org.jspecify.annotations.Nullable;

/** Bids that groups tie together, as orders and couplings. */
final class BidFamily {
    private static final int EXCLUSIONS = 5_000;

    private final List<Bid> family;
    private final Map<String, Bid> book;
    private final TechnicalLinks technical;
    private final Document document;
    private final Intake intake;
    private final Set<String> heldBack = new HashSet<>();
    private final List<Coupling> couplings = new ArrayList<>();

    BidFamily(List<Bid> family, Map<String, Bid> book, TechnicalLinks technical, Document document, Intake intake) {
        this.family = family;
        this.book = book;
        this.technical = technical;
        this.document = document;
        this.intake = intake;
    }

    OutsideOrders orders() {
        BalancingProcess process = family.get(0).process();
        if (family.stream().anyMatch(bid -> bid.process() != process)) {
            throw new BadInputException(document.name(), "ties " + family.get(0).id() + " to a bid of another market");
        }
        holdBack();
        List<Bid> live = family.stream()
                .filter(bid -> !heldBack.contains(bid.id()) && !bid.offered().isEmpty())
                .toList();
        live.stream()
                .filter(Bid::block)
                .forEach(bid -> couple("block-" + bid.id(), Coupling.Type.IDENTICAL_RATIO, bid.offered()));
        grouped(live, Bid::inclusive)
                .forEach((name, bids) -> couple(
                        "inclusive-" + name,
                        Coupling.Type.IDENTICAL_RATIO,
                        bids.stream().flatMap(bid -> bid.offered().stream()).toList()));
        grouped(live, Bid::multipart).forEach(this::multipart);
        grouped(live, Bid::exclusive).forEach(this::exclusive);
        return new OutsideOrders(
                process,
                issuedAt(),
                family.stream()
                        .flatMap(bid -> bid.orders().stream()
                                .map(order ->
                                        heldBack.contains(bid.id()) ? order.resized(0, 0, order.status()) : order))
                        .toList(),
                couplings,
                live.stream().flatMap(this::links).toList());
    }

    /** The later issue time wins, so a bid that an older document sends again keeps the time of its own. */
    private Instant issuedAt() {
        return intake.isHistory()
                ? document.issuedAt()
                : family.stream()
                        .map(bid -> Instant.ofEpochMilli(bid.createdAt()))
                        .reduce(document.issuedAt(), BinaryOperator.maxBy(Comparator.naturalOrder()));
    }

    /** An unavailable bid takes with it its inclusive group and the worse-priced parts of its multipart bid. */
    private void holdBack() {
        var open = new ArrayDeque<Bid>();
        family.stream().filter(bid -> !bid.available()).forEach(open::add);
        open.forEach(bid -> heldBack.add(bid.id()));
        while (!open.isEmpty()) {
            Bid missing = open.remove();
            for (Bid bid : family) {
                if (needs(bid, missing) && heldBack.add(bid.id())) {
                    intake.warn(document.name(), "not offered, as it needs a bid that is unavailable", bid.id());
                    open.add(bid);
                }
            }
        }
    }

    private static boolean needs(Bid bid, Bid other) {
        if (bid.offered().isEmpty() || other.offered().isEmpty()) {
            return false;
        }
        return (!bid.inclusive().isEmpty() && bid.inclusive().equals(other.inclusive()))
                || (!bid.multipart().isEmpty()
                        && bid.multipart().equals(other.multipart())
                        && merit(bid.offered().get(0)) > merit(other.offered().get(0)));
    }

    /** Lower is better: a seller's price, or the opposite of a buyer's. */
    static double merit(Order order) {
        return order.sells() ? order.price() : -order.price();
    }

    private void multipart(String name, List<Bid> bids) {
        var byStart = new TreeMap<Instant, List<Order>>();
        bids.forEach(bid -> bid.offered()
                .forEach(order -> byStart.computeIfAbsent(order.start(), key -> new ArrayList<>())
                        .add(order)));
        byStart.forEach((start, parts) -> {
            if (parts.stream().map(Order::direction).distinct().count() > 1) {
                throw new BadInputException(
                        document.name(), "the parts of multipart bid " + name + " go in both directions");
            }
            parts.sort(Comparator.comparingDouble(BidFamily::merit).thenComparing(Order::id));
            couple("multipart-" + name + (byStart.size() > 1 ? "@" + start : ""), Coupling.Type.MULTIPART, parts);
        });
    }

    private void exclusive(String name, List<Bid> bids) {
        if (bids.stream().anyMatch(bid -> bid.exclusionSets().isEmpty())) {
            exclude("exclusive-" + name, bids);
        } else {
            var sets = new TreeMap<String, List<Bid>>();
            bids.forEach(bid -> new TreeSet<>(bid.exclusionSets())
                    .forEach(set ->
                            sets.computeIfAbsent(set, key -> new ArrayList<>()).add(bid)));
            sets.forEach((set, members) -> exclude("exclusive-" + name + "-" + set, members));
        }
    }

    /** Bids exclude each other, not their own steps. One order stands for a block; other curves go pair by pair. */
    private void exclude(String name, List<Bid> bids) {
        List<List<Order>> choices = bids.stream()
                .map(bid -> bid.block() ? List.of(standIn(bid.offered())) : bid.offered())
                .toList();
        if (choices.stream().allMatch(orders -> orders.size() == 1)) {
            couple(
                    name,
                    Coupling.Type.EXCLUSION,
                    choices.stream().map(orders -> orders.get(0)).toList());
            return;
        }
        int pairs = 0;
        for (int i = 0; i < choices.size(); i++) {
            for (Order other :
                    choices.stream().skip(i + 1L).flatMap(List::stream).toList()) {
                for (Order order : choices.get(i)) {
                    if (++pairs > EXCLUSIONS) {
                        throw new BadInputException(
                                document.name(), name + " needs more than " + EXCLUSIONS + " exclusions");
                    }
                    couple(name + "-" + pairs, Coupling.Type.EXCLUSION, List.of(order, other));
                }
            }
        }
    }

    /** Of orders with one ratio, one that is above 0 MW whenever any is. */
    static Order standIn(List<Order> together) {
        return together.stream().filter(order -> order.minMw() > 0).findFirst().orElse(together.get(0));
    }

    /** The length of a market's auctions; with no market, that of the first that runs. */
    static Duration frame(@Nullable BalancingProcess process, Intake intake) {
        return intake.roster()
                .settings()
                .map(known -> process == BalancingProcess.RR
                                || (process == null && known.processes().contains(BalancingProcess.RR))
                        ? known.rr()
                        : known.mfrr())
                .map(MarketSettings::frame)
                .orElse(Duration.ofMinutes(process == BalancingProcess.MFRR ? 15 : 60));
    }

    private void couple(String id, Coupling.Type type, List<Order> orders) {
        var byAuction = new TreeMap<Long, List<String>>();
        long frame = frame(family.get(0).process(), intake).toMillis();
        orders.forEach(order -> byAuction
                .computeIfAbsent(order.start().toEpochMilli() / frame, key -> new ArrayList<>())
                .add(order.id()));
        if (byAuction.size() > 1) {
            intake.warn(document.name(), "a tie across auctions is honoured only within each of them", id);
        }
        byAuction.forEach((auction, ids) -> {
            if (ids.size() > 1) {
                couplings.add(new Coupling(
                        byAuction.size() > 1 ? id + "@" + Instant.ofEpochMilli(auction * frame) : id, type, ids));
            }
        });
    }

    private Stream<Link> links(Bid bid) {
        var links = new ArrayList<Link>();
        for (Link link : bid.links()) {
            Bid earlier = book.get(link.earlierOrder());
            List<String> targets = earlier == null || earlier.orders().isEmpty()
                    ? List.of(link.earlierOrder())
                    : earlier.orders().stream().map(Order::id).toList();
            if (targets.size() > 1) {
                intake.warn(document.name(), "a condition on a bid of several steps is tested on each step", bid.id());
            }
            bid.offered()
                    .forEach(order -> targets.forEach(target -> links.add(
                            new Link(order.id(), target, link.whenActivated(), link.enables(), link.counts()))));
        }
        return Stream.concat(links.stream(), technical.blocking(bid, frame(bid.process(), intake)))
                .distinct();
    }

    private static SortedMap<String, List<Bid>> grouped(List<Bid> bids, Function<Bid, String> group) {
        return bids.stream()
                .filter(bid -> !group.apply(bid).isEmpty())
                .collect(Collectors.groupingBy(group, TreeMap::new, Collectors.toList()));
    }
}
