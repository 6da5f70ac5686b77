package org.ballast.cli.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;
import org.ballast.cli.Main;
import org.ballast.feeds.result.ResultFiles;
import org.ballast.model.decision.Rejection;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioCommandsTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private int run(Object... arguments) {
        return Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(strings = {"start", "start.xlsx"})
    void initWritesAScenarioThatRunsAndReplacesNothing(String name) {
        Path scenario = folder.resolve(name);
        Ballast.succeed("init", scenario);
        assertThat(Ballast.succeed("check", scenario)).contains("0 faults, 0 warnings");
        assertThat(Ballast.succeed("run", scenario, "--engine", "direct", "--out", folder.resolve("out")))
                .contains("30.0", "2,400.00");
        assertThat(Ballast.run("init", scenario).err()).contains("init replaces nothing");
    }

    @Test
    void runTakesItsPeriodFromTheFlagsBeforeAnySetting() throws IOException {
        Path scenario = folder.resolve("start");
        Path results = folder.resolve("out");
        Ballast.succeed("init", scenario);
        Ballast.succeed(
                "run",
                scenario,
                "--engine=direct",
                "--out",
                results,
                "--from=2030-01-07 11:15",
                "--to=2030-01-07T10:45:00Z",
                "--set=timezone=Europe/Paris",
                "--set=to=2030-01-07T10:30:00Z");
        assertThat(Ballast.rows(results, "balance.csv"))
                .extracting(row -> row.split(",", -1)[1])
                .containsExactly("2030-01-07T10:15:00Z", "2030-01-07T10:30:00Z");
        Ballast.succeed("audit", scenario, results);

        assertThat(run("run", scenario, "--engine=direct", "--out", results, "--from=noon"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("--from", "'noon'");
    }

    @Test
    void aGeneratedScenarioPassesItsCheck() {
        assertThat(run("generate", "--units", 12, "--areas", 2, "--days", 1, "--seed", 3, "--out", folder))
                .isZero();
        assertThat(run("check", folder)).isZero();
        assertThat(out.toString()).contains("2 areas, 1 border, 12 units", "0 faults, 0 warnings.");
    }

    @Test
    void checkListsEveryFaultAndWarning() throws IOException {
        Files.writeString(folder.resolve("ballast.yaml"), "from: 2030-01-07\nto: 2030-01-08\nareas: [north]\n");
        Files.writeString(folder.resolve("plans.csv"), "");
        Files.writeString(
                folder.resolve("units.csv"),
                "name,type,zone"
                        + IntStream.range(0, 300)
                                .mapToObj(i -> "\nu" + i + ",wind,nord")
                                .collect(Collectors.joining()));
        assertThat(run("check", folder, "--set", "rr.gapp=1")).isEqualTo(2);
        assertThat(err.toString()).contains("did you mean 'rr.gap'?", "line 301, column zone", "Warning: plans.csv");
        assertThat(out.toString()).contains("301 faults, 1 warning.");
    }

    @Test
    void compareExitsWithWhatItFound() {
        for (String name : List.of("a", "b", "c")) {
            try (var files = new ResultFiles(folder.resolve(name), Settings.of("areas.north="))) {
                files.rejected(new Rejection(
                        Instant.parse("2030-01-07T10:00:00Z"), "plans", name.equals("c") ? "gas" : "coal", "bad"));
                files.finish(Map.of(name, 1.0));
            }
        }
        assertThat(run("compare", folder.resolve("a"), folder.resolve("b"))).isZero();
        assertThat(run("compare", folder.resolve("a"), folder.resolve("c"))).isOne();
        assertThat(out.toString()).contains("B: 2030-01-07T10:00:00Z,plans,gas,bad");
        assertThat(run("compare", folder.resolve("a"), folder)).isEqualTo(2);
    }
}
