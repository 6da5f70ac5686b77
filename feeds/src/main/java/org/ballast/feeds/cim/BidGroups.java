package org.ballast.feeds.cim;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;

/**
 * An auction's orders in whole MW, and its couplings as the groups of a ReserveBid document. A bid has room for one
 * group of each kind, so couplings that share an order become one group. That allows less, never more.
 */
final class BidGroups {
    /** Sets of ids that grow by merging. Each is named by its least id. */
    private static final class Partition {
        private final Map<String, SortedSet<String>> sets = new HashMap<>();

        void join(List<String> ids) {
            if (ids.size() > 1) {
                var merged = new TreeSet<>(ids);
                ids.forEach(id -> merged.addAll(members(id)));
                merged.forEach(id -> sets.put(id, merged));
            }
        }

        SortedSet<String> members(String id) {
            return sets.getOrDefault(id, new TreeSet<>(Set.of(id)));
        }

        String name(String id) {
            return sets.containsKey(id) ? members(id).first() : "";
        }
    }

    private final Map<String, Order> orders;
    private final Partition inclusive = new Partition();
    private final Partition exclusive = new Partition();
    private final Partition multipart = new Partition();
    private final Map<String, SortedSet<Integer>> sets = new HashMap<>();

    BidGroups(List<Order> exact, List<Coupling> couplings) {
        orders = WholeMegawatts.round(exact, couplings);
        for (Coupling coupling : couplings) {
            if (coupling.type() != Coupling.Type.EXCLUSION) {
                (coupling.type() == Coupling.Type.MULTIPART ? multipart : inclusive).join(left(coupling));
            }
        }
        int number = 0;
        for (Coupling coupling : couplings) {
            if (coupling.type() == Coupling.Type.EXCLUSION) {
                exclude(coupling, ++number);
            }
        }
    }

    /** One bid of each inclusive group stands for it. A group that would exclude itself is dropped. */
    private void exclude(Coupling coupling, int number) {
        var standIns = new LinkedHashSet<String>();
        for (String id : left(coupling)) {
            SortedSet<String> together = inclusive.members(id);
            List<Order> group =
                    together.stream().map(orders::get).filter(Objects::nonNull).toList();
            if (!group.isEmpty() && !standIns.add(BidFamily.standIn(group).id())) {
                orders.keySet().removeAll(together);
                together.forEach(member -> orders.keySet().removeAll(multipart.members(member)));
            }
        }
        standIns.retainAll(orders.keySet());
        if (standIns.size() > 1) {
            exclusive.join(List.copyOf(standIns));
            standIns.forEach(
                    id -> sets.computeIfAbsent(id, key -> new TreeSet<>()).add(number));
        }
    }

    private List<String> left(Coupling coupling) {
        return coupling.orders().stream().filter(orders::containsKey).distinct().toList();
    }

    Collection<Order> orders() {
        return orders.values();
    }

    /** The id that names the order's inclusive group, or nothing. */
    String inclusive(Order order) {
        return inclusive.name(order.id());
    }

    String exclusive(Order order) {
        return exclusive.name(order.id());
    }

    String multipart(Order order) {
        return multipart.name(order.id());
    }

    /** The exclusions that the order is in, if its group merged several; else none. */
    List<Integer> exclusionSets(Order order) {
        boolean merged =
                exclusive.members(order.id()).stream().anyMatch(id -> setsOf(id).size() > 1);
        return merged ? List.copyOf(setsOf(order.id())) : List.of();
    }

    private SortedSet<Integer> setsOf(String id) {
        return sets.getOrDefault(id, Collections.emptySortedSet());
    }
}
