package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.bsp.order.BspOrders;
import org.ballast.bsp.order.Recheck;
import org.ballast.bsp.recheck.OutsideBids;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.series.Profile;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;

/**
 * A partition's part in the auctions that are between their gates. Offers are not kept: they are formulated again, from the states that are held, for the re-check (B13).
 */
final class Auctions {
    /** What a partition brings to a TSO gate. */
    record Totals(int offers, SortedMap<String, Offered> offered) {}

    private final Saved.Store store;
    private final Units units;
    private final SortedMap<String, Saved.OpenAuction> open = new TreeMap<>();
    final HeldStates held;

    Auctions(Saved.Store store, Units units) {
        this.store = store;
        this.units = units;
        this.held = new HeldStates(store, units, "held/");
    }

    void restore(Saved.OpenAuction saved) {
        open.put(saved.gate().frameId(), saved);
    }

    /** The BSP gate: every unit offers. */
    void open(Gate gate, Settings settings, SortedMap<String, Profile> prices, FleetOutputs out) {
        if (open.containsKey(gate.frameId())) {
            // New settings have moved the gate of an auction whose offers are already out.
            return;
        }
        var offered = new TreeMap<String, Offered>();
        int offers = 0;
        for (Units.Member member : units.members(settings)) {
            String name = member.unit().name();
            if (member.movesAt(gate, settings)) {
                Offer offer = units.aside.has(name)
                        ? null
                        : units.aside
                                .attempt(
                                        name,
                                        "formulating its orders",
                                        () -> BspOrders.formulate(
                                                member.stateAt(gate, settings, prices), gate, settings))
                                .orElse(null);
                if (offer == null) {
                    held.put(gate, name, null);
                } else if (!offer.orders().isEmpty() || !offer.limits().isEmpty()) {
                    out.offer(offer);
                    offers++;
                    count(1, offer, gate, settings, offered);
                }
            }
        }
        var auction = new Saved.OpenAuction(gate, settings, offers, offered, prices);
        restore(auction);
        store.put("auction/" + gate.frameId(), auction);
    }

    /** To be called before anything changes a unit. */
    void hold(String name) {
        open.values().forEach(auction -> held.hold(auction.gate(), name, auction.settings(), auction.dayAheadPrices()));
    }

    /** The TSO gate: units that have changed are checked again. If the BSP gate never closed, units offer now. */
    Totals close(
            Gate gate,
            Settings settings,
            SortedMap<String, Profile> prices,
            OutsideBook.Entries outside,
            FleetOutputs out) {
        open(gate, settings, prices, out);
        Saved.OpenAuction auction = requireNonNull(open.get(gate.frameId()));
        int offers = auction.offers();
        units.aside.names().forEach(this::hold);
        SortedMap<String, List<Order>> bids = outside.bidsByUnit();
        bids.keySet().removeIf(name -> units.member(name, settings).isEmpty());
        bids.forEach((name, ofUnit) -> adopt(
                name,
                ofUnit,
                outside.couplings(),
                auction,
                units.member(name, settings).orElseThrow().unit().zone(),
                () -> units.member(name, settings).orElseThrow().stateAt(gate, settings, prices),
                gate,
                out));
        offers += bids.size();
        for (var entry : held.of(gate).entrySet()) {
            Units.Member member =
                    units.member(entry.getKey(), auction.settings()).orElse(null);
            UnitState before = entry.getValue().orElse(null);
            if (member == null || before == null || bids.containsKey(entry.getKey())) {
                continue;
            }
            Optional<UnitState> now = attempt(entry.getKey(), () -> member.stateAt(gate, settings, prices));
            if (now.equals(Optional.of(before))) {
                continue;
            }
            Offer original = BspOrders.formulate(before, auction.gate(), auction.settings());
            Offer checked = original.orders().isEmpty()
                    ? original
                    : now.flatMap(state ->
                                    attempt(entry.getKey(), () -> Recheck.recheck(original, state, gate, settings)))
                            .orElseGet(() -> withdrawn(original, List.of(), gate));
            if (!checked.orders().equals(original.orders())
                    || !checked.couplings().equals(original.couplings())) {
                out.offer(checked);
                offers++;
                count(-1, original, auction.gate(), auction.settings(), auction.offered());
                count(1, checked, auction.gate(), auction.settings(), auction.offered());
            }
        }
        drop(auction.gate());
        return new Totals(offers, auction.offered());
    }

