package org.ballast.clearing.auction;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ballast.model.amount.Amounts;
import org.jspecify.annotations.Nullable;

/** What each order gets and each border carries, in whole kW. */
final class Volumes {
    private final Market market;
    private final long[] kw;
    private final long[] flows;
    private final double cost;

    /** By exclusion: its member that is accepted. */
    private final @Nullable Decision[] winners;

    Volumes(Market market, long[] kw, long[] flows) {
        this.market = market;
        this.kw = kw;
        this.flows = flows;
        cost = market.bids.stream()
                        .mapToDouble(bid -> bid.cost * mw(bid) * bid.nodes.length)
                        .sum()
                + market.flowCost
                        * Amounts.megawatts(Arrays.stream(flows).map(Math::abs).sum());
        winners = new Decision[market.exclusions.size()];
        for (Decision decision : market.decisions) {
            if (!decision.exclusions.isEmpty() && isAccepted(decision)) {
                decision.exclusions.forEach(exclusion -> winners[exclusion.index()] = decision);
            }
        }
    }

    long kw(Bid bid) {
        return kw[bid.index];
    }

    double mw(Bid bid) {
        return Amounts.megawatts(kw[bid.index]);
    }

    long flowKw(Network.Arc arc) {
        return flows[arc.index()];
    }

    /** The value of the market's objective. */
    double cost() {
        return cost;
    }

    boolean isAccepted(Decision decision) {
        for (Bid bid : decision.bids) {
            if (kw[bid.index] > 0) {
                return true;
            }
        }
        return decision.bids.isEmpty() && decision.children.stream().anyMatch(this::isAccepted);
    }

    /** The accepted decision that shuts out this order or its parent. */
    Optional<Decision> rival(Bid bid) {
        Decision decision = market.decisionOf(bid);
        Decision rival = rival(decision);
        for (int i = 0; rival == null && i < decision.parents.size(); i++) {
            rival = rival(decision.parents.get(i).decision());
        }
        return Optional.ofNullable(rival);
    }

    private @Nullable Decision rival(Decision decision) {
        for (Decision.Exclusion exclusion : decision.exclusions) {
            Decision winner = winners[exclusion.index()];
            if (winner != null && winner.index != decision.index) {
                return winner;
            }
        }
        return null;
    }

    /** C3: the accepted orders, with those of a block and its children together. */
    List<List<Bid>> acceptedFamilies() {
        var families = new Partition(market.bids.size());
        for (Decision decision : market.decisions) {
            for (Bid bid : decision.bids) {
                families.join(decision.bids.get(0).index, bid.index);
                for (Decision.Parent parent : decision.parents) {
                    if (!parent.decision().bids.isEmpty()) {
                        families.join(parent.decision().bids.get(0).index, bid.index);
                    }
                }
            }
        }
        return List.copyOf(market.bids.stream()
                .filter(bid -> kw(bid) > 0)
                .collect(Collectors.groupingBy(bid -> families.find(bid.index), TreeMap::new, Collectors.toList()))
                .values());
    }
}
