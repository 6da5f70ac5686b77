package org.ballast.cli.pipeline;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import picocli.CommandLine.Option;

/** Settings on top of the file's: first the environment's, then the flags'. */
final class SettingOptions {
    private static final String PREFIX = "BALLAST_SET_";

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override a setting, as in rr.blocks=false or processes=[rr,bm].")
    private List<String> flags = new ArrayList<>();

    private final Map<String, String> flagsByPlace = new HashMap<>();

    /** For a flag of the same name as a setting. It wins over {@code --set}. */
    void override(String key, String value) {
        flags.add(key + "=" + value);
        flagsByPlace.put("--set " + key, "--" + key);
    }

    /** {@code BALLAST_SET_BM__TIME_LIMIT} sets {@code bm.time_limit}. A name with a small letter in it keeps its case. */
    List<String> overrides() {
        var overrides = new ArrayList<String>();
        new TreeMap<>(System.getenv()).forEach((name, value) -> {
            if (name.startsWith(PREFIX)) {
                String key = name.substring(PREFIX.length()).replace("__", ".");
                overrides.add(
                        (key.equals(key.toUpperCase(Locale.ROOT)) ? key.toLowerCase(Locale.ROOT) : key) + "=" + value);
            }
        });
        overrides.addAll(flags);
        return overrides;
    }

    /** Reads a scenario under these settings, and prints the first of its warnings. */
    Scenario read(Path folder, PrintWriter err) {
        Scenario scenario = read(folder);
        scenario.warnings().stream().limit(10).forEach(warning -> err.println("Warning: " + warning));
        if (scenario.warnings().size() > 10) {
            err.println(
                    "... and " + (scenario.warnings().size() - 10) + " more warnings; 'ballast check' lists them all.");
        }
        return scenario;
    }

    private Scenario read(Path folder) {
        try {
            return ScenarioReader.read(folder, overrides());
        } catch (BadInputException refused) {
            throw new BadInputException(refused.faults().stream()
                    .map(fault -> new Fault(flagsByPlace.getOrDefault(fault.place(), fault.place()), fault.cause()))
                    .toList());
        }
    }
}
