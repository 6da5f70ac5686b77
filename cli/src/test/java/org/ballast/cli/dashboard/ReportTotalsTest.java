package org.ballast.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.ballast.cli.Ballast;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report and summary.json add a run up apart from each other, and must agree. */
class ReportTotalsTest {
    @TempDir
    Path out;

    /** Alone, the mechanism has frames that overlap; with a value of lost load this low, it leaves energy unserved. */
    @Test
    void theyAgreeWhereMechanismFramesOverlap() throws IOException {
        Ballast.succeed(
                "run",
                Ballast.EXAMPLE,
                "--out",
                out,
                "--engine",
                "direct",
                "--set",
                "processes=[bm]",
                "--set",
                "from=2030-04-15T17:00:00Z",
                "--set",
                "to=2030-04-15T21:00:00Z",
                "--set",
                "bm.voll=115",
                "--set",
                "bm.redispatch_penalty=0",
                "--set",
                "bm.tail=PT0S");
        var json = new ObjectMapper();
        JsonNode summary = json.readTree(out.resolve("summary.json").toFile());
        JsonNode report = json.readTree(Pattern.compile("id=\"data\">(.*?)</script>")
                        .matcher(Files.readString(out.resolve("report.html")))
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1))
                .get("overview");

        assertThat(report.at("/energy/unserved_mwh").asDouble())
                .isPositive()
                .isEqualTo(summary.get("unserved_mwh").asDouble());
        assertThat(report.get("cost").asDouble()).isCloseTo(summary.get("cost").asDouble(), within(0.011));
    }
}
