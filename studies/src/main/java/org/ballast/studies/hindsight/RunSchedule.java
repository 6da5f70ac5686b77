package org.ballast.studies.hindsight;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.Hindsight;
import org.ballast.feeds.result.ResultReader;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Capacity;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitState;

/** Reads what a run finally did: each unit's move from its final base, and each border's flow. */
final class RunSchedule {

    private RunSchedule() {}

    /** Outside orders that move no known unit are no part of either schedule, so they are applied to the zones' balances. */
    static Hindsight.Schedule read(ResultReader results, Scenario scenario, FinalData data) {
        Settings settings = scenario.settings();
        Grid grid = settings.grid();
        var schedule = new Hindsight.Schedule(new TreeMap<>(), new TreeMap<>());
        results.positions(row -> {
            UnitState state = data.units.get(row.unit());
            int step = grid.floor(row.start());
            if (state != null) {
                add(schedule.moves(), row.unit(), step, row.positionMw() - state.position(step));
            }
        });
        results.activations(row -> {
            if (!row.start().isBefore(requireNonNull(settings.to()))) {
                add(schedule.moves(), row.unit(), grid.floor(row.start()), row.mw());
            }
        });
        results.flows(row -> add(schedule.flows(), row.subject(), grid.floor(row.start()), row.value()));
        // R3: no more has flowed than the final capacity allows.
        schedule.flows()
                .forEach((border, flows) -> flows.replaceAll((step, mw) -> {
                    Capacity capacity = data.border(border).capacity(border, grid, step);
                    return Math.max(capacity.minFlow(), Math.min(capacity.maxFlow(), mw));
                }));
        if (scenario.inputs().stream().anyMatch(OutsideOrders.class::isInstance)) {
            results.orders(row -> {
                Order order = row.order();
                if (order.outside()
                        && row.acceptedMw() > 0
                        && !(order.party() == Order.Party.BSP && data.units.containsKey(order.unit()))) {
                    IntStream.range(grid.floor(order.start()), grid.ceil(order.end()))
                            .forEach(step -> data.zone(order.zone())
                                    .shift(step, order.sells() ? -row.acceptedMw() : row.acceptedMw()));
                }
            });
        }
        return schedule;
    }

    private static void add(Map<String, SortedMap<Integer, Double>> all, String name, int step, double mw) {
        if (Amounts.power(mw) != 0) {
            all.computeIfAbsent(name, unused -> new TreeMap<>())
                    .merge(step, Amounts.power(mw), (one, other) -> Amounts.power(one + other));
        }
    }
}
