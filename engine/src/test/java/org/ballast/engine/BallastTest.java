package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ballast.feeds.result.Comparison;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Rejection;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.need.Need;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BallastTest {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));
    private static final Ballast SHORT_BY_30 = Ballast.create(
                    "from=2030-01-07T10:00:00Z", "to=2030-01-07T11:00:00Z", "areas.north=")
            .add(
                    Unit.builder("gas", UnitType.THERMAL, "north")
                            .maxPower(100)
                            .variableCost(80)
                            .build(),
                    Unit.builder("town", UnitType.LOAD, "north").build())
            .add("gas", Series.PLAN, 50)
            .add("town", Series.PLAN, -80);

    @Test
    void aScenarioBuiltInCodeGivesTypedResults() {
        RunResults results = SHORT_BY_30.run();
        assertThat(results.activations())
                .extracting(Activation::process, Activation::unit, Activation::mw, Activation::price)
                .hasSize(4)
                .containsOnly(tuple(BalancingProcess.RR, "gas", 30.0, 80.0));
        assertThat(results.summary().cost()).isEqualTo(30 * 80);
        assertThat(results.positions().get("gas"))
                .extracting(UnitPositions.Step::positionMw)
                .containsExactly(80.0, 80.0, 80.0, 80.0);
        assertThat(results.auctions().get(0).prices())
                .extracting(StepValue::value)
                .containsOnly(80.0);
        assertThat(results.needs().get(0).needs()).extracting(Need::needMw).containsOnly(30.0);
        assertThat(results.tsoOffers().get(0).orders()).extracting(Order::maxMw).containsOnly(30.0);
        assertThat(results.offers()).extracting(Offer::owner).hasSize(5).containsOnly("gas");
        assertThat(results.mechanismRuns()).hasSize(4);
    }

    @Test
    void anOverrideLeavesTheFirstScenarioAsItWas() {
        assertThat(SHORT_BY_30.set("processes=[bm]").run().activations())
                .extracting(Activation::process)
                .containsOnly(BalancingProcess.BM);
        assertThat(SHORT_BY_30.scenario().settings().processes()).hasSize(3);
    }

    @Test
    void badInputIsNamedAndTheRestRuns() {
        RunResults results = SHORT_BY_30
                .add(Unit.builder("lost", UnitType.WIND, "nord").build())
                .run();
        assertThat(results.rejections())
                .extracting(Rejection::key, Rejection::reason)
                .containsExactly(tuple("lost", "zone: unknown zone 'nord'; did you mean 'north'?"));
        assertThat(results.activations()).hasSize(4);
        assertThatThrownBy(() -> SHORT_BY_30.set("rr.block=false")).hasMessageContaining("did you mean 'rr.blocks'?");
        assertThatThrownBy(Ballast.create("areas.north=")::run).hasMessage("from: is required: a run needs a period");
    }

    @Test
    void filesAreTheSameWhetherWrittenDuringTheRunOrAfterIt(@TempDir Path folder) {
        RunResults results = SHORT_BY_30.run();
        results.write(folder.resolve("after"));
        assertThat(SHORT_BY_30.runInto(folder.resolve("during"))).isEqualTo(results.summary());
        assertThat(Comparison.of(folder.resolve("after"), folder.resolve("during"))
                        .same())
                .isTrue();
        assertThat(folder.resolve("after/activations.csv"))
                .content()
                .contains(",gas,")
                .hasLineCount(5);
    }

    @Test
    void theManualsExampleCompilesRunsAndLogsNothing(@TempDir Path folder) throws IOException, InterruptedException {
        Path example = ROOT.resolve("examples/java/WhatIf.java");
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        example.toString(),
                        ROOT.resolve("examples/three-areas").toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("out").toFile())
                .start();
        assertThat(java.waitFor()).isZero();
        assertThat(folder.resolve("out")).content().matches("With RR: [-\\d.]+\\RWithout: [-\\d.]+\\R");
        assertThat(ROOT.resolve("docs/java-api.md")).content().contains(Files.readString(example));
    }
}
