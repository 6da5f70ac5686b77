package org.ballast.bsp.fleet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.need.AreaShare;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;

/** Adds up, area by area, what one partition brings to a gate (T1, T2). */
final class Shares {
    private static final class Sums {
        final long[] positionKw;
        final int[] withoutPlan;
        Offered offered;
        int unitStates;

        Sums(int steps) {
            positionKw = new long[steps];
            withoutPlan = new int[steps];
            offered = Offered.none(steps);
        }
    }

    private final Event.Marker marker;
    private final Settings settings;
    private final int partition;
    private final int from;
    private final int to;
    private final Map<String, Sums> byArea = new HashMap<>();
    private final Outlooks outlooks;
    private int offers;

    Shares(Event.Marker marker, Settings settings, int partition) {
        this.marker = marker;
        this.settings = settings;
        this.partition = partition;
        this.outlooks = new Outlooks(marker.gate(), settings);
        this.from = settings.grid().floor(marker.gate().start());
        this.to = settings.grid().ceil(marker.gate().end());
    }

    private Sums sums(String area) {
        return byArea.computeIfAbsent(area, unused -> new Sums(to - from));
    }

    void add(Units.Member member) {
        outlooks.addPositions(member);
        Sums sums = sums(member.area().name());
        UnitState state = member.ledger().covering(settings, from, to);
        for (int step = from; step < to; step++) {
            sums.positionKw[step - from] += Amounts.kilowatts(member.ledger().meanPosition(state, step));
            sums.withoutPlan[step - from] +=
                    state.hasPlan(step) || state.unit().isRetired(settings.grid(), step) ? 0 : 1;
        }
    }

    void add(Auctions.Totals totals) {
        offers += totals.offers();
        totals.offered()
                .forEach((area, offered) -> sums(area).offered = new Offered(
                        Arrays.copyOf(offered.upKw(), to - from), Arrays.copyOf(offered.downKw(), to - from)));
    }

    void add(OutsideBook.Entries entries, int records) {
        offers += records;
        for (Area area : settings.areas()) {
            List<Order> bids = entries.orders().stream()
                    .filter(order ->
                            order.party() == Order.Party.BSP && area.zones().contains(order.zone()))
                    .toList();
            sums(area.name()).offered.add(1, bids, entries.couplings(), settings.grid(), from);
        }
    }

    void addOffers(int records) {
        offers += records;
    }

    /** Counts a state that is sent to the solver. */
    void add(Area area, UnitState state) {
        outlooks.addMargins(area, state);
        sums(area.name()).unitStates++;
    }

    /** The solver waits for these as for the offers of an auction, or for the states of each area. */
    void addGridShares(int records) {
        if (marker.gate().kind() == Gate.Kind.TSO) {
            offers += records;
        } else {
            settings.areas().forEach(area -> sums(area.name()).unitStates += records);
        }
    }

    /** One share for every area, even one that has no unit here: the next stage counts them. */
    List<AreaShare> build(Network network) {
        if (partition == 0) {
            settings.areas()
                    .forEach(area -> outlooks.addNeeds(area, step -> network.balanceKw(area, settings.grid(), step)));
        }
        return build(network, area -> {
            Sums sums = sums(area.name());
            return IntStream.range(0, to - from)
                    .mapToObj(i -> new AreaShare.Step(
                            (partition == 0 ? network.meanBalanceKw(area, settings.grid(), from + i) : 0)
                                    - sums.positionKw[i],
                            sums.withoutPlan[i],
                            sums.offered.upKw()[i],
                            sums.offered.downKw()[i]))
                    .toList();
        });
    }

    /** The same with figures that were worked out elsewhere. */
    List<AreaShare> build(Network network, Function<Area, List<AreaShare.Step>> steps) {
        var shares = new ArrayList<AreaShare>();
        for (Area area : settings.areas()) {
            shares.add(new AreaShare(
                    marker,
                    area.name(),
                    partition,
                    steps.apply(area),
                    shares.isEmpty() ? offers : 0,
                    sums(area.name()).unitStates,
                    partition == 0 ? network.facts(area, settings, from, to, outlooks.bordersUntil()) : null,
                    outlooks.of(area)));
        }
        return shares;
    }
}
