package org.ballast.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ballast.cli.Ballast;
import org.ballast.cli.CommandSurface;
import org.ballast.model.input.BadInputException;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever a release offered is still offered. Routes need a broker, so {@link ReleasedHistoryTest} asks for those. */
class ReleasedSurfaceTest {
    private static final String REQUIRED = " is required";

    @TempDir
    Path temp;

    @ParameterizedTest
    @MethodSource(Release.EACH)
    void classesAndMembersStillLinkAndCompile(Release release) throws IOException {
        Path signature = release.file("api.jar");
        assertThat(JavaApi.breaks(Files.readAllBytes(signature), JavaApi.signature(JavaApi.classes())))
                .isEmpty();
        Surface.assertKept(
                Surface.constants(JavaApi.classes(Archives.read(signature))), Surface.constants(JavaApi.classes()));
    }

    @ParameterizedTest
    @MethodSource(Release.EACH)
    void aLostMemberIsNoticed(Release release) throws IOException {
        var classes = JavaApi.classes();
        classes.get(Settings.class.getName())
                .getMethods()
                .removeIf(method -> method.getName().equals("zones"));

        assertThat(JavaApi.breaks(Files.readAllBytes(release.file("api.jar")), JavaApi.signature(classes)))
                .contains("org.ballast.model.settings.Settings.zones(): METHOD_REMOVED");
    }

    @ParameterizedTest
    @MethodSource(Release.EACH)
    void commandsTakeWhatTheyTookAndRequireNothingMore(Release release) throws IOException {
        List<String> released = release.lines("commands.txt");
        List<String> today = CommandSurface.facts();

        Surface.assertKept(
                released.stream().filter(fact -> !fact.endsWith(REQUIRED)).toList(), today);
        assertThat(today)
                .filteredOn(fact -> fact.endsWith(REQUIRED))
                .filteredOn(fact -> released.contains(fact.replaceAll(":.*", ": is a command")))
                .isNotEmpty()
                .filteredOn(fact -> !released.contains(fact))
                .as("newly required")
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource(Release.EACH)
    void settingsAreStillAcceptedAndRead(Release release) throws IOException {
        Settings base = Settings.of(
                "areas.north.zones=[north,hills]",
                "areas.north.error_quantiles=[0,0,0,0,0,0,0,0,0,0,0]",
                "borders.pass.from=north",
                "borders.pass.to=hills");
        for (String assignment : release.lines("settings.txt")) {
            String key = assignment.substring(0, assignment.indexOf('='));
            assertThat(base.with(List.of(assignment)).given()).containsKey(key);
            assertThatThrownBy(() -> base.with(List.of(key + "=[?,?]")), "%s is not read", key)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(key);
        }
    }

    @ParameterizedTest
    @MethodSource(Release.EACH)
    void variablesAreStillNamed(Release release) throws IOException {
        Surface.assertKept(release.lines("variables.txt"), Surface.variables());
    }

    @ParameterizedTest
    @MethodSource(Release.EACH)
    void topicsKeepTheirNamesRecordsAndPartitions(Release release) throws IOException {
        Surface.assertKept(release.lines("topics.txt"), Surface.topics());
    }

    @ParameterizedTest
    @MethodSource(Release.EACH)
    void resultsKeepTheirFilesColumnsAndKeys(Release release) throws IOException {
        Surface.assertKept(release.lines("results.txt"), Surface.results(temp));
    }

    @ParameterizedTest
    @MethodSource(Release.EACH)
    void theExampleGivesTheSameResults(Release release) throws IOException {
        Ballast.succeed("run", Ballast.EXAMPLE, "--engine", "direct", "--set", "rules=atlas", "--out", temp);

        // Release 0.1.0 told an order in the money only that it had no counterpart, even where a block had taken its
        // place. That is corrected. The old words are put back here, so that the digests still hold every other reason.
        Path outcomes = temp.resolve("outcomes.csv");
        Files.writeString(
                outcomes,
                Files.readString(outcomes)
                        .replaceAll(",excluded,0.00,\"by .*, which took its place .*", ",no_counterpart,0.00,")
                        .replaceAll("\"all that was asked .*", ""));

        Surface.assertKept(release.lines("example-digests.txt"), Digests.of(temp));
    }
}