    private <T> Optional<T> attempt(String name, Supplier<T> rule) {
        return units.aside.unlessAside(name, "checking its orders", rule);
    }

    static Offer withdrawn(Offer own, List<Order> bids, Gate gate) {
        List<Order> orders = Stream.concat(own.orders().stream(), bids.stream()).toList();
        Stream<Limit> reasons = orders.stream()
                .map(order -> new Limit(
                        "B13",
                        order.direction(),
                        order.kind(),
                        order.start(),
                        order.end(),
                        order.maxMw(),
                        0,
                        "the unit is set aside"));
        return new Offer(
                gate,
                own.owner(),
                own.zone(),
                false,
                orders.stream().map(Order::withdrawn).toList(),
                List.of(),
                Stream.concat(own.limits().stream(), reasons).toList());
    }

    /** R4. The first partition counts the bids as they were sent, so what their unit cuts from them is taken off here. */
    private void adopt(
            String name,
            List<Order> bids,
            List<Coupling> couplings,
            Saved.OpenAuction auction,
            String ownZone,
            Supplier<UnitState> now,
            Gate gate,
            FleetOutputs out) {
        hold(name);
        Settings settings = auction.settings();
        Offer own = requireNonNull(held.of(gate).get(name))
                .map(before -> BspOrders.formulate(before, auction.gate(), settings))
                .orElseGet(() -> new Offer(gate, name, ownZone, false, List.of(), List.of(), List.of()));
        Set<String> ids = bids.stream().map(Order::id).collect(Collectors.toSet());
        List<Coupling> ties = couplings.stream()
                .filter(coupling -> coupling.orders().stream().anyMatch(ids::contains))
                .toList();
        Offer adopted = attempt(name, () -> OutsideBids.adopt(own, bids, ties, now.get(), gate))
                .orElseGet(() -> withdrawn(own, bids, gate));
        out.offer(adopted);
        count(-1, own, auction.gate(), settings, auction.offered());
        bids.stream()
                .collect(Collectors.groupingBy(Order::zone))
                .forEach((zone, sent) -> count(
                        -1,
                        new Offer(gate, name, zone, true, sent, ties, List.of()),
                        auction.gate(),
                        settings,
                        auction.offered()));
        count(
                1,
                new Offer(
                        gate,
                        name,
                        ownZone,
                        false,
                        adopted.orders(),
                        Stream.concat(ties.stream(), adopted.couplings().stream())
                                .toList(),
                        List.of()),
                auction.gate(),
                settings,
                auction.offered());
    }

    /** Drops the auctions whose TSO gate was missed. */
    void forget(Instant now) {
        List.copyOf(open.values()).stream()
                .map(Saved.OpenAuction::gate)
                .filter(gate -> gate.end().isBefore(now))
                .forEach(this::drop);
    }

    private void drop(Gate gate) {
        held.drop(gate);
        open.remove(gate.frameId());
        store.put("auction/" + gate.frameId(), null);
    }

    private static void count(int sign, Offer offer, Gate gate, Settings settings, SortedMap<String, Offered> offered) {
        int from = settings.grid().floor(gate.start());
        int steps = settings.grid().ceil(gate.end()) - from;
        settings.areaOfZone(offer.zone())
                .ifPresent(area -> offered.computeIfAbsent(area.name(), unused -> Offered.none(steps))
                        .add(sign, offer.orders(), offer.couplings(), settings.grid(), from));
    }
}
