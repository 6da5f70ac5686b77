package org.ballast.feeds.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import org.ballast.feeds.result.ResultReader;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.SettingsFile;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.settings.Settings;

/** Replays a scenario's inputs along a finished run's gates, and checks all that the run published against them. */
public final class Audit {
    private Audit() {}

    /**
     * Audits a result folder under the settings that it records, or else under the scenario's.
     *
     * @param overrides assignments such as {@code rr.blocks=false}, on top of those settings
     * @throws BadInputException if either folder cannot be read
     */
    public static Verdict of(Path scenarioFolder, Path resultFolder, List<String> overrides) {
        var results = new ResultReader(resultFolder);
        var assignments = new ArrayList<String>();
        if (Files.exists(resultFolder.resolve(SettingsFile.NAME))) {
            results.settings().given().forEach((key, values) -> {
                String assignment = key + "=" + (values.size() == 1 ? values.get(0) : values);
                // What no assignment can spell, such as a zone with a comma, came from the scenario's own file.
                if (Settings.assignments(List.of(assignment)).equals(Map.of(key, values))) {
                    assignments.add(assignment);
                }
            });
        }
        assignments.addAll(overrides);
        Scenario scenario = ScenarioReader.read(scenarioFolder, assignments);
        Settings settings = scenario.settings();

        SortedMap<String, Decision> decisions = Decision.read(results, settings);
        var ledgers = new Ledgers(settings, scenario.inputs());
        var verdict = new Verdict(settings.grid());
        var positions = new PositionAudit(resultFolder, settings.grid(), verdict);
        new Timetable(settings).gates().forEachOrdered(gate -> {
            ledgers.advanceTo(gate.time());
            if (gate.isDecision()) {
                Decision decision = Objects.requireNonNullElseGet(decisions.remove(gate.frameId()), Decision::new);
                new DecisionAudit(settings, ledgers, verdict, gate, decision).run();
            } else if (gate.kind() == Gate.Kind.REPORT) {
                positions.check(gate, ledgers);
                if (gate.time().truncatedTo(ChronoUnit.DAYS).equals(gate.time())) {
                    ledgers.forget(gate.time());
                }
            }
        });
        decisions
                .keySet()
                .forEach(frame ->
                        verdict.find(frame, "P1: the results name this frame, but the settings give it no gate"));
        return verdict;
    }
}
