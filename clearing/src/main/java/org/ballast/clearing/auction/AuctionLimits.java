package org.ballast.clearing.auction;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.model.Bid;
import org.ballast.clearing.auction.internal.model.GridRow;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.search.UnseenLimits;
import org.ballast.grid.flow.GridState;
import org.ballast.grid.flow.LineLimit;
import org.ballast.grid.flow.LineLimits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.DomainRow;
import org.ballast.model.grid.Site;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** D8, G4: the limits of the grid on one auction. It hands the market those that a solution breaks, until none is. */
final class AuctionLimits implements UnseenLimits {
    private final Market market;
    private final int firstStep;
    private final List<DomainRow> domainLeft;
    private final @Nullable Lines lines;
    private int linesHanded;

    private static final class Lines {
        final LineLimits limits;
        final List<Site> sites = new ArrayList<>();

        /** By bid: the place of its site. */
        final int[] places;

        Lines(GridState state, Bid[] bids) {
            limits = LineLimits.ofAuction(state);
            var known = new HashMap<Site, Integer>();
            places = new int[bids.length];
            for (int i = 0; i < bids.length; i++) {
                places[i] = i > 0 && isBeside(bids[i].order, bids[i - 1].order)
                        ? places[i - 1]
                        : known.computeIfAbsent(state.siteOf(bids[i].order), site -> {
                            sites.add(site);
                            return sites.size() - 1;
                        });
            }
        }

        private static boolean isBeside(Order one, Order other) {
            return one.party() == other.party()
                    && one.unit().equals(other.unit())
                    && one.zone().equals(other.zone());
        }
    }

    AuctionLimits(Book book, Market market, Settings settings) {
        this.market = market;
        firstStep = settings.grid().floor(book.gate().start());
        domainLeft = new ArrayList<>(book.domain());
        lines = book.grid().isEmpty()
                ? null
                : GridState.of(book.grid())
                        .map(state -> new Lines(state, market.bids))
                        .orElse(null);
    }

    /** For the plain model. */
    void takeUpAll() {
        domainLeft.forEach(row -> market.gridRows.add(row(row)));
        domainLeft.clear();
        if (lines != null) {
            IntStream.range(0, market.network.steps).forEach(step -> lines.limits.takeUpAll(firstStep + step));
            hand(lines);
        }
    }

    boolean exist() {
        return lines != null || !domainLeft.isEmpty();
    }

    @Override
    public boolean takeUpBroken(ToDoubleFunction<Bid> mw) {
        if (!exist()) {
            return false;
        }
        int before = market.gridRows.size();
        List<Bid> accepted =
                Stream.of(market.bids).filter(bid -> mw.applyAsDouble(bid) > 0).toList();
        for (DomainRow row : List.copyOf(domainLeft)) {
            int step = market.network.step(row.start());
            double used = accepted.stream()
                    .filter(bid -> market.network.covers(bid, step))
                    .mapToDouble(bid -> bid.sign * mw.applyAsDouble(bid) * factor(row, bid))
                    .sum();
            if (used > row.marginMw() + Amounts.TOLERANCE) {
                market.gridRows.add(row(row));
                domainLeft.remove(row);
            }
        }
        if (lines != null) {
            for (int step = 0; step < market.network.steps; step++) {
                var moves = new TreeMap<Site, Double>();
                for (Bid bid : accepted) {
                    if (market.network.covers(bid, step)) {
                        moves.merge(
                                lines.sites.get(lines.places[bid.index]),
                                bid.sign * mw.applyAsDouble(bid),
                                Double::sum);
                    }
                }
                lines.limits.takeUpBroken(firstStep + step, moves);
            }
            hand(lines);
        }
        return market.gridRows.size() > before;
    }

    /** A zone's net position is what its orders sell less what they buy. */
    private GridRow row(DomainRow row) {
        return new GridRow(
                market,
                "row " + row.name() + " of the flow-based domain",
                market.network.step(row.start()),
                row.marginMw(),
                row,
                bid -> factor(row, market.bids[bid]));
    }

    private static double factor(DomainRow row, Bid bid) {
        return row.factors().getOrDefault(bid.order.zone(), 0.0);
    }

    private void hand(Lines from) {
        List<LineLimit> taken = from.limits.taken();
        for (LineLimit limit : taken.subList(linesHanded, taken.size())) {
            double[] factors = limit.factors(from.sites);
            market.gridRows.add(new GridRow(
                    market,
                    limit.toString(),
                    limit.step() - firstStep,
                    limit.roomMw(),
                    null,
                    bid -> factors[from.places[bid]]));
        }
        linesHanded = taken.size();
    }
}
