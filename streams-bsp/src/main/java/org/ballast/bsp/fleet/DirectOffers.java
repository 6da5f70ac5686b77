package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.ballast.bsp.order.BspOrders;
import org.ballast.bsp.order.RemainingOrders;
import org.ballast.bsp.recheck.OutsideBids;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.position.Commitment;
import org.ballast.model.series.Profile;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;

/** X1: a partition's remaining orders at a direct gate. An area offers in the direction of its own need or, with none, of the others'. */
final class DirectOffers {
    private final Gate gate;
    private final Settings settings;
    private final Units units;
    private final Saved.DirectWindow window;
    private final HeldStates held;
    private final Map<String, Direction> directionOfZone = new HashMap<>();

    DirectOffers(Event.Marker marker, Settings settings, Units units, DirectWindows windows) {
        this.gate = marker.gate();
        this.settings = settings;
        this.units = units;
        this.window = windows.of(gate, settings);
        this.held = windows.held;
        double total = Amounts.power(
                marker.needs().stream().mapToDouble(StepValue::value).sum());
        for (Area area : settings.areas()) {
            double need = marker.needs().stream()
                    .filter(each -> each.subject().equals(area.name()))
                    .mapToDouble(StepValue::value)
                    .findFirst()
                    .orElse(total);
            if (need != 0) {
                area.zones().forEach(zone -> directionOfZone.put(zone, need > 0 ? Direction.UP : Direction.DOWN));
            }
        }
    }

    /** @param prices the day-ahead prices by zone */
    List<Offer> of(OutsideBook outside, boolean withOutside, SortedMap<String, Profile> prices) {
        OutsideBook.Entries bid = outside.entries(window.gate());
        OutsideBook.Entries left = remaining(bid);
        Set<String> bidding = bid.bidsByUnit().keySet();
        SortedMap<String, List<Order>> bids = left.bidsByUnit();
        var offers = new ArrayList<Offer>();
        for (Units.Member member : units.members(settings)) {
            String name = member.unit().name();
            Supplier<UnitState> now = () -> member.stateAt(gate, settings, prices);
            if (bids.containsKey(name)) {
                var none = new Offer(gate, name, member.unit().zone(), false, List.of(), List.of(), List.of());
                List<Order> ofUnit = requireNonNull(bids.get(name));
                offers.add(units.aside
                        .unlessAside(
                                name,
                                "checking its orders",
                                () -> OutsideBids.adopt(none, ofUnit, left.couplings(), now.get(), gate))
                        .orElseGet(() -> Auctions.withdrawn(none, ofUnit, gate)));
            } else if (!bidding.contains(name) && member.movesAt(gate, settings)) {
                units.aside
                        .unlessAside(name, "formulating its orders", () -> own(member, now))
                        .flatMap(offer -> offer)
                        .ifPresent(offers::add);
            }
        }
        if (withOutside) {
            offers.addAll(OutsideBook.offers(gate, left));
        }
        return offers;
    }

    private Optional<Offer> own(Units.Member member, Supplier<UnitState> now) {
        Direction direction = directionOfZone.get(member.unit().zone());
        if (direction == null) {
            return Optional.empty();
        }
        double takenMw = member.ledger().entries().at(settings.grid().floor(gate.start())).commitments().stream()
                .map(Commitment::activation)
                .filter(made -> made.process() == BalancingProcess.MFRR
                        && !made.frameStart().isBefore(window.gate().frameStart()))
                .mapToDouble(made -> Math.max(0, direction.sign() * made.mw()))
                .sum();
        return held.at(window.gate(), member.unit().name(), window.settings(), window.dayAheadPrices())
                .map(before -> BspOrders.formulate(before, window.gate(), window.settings()))
                .flatMap(original -> RemainingOrders.of(original, direction, takenMw, now.get(), gate, settings));
    }

    /** The bids that allow it and last to the end of their frame, less what has been taken, with the ties that still bind them. */
    private OutsideBook.Entries remaining(OutsideBook.Entries bid) {
        Instant first = settings.grid().start(settings.grid().floor(gate.start()));
        var orders = new TreeMap<String, Order>();
        var spent = new HashSet<String>();
        for (Order order : bid.orders()) {
            double taken = window.takenMw().getOrDefault(order.id(), 0.0);
            double mw = Amounts.power(order.maxMw() - taken);
            if (mw <= 0 && taken > 0) {
                spent.add(order.id());
            }
            if (mw > 0
                    && order.direct()
                    && order.party() == Order.Party.BSP
                    && order.status() != Order.Status.WITHDRAWN
                    && order.direction() == directionOfZone.get(order.zone())
                    && !order.start().isAfter(first)
                    && order.end().equals(window.gate().end())) {
                orders.put(
                        order.id(),
                        order.resized(
                                        taken > 0 ? 0 : order.minMw(),
                                        mw,
                                        taken > 0 ? Order.Status.REDUCED : order.status())
                                .delivering(first, gate.end()));
            }
        }
        for (int before = -1; before != orders.size(); ) {
            before = orders.size();
            bid.couplings()
                    .forEach(coupling ->
                            blocked(coupling, orders.keySet(), spent).forEach(orders::remove));
        }
        return new OutsideBook.Entries(
                List.copyOf(orders.values()),
                bid.couplings().stream()
                        .filter(coupling -> coupling.type() != Coupling.Type.PARENT_CHILDREN
                                || coupling.orders().stream().limit(1).noneMatch(this::isTaken))
                        .map(coupling -> new Coupling(
                                coupling.id(),
                                coupling.type(),
                                coupling.orders().stream()
                                        .filter(orders::containsKey)
                                        .toList()))
                        .filter(coupling -> coupling.orders().size() > 1)
                        .toList(),
                List.of());
    }

    /** The orders of a coupling that can no longer be accepted, given those that remain and those that were taken in full. */
    private List<String> blocked(Coupling coupling, Set<String> remaining, Set<String> spent) {
        List<String> ids = coupling.orders();
        Predicate<String> taken = this::isTaken;
        return switch (coupling.type()) {
            case EXCLUSION ->
                ids.stream().anyMatch(taken)
                        ? ids.stream().filter(taken.negate()).toList()
                        : List.of();
            case PARENT_CHILDREN -> ids.stream().limit(1).anyMatch(taken.or(remaining::contains)) ? List.of() : ids;
            case IDENTICAL_RATIO -> remaining.containsAll(ids) ? List.of() : ids;
            case MULTIPART ->
                ids.stream()
                        .dropWhile(id -> spent.contains(id) || remaining.contains(id))
                        .toList();
        };
    }

    private boolean isTaken(String order) {
        return window.takenMw().containsKey(order);
    }
}
