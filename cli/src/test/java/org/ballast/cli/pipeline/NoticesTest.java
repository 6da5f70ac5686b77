package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.read;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.GateOutcomeRecord;
import org.ballast.avro.NoticeRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Input that is valid, and still needs an operator's eye. */
class NoticesTest {
    @TempDir
    Path temp;

    private final Cluster cluster = TestCluster.fresh();

    private void forecast(Instant issuedAt, long revision, double mw) {
        TinyGrid.publish(
                cluster,
                List.of(new Update(
                        "town",
                        Series.FORECAST,
                        issuedAt,
                        revision,
                        TinyGrid.forecast(0, mw).segments())));
    }

    private void awaitCoalAt(double mw) {
        awaitRecord(
                cluster,
                Topics.POSITIONS,
                positions -> positions.getUnit().equals("coal")
                        && positions.getSteps().stream().anyMatch(step -> step.getPositionMw() == mw));
    }

    private NoticeRecord awaitNotice(String kind) {
        NoticeRecord notice =
                awaitRecord(cluster, Topics.NOTICES, each -> each.getKind().equals(kind));
        awaitRecord(
                cluster,
                Topics.STAGE_STATUS,
                beat -> beat.getFigures().getOrDefault("notices_" + kind + "_total", 0.0) > 0);
        return notice;
    }

    @Test
    void noUpdateOverrulesTheFeedForGoodOrInSilence() throws IOException {
        TinyGrid.publish(cluster, temp);
        forecast(Instant.parse("2199-01-01T00:00:00Z"), 0, -170);
        forecast(Instant.parse("2031-01-07T09:00:00Z"), 0, -151);
        try (var unused = Live.serve(cluster, temp, Live.STAGES, "--set", "processes=[bm]")) {
            assertThat(awaitRecord(cluster, Topics.REJECTED, any -> true).getReason())
                    .startsWith("issued_at: 2199-01-01");
            assertThat(awaitNotice("issued_ahead").getDetail()).contains("2031-01-07");
            awaitCoalAt(151);
            forecast(Live.lastGate(cluster), 0, -152);
            awaitCoalAt(152);
            forecast(Input.OUTSET, 0, -153);
            awaitCoalAt(153);

            forecast(Live.at("09:00"), Long.MAX_VALUE, -154);
            forecast(Live.lastGate(cluster), 1, -155);
            assertThat(awaitNotice("update_lost").getDetail())
                    .contains("revision " + Long.MAX_VALUE + " of 2030-01-07T09:00:00Z overrules it");
            assertThat(Ballast.run(on(cluster, "reset", "towm", "forecast")).err())
                    .contains("unknown unit 'towm'");
            succeed(on(cluster, "reset", "town", "forecast"));
            forecast(Live.at("08:00"), 0, -156);
            awaitCoalAt(156);
        }

        assertThat(read(cluster, Topics.NOTICES))
                .map(NoticeRecord::getKind)
                .containsExactly("issued_ahead", "update_lost", "series_reset");
        Live.assertReplayAgrees(cluster, temp, "activations.csv", "notices.csv");
    }

    /** RR buys 10 MW of coal for the hour. From 10:30 coal is gone, and gas covers its 160 MW. */
    @Test
    void aRetiredUnitLosesItsActivationsAndItsPlanOnBothEngines() throws IOException {
        Path scenario = TinyGrid.write(temp, ",town,forecast,2030-01-07T10:00:00Z,2030-01-07T11:00:00Z,-160");
        Files.writeString(scenario.resolve("units.csv"), """
                name,type,zone,min_power,max_power,variable_cost,issued_at,retired_at
                coal,thermal,north,0,170,40,,
                coal,thermal,north,0,170,40,2030-01-07T09:40:00Z,2030-01-07T10:30:00Z
                gas,thermal,north,0,200,90,,
                town,load,north,,,,,
                """);
        Path results = temp.resolve("kafka");
        succeed("run", scenario, "--engine", "direct", "--out", temp.resolve("direct"));
        succeed(on(cluster, "run", scenario, "--engine", "kafka", "--out", results));

        Ballast.assertSameResults(results, temp.resolve("direct"));
        assertThat(Ballast.rows(results, "positions.csv"))
                .contains(
                        "coal,2030-01-07T10:15:00Z,150.000,10.000,160.000,",
                        "coal,2030-01-07T10:30:00Z,0.000,0.000,0.000,",
                        "gas,2030-01-07T10:45:00Z,0.000,160.000,160.000,");
        assertThat(Ballast.rows(results, "cuts.csv")).hasSize(2).allMatch(row -> row.contains(",10.000,0.000,R1,"));
        assertThat(Ballast.rows(results, "needs.csv")).allMatch(row -> row.endsWith(",0"));
        assertThat(succeed("explain", results, "--unit", "coal", "--at", "2030-01-07T10:30:00Z"))
                .contains("it is retired from 2030-01-07T10:30:00Z");
        succeed("audit", scenario, results);
    }

