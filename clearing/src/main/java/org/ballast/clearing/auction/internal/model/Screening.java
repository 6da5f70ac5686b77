package org.ballast.clearing.auction.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.OrderOutcome.Reason;
import org.ballast.model.gate.Gate;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.jspecify.annotations.Nullable;

/** Puts a book in a fixed order, and sets aside the orders that cannot take part, each with its reason. */
public final class Screening {
    private static final Comparator<Order> SHARING_AN_ID =
            Comparator.comparing(Order::outside).thenComparing(Order::toString);

    /** The orders that take part, by id. */
    final List<Order> orders = new ArrayList<>();

    /** The couplings among them. */
    final List<Tie> ties = new ArrayList<>();

    private final List<Order> all;
    private final @Nullable OrderOutcome[] refusals;
    private final Map<String, Integer> places;

    /** By place: the number, from 1, of the last coupling that listed the order. */
    private final int[] listedBy;

    /** A coupling with at least two orders, given by their places in a list. */
    record Tie(String id, Coupling.Type type, int[] members) {}

    public Screening(Gate gate, List<Order> submitted, List<Coupling> couplings, Network network, Settings settings) {
        all = new ArrayList<>(submitted);
        all.sort(Screening::byId);
        listedBy = new int[all.size()];
        refusals = new OrderOutcome[all.size()];
        places = new HashMap<>(2 * all.size());
        Set<String> zones = Set.copyOf(settings.zones());
        for (int i = 0; i < all.size(); i++) {
            Order order = all.get(i);
            if (places.putIfAbsent(order.id(), i) != null
                    || (sameId(i, i + 1) && order.outside() == all.get(i + 1).outside())) {
                refuse(i, Reason.INVALID, "another order of this auction has the id " + order.id());
            } else if (order.status() == Order.Status.WITHDRAWN) {
                refuse(i, Reason.WITHDRAWN, "");
            } else {
                String fault = fault(order, gate, settings.grid(), zones);
                if (!fault.isEmpty()) {
                    refuse(i, Reason.INVALID, fault);
                } else if (Amounts.kilowatts(order.maxMw()) == 0) {
                    refuse(i, Reason.WITHDRAWN, "it offers less than 0.001 MW");
                }
            }
        }
        if (!settings.areas().stream().allMatch(Area::matchBspOrders)) {
            forbidMatching(network, settings);
        }
        var sorted = new ArrayList<>(couplings);
        sorted.sort(Screening::byId);
        var resolved = new ArrayList<Tie>(sorted.size());
        for (Coupling coupling : sorted) {
            resolved.add(resolve(coupling, resolved.size() + 1));
        }
        spreadRefusals(resolved);
        keepTheRest(resolved);
    }

    private static int byId(Order one, Order other) {
        int order = one.id().compareTo(other.id());
        return order != 0 ? order : SHARING_AN_ID.compare(one, other);
    }

    private static int byId(Coupling one, Coupling other) {
        int order = one.id().compareTo(other.id());
        return order != 0 ? order : one.toString().compareTo(other.toString());
    }

    /** The outcomes of the whole book, given those of {@link #orders}. */
    public List<OrderOutcome> outcomes(List<OrderOutcome> ofParticipants) {
        Iterator<OrderOutcome> next = ofParticipants.iterator();
        var outcomes = new ArrayList<OrderOutcome>(all.size());
        for (OrderOutcome refusal : refusals) {
            outcomes.add(refusal == null ? next.next() : refusal);
        }
        return Collections.unmodifiableList(outcomes);
    }

    private void forbidMatching(Network network, Settings settings) {
        int[] valid =
                IntStream.range(0, all.size()).filter(i -> refusals[i] == null).toArray();
        var ban =
                new MatchingBan(network, Arrays.stream(valid).mapToObj(all::get).toList(), settings);
        Arrays.stream(valid)
                .filter(i -> ban.refuses(all.get(i)))
                .forEach(i -> refuse(
                        i,
                        Reason.NO_COUNTERPART,
                        "no need asks for it, and its area forbids BSP orders to match each other"));
    }

    private boolean sameId(int first, int second) {
        return first >= 0
                && second < all.size()
                && all.get(first).id().equals(all.get(second).id());
    }

