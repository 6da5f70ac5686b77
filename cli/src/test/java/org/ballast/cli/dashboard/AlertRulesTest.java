package org.ballast.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlertRulesTest {
    private static final Path FOLDER = Ballast.ROOT.resolve("deploy/prometheus");

    @ParameterizedTest
    @ValueSource(strings = {"test rules alerts.test.yml", "check config --syntax-only prometheus.yml"})
    void promtoolPasses(String arguments) throws InterruptedException {
        Ballast.Ended ended = Ballast.tool(
                FOLDER,
                Stream.concat(Stream.of(Programs.require("promtool").toString()), Stream.of(arguments.split(" ")))
                        .toArray(String[]::new));

        assertThat(ended.code()).as(ended.out()).isZero();
    }

    @Test
    void everyAlertIsTestedAndDocumented() throws IOException {
        String[] alerts = Pattern.compile("alert: (\\w+)")
                .matcher(Files.readString(FOLDER.resolve("alerts.yml")))
                .results()
                .map(match -> match.group(1))
                .toArray(String[]::new);

        assertThat(alerts).isNotEmpty();
        assertThat(FOLDER.resolve("alerts.test.yml")).content().contains(alerts);
        assertThat(Ballast.ROOT.resolve("docs/dashboard.md")).content().contains(alerts);
    }
}
