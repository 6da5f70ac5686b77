package org.ballast.feeds.study;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.result.ResultReader;
import org.ballast.feeds.study.Decision.Place;
import org.ballast.feeds.study.Instructions.Instruction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.DirectSettings;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** X1, X2: what a direct activation must keep to, beyond the rules of any auction. */
final class DirectAudit {
    private DirectAudit() {}

    static void run(Settings settings, Ledgers ledgers, Verdict verdict, Gate gate, Decision decision) {
        Grid grid = settings.grid();
        int first = grid.floor(gate.start());
        verdict.count("direct activations");
        Gate trigger = Timetable.trigger(settings, gate.time())
                .filter(found -> found.time().equals(gate.time()))
                .orElse(null);
        if (trigger == null) {
            verdict.find(gate.frameId(), "X1: it was ordered at " + gate.time() + ", when no window was open");
            return;
        }
        for (Area area : settings.areas()) {
            var place = new Place(area.name(), first);
            double volume = decision.needs.getOrDefault(place, 0.0);
            double most = IntStream.range(first, grid.ceil(trigger.end()))
                    .mapToDouble(
                            step -> most(settings, ledgers, area, gate.deliveryStart(grid, step), Math.signum(volume)))
                    .max()
                    .orElseThrow();
            if (volume != 0
                    && (Math.abs(volume) < requireNonNull(settings.direct().thresholdMw())
                            || Math.abs(volume) > most + Verdict.SLACK)) {
                verdict.find(
                        gate.frameId(),
                        "X1",
                        place,
                        "it asks for " + Amounts.text(volume)
                                + " MW, which is below the threshold or above its need of " + Amounts.text(most)
                                + " MW");
            }
        }
        decision.rows.stream()
                .map(ResultReader.ActivationRow::unit)
                .distinct()
                .forEach(unit -> IntStream.range(first + 1, grid.ceil(gate.end()))
                        .forEach(step -> verdict.expect(
                                gate.frameId(),
                                "X1",
                                new Place(unit, step),
                                "the power",
                                decision.activations.getOrDefault(new Place(unit, step), 0.0),
                                decision.activations.getOrDefault(new Place(unit, first), 0.0))));
        for (ResultReader.ActivationRow row : decision.rows) {
            var place = new Place(row.unit(), grid.floor(row.start()));
            if (!row.start().equals(gate.deliveryStart(grid, place.step()))) {
                verdict.find(
                        gate.frameId(),
                        "X1",
                        place,
                        "its delivery starts at " + row.start() + " for an order at " + gate.time());
            }
            if (decision.accepted.stream()
                    .map(Decision.Accepted::order)
                    .anyMatch(order -> order.unit().equals(row.unit())
                            && order.direction().sign() * (order.price() - row.price()) > Verdict.SLACK)) {
                verdict.find(
                        gate.frameId(),
                        "X2",
                        place,
                        "its price of " + Amounts.text(row.price()) + " is worse than its order's");
            }
        }
    }

    /** An area's need one way. A unit counts with its step's position or with that from the delivery on, whichever makes it larger. */
    private static double most(Settings settings, Ledgers ledgers, Area area, Instant start, double way) {
        int step = settings.grid().floor(start);
        double need = way
                * area.zones().stream()
                        .mapToDouble(zone -> ledgers.zone(zone).balance(settings.grid(), step))
                        .sum();
        for (UnitLedger ledger : ledgers.defined()) {
            if (area.zones().contains(ledger.unit().orElseThrow().zone())) {
                need -= Math.min(
                        way * ledger.covering(settings, step, step + 1).position(step),
                        way * ledger.positionFrom(start, settings));
            }
        }
        return need;
    }

    /** X2: by direct activation, the price at which it is settled. */
    static Map<Instruction, Double> prices(Instructions instructions, ResultReader results, Settings settings) {
        Grid grid = settings.grid();
        var scheduled = new HashMap<Place, Double>();
        results.prices(row -> {
            if (row.process() == BalancingProcess.MFRR
                    && row.directFrame() == null
                    && settings.direct().price() == DirectSettings.Price.DEARER) {
                scheduled.put(new Place(row.subject(), grid.floor(row.start())), row.value());
            }
        });
        var prices = new HashMap<Instruction, Double>();
        Stream.of(instructions.ofUnits(), instructions.ofStrangers())
                .flatMap(byPlace -> byPlace.values().stream())
                .flatMap(List::stream)
                .filter(Instruction::direct)
                .collect(Collectors.groupingBy(
                        each -> List.of(each.zone, grid.floor(each.row.start()), each.row.mw() > 0)))
                .values()
                .forEach(alike -> {
                    Instruction any = alike.get(0);
                    double way = Math.signum(any.row.mw());
                    alike.stream()
                            .filter(each -> each.standingMw != 0)
                            .mapToDouble(each -> way * each.row.price())
                            .max()
                            .ifPresent(dearest -> {
                                double price = way
                                        * Math.max(
                                                dearest,
                                                way
                                                        * scheduled.getOrDefault(
                                                                new Place(any.zone, grid.floor(any.row.start())),
                                                                way * dearest));
                                alike.forEach(each -> prices.put(each, price));
                            });
                });
        return prices;
    }
}
