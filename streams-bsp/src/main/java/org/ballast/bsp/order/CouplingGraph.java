package org.ballast.bsp.order;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;

/** Finds the heaviest combination of orders that couplings allow, by branch and bound on each connected group. */
final class CouplingGraph {
    /** The problem is NP-hard. A group that takes more tries counts for the best combination found by then. */
    private static final int MOST_TRIES = 200_000;

    private static final class Node {
        final Order order;
        final List<Node> needs = new ArrayList<>(2);
        final List<Exclusion> exclusions = new ArrayList<>(0);
        Node group = this;
        long weight;
        boolean accepted;

        Node(Order order) {
            this.order = order;
        }

        Node root() {
            Node node = this;
            while (!node.group.equals(node)) {
                node.group = node.group.group;
                node = node.group;
            }
            return node;
        }
    }

    private static final class Exclusion {
        int accepted;
    }

    private static final Comparator<Node> HEAVIEST_FIRST =
            Comparator.<Node>comparingLong(node -> -node.weight).thenComparing(node -> node.order.id());

    private final List<Node> nodes = new ArrayList<>();

    /** The accepted orders, in the order of their acceptance. */
    private final List<Node> trail = new ArrayList<>();

    private long weight;

    CouplingGraph(List<Order> orders, List<Coupling> couplings) {
        var byId = new HashMap<String, Node>(2 * orders.size());
        for (Order order : orders) {
            var node = new Node(order);
            nodes.add(node);
            byId.put(order.id(), node);
        }
        for (Coupling coupling : couplings) {
            var members = new ArrayList<Node>(coupling.orders().size());
            for (String id : coupling.orders()) {
                Node node = byId.get(id);
                if (node != null) {
                    members.add(node);
                }
            }
            boolean orphans = coupling.type() == Coupling.Type.PARENT_CHILDREN
                    && !members.isEmpty()
                    && !byId.containsKey(coupling.orders().get(0));
            if (!orphans) {
                link(coupling.type(), members);
            }
        }
    }

    static boolean isLive(Order order) {
        return order.status() != Order.Status.WITHDRAWN && order.minMw() <= order.maxMw();
    }

    private static void link(Coupling.Type type, List<Node> members) {
        var exclusion = new Exclusion();
        for (int i = 0; i < members.size(); i++) {
            Node node = members.get(i);
            node.root().group = members.get(0).root();
            switch (type) {
                case EXCLUSION -> node.exclusions.add(exclusion);
                case PARENT_CHILDREN -> node.needs.add(members.get(0));
                case MULTIPART -> node.needs.add(members.get(Math.max(0, i - 1)));
                case IDENTICAL_RATIO -> node.needs.add(members.get((i + 1) % members.size()));
            }
        }
    }

    /** The greatest total of these weights, given in the order of the orders. */
    long heaviest(long[] weights) {
        var groups = new LinkedHashMap<Node, List<Node>>();
        for (int i = 0; i < weights.length; i++) {
            Node node = nodes.get(i);
            node.weight = weights[i];
            if (node.weight > 0) {
                groups.computeIfAbsent(node.root(), root -> new ArrayList<>()).add(node);
            }
        }
        long total = 0;
        for (List<Node> group : groups.values()) {
            group.sort(HEAVIEST_FIRST);
            total += search(group);
        }
        return total;
    }

    private long search(List<Node> candidates) {
        int count = candidates.size();
        long[] rest = new long[count + 1];
        for (int i = count - 1; i >= 0; i--) {
            rest[i] = rest[i + 1] + candidates.get(i).weight;
        }
        int[] chosen = new int[count];
        int[] marks = new int[count];
        int depth = 0;
        int next = 0;
        long best = 0;
        for (int tries = 0; tries < MOST_TRIES + count; tries++) {
            if (next < count && weight + rest[next] > best) {
                int mark = trail.size();
                if (!candidates.get(next).accepted && accept(candidates.get(next))) {
                    chosen[depth] = next;
                    marks[depth++] = mark;
                    best = Math.max(best, weight);
                } else {
                    undo(mark);
                }
                next++;
            } else if (depth > 0) {
                undo(marks[--depth]);
                next = chosen[depth] + 1;
            } else {
                break;
            }
        }
        undo(0);
        return best;
    }

    /** Accepts an order and all that it needs; false if that breaks a coupling. */
    private boolean accept(Node first) {
        int next = trail.size();
        boolean allowed = take(first);
        for (; allowed && next < trail.size(); next++) {
            for (Node needed : trail.get(next).needs) {
                allowed &= needed.accepted || take(needed);
            }
        }
        return allowed;
    }

    private boolean take(Node node) {
        boolean allowed = isLive(node.order);
        for (Exclusion exclusion : node.exclusions) {
            allowed &= ++exclusion.accepted == 1;
        }
        node.accepted = true;
        weight += node.weight;
        trail.add(node);
        return allowed;
    }

    private void undo(int mark) {
        while (trail.size() > mark) {
            Node node = trail.remove(trail.size() - 1);
            node.accepted = false;
            weight -= node.weight;
            for (Exclusion exclusion : node.exclusions) {
                exclusion.accepted--;
            }
        }
    }
}
