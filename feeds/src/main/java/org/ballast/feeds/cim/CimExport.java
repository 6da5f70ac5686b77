package org.ballast.feeds.cim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Outputs;
import org.ballast.model.decision.Rejection;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.input.Fault;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.TsoOffer;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;

/**
 * Writes each auction's bids and needs as ReserveBid documents, and each decision's activations as an Activation
 * document. A direct activation takes what is left of an auction's bids, so it has none of its own. Only the gates that
 * are still open are held in memory.
 */
public final class CimExport implements Outputs {
    private static final class Frame {
        private final SortedMap<String, Offer> offers = new TreeMap<>();
        private final SortedMap<String, TsoOffer> needs = new TreeMap<>();
        private final Map<String, Double> accepted = new HashMap<>();
        private final List<Activation> activations = new ArrayList<>();
    }

    private final Path folder;
    private final Settings settings;
    private final Map<String, String> eicByUnit;
    private final Map<String, Frame> frames = new HashMap<>();
    private long dropped;
    private long rounded;
    private long merged;

    /** Creates the folder. A unit with no EIC code goes by its name. */
    public CimExport(Path folder, Settings settings, Map<String, String> eicByUnit) {
        this.folder = folder;
        this.settings = settings;
        this.eicByUnit = eicByUnit;
        try {
            Files.createDirectories(folder);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void offer(Offer offer) {
        frame(offer.gate())
                .offers
                .merge(
                        offer.outside() + " " + offer.owner(),
                        offer,
                        (held, next) -> held.gate().compareTo(next.gate()) > 0 ? held : next);
    }

    @Override
    public void tsoOffer(TsoOffer offer) {
        frame(offer.gate()).needs.put(offer.area(), offer);
    }

    @Override
    public void auction(AuctionResult result) {
        if (result.gate().kind() == Gate.Kind.DIRECT) {
            frame(result.gate()).activations.addAll(result.activations());
        }
        result.outcomes().stream()
                .filter(outcome -> outcome.acceptedMw() > 0)
                .forEach(outcome -> frame(result.gate()).accepted.put(outcome.order(), outcome.acceptedMw()));
    }

    @Override
    public void mechanism(MechanismResult result) {
        frame(result.gate()).activations.addAll(result.activations());
    }

    @Override
    public void outcome(GateOutcome outcome) {
        Gate gate = outcome.gate();
        Frame frame = gate.isDecision() ? frames.remove(gate.frameId()) : null;
        if (frame == null) {
            return;
        }
        var documents = new GateDocuments(folder, settings, eicByUnit, gate);
        if (gate.kind() == Gate.Kind.TSO) {
            writeAuction(frame, documents);
        } else {
            documents.activations(frame.activations);
        }
    }

    private void writeAuction(Frame frame, GateDocuments documents) {
        List<Order> orders = Stream.concat(
                        frame.offers.values().stream().flatMap(offer -> offer.orders().stream()),
                        frame.needs.values().stream().flatMap(offer -> offer.orders().stream()))
                .filter(order -> order.status() != Order.Status.WITHDRAWN && order.maxMw() > 0)
                .toList();
        var groups = new BidGroups(
                orders,
                frame.offers.values().stream()
                        .flatMap(offer -> offer.couplings().stream())
                        .toList());
        var unchanged = new HashSet<>(orders);
        dropped += orders.size() - groups.orders().size();
        rounded += groups.orders().stream()
                .filter(order -> !unchanged.contains(order))
                .count();
        merged += groups.orders().stream()
                .filter(order -> !groups.exclusionSets(order).isEmpty())
                .map(groups::exclusive)
                .distinct()
                .count();
        documents.orders(Order.Party.BSP, groups);
        documents.orders(Order.Party.TSO, groups);
        documents.accepted(orders, frame.accepted);
    }

    /** Ends the export, and says where the documents offer less than the auctions had. */
    public List<Fault> finish() {
        var warnings = new ArrayList<Fault>();
        BiConsumer<Long, String> warn = (count, what) -> {
            if (count > 0) {
                warnings.add(new Fault(folder.toString(), what + ": " + count));
            }
        };
        warn.accept(rounded, "orders narrowed to whole MW");
        warn.accept(dropped, "orders left out, as neither whole MW nor the format's groups can hold them safely");
        warn.accept(merged, "exclusive groups that merge several exclusions, so that other readers will accept less");
        warn.accept((long) frames.size(), "auctions not written, as their TSO gate has not closed");
        frames.clear();
        return warnings;
    }

    private Frame frame(Gate gate) {
        return frames.computeIfAbsent(gate.frameId(), key -> new Frame());
    }

    @Override
    public void imbalance(Imbalance imbalance) {
        // The documents have no place for it.
    }

    @Override
    public void positions(UnitPositions positions) {
        // The documents have no place for them.
    }

    @Override
    public void rejected(Rejection rejection) {
        // The documents have no place for it.
    }
}
