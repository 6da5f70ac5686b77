package org.ballast.cli.benchmark;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ballast.engine.Ballast;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.decision.ForwardingOutputs;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Outputs;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.Input;
import org.ballast.model.need.Imbalance;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/** What the mechanism was asked in a run: each area's needs, and its units where the earlier activations had left them. */
final class MechanismCalls extends ForwardingOutputs {
    /** One area at one gate. */
    record Call(Imbalance imbalance, List<UnitState> units, Settings settings) {}

    private final Settings settings;
    private final Deque<Input> inputs;
    private final SortedMap<String, UnitLedger> units = new TreeMap<>();
    private final Map<String, NetworkLedger> zones = new HashMap<>();
    private final List<Call> calls = new ArrayList<>();

    private MechanismCalls(Scenario scenario) {
        settings = scenario.settings();
        inputs = new ArrayDeque<>(scenario.inputs());
    }

    /** Runs the mechanism alone under the paper's rules, and returns so many of its calls with a need, evenly spread. */
    static List<Call> sample(Scenario scenario, int count) {
        Ballast run = Ballast.of(scenario).set("rules=atlas", "grid.mode=ignore", "processes=[bm]");
        var seen = new MechanismCalls(run.scenario());
        run.run(seen, () -> false, time -> {});
        return IntStream.range(0, count)
                .map(i -> i * seen.calls.size() / count)
                .distinct()
                .mapToObj(seen.calls::get)
                .toList();
    }

    @Override
    protected void forward(Object result, Consumer<Outputs> delivery) {
        if (result instanceof Imbalance asked) {
            admit(asked.gate().time());
            if (asked.needs().stream().anyMatch(need -> need.needMw() != 0)) {
                calls.add(new Call(asked, states(asked), settings));
            }
        } else if (result instanceof MechanismResult answer) {
            answer.activations().forEach(activation -> ledger(activation.unit()).activate(activation, settings));
        }
    }

    private void admit(Instant through) {
        while (!inputs.isEmpty() && !inputs.element().issuedAt().isAfter(through)) {
            Input input = inputs.remove();
            if (input instanceof Unit unit) {
                ledger(unit.name()).define(unit, settings);
            } else if (input instanceof Update update && update.series().subject() == Series.Subject.UNIT) {
                ledger(update.subject()).update(update, update.issuedAt(), settings);
            } else if (input instanceof Update update && update.series() == Series.DAY_AHEAD_PRICE) {
                zone(update.subject()).update(update, update.issuedAt());
            }
        }
    }

    private List<UnitState> states(Imbalance asked) {
        Gate gate = asked.gate();
        var states = new ArrayList<UnitState>();
        for (UnitLedger ledger : units.values()) {
            ledger.unit()
                    .filter(unit -> unit.type().moves()
                            && settings.area(asked.area()).zones().contains(unit.zone()))
                    .ifPresent(unit -> states.add(ledger.stateAt(
                            gate,
                            settings,
                            zone(unit.zone())
                                    .dayAheadPrices(
                                            settings.grid(),
                                            settings.grid().floor(gate.start()),
                                            settings.activationEnd(gate)))));
        }
        return states;
    }

    private UnitLedger ledger(String unit) {
        return units.computeIfAbsent(unit, name -> new UnitLedger());
    }

    private NetworkLedger zone(String zone) {
        return zones.computeIfAbsent(zone, name -> new NetworkLedger());
    }
}
