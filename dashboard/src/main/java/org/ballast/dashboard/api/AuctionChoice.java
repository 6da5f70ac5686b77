package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ballast.dashboard.summary.Frame;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.jspecify.annotations.Nullable;

/**
 * The auctions of a window, and the one whose orders a page shows.
 *
 * @param gate the one that was asked for, or else the last scheduled one to be decided
 */
record AuctionChoice(List<Auction> gates, @Nullable Auction gate) {
    record Auction(String id, BalancingProcess process, Instant start, Instant end) {
        Auction(Gate gate) {
            this(gate.frameId(), gate.process(), gate.start(), gate.end());
        }
    }

    static AuctionChoice of(List<Frame> frames, Window window, Optional<Gate> named) {
        List<Gate> auctions = frames.stream()
                .map(Frame::gate)
                .filter(gate -> gate.process() != BalancingProcess.BM && window.holds(gate.start()))
                .toList();
        return new AuctionChoice(
                auctions.stream().map(Auction::new).toList(),
                named.filter(each -> each.process() != BalancingProcess.BM)
                        .or(() -> auctions.stream()
                                .filter(each -> each.kind() != Gate.Kind.DIRECT)
                                .max(Comparator.comparing(Gate::isDecision).thenComparing(Comparator.naturalOrder())))
                        .map(Auction::new)
                        .orElse(null));
    }
}
