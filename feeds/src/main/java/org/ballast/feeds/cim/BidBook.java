package org.ballast.feeds.cim;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.admission.Limits;
import org.ballast.model.input.BadInputException;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;

/** The bids in force. A newer document may change one bid of a group, and the whole group is then sent again. */
public final class BidBook {
    private final Map<String, Bid> bids = new LinkedHashMap<>();
    private final Map<String, Set<String>> groups = new HashMap<>();

    private final BidNames names = new BidNames(bids);
    private final TechnicalLinks technical = new TechnicalLinks(bids);

    public BidBook(List<Bid> saved) {
        saved.forEach(this::put);
    }

    /** The bids that last beyond a time. */
    public List<Bid> after(Instant time) {
        return bids.values().stream()
                .filter(bid ->
                        bid.orders().stream().anyMatch(order -> order.end().isAfter(time)))
                .toList();
    }

    BidNames names() {
        return names;
    }

    /** Takes a document's bids, under the ids that {@link #names} gave, and sends them with all that is tied to them. */
    void enter(List<Bid> arriving, Document document, Intake intake) {
        var changed = new LinkedHashSet<String>();
        var relinked = new ArrayList<Bid>();
        Map<String, Coupling> dissolved = couplingsOf(arriving, document, intake);
        for (Bid bid : arriving) {
            Bid old = bids.get(bid.id());
            if (old != null && old.createdAt() > bid.createdAt()) {
                intake.warn(document.name(), "left out, as a newer document has the same bid", bid.id());
                continue;
            }
            if (old != null) {
                old.groups().forEach(group -> changed.addAll(members(group)));
                old.groups().forEach(group -> members(group).remove(old.id()));
                cancelMoved(old, bid, document, intake);
            }
            put(bid);
            changed.add(bid.id());
            if (old == null
                    || !old.technical().equals(bid.technical())
                    || !places(old).equals(places(bid))) {
                relinked.addAll(old == null ? List.of(bid) : List.of(old, bid));
            }
        }
        relinked.stream()
                .filter(bid -> !bid.technical().isEmpty())
                .flatMap(bid -> technical.blockedBy(bid, BidFamily.frame(bid.process(), intake)))
                .forEach(changed::add);
        List<OutsideOrders> families = families(changed, document, intake);
        families.forEach(family -> family.couplings().forEach(coupling -> dissolved.remove(coupling.id())));
        var batches = new Batches(document, intake);
        families.forEach(family -> batches.add(undoing(dissolved, family)));
        batches.flush();
    }

    private static List<String> places(Bid bid) {
        return bid.orders().stream().map(order -> order.id() + order.start()).toList();
    }

    private List<OutsideOrders> families(Collection<String> ids, Document document, Intake intake) {
        var seen = new HashSet<String>();
        var families = new ArrayList<OutsideOrders>();
        for (String id : ids) {
            List<Bid> family = family(id, seen);
            if (!family.isEmpty()) {
                families.add(new BidFamily(family, bids, technical, document, intake).orders());
            }
        }
        return families;
    }

    /** The couplings that were sent for earlier versions of these bids, by id. */
    private Map<String, Coupling> couplingsOf(List<Bid> arriving, Document document, Intake intake) {
        var couplings = new TreeMap<String, Coupling>();
        List<String> known =
                arriving.stream().map(Bid::id).filter(bids::containsKey).toList();
        families(known, document, new Intake(intake.roster(), false))
                .forEach(family -> family.couplings().forEach(coupling -> couplings.put(coupling.id(), coupling)));
        return couplings;
    }

    /** A coupling can only be replaced. One with a single order ties nothing, so it undoes a group that is gone. */
    private static OutsideOrders undoing(Map<String, Coupling> dissolved, OutsideOrders family) {
        var couplings = new ArrayList<>(family.couplings());
        for (Coupling gone : List.copyOf(dissolved.values())) {
            family.orders().stream()
                    .filter(order -> order.maxMw() > 0 && gone.orders().contains(order.id()))
                    .findFirst()
                    .ifPresent(order -> {
                        couplings.add(new Coupling(gone.id(), gone.type(), List.of(order.id())));
                        dissolved.remove(gone.id());
                    });
        }
        return new OutsideOrders(family.process(), family.issuedAt(), family.orders(), couplings, family.links());
    }

    private static void cancelMoved(Bid old, Bid bid, Document document, Intake intake) {
        List<Order> moved = old.offered().stream()
                .filter(order -> old.process() != bid.process()
                        || bid.orders().stream()
                                .noneMatch(kept -> kept.id().equals(order.id())
                                        && kept.start().equals(order.start())))
                .map(order -> order.resized(0, 0, Order.Status.OFFERED))
                .toList();
        if (!moved.isEmpty()) {
            intake.add(new OutsideOrders(old.process(), document.issuedAt(), moved, List.of(), List.of()));
        }
    }

    /** A bid and all that share a group with it, directly or not, unless they were seen before. */
    private List<Bid> family(String id, Set<String> seen) {
        var family = new ArrayList<Bid>();
        var visited = new HashSet<String>();
        var open = new ArrayDeque<>(List.of(id));
        while (!open.isEmpty()) {
            Bid bid = requireNonNull(bids.get(open.remove()));
            if (seen.add(bid.id())) {
                family.add(bid);
                bid.groups().stream().filter(visited::add).forEach(group -> open.addAll(members(group)));
            }
        }
        return family;
    }

    private void put(Bid bid) {
        bids.put(bid.id(), bid);
        names.note(bid);
        technical.note(bid);
        bid.groups().forEach(group -> members(group).add(bid.id()));
    }

    private Set<String> members(String group) {
        return groups.computeIfAbsent(group, key -> new LinkedHashSet<>());
    }

    /** Packs families into records, never splitting one. */
    private static final class Batches {
        private static final int ORDERS = 500;

        private final Document document;
        private final Intake intake;
        private final List<OutsideOrders> waiting = new ArrayList<>();
        private int orders;

        Batches(Document document, Intake intake) {
            this.document = document;
            this.intake = intake;
        }

        void add(OutsideOrders family) {
            if (family.orders().size() > Limits.ORDERS_PER_RECORD) {
                throw new BadInputException(
                        document.name(), "ties more than " + Limits.ORDERS_PER_RECORD + " orders together");
            }
            if (orders + family.orders().size() > ORDERS
                    || (orders > 0
                            && (waiting.get(0).process() != family.process()
                                    || !waiting.get(0).issuedAt().equals(family.issuedAt())))) {
                flush();
            }
            if (!family.orders().isEmpty()) {
                waiting.add(family);
                orders += family.orders().size();
            }
        }

        void flush() {
            if (orders > 0) {
                intake.add(new OutsideOrders(
                        waiting.get(0).process(),
                        waiting.get(0).issuedAt(),
                        waiting.stream()
                                .flatMap(family -> family.orders().stream())
                                .toList(),
                        waiting.stream()
                                .flatMap(family -> family.couplings().stream())
                                .toList(),
                        waiting.stream()
                                .flatMap(family -> family.links().stream())
                                .toList()));
            }
            waiting.clear();
            orders = 0;
        }
    }
}
