package org.ballast.dashboard.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final String MARKUP = "</script><b>north";
    private static final Settings SETTINGS = Settings.parse(Map.of(
            "from", List.of("2030-01-07T10:00:00Z"),
            "to", List.of("2030-01-07T11:00:00Z"),
            "processes", List.of("mfrr"),
            "areas.north.zones", List.of("north")));

    @TempDir
    Path folder;

    private String report(boolean needsFirst, Duration took) throws IOException {
        var report = new Report(SETTINGS);
        new Timetable(SETTINGS).gates().forEach(gate -> {
            boolean fails = gate.start().equals(SETTINGS.from());
            if (gate.isDecision()) {
                var imbalance = new Imbalance(gate, "north", List.of(new Need(gate.start(), 40, 40, 0)));
                var auction = new AuctionResult(
                        gate,
                        new Solve(Solve.Status.OPTIMAL, 0, ""),
                        0,
                        800,
                        0,
                        List.of(),
                        List.of(),
                        List.of(),
                        List.of(new StepValue("north", gate.start(), 40)),
                        List.of(),
                        List.of());
                var parts = new ArrayList<Runnable>(List.of(() -> report.imbalance(imbalance)));
                if (!fails) {
                    parts.add(needsFirst ? 1 : 0, () -> report.auction(auction));
                }
                parts.forEach(Runnable::run);
            }
            report.outcome(
                    gate.isDecision()
                            ? new GateOutcome(
                                    gate,
                                    fails ? GateOutcome.Status.FAILED : GateOutcome.Status.DECIDED,
                                    fails ? MARKUP : "",
                                    took,
                                    Duration.ZERO)
                            : new GateOutcome(gate, GateOutcome.Status.CLOSED, "", took, Duration.ZERO));
        });
        Path file = folder.resolve("report.html");
        report.write(file);
        return Files.readString(file);
    }

    @Test
    void timingsAndTheOrderWithinAGateChangeNoByte() throws IOException {
        assertThat(report(true, Duration.ofMillis(5))).isEqualTo(report(false, Duration.ofSeconds(9)));
    }

    @Test
    void holdsItsTotalsAndKeepsInputTextInsideItsData() throws IOException {
        String page = report(true, Duration.ZERO);
        Matcher data = Pattern.compile("id=\"data\">(.*?)</script>").matcher(page);

        assertThat(data.find()).isTrue();
        JsonNode overview = new ObjectMapper().readTree(data.group(1)).get("overview");
        assertThat(overview.at("/troubles/0/detail").asText()).isEqualTo(MARKUP);
        assertThat(overview.at("/cost").asDouble()).isEqualTo(2400);
        assertThat(overview.at("/energy/short_mwh").asDouble()).isEqualTo(40);
        assertThat(overview.at("/energy/left_mwh").asDouble()).isEqualTo(10);
        assertThat(page).doesNotContain(" src=", "\nimport ", "rel=\"stylesheet\"");
    }
}
