package org.ballast.feeds.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.ballast.feeds.result.ResultReader;
import org.ballast.feeds.result.RunScenario;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.decision.Cut;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.Input;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** Replays a scenario's inputs along a finished run's gates, and checks all that the run published against them. */
public final class Audit {
    private final Path folder;
    private final Settings settings;
    private final Verdict verdict;
    private final Ledgers ledgers;
    private final Instructions instructions = new Instructions();
    private final PositionAudit positions;
    private final FinalStateAudit finalState;
    private final Outturns outturns;
    private final LineAudit lines;
    private final AnswerAudit answers;
    private final SortedMap<String, Decision> decisions;

    /** By the id of their gate. */
    private final SortedMap<String, List<Cut>> cuts = new TreeMap<>();

    /** By step, the time of its last decision. */
    private final Map<Integer, Instant> decidedAt = new HashMap<>();

    private Audit(Scenario scenario, Path folder) {
        var results = new ResultReader(folder);
        this.folder = folder;
        settings = scenario.settings();
        verdict = new Verdict(settings.grid());
        ledgers = new Ledgers(settings, scenario.inputs(), results.isSettled());
        positions = new PositionAudit(settings, ledgers);
        finalState = new FinalStateAudit(settings, ledgers, instructions, verdict);
        outturns = new Outturns(settings, ledgers);
        lines = new LineAudit(settings, ledgers, verdict, results);
        answers = new AnswerAudit(scenario, ledgers, instructions, verdict);
        decisions = Decision.read(results, settings);
        results.cuts(
                cut -> cuts.computeIfAbsent(cut.gate(), id -> new ArrayList<>()).add(cut));
    }

    /**
     * Audits a result folder under the settings that it records, or else under the scenario's.
     *
     * @param overrides assignments such as {@code rr.blocks=false}, on top of those settings
     * @throws BadInputException if either folder cannot be read
     */
    public static Verdict of(Path scenarioFolder, Path resultFolder, List<String> overrides) {
        return new Audit(RunScenario.read(scenarioFolder, resultFolder, overrides), resultFolder).run();
    }

    private Verdict run() {
        gates().forEach(this::close);
        if (ledgers.settled()) {
            settle();
        } else {
            UnsettledAudit.paidForNothing(instructions, outturns, settings.grid(), verdict);
        }
        positions.check(folder, verdict);
        decisions
                .keySet()
                .forEach(frame ->
                        verdict.find(frame, "P1: the results name this frame, but the settings give it no gate"));
        cuts.keySet()
                .forEach(
                        gate -> verdict.find(gate, "R5: cuts.csv names this gate, but the settings give no such gate"));
        return verdict;
    }

    /** Those of the timetable, the direct activations, and the triggers at which something was cut. */
    private SortedSet<Gate> gates() {
        var gates = new TreeSet<>(new Timetable(settings).withStepEnds().gates().toList());
        decisions.values().stream()
                .map(decision -> decision.direct)
                .filter(Objects::nonNull)
                .forEach(gates::add);
        cuts.forEach((id, made) -> Timetable.trigger(settings, made.get(0).time())
                .filter(trigger -> trigger.id().equals(id))
                .ifPresent(gates::add));
        return gates;
    }

    private void close(Gate gate) {
        Grid grid = settings.grid();
        ledgers.advanceTo(gate.time(), this::declared);
        cut(gate);
        if (gate.isDecision()) {
            Decision decision = Objects.requireNonNullElseGet(decisions.remove(gate.frameId()), Decision::new);
            lines.around(
                    gate, decision, new DecisionAudit(settings, ledgers, instructions, verdict, gate, decision)::run);
            IntStream.range(grid.floor(gate.start()), grid.ceil(gate.end()))
                    .forEach(step -> decidedAt.put(step, gate.time()));
        } else if (gate.kind() == Gate.Kind.STEP_END) {
            int step = grid.floor(gate.start());
            finalState.ended(step);
            answers.ended(step);
            outturns.ended(step);
            lines.ended(step);
            if (!ledgers.settled()) {
                UnsettledAudit.unseenOutages(
                        step, decidedAt.getOrDefault(step, Input.OUTSET), settings, ledgers, verdict);
            }
        } else if (gate.kind() == Gate.Kind.REPORT) {
            positions.report(gate.end());
            if (gate.time().truncatedTo(ChronoUnit.DAYS).equals(gate.time())) {
                ledgers.forget(gate.time());
            }
        }
    }

    private void declared(Update update) {
        positions.declared(update);
        finalState.declared(update);
        outturns.declared(update);
    }

    private void cut(Gate gate) {
        List<Cut> published = Objects.requireNonNullElse(cuts.remove(gate.id()), List.of());
        published.stream().filter(AnswerAudit::isRefusal).forEach(answers::apply);
        new CutAudit(settings, ledgers, instructions, verdict, gate)
                .run(published.stream()
                        .filter(cut -> !AnswerAudit.isRefusal(cut))
                        .toList());
        published.forEach(finalState::published);
    }

    /** V5: what came after the last gate restates the run, and may still cut a border's flow. */
    private void settle() {
        ledgers.advanceTo(Instant.MAX, this::declared);
        cuts.values().stream()
                .map(rows -> rows.get(0).time())
                .max(Comparator.naturalOrder())
                .ifPresent(time -> cut(new Gate(Gate.Kind.END, BalancingProcess.BM, time, time, time, time, time)));
        positions.report(requireNonNull(settings.to()));
        ImbalanceAudit.run(
                folder,
                settings,
                outturns,
                new PaymentAudit(folder, settings, verdict).run(instructions, outturns),
                verdict);
    }
}
