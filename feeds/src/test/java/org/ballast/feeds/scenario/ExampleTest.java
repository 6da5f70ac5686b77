package org.ballast.feeds.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

class ExampleTest {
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
}