    private static String fault(Order order, Gate gate, Grid grid, Set<String> zones) {
        if (!zones.contains(order.zone())) {
            return Labels.unknown("zone", order.zone(), zones);
        } else if (!(Math.abs(order.price()) <= Limits.MAGNITUDE)) {
            return "its price of " + Amounts.text(order.price()) + " is out of range";
        } else if (!(Amounts.power(order.minMw()) >= 0 && order.maxMw() <= Limits.MAGNITUDE)) {
            return "its volume of " + Amounts.text(order.minMw()) + " to " + Amounts.text(order.maxMw())
                    + " MW is out of range";
        } else if (Amounts.power(order.minMw()) > Amounts.power(order.maxMw())) {
            return "its minimum of " + Amounts.text(order.minMw()) + " MW is above its maximum of "
                    + Amounts.text(order.maxMw()) + " MW";
        } else if (order.start().isBefore(gate.start()) || order.end().isAfter(gate.end())) {
            return "it lies outside the frame, " + gate.start() + " to " + gate.end();
        } else if (!order.start().isBefore(order.end())
                || !grid.isBoundary(order.start())
                || !grid.isBoundary(order.end())) {
            return "it does not cover whole steps of " + grid.step();
        }
        return "";
    }

    /** Where an outside order took a unit's id, a coupling that lists other outside orders means the outside one. */
    private Tie resolve(Coupling coupling, int number) {
        int[] members = new int[coupling.orders().size()];
        int count = 0;
        String missing = null;
        boolean outside = false;
        for (String id : coupling.orders()) {
            Integer place = places.get(id);
            if (place == null) {
                missing = missing == null ? id : missing;
            } else if (listedBy[place] != number) {
                listedBy[place] = number;
                members[count++] = place;
                outside |= all.get(place).outside();
            }
        }
        int[] found = Arrays.copyOf(members, count);
        for (int i = 0; i < found.length; i++) {
            if (outside && sameId(found[i], found[i] + 1)) {
                found[i]++;
            }
            if (missing != null) {
                refuse(found[i], Reason.INVALID, "coupling " + coupling.id() + " names the missing order " + missing);
            }
        }
        return new Tie(coupling.id(), coupling.type(), found);
    }

    /** An order that is set aside counts as rejected, and takes those that depend on it along. */
    private void spreadRefusals(List<Tie> resolved) {
        boolean changed = true;
        while (changed) {
            changed = false;
            for (Tie tie : resolved) {
                int[] members = tie.members();
                int first = 0;
                while (first < members.length && refusals[members[first]] == null) {
                    first++;
                }
                int from = first == members.length
                        ? first
                        : switch (tie.type()) {
                            case EXCLUSION -> members.length;
                            case IDENTICAL_RATIO -> 0;
                            case PARENT_CHILDREN -> first == 0 ? 0 : members.length;
                            case MULTIPART -> first;
                        };
                for (int i = from; i < members.length; i++) {
                    if (refusals[members[i]] == null) {
                        changed = true;
                        refuse(
                                members[i],
                                Reason.COUPLED,
                                "coupling " + tie.id() + " ties it to "
                                        + all.get(members[first]).id() + ", which takes no part");
                    }
                }
            }
        }
    }

    private void keepTheRest(List<Tie> resolved) {
        int[] newPlaces = new int[all.size()];
        for (int i = 0; i < all.size(); i++) {
            newPlaces[i] = refusals[i] == null ? orders.size() : -1;
            if (refusals[i] == null) {
                orders.add(all.get(i));
            }
        }
        for (Tie tie : resolved) {
            int[] members = new int[tie.members().length];
            int count = 0;
            for (int member : tie.members()) {
                if (newPlaces[member] >= 0) {
                    members[count++] = newPlaces[member];
                }
            }
            if (count > 1) {
                ties.add(new Tie(tie.id(), tie.type(), Arrays.copyOf(members, count)));
            }
        }
    }

    private void refuse(int place, Reason reason, String detail) {
        if (refusals[place] == null) {
            refusals[place] = new OrderOutcome(all.get(place).id(), 0, reason, 0, detail);
        }
    }
}
