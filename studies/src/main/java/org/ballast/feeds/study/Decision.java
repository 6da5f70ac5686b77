package org.ballast.feeds.study;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.ballast.feeds.result.ResultReader;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.jspecify.annotations.Nullable;

/** What a result folder says of one auction or mechanism run. Steps are numbered as on the run's grid. */
final class Decision {
    /** A unit, zone, border or area on one step. */
    record Place(String name, int step) implements Comparable<Place> {
        @Override
        public int compareTo(Place other) {
            return step == other.step ? name.compareTo(other.name) : Integer.compare(step, other.step);
        }
    }

    /** An order of which something was accepted. */
    record Accepted(Order order, double mw) {}

    /** The mechanism's need, and the MW of it that it left unserved less those that it spilled. */
    record Balance(double needMw, double uncoveredMw) {}

    /** Set for a direct activation, whose gate is in no timetable. */
    @Nullable
    Gate direct;

    final Map<Place, Double> needs = new TreeMap<>();
    final Map<Place, Double> activations = new TreeMap<>();
    final List<ResultReader.ActivationRow> rows = new ArrayList<>();
    final Map<Place, Double> flows = new TreeMap<>();
    final Map<Place, Balance> balances = new TreeMap<>();
    final List<Accepted> accepted = new ArrayList<>();

    /** The units whose outside bids took part, and those of which an order of Ballast's own was accepted. */
    final Set<String> bidding = new TreeSet<>();

    final Set<String> soldByBallast = new HashSet<>();

    /** A run's decisions by the id of their frame. */
    static SortedMap<String, Decision> read(ResultReader results, Settings settings) {
        Grid grid = settings.grid();
        var decisions = new TreeMap<String, Decision>();
        BiFunction<BalancingProcess, Instant, Decision> of =
                (process, frame) -> decisions.computeIfAbsent(Gate.frameId(process, frame), id -> {
                    var decision = new Decision();
                    decision.direct = Gate.isDirect(process, frame) ? Timetable.directGate(settings, frame) : null;
                    return decision;
                });
        results.needs(row -> of.apply(row.process(), row.frameStart())
                .needs
                .merge(
                        new Place(row.area(), grid.floor(row.need().start())),
                        row.need().needMw(),
                        Double::sum));
        results.activations(row -> {
            Decision decision = of.apply(row.process(), row.frameStart());
            decision.rows.add(row);
            for (int step : steps(grid, row.start(), row.end())) {
                decision.activations.merge(new Place(row.unit(), step), row.mw(), Double::sum);
            }
        });
        results.flows(row -> {
            Instant frame = row.directFrame() != null
                    ? row.directFrame()
                    : row.process() == BalancingProcess.BM
                            ? row.start()
                            : Timetable.marketGate(settings, Gate.Kind.TSO, row.process(), row.start())
                                    .frameStart();
            of.apply(row.process(), frame)
                    .flows
                    .merge(new Place(row.subject(), grid.floor(row.start())), row.value(), Double::sum);
        });
        results.mechanism(row -> {
            MechanismResult.Step step = row.step();
            var balance = new Balance(step.needMw(), (step.unservedMwh() - step.spilledMwh()) / grid.hours());
            of.apply(BalancingProcess.BM, row.frameStart())
                    .balances
                    .put(new Place(row.area(), grid.floor(step.start())), balance);
        });
        results.orders(row -> {
            Order order = row.order();
            if (Math.abs(row.acceptedMw()) > 0) {
                Decision decision = of.apply(row.process(), row.frameStart());
                decision.accepted.add(new Accepted(order, row.acceptedMw()));
                if (!order.outside()) {
                    decision.soldByBallast.add(order.unit());
                }
            }
            if (order.outside()
                    && order.party() == Order.Party.BSP
                    && !order.unit().isEmpty()
                    && order.status() != Order.Status.WITHDRAWN) {
                of.apply(row.process(), row.frameStart()).bidding.add(order.unit());
            }
        });
        return decisions;
    }

    /** The steps that a span touches; at least one, so that an empty span is not overlooked. */
    static int[] steps(Grid grid, Instant start, Instant end) {
        return IntStream.range(grid.floor(start), Math.max(grid.floor(start) + 1, grid.ceil(end)))
                .toArray();
    }
}
