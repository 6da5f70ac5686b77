package org.ballast.feeds.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.ballast.feeds.rts.RtsGmlc;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.amount.Amounts;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

class BundledPlansTest {
    @Test
    void theBundledExampleHasEveryTypeAndPlansThatAreFeasibleAndBalanced() {
        Scenario example =
                ScenarioReader.read(Path.of(System.getProperty("project.root"), "examples", "three-areas"), List.of());
        assertThat(example.warnings()).isEmpty();
        assertThat(example.all(Unit.class)).extracting(Unit::type).contains(UnitType.values());
        var plans = new Plans(example);
        plans.assertFeasible();
        assertThat(plans.largestNeed()).isLessThan(Amounts.TOLERANCE);
    }

    @Test
    void thePlansOfRtsGmlcLeaveNoNeed() {
        String data = System.getProperty("reference.data", "");
        assumeFalse(data.isBlank(), "Set -Dreference.data to the folder of reference data");
        Instant midnight = Instant.parse("2020-07-16T00:00:00Z");
        Scenario day = RtsGmlc.read(Path.of(data, "rts-gmlc"), midnight, midnight.plus(Duration.ofDays(1)));
        assertThat(new Plans(day).largestNeed()).isLessThan(Amounts.TOLERANCE);
    }
}
