package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.ballast.model.gate.Gate;
import org.ballast.model.journal.Event;
import org.ballast.model.need.AreaShare;
import org.ballast.model.order.Offer;
import org.ballast.model.series.Profile;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;

/** What a partition publishes for one gate, once its commitments have been checked: offers or states, and then each area's share. */
final class GateContribution {
    private final Books books;
    private final Event.Marker marker;
    private final Gate gate;
    private final Settings settings;
    private final FleetOutputs out;
    private final SortedMap<String, Profile> prices;
    private final Shares shares;

    GateContribution(Books books, Event.Marker marker, Settings settings, FleetOutputs out) {
        this.books = books;
        this.marker = marker;
        this.gate = marker.gate();
        this.settings = settings;
        this.out = out;
        this.prices = books.network.dayAheadPrices(gate, settings);
        this.shares = new Shares(marker, settings, books.partition);
    }

    void publish() {
        switch (gate.kind()) {
            case BSP -> books.auctions.open(gate, settings, prices, out);
            case TSO -> {
                closeAuction();
                units();
            }
            case MECHANISM -> units();
            case TRIGGER -> {
                Map<String, List<AreaShare.Step>> needs = books.direct.steps(gate, settings);
                shares.build(books.network, area -> requireNonNull(needs.get(area.name())))
                        .forEach(out::share);
            }
            case DIRECT -> {
                List<Offer> offers = new DirectOffers(marker, settings, books.units, books.direct)
                        .of(books.outside, books.partition == 0, prices);
                offers.forEach(out::offer);
                shares.addOffers(offers.size() + books.tellGrid(marker, settings, out));
                shares.build(books.network, area -> List.of()).forEach(out::share);
            }
            case END -> shares.build(books.network, area -> List.of()).forEach(out::share);
            case REPORT, STEP_END -> {}
        }
    }

    private void closeAuction() {
        OutsideBook.Entries entries = books.outside.entries(gate);
        shares.add(books.auctions.close(gate, settings, prices, entries, out));
        if (books.partition == 0) {
            List<Offer> offers = OutsideBook.offers(gate, entries);
            offers.forEach(out::offer);
            shares.add(entries, offers.size());
        }
    }

    /** T1, and the states that the mechanism or its simulations need. */
    private void units() {
        SetAside aside = books.units.aside;
        for (Units.Member member : books.units.members(settings)) {
            String name = member.unit().name();
            if (member.movesAt(gate, settings)
                    && (gate.kind() == Gate.Kind.MECHANISM || member.area().simulates())) {
                aside.unlessAside(name, "working out its state", () -> {
                            UnitState state = member.stateAt(gate, settings, prices);
                            shares.add(member.area(), state);
                            return state;
                        })
                        .ifPresent(state -> out.unitState(gate, member.area().name(), state));
            }
            aside.run(name, "working out its positions", () -> shares.add(member));
        }
        shares.addGridShares(books.tellGrid(marker, settings, out));
        shares.build(books.network).forEach(out::share);
    }
}
