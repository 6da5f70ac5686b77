package org.ballast.studies.sweep;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;

/** A scenario, the cases to run it under, and the seeds to draw. */
public final class Study {
    /** @param id a digest of all that decides its result, so that it names the same run in any study and on any machine */
    record Run(String id, Case point, int seed, String scenarioDigest) {
        String name() {
            return point.name() + (seed == 0 ? "" : ", seed " + seed);
        }
    }

    final StudyFile file;
    final List<Case> cases;
    /** Seed by seed, so that a study that is cut short has whole pairs. */
    final List<Run> runs = new ArrayList<>();

    private final Map<String, Run> byId = new LinkedHashMap<>();
    private final List<Fault> warnings;

    /**
     * @param release Ballast's, since another may give other figures
     * @throws BadInputException if the file or its scenario has faults, or no case can run
     */
    public Study(Path yaml, String release) {
        file = new StudyFile(yaml);
        Scenario scenario = ScenarioReader.read(file.scenario, List.of());
        warnings = scenario.warnings();
        cases = Cases.of(file, scenario.settings());
        var byGridFile = new HashMap<String, String>();
        List<String> digests = cases.stream()
                .map(point ->
                        point.refusal().isEmpty() ? scenario.settings().with(point.assignments()) : scenario.settings())
                .map(settings -> byGridFile.computeIfAbsent(
                        settings.powerGrid().file(), grid -> Digests.ofScenario(file.scenario, grid)))
                .toList();
        for (int seed = Math.min(1, file.seeds); seed <= file.seeds; seed++) {
            for (int i = 0; i < cases.size(); i++) {
                String id = Digests.of(
                        release, digests.get(i), cases.get(i).assignments(), seed, seed == 0 ? "" : file.uncertainty);
                runs.add(new Run(id, cases.get(i), seed, digests.get(i)));
            }
        }
        runs.forEach(run -> byId.putIfAbsent(run.id, run));
    }

    /** The ids of its runs, in the order in which they are best done. Cases with the same settings share theirs. */
    public List<String> runIds() {
        return List.copyOf(byId.keySet());
    }

    /** The same for two workers only if they have the same runs to do. */
    public String fingerprint() {
        return Digests.of(byId.keySet());
    }

    /** What the scenario allows but probably does not mean. */
    public List<Fault> warnings() {
        return warnings;
    }

    Run run(String id) {
        return requireNonNull(byId.get(id));
    }

    /** @throws BadInputException if the run's settings or files are refused */
    Scenario scenarioOf(Run run) {
        if (!run.point.refusal().isEmpty()) {
            throw new BadInputException("its settings are refused", run.point.refusal());
        }
        Scenario scenario = ScenarioReader.read(file.scenario, run.point.assignments());
        if (!Digests.ofScenario(file.scenario, scenario.settings().powerGrid().file())
                .equals(run.scenarioDigest)) {
            throw new BadInputException(file.scenario.toString(), "has changed since the study began; start it again");
        }
        return run.seed == 0 ? scenario : file.uncertainty.drawnOn(scenario, run.seed);
    }
}
