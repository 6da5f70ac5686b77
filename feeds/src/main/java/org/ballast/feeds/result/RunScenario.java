package org.ballast.feeds.result;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.SettingsFile;
import org.ballast.model.settings.Settings;

/** Reads a scenario under the settings that one of its runs had. */
public final class RunScenario {

    private RunScenario() {}

    /**
     * A result folder that records no settings leaves the scenario's own in force, under the paper's rules if release 0.1.0 wrote it.
     *
     * @param overrides assignments such as {@code rr.blocks=false}, on top of the run's settings
     * @throws BadInputException if either folder cannot be read
     */
    public static Scenario read(Path scenarioFolder, Path resultFolder, List<String> overrides) {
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
        } else if (!results.isSettled()) {
            assignments.add("rules=atlas");
        }
        assignments.addAll(overrides);
        return ScenarioReader.read(scenarioFolder, assignments);
    }
}
