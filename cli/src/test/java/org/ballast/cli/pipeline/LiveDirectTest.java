package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.ballast.cli.Ballast.awaitRecord;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.read;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.ballast.avro.ActivationRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.model.answer.Answer;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** X1 and X3 on the live service. Each restart sets its clock forward, which places input between two gates. */
class LiveDirectTest {
    @TempDir
    Path temp;

    private final Cluster cluster = TestCluster.fresh();

    private Ballast.Running serve(String start, int speed) {
        Ballast.Running running = Ballast.start(on(
                cluster,
                "serve",
                temp.resolve("scenario"),
                "--http-port",
                0,
                "--instance",
                "one",
                "--start",
                Live.at(start),
                "--speed",
                speed,
                "--set",
                "processes=[mfrr]",
                "--set",
                "mfrr.direct.threshold=50"));
        running.awaitMessage("Running");
        return running;
    }

    /** The service is restarted between the auction and the trip, so the remaining orders come from its stores. */
    @Test
    void aTripIsReplacedAndSoIsARefusalAndAReplayDoesTheSame() throws IOException {
        TinyGrid.publish(cluster, temp);
        TinyGrid.publish(
                cluster,
                List.of(
                        Unit.builder("oil", UnitType.THERMAL, "north")
                                .maxPower(200)
                                .variableCost(300)
                                .build(),
                        from("oil", Series.PLAN, "00:00")));
        try (var unused = serve("09:49", 100)) {
            awaitRecord(cluster, Topics.GATES, outcome -> outcome.getStatus().equals("decided"));
        }
        ActivationRecord first;
        try (var unused = serve("10:08", 1)) {
            TinyGrid.publish(cluster, List.of(from("coal", Series.MAX_POWER, "10:08")));
            first = awaitRecord(cluster, Topics.ACTIVATIONS, any -> true);
            TinyGrid.publish(
                    cluster, List.of(new Answer(first.getId(), Answer.Status.UNAVAILABLE, "no gas", Input.OUTSET)));
            awaitRecord(cluster, Topics.ACTIVATIONS, next -> next.getUnit().equals("oil"));
        }
        try (var unused = serve("10:19", 900)) {
            awaitRecord(cluster, Topics.BALANCES, balance -> balance.getStart().equals(Live.at("10:45")));
        }

        List<ActivationRecord> direct = read(cluster, Topics.ACTIVATIONS).stream()
                .filter(ActivationRecord::getDirect)
                .toList();
        assertThat(direct)
                .extracting(ActivationRecord::getUnit, ActivationRecord::getMw, ActivationRecord::getValidUntil)
                .containsExactly(
                        tuple("gas", 150.0, Live.at("10:30")),
                        tuple("gas", 150.0, Live.at("10:45")),
                        tuple("oil", 150.0, Live.at("10:30")),
                        tuple("oil", 150.0, Live.at("10:45")));
        assertThat(first.getSentAt())
                .isAfter(first.getStart().minusSeconds(450))
                .isEqualTo(first.getAnswerBy().minusSeconds(120));
        assertThat(read(cluster, Topics.BALANCES))
                .filteredOn(balance -> balance.getStart().equals(Live.at("10:15")))
                .singleElement()
                .satisfies(balance -> assertThat(balance.getImbalanceMw())
                        .isCloseTo(
                                150.0
                                        * Duration.between(
                                                        Live.at("10:15"),
                                                        direct.get(2).getStart())
                                                .toMillis()
                                        / 900_000,
                                within(0.001)));

        succeed(on(cluster, "export", "--out", temp.resolve("live")));
        for (String from : List.of("10:06", "10:25")) {
            Cluster again = TestCluster.fresh();
            succeed(on(
                    cluster,
                    "replay",
                    "--into",
                    again.namespace(),
                    "--from",
                    Live.at(from),
                    "--partitions",
                    3,
                    "--out",
                    temp.resolve(from)));
            Ballast.assertSameResults(temp.resolve(from), temp.resolve("live"));
            assertThat(read(again, Topics.ACTIVATIONS)).isEqualTo(read(cluster, Topics.ACTIVATIONS));
        }
        assertThat(succeed("explain", temp.resolve("live"), "--unit", "gas", "--at", Live.at("10:15")))
                .contains(
                        "activated up 150 MW from " + first.getStart(),
                        "for a shortage of 150 MW in north",
                        first.getId() + ": unavailable at",
                        "X3: its provider is unavailable: no gas");
    }

    private static Update from(String unit, Series series, String time) {
        return new Update(unit, series, Input.OUTSET, 1, List.of(new Segment(Live.at(time), Live.at("23:00"), 0)));
    }
}
