package org.ballast.feeds.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratorTest {
    @ParameterizedTest
    @CsvSource({"1,1,1", "7,5,1", "90,3,2", "130,2,1"})
    void plansAreValidFeasibleAndBalanced(int units, int areas, int days, @TempDir Path folder) {
        Scenario scenario = Generator.generate(units, areas, days, units);
        assertThat(scenario.all(Unit.class)).hasSize(units);
        assertThat(scenario.settings().areas()).hasSize(areas);
        ScenarioWriter.write(scenario, folder);
        Scenario again = ScenarioReader.read(folder, List.of());
        assertThat(again.inputs()).isEqualTo(scenario.inputs());
        assertThat(again.warnings()).isEmpty();
        var plans = new Plans(scenario);
        plans.assertFeasible();
        assertThat(plans.largestNeed()).isLessThan(Amounts.TOLERANCE);
    }

    @Test
    void aFleetHasEveryTypeRevisionsAndAnOutage() {
        Scenario scenario = Generator.generate(24, 2, 1, 5);
        assertThat(scenario.all(Unit.class)).extracting(Unit::type).contains(UnitType.values());
        assertThat(scenario.all(Update.class).stream()
                        .filter(update -> update.issuedAt().isAfter(Input.OUTSET))
                        .map(Update::series))
                .containsOnly(Series.FORECAST, Series.MAX_POWER);
    }

    @Test
    void theSeedAloneDecides() {
        assertThat(Generator.generate(20, 2, 1, 1).inputs())
                .isEqualTo(Generator.generate(20, 2, 1, 1).inputs())
                .isNotEqualTo(Generator.generate(20, 2, 1, 2).inputs());
    }

    @Test
    void everyAreaNeedsAUnit() {
        assertThatThrownBy(() -> Generator.generate(2, 3, 1, 0)).hasMessage("--units: 2 is not from 3 to 200000");
    }
}
