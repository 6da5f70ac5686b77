package org.ballast.bsp.recheck;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;

/** What its own couplings say of one unit's outside bids. */
final class BidTies {
    private final Map<String, String> bundleOf = new HashMap<>();
    private final Map<String, Set<String>> parents = new HashMap<>();
    private final Map<String, Set<String>> exclusions = new HashMap<>();
    private final List<BidBundle> bundles;

    BidTies(List<Order> bids, List<Coupling> couplings) {
        bids.forEach(bid -> bundleOf.put(bid.id(), bid.id()));
        for (Coupling coupling : couplings) {
            List<String> joined = coupling.type() == Coupling.Type.IDENTICAL_RATIO ? own(coupling) : List.of();
            bundleOf.replaceAll((id, bundle) -> joined.contains(bundle) ? Collections.min(joined) : bundle);
        }
        for (Coupling coupling : couplings) {
            List<String> members = own(coupling);
            boolean headed =
                    !members.isEmpty() && bundleOf.containsKey(coupling.orders().get(0));
            for (int i = 0; i < members.size(); i++) {
                switch (coupling.type()) {
                    case EXCLUSION -> set(exclusions, members.get(i)).add(coupling.id());
                    case PARENT_CHILDREN ->
                        set(parents, members.get(i)).addAll(members.subList(0, headed ? Math.min(i, 1) : 0));
                    case MULTIPART -> set(parents, members.get(i)).addAll(members.subList(0, i));
                    case IDENTICAL_RATIO -> {}
                }
            }
        }
        bundles = bids.stream()
                .sorted(Comparator.comparing(Order::id))
                .collect(Collectors.groupingBy(
                        bid -> requireNonNull(bundleOf.get(bid.id())), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(orders -> new BidBundle(orders, 0, 1))
                .sorted(Comparator.<BidBundle>comparingInt(
                                bundle -> ancestors(bundle).size())
                        .thenComparingDouble(
                                bundle -> bundle.orders().get(0).direction().sign()
                                        * bundle.orders().get(0).price()))
                .toList();
    }

    private List<String> own(Coupling coupling) {
        return coupling.orders().stream()
                .filter(bundleOf::containsKey)
                .map(id -> requireNonNull(bundleOf.get(id)))
                .distinct()
                .toList();
    }

    private static Set<String> set(Map<String, Set<String>> sets, String key) {
        return sets.computeIfAbsent(key, unused -> new TreeSet<>());
    }

    /** Parents before their children, and then the best priced first: that is the order in which room is given out. */
    List<BidBundle> bundles() {
        return bundles;
    }

    /** The ids of the bundles without which one is not accepted. */
    Set<String> ancestors(BidBundle bundle) {
        var found = new TreeSet<String>();
        var open = new ArrayDeque<>(set(parents, bundle.id()));
        while (!open.isEmpty()) {
            String next = open.remove();
            if (!next.equals(bundle.id()) && found.add(next)) {
                open.addAll(set(parents, next));
            }
        }
        return found;
    }

    boolean exclude(BidBundle one, BidBundle other) {
        return !Collections.disjoint(set(exclusions, one.id()), set(exclusions, other.id()));
    }

    /** Makes two bundles exclude each other. */
    Coupling separate(BidBundle one, BidBundle other, String id) {
        set(exclusions, one.id()).add(id);
        set(exclusions, other.id()).add(id);
        return new Coupling(id, Coupling.Type.EXCLUSION, List.of(one.id(), other.id()));
    }
}
