package org.ballast.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.avro.BriefRecord;
import org.ballast.avro.RejectedRecord;
import org.ballast.avro.SettingsRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.dashboard.WebServer;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.Margin;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Notice;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Limit;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.mapping.LookAheadMapping;
import org.ballast.schemas.mapping.NoticeMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.mapping.SettlementMapping;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the pages make of things going wrong. The dashboard reads only topics, so the test writes them. */
class TroubleInBrowserIT {
    private static final String NAME = "<img src=x onerror=alert(1)> ../?a=1&b#\"é";
    private static final Settings SETTINGS =
            Settings.of("areas.north=", "processes=[mfrr,bm]", "timezone=Europe/Paris");
    private static final Instant TEN = Instant.parse("2030-01-07T10:00:00Z");
    private static final Gate BIDS = Timetable.marketGate(SETTINGS, Gate.Kind.BSP, BalancingProcess.MFRR, TEN);
    private static final Gate AUCTION = Timetable.marketGate(SETTINGS, Gate.Kind.TSO, BalancingProcess.MFRR, TEN);
    private static final Gate RUN = new Gate(
            Gate.Kind.MECHANISM,
            BalancingProcess.BM,
            TEN.minusSeconds(300),
            TEN,
            TEN,
            BIDS.end(),
            TEN.minusSeconds(300));

    @TempDir
    Path profile;

    private final Cluster cluster = TestCluster.fresh();

    private void publish() {
        var order = new Order(
                NAME,
                Order.Party.BSP,
                NAME,
                "north",
                Direction.UP,
                Order.Kind.PLAIN,
                "",
                0,
                TEN,
                BIDS.end(),
                0,
                30,
                80,
                Order.Status.OFFERED,
                false);
        var limit = new Limit("B3", Direction.UP, Order.Kind.PLAIN, TEN, BIDS.end(), 50, 30, "ramp of 30 MW a step");
        var run = new MechanismResult(
                RUN,
                "north",
                new Solve(Solve.Status.FEASIBLE, 1234.5, NAME),
                List.of(new MechanismResult.Step(TEN, 50, 12.5, 0, 0)),
                List.of());
        var sequencer = new StageStatus(
                StageStatus.State.IDLE,
                "",
                0,
                0,
                RUN.time(),
                Map.of(
                        "last_arrival_unit_plans_epoch_seconds",
                        (double) TEN.minus(Duration.ofHours(3)).getEpochSecond(),
                        "last_arrival_zone_updates_epoch_seconds",
                        0.0));
        // Heartbeats dated ahead stay fresh for as long as the test takes.
        Instant ahead = Instant.now().plus(Duration.ofHours(1));
        Namespaces.create(cluster, 1);
        try (var producer = cluster.producer()) {
            Stream.of(
                            cluster.record(
                                    Topics.SETTINGS,
                                    "",
                                    new SettingsRecord(BIDS.time(), GateMapping.records(SETTINGS))),
                            cluster.record(
                                    Topics.BSP_ORDERS,
                                    NAME,
                                    OrderMapping.record(new Offer(
                                            BIDS, NAME, "north", false, List.of(order), List.of(), List.of(limit)))),
                            new ProducerRecord<>(cluster.name(Topics.GATES), "garbage", new byte[] {1, 2, 3}),
                            new ProducerRecord<String, byte[]>(cluster.name(Topics.BSP_ORDERS), "nothing", null),
                            outcome(AUCTION, GateOutcome.Status.MISSED, NAME),
                            cluster.record(
                                    Topics.IMBALANCES,
                                    "north",
                                    OrderMapping.record(
                                            new Imbalance(RUN, "north", List.of(new Need(TEN, 50, 50, 2))),
                                            new BriefRecord(List.of(), null, 0))),
                            cluster.record(Topics.MECHANISM_RESULTS, "north", ResultMapping.record(run)),
                            cluster.record(
                                    Topics.NOTICES,
                                    NAME,
                                    NoticeMapping.record(new Notice(TEN, Notice.Kind.SET_ASIDE, NAME, NAME))),
                            cluster.record(
                                    Topics.LINE_FLOWS,
                                    "",
                                    GridMapping.record(
                                            List.of(new LineFlow(NAME, TEN, 0, -130, 100, 0, NAME, "", Double.NaN)))),
                            cluster.record(
                                    Topics.MARGINS,
                                    "north",
                                    LookAheadMapping.marginsRecord(
                                            run.with(List.of(new Margin(TEN, 50, 0, 0, 0, null, 0, 0))))),
                            cluster.record(
                                    Topics.CUTS,
                                    NAME,
                                    SettlementMapping.record(
                                            new Cut(RUN.time(), NAME, TEN, "", 30, 30, "D3", NAME, 30, RUN.id()))),
                            outcome(RUN, GateOutcome.Status.DECIDED, ""),
                            cluster.record(
                                    Topics.REJECTED,
                                    NAME,
                                    new RejectedRecord(
                                            TEN, "units", NAME, "type: unknown '" + NAME + "'", 0, 0L, null)),
                            cluster.record(Topics.STAGE_STATUS, "", sequencer.record("sequencer", "a", ahead)),
                            cluster.record(
                                    Topics.STAGE_STATUS,
                                    "",
                                    new StageStatus(StageStatus.State.STUCK, NAME, 0, 9)
                                            .record("clearing", "b", ahead)))
                    .forEach(record -> Namespaces.get(producer.send(record)));
        }
    }

    private ProducerRecord<String, byte[]> outcome(Gate gate, GateOutcome.Status status, String detail) {
        return cluster.record(
                Topics.GATES,
                gate.id(),
                GateMapping.record(
                        new GateOutcome(gate, status, detail, Duration.ofSeconds(60), Duration.ofSeconds(75))));
    }

