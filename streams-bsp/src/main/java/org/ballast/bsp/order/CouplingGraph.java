package org.ballast.bsp.order;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.ballast.model.internal.DisjointSets;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;

/** Finds the heaviest combination of orders that couplings allow, by branch and bound on each connected group. Orders go by their places. */
final class CouplingGraph {
    /** The problem is NP-hard. A group that takes more tries counts for the best combination found by then. */
    private static final int MOST_TRIES = 200_000;

    private final List<Order> orders;
    private final DisjointSets groups;

    // Each order has a chain of ties, which ends at 0. A tie is an order that it needs, or the complement of an
    // exclusion's number.
    private final int[] firstTies;
    private final int[] nextTies;
    private final int[] ties;
    private int tieCount;

    /** By coupling: how many members of an exclusion are accepted. */
    private final int[] members;

    private final boolean[] accepted;

    /** The accepted orders, in the order of their acceptance. */
    private final int[] trail;

    private int trailSize;
    private long[] weights = {};
    private long weight;

    CouplingGraph(List<Order> orders, List<Coupling> couplings) {
        this.orders = orders;
        groups = new DisjointSets(orders.size());
        firstTies = new int[orders.size()];
        accepted = new boolean[orders.size()];
        trail = new int[orders.size()];
        members = new int[couplings.size()];
        var byId = new HashMap<String, Integer>(2 * orders.size());
        for (int i = 0; i < orders.size(); i++) {
            byId.put(orders.get(i).id(), i);
        }
        int listed = 1;
        for (Coupling coupling : couplings) {
            listed += coupling.orders().size();
        }
        nextTies = new int[listed];
        ties = new int[listed];
        int[] found = new int[listed];
        for (int number = 0; number < members.length; number++) {
            Coupling coupling = couplings.get(number);
            int count = 0;
            for (int i = 0; i < coupling.orders().size(); i++) {
                Integer place = byId.get(coupling.orders().get(i));
                if (place != null) {
                    found[count++] = place;
                } else if (i == 0 && coupling.type() == Coupling.Type.PARENT_CHILDREN) {
                    break;
                }
            }
            link(coupling.type(), number, found, count);
        }
    }

    static boolean isLive(Order order) {
        return order.status() != Order.Status.WITHDRAWN && order.minMw() <= order.maxMw();
    }

    private void link(Coupling.Type type, int number, int[] places, int count) {
        for (int i = 0; i < count; i++) {
            groups.join(places[i], places[0]);
            ties[++tieCount] = switch (type) {
                case EXCLUSION -> ~number;
                case PARENT_CHILDREN -> places[0];
                case MULTIPART -> places[Math.max(0, i - 1)];
                case IDENTICAL_RATIO -> places[(i + 1) % count];
            };
            nextTies[tieCount] = firstTies[places[i]];
            firstTies[places[i]] = tieCount;
        }
    }

    /** The greatest total of these weights, given in the order of the orders. */
    long heaviest(long[] byOrder) {
        weights = byOrder;
        var candidates = new ArrayList<Integer>();
        for (int order = 0; order < weights.length; order++) {
            if (weights[order] > 0) {
                candidates.add(order);
            }
        }
        candidates.sort(this::byGroupThenHeaviest);
        long total = 0;
        for (int first = 0, end = 0; first < candidates.size(); first = end) {
            while (end < candidates.size() && groups.find(candidates.get(end)) == groups.find(candidates.get(first))) {
                end++;
            }
            total += search(candidates, first, end - first);
        }
        return total;
    }

    private int byGroupThenHeaviest(int one, int other) {
        int order = Integer.compare(groups.find(one), groups.find(other));
        order = order != 0 ? order : Long.compare(weights[other], weights[one]);
        return order != 0
                ? order
                : orders.get(one).id().compareTo(orders.get(other).id());
    }

    private long search(List<Integer> candidates, int first, int count) {
        long[] rest = new long[count + 1];
        for (int i = count - 1; i >= 0; i--) {
            rest[i] = rest[i + 1] + weights[candidates.get(first + i)];
        }
        int[] chosen = new int[count];
        int[] marks = new int[count];
        int depth = 0;
        int next = 0;
        long best = 0;
        for (int tries = 0; tries < MOST_TRIES + count; tries++) {
            if (next < count && weight + rest[next] > best) {
                int mark = trailSize;
                int order = candidates.get(first + next);
                if (!accepted[order] && accept(order)) {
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
    private boolean accept(int first) {
        int next = trailSize;
        boolean allowed = take(first);
        for (; allowed && next < trailSize; next++) {
            for (int tie = firstTies[trail[next]]; tie != 0; tie = nextTies[tie]) {
                allowed &= ties[tie] < 0 || accepted[ties[tie]] || take(ties[tie]);
            }
        }
        return allowed;
    }

    private boolean take(int order) {
        boolean allowed = isLive(orders.get(order));
        for (int tie = firstTies[order]; tie != 0; tie = nextTies[tie]) {
            allowed &= ties[tie] >= 0 || ++members[~ties[tie]] == 1;
        }
        accepted[order] = true;
        weight += weights[order];
        trail[trailSize++] = order;
        return allowed;
    }

    private void undo(int mark) {
        while (trailSize > mark) {
            int order = trail[--trailSize];
            accepted[order] = false;
            weight -= weights[order];
            for (int tie = firstTies[order]; tie != 0; tie = nextTies[tie]) {
                if (ties[tie] < 0) {
                    members[~ties[tie]]--;
                }
            }
        }
    }
}
