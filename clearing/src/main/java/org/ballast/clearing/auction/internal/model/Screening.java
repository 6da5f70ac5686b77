package org.ballast.clearing.auction.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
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
    final List<Order> orders;

    /** The couplings among them. */
    final List<Tie> ties = new ArrayList<>();

    private final Order[] all;
    private final String[] ids;
    private final @Nullable OrderOutcome[] refusals;

    /** Where the last id was found. Couplings come by owner as orders do, so the next is seldom far. */
    private int lastFound;

    /** The places whose id is also that of the next. */
    private final BitSet repeated = new BitSet();

    /** The places of the orders that came from outside. */
    private final BitSet fromOutside = new BitSet();

    /** By place: the number, from 1, of the last coupling that listed the order. */
    private final int[] listedBy;

    /** A coupling with at least two orders, given by their places in a list. */
    record Tie(String id, Coupling.Type type, int[] members) {}

    public Screening(Gate gate, List<Order> submitted, List<Coupling> couplings, Network network, Settings settings) {
        all = submitted.toArray(new Order[0]);
        Arrays.sort(all, Screening::byId);
        orders = new ArrayList<>(all.length);
        ids = new String[all.length];
        listedBy = new int[all.length];
        refusals = new OrderOutcome[all.length];
        Set<String> zones = new HashSet<>(settings.zones());
        for (int i = 0; i < all.length; i++) {
            Order order = all[i];
            ids[i] = order.id();
            if (order.outside()) {
                fromOutside.set(i);
            }
            if (i + 1 < all.length && ids[i].equals(all[i + 1].id())) {
                repeated.set(i);
            }
            if ((i > 0 && repeated.get(i - 1)) || (repeated.get(i) && order.outside() == all[i + 1].outside())) {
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
        Coupling[] sorted = couplings.toArray(new Coupling[0]);
        Arrays.sort(sorted, Screening::byId);
        var resolved = new ArrayList<Tie>(sorted.length);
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

    /** The outcomes of the whole book, given that of each of {@link #orders} by its place there. */
    public List<OrderOutcome> outcomes(IntFunction<OrderOutcome> ofParticipant) {
        var outcomes = new ArrayList<OrderOutcome>(all.length);
        int next = 0;
        for (OrderOutcome refusal : refusals) {
            outcomes.add(refusal == null ? ofParticipant.apply(next++) : refusal);
        }
        return Collections.unmodifiableList(outcomes);
    }

    private void forbidMatching(Network network, Settings settings) {
        int[] valid =
                IntStream.range(0, all.length).filter(i -> refusals[i] == null).toArray();
        var ban = new MatchingBan(
                network, Arrays.stream(valid).mapToObj(i -> all[i]).toList(), settings);
        Arrays.stream(valid)
                .filter(i -> ban.refuses(all[i]))
                .forEach(i -> refuse(
                        i,
                        Reason.NO_COUNTERPART,
                        "no need asks for it, and its area forbids BSP orders to match each other"));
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
        for (int i = 0; i < members.length; i++) {
            String id = coupling.orders().get(i);
            int place = placeOf(id);
            if (place < 0) {
                missing = missing == null ? id : missing;
            } else if (listedBy[place] != number) {
                listedBy[place] = number;
                members[count++] = place;
                outside |= fromOutside.get(place);
            }
        }
        int[] found = first(count, members);
        for (int i = 0; i < found.length; i++) {
            if (outside && repeated.get(found[i])) {
                found[i]++;
            }
            if (missing != null) {
                refuse(found[i], Reason.INVALID, "coupling " + coupling.id() + " names the missing order " + missing);
            }
        }
        return new Tie(coupling.id(), coupling.type(), found);
    }

    /** The first place of an id, or a negative number. It looks ever further from the last. */
    private int placeOf(String id) {
        int side = ids.length == 0 ? 0 : id.compareTo(ids[lastFound]);
        int from = side < 0 ? 0 : lastFound;
        int to = side < 0 ? lastFound : ids.length;
        int place = side == 0 && ids.length > 0 ? lastFound : -1;
        for (int stride = 1; place < 0 && stride < to - from; stride *= 4) {
            int probe = side < 0 ? to - stride : from + stride;
            int beyond = id.compareTo(ids[probe]);
            from = beyond < 0 ? from : probe;
            to = beyond < 0 ? probe : to;
            place = beyond == 0 ? probe : -1;
        }
        place = place < 0 ? Arrays.binarySearch(ids, from, to, id) : place;
        if (place > 0 && repeated.get(place - 1)) {
            place = repeated.previousClearBit(place - 1) + 1;
        }
        lastFound = place < 0 ? lastFound : place;
        return place;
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
                                "coupling " + tie.id() + " ties it to " + ids[members[first]]
                                        + ", which takes no part");
                    }
                }
            }
        }
    }

    /** The ties are numbered anew where they stand. */
    private void keepTheRest(List<Tie> resolved) {
        int[] newPlaces = new int[all.length];
        for (int i = 0; i < all.length; i++) {
            newPlaces[i] = refusals[i] == null ? orders.size() : -1;
            if (refusals[i] == null) {
                orders.add(all[i]);
            }
        }
        for (Tie tie : resolved) {
            int[] members = tie.members();
            int count = 0;
            for (int member : members) {
                if (newPlaces[member] >= 0) {
                    members[count++] = newPlaces[member];
                }
            }
            if (count > 1) {
                ties.add(count == members.length ? tie : new Tie(tie.id(), tie.type(), first(count, members)));
            }
        }
    }

    private void refuse(int place, Reason reason, String detail) {
        if (refusals[place] == null) {
            refusals[place] = new OrderOutcome(ids[place], 0, reason, 0, detail);
        }
    }

    private static int[] first(int count, int[] places) {
        return count == places.length ? places : Arrays.copyOf(places, count);
    }
}
