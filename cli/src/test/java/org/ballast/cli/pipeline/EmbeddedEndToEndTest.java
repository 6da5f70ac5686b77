package org.ballast.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.cli.Ballast.activations;
import static org.ballast.cli.Ballast.on;
import static org.ballast.cli.Ballast.rows;
import static org.ballast.cli.Ballast.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.input.Input;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedEndToEndTest extends EndToEndSuite {
    @Override
    Cluster fresh() {
        return TestCluster.fresh();
    }

    @Test
    void aTripBetweenTheGatesShrinksOrdersOnTheTopicAndExplainSaysWhy() throws IOException {
        Path scenario =
                TinyGrid.write(temp, "2030-01-07T09:10:00Z,gas,max_power,2030-01-07T10:00:00Z,2030-01-07T11:00:00Z,10");
        Cluster cluster = fresh();
        Path out = temp.resolve("out");
        succeed(on(
                cluster,
                "run",
                scenario,
                "--out",
                out,
                "--set",
                "processes=[rr]",
                "--set",
                "rr.blocks=false",
                "--set",
                "rr.clear=false"));

        assertThat(Ballast.read(cluster, Topics.BSP_ORDERS))
                .filteredOn(offer -> offer.getOwner().equals("gas"))
                .map(offer -> offer.getGate().getKind()
                        + offer.getOrders().stream()
                                .filter(order -> order.getDirection().equals("up"))
                                .map(order -> order.getStatus() + " " + order.getMaxMw())
                                .distinct()
                                .toList())
                .containsExactly("bsp[offered 200.0]", "tso[reduced 10.0]");
        assertThat(activations(out)).isEmpty();
        String fromFiles = succeed("explain", out, "--unit", "gas", "--at", "2030-01-07T10:20:00Z");
        assertThat(fromFiles).contains("rr-20300107T1000Z", "B13", "200 MW to 10 MW");
        assertThat(succeed(on(cluster, "explain", "--unit", "gas", "--at", "2030-01-07T10:20:00Z")))
                .contains("B13", "200 MW to 10 MW");
        assertThat(Ballast.run("explain", out, "--unit", "gaz", "--at", "2030-01-07T10:20:00Z")
                        .err())
                .contains("did you mean 'gas'");
    }

    @Test
    void anOutsideBidJoinsItsAuctionAndALateOneIsRejected() throws IOException {
        Path scenario = TinyGrid.write(temp, TinyGrid.forecast("09:00:00", -180));
        String step = ",bsp,north,up,2030-01-07T10:00:00Z,2030-01-07T10:15:00Z,0,25,";
        Files.writeString(
                scenario.resolve("orders.csv"),
                "issued_at,id,party,zone,direction,start,end,min_mw,max_mw,price\n" + "2030-01-07T09:05:00Z,early"
                        + step + "30\n2030-01-07T09:05:01Z,late" + step + "1\n");
        Path out = temp.resolve("out");
        succeed(on(fresh(), "run", scenario, "--out", out));

        // Had the bid not moved the zone's balance, mFRR would have bought its 25 MW again.
        assertThat(activations(out))
                .map(row -> row.replaceAll("2030[^,]*,", ""))
                .containsExactly("rr,coal,5.000,40.00", "rr,early,25.000,40.00");
        assertThat(rows(out, "rejected.csv")).singleElement().asString().contains("order late", "missed its gate");
        succeed("run", scenario, "--engine", "direct", "--out", temp.resolve("direct"));
        Ballast.assertSameResults(out, temp.resolve("direct"));
    }

    @Test
    void inputThatAddsUpToMoreThanABrokerTakesInOneRecordGoesThrough() throws IOException {
        Instant midnight = Instant.parse("2030-01-07T00:00:00Z");
        Path scenario = TinyGrid.write(
                temp,
                IntStream.range(0, 40_000)
                        .mapToObj(second -> ",town,forecast," + midnight.plusSeconds(second) + ","
                                + midnight.plusSeconds(second + 1) + "," + (second % 2 == 0 ? -150 : -170))
                        .toArray(String[]::new));
        Files.write(
                scenario.resolve("orders.csv"),
                Stream.concat(
                                Stream.of("id,party,zone,direction,start,end,min_mw,max_mw,price"),
                                IntStream.range(0, 6000)
                                        .mapToObj(bid -> "x".repeat(190) + bid
                                                + ",bsp,north,up,2030-01-07T10:00:00Z,2030-01-07T10:15:00Z,0,1,500"))
                        .toList());
        Path out = temp.resolve("out");
        succeed(on(fresh(), "run", scenario, "--out", out, "--set", "processes=[rr]"));

        assertThat(rows(out, "rejected.csv")).isEmpty();
        assertThat(activations(out)).hasSize(4).allMatch(row -> row.endsWith(",10.000,40.00"));
        assertThat(rows(out, "orders.csv"))
                .filteredOn(row -> row.contains("xxx"))
                .hasSize(6000);
    }

    @Test
    void inputTopicsThatNoSequencerSawAreReplayedByTheirIssueTimes() throws IOException {
        Cluster source = fresh();
        Path scenario = TinyGrid.publish(source, temp);
        List<Input> forecasts = new ArrayList<>(ScenarioReader.read(
                        TinyGrid.write(temp, TinyGrid.forecast("09:00:00", -160), TinyGrid.forecast("09:52:00", -165)),
                        List.of())
                .inputs()
                .stream()
                .filter(input -> !input.issuedAt().equals(Input.OUTSET))
                .toList());
        Collections.reverse(forecasts);
        TinyGrid.publish(source, forecasts);
        succeed(on(
                source, "replay", "--inputs", scenario, "--into", fresh().namespace(), "--out", temp.resolve("out")));

        assertThat(activations(temp.resolve("out")))
                .map(row -> row.replaceAll("2030[^,]*,", ""))
                .containsExactlyInAnyOrder("rr,coal,10.000,40.00", "bm,coal,5.000,40.00");
    }

    @ParameterizedTest
    @CsvSource({"2030-03-31,2030-04-01,92", "2030-10-27,2030-10-28,100"})
    void aDayOfAClockChangeHasEveryQuarterHourOnce(String from, String to, int quarters) throws IOException {
        Path scenario = TinyGrid.write(
                temp,
                ",coal,plan,2030-03-01T00:00:00Z,2030-11-01T00:00:00Z,150",
                ",town,plan,2030-03-01T00:00:00Z,2030-11-01T00:00:00Z,-160");
        Path out = temp.resolve("out");
        succeed(
                "run",
                scenario,
                "--engine",
                "direct",
                "--out",
                out,
                "--set",
                "timezone=Europe/Berlin",
                "--set",
                "from=" + from,
                "--set",
                "to=" + to);
        assertThat(activations(out))
                .hasSize(quarters)
                .allMatch(row -> row.contains(",coal,") && row.endsWith(",10.000,40.00"))
                .doesNotHaveDuplicates();
        assertThat(rows(out, "positions.csv")).hasSize(3 * quarters);
    }
}