    @Test
    void troubleStandsOutAndNamesStayText() {
        try (var browser = new Browser(profile);
                var server =
                        WebServer.start(cluster, new WebServer.Options("127.0.0.1", 0, "s3cret", true), List.of())) {
            browser.open(server.url());
            browser.type("input[name=token]", "wrong\n");
            browser.see("p.bad", "not the token");
            browser.type("input[name=token]", "s3cret\n");
            browser.see("main", "Nothing has run in this namespace yet");
            assertThat(browser.errors()).allMatch(error -> error.contains("status of 401"));
            assertThat(browser.run("return document.cookie + location.href").toString())
                    .doesNotContain("ballast_", "s3cret");

            publish();
            browser.see(".trouble", "Missed" + NAME);
            browser.see("#total-unserved.bad", "12.5");
            browser.see("main .alert", "2 units in north had no plan");
            browser.see("main .alert", "1 input record rejected");
            browser.see(".clock", "Market time, Europe/Paris");
            browser.see("#clock", "10:55:00");
            assertThat(browser.until("#alerts strong", alerts -> alerts.size() >= 4))
                    .containsExactly(
                            "Stage clearing is stuck.",
                            "Feed unit-plans is stale.",
                            "Short even with every start in north.",
                            "Line " + NAME + " was overloaded at 11:00.");
            browser.click("#alerts a[href^=grid]");
            browser.see("h2", "Line " + NAME);
            assertThat(browser.texts("main img")).isEmpty();
            browser.click("#alerts a[href=ahead]");
            browser.see("#warnings", "11:00–11:15");
            browser.see("td", "Breach that stays");
            assertThat(browser.texts("main img")).isEmpty();
            browser.open(server.url());

            browser.click(".trouble a");
            browser.see("h1", "mFRR 7 Jan 11:00–11:15");
            browser.click("td .id a");
            browser.see("h1", "Order " + NAME);
            browser.see("td", "ramp of 30 MW a step");
            browser.click("#unit a");
            browser.until("h1", texts -> texts.equals(List.of(NAME)));
            assertThat(browser.texts("main img")).isEmpty();

            browser.open(server.url() + "/gate?id=" + RUN.frameId());
            browser.see("#solver", "Time limitgap 1,234.50");
            browser.open(server.url() + "/pipeline");
            browser.see("#stage-clearing", "Stuck");
            browser.see("tr", "Set aside" + NAME + NAME);
            browser.see("#stage-settlement", "No heartbeat");
            browser.see("#stage-bm-solver", "60 s of 75 s");
            browser.see("td", "type: unknown '" + NAME + "'");
            assertThat(browser.texts("main img")).isEmpty();
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void theApiRefusesClearlyAndChangesNothing() throws Exception {
        publish();
        try (var open = WebServer.start(cluster, new WebServer.Options("127.0.0.1", 0, null, true), List.of());
                var guarded =
                        WebServer.start(cluster, new WebServer.Options("127.0.0.1", 0, "s3cret", true), List.of())) {
            await().atMost(Ballast.PATIENCE)
                    .until(() -> Ballast.get(open.url() + "/metrics")
                            .body()
                            .contains("ballast_unreadable_records_total{stage=\"dashboard\"} 2.0"));
            await().atMost(Ballast.PATIENCE)
                    .untilAsserted(() -> assertThat(
                                    Ballast.get(open.url() + "/metrics").body())
                            .contains(
                                    "ballast_recent_forced_breaches{stage=\"dashboard\"} 1.0",
                                    "ballast_worst_overload_mw{stage=\"dashboard\"} 30.0",
                                    "ballast_recent_cuts{stage=\"dashboard\"} 0.0"));
            assertThat(Ballast.get(open.url() + "/health/live").body())
                    .contains("\"ok\":true", "\"stage\":\"dashboard\"");
            for (String refusal : List.of(
                    "overview?namespace=absent 404 unknown namespace 'absent'",
                    "overview?hours=0 400 hours: must be a whole number",
                    "overview?to=noon 400 to: must be a time",
                    "gate 400 id: is required",
                    "gate?id=rr-1 404 has not closed yet",
                    "order?gate=mfrr-20300107T1000Z&id=none 404 has no order 'none'",
                    "unit?name=none 404 a unit 'none'",
                    "compare 400 with: is required")) {
                String[] parts = refusal.split(" ", 3);
                HttpResponse<String> response = Ballast.get(open.url() + "/api/" + parts[0]);
                assertThat(response.statusCode() + " " + response.body())
                        .startsWith(parts[1])
                        .contains(parts[2]);
                assertThat(Ballast.get(guarded.url() + "/api/" + parts[0]).statusCode())
                        .isEqualTo(401);
            }
            assertThat(Ballast.get(guarded.url() + "/api/events").statusCode()).isEqualTo(401);
            HttpRequest post = HttpRequest.newBuilder(URI.create(open.url() + "/api/gates"))
                    .POST(HttpRequest.BodyPublishers.noBody())
                    .build();
            assertThat(HttpClient.newHttpClient()
                            .send(post, HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .isEqualTo(405);
            assertThat(new ApiClient(open.url(), null).post("units", "{}").toString())
                    .startsWith("403 {\"error\":\"writing is off");
            assertThat(new ApiClient(guarded.url(), "s3cret")
                            .post("units", "{}")
                            .toString())
                    .startsWith("403 {\"error\":\"writing is off");
            assertThat(Ballast.get(open.url())
                            .headers()
                            .firstValue("Content-Security-Policy")
                            .orElseThrow())
                    .contains("default-src 'none'")
                    .doesNotContain("unsafe");
        }
    }
}