    @Test
    void settingsThatLeaveUnitsInNoAreaAreWarnedOf() throws IOException {
        TinyGrid.publish(cluster, temp);
        TinyGrid.publish(
                cluster,
                List.of(
                        TinyGrid.forecast(1, -160),
                        Unit.builder("gas", UnitType.THERMAL, "north")
                                .retiredAt(Live.at("08:00"))
                                .build()));
        try (var unused = Live.serve(cluster, temp, Live.STAGES, "--set", "processes=[rr]")) {
            awaitRecord(cluster, Topics.ACTIVATIONS, any -> true);
        }
        Files.writeString(temp.resolve("scenario/ballast.yaml"), "areas:\n  south: {}\n");

        try (var unused = Live.serve(cluster, temp, Live.STAGES, "--set", "processes=[rr]")) {
            awaitNotice("area_removed");
            Live.awaitDecisionAfter(cluster, Live.lastGate(cluster));
        }

        assertThat(read(cluster, Topics.NOTICES))
                .filteredOn(notice -> notice.getKind().equals("area_removed"))
                .map(notice ->
                        tuple(notice.getSubject(), notice.getDetail().contains("of its activations still stand")))
                .containsExactlyInAnyOrder(tuple("coal", true), tuple("town", false));
    }

    @Test
    void aUnitOnWhichARuleThrowsIsSetAsideUntilItIsMendedWhileTheRestGoOnLiveAndInReplay() throws IOException {
        TinyGrid.publish(cluster, temp);
        UnitBuilder dam = Unit.builder("dam", UnitType.HYDRO, "north")
                .maxPower(100)
                .fragments(List.of(0.5, 0.5))
                .spreads(List.of(0.0, 1.0));
        List<Segment> days = TinyGrid.forecast(0, 5).segments();
        TinyGrid.publish(
                cluster,
                List.of(
                        TinyGrid.forecast(1, -165),
                        new Update("dam", Series.PLAN, Input.OUTSET, 0, days),
                        new Update("dam", Series.WATER_VALUE, Input.OUTSET, 0, days)));
        try (var unused = Live.serve(cluster, temp, Live.STAGES, LostSpreads.OPTIONS)) {
            awaitRecord(cluster, Topics.ACTIVATIONS, any -> true);
            TinyGrid.publish(
                    cluster,
                    List.of(dam.build().toBuilder()
                            .portfolio(LostSpreads.PORTFOLIO)
                            .build()));
            NoticeRecord notice = awaitNotice("set_aside");
            assertThat(notice.getSubject()).isEqualTo("dam");
            assertThat(notice.getDetail()).contains("IndexOutOfBoundsException");
            ActivationRecord next = awaitRecord(
                    cluster,
                    Topics.ACTIVATIONS,
                    activation -> activation.getProcess().equals("rr")
                            && activation
                                    .getFrameStart()
                                    .isAfter(notice.getTime().plusSeconds(3600)));
            assertThat(tuple(next.getUnit(), next.getMw()))
                    .as("the dam's 5 MW still count")
                    .isEqualTo(tuple("coal", 10.0));

            TinyGrid.publish(cluster, List.of(dam.build()));
            awaitRecord(
                    cluster,
                    Topics.ACTIVATIONS,
                    activation -> activation.getUnit().equals("dam"));
        }

        assertThat(read(cluster, Topics.NOTICES)).hasSize(1);
        assertThat(read(cluster, Topics.GATES))
                .map(GateOutcomeRecord::getStatus)
                .containsOnly("closed", "decided");
        Live.assertReplayAgrees(
                cluster, temp, LostSpreads.OPTIONS, "notices.csv", "orders.csv", "needs.csv", "activations.csv");
    }
}
