package org.ballast.bm.mechanism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.series.Series;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.api.Test;

class FaultyUnitsTest {
    /** Admission would refuse a lake with fewer spreads than fragments. */
    @Test
    void aUnitOnWhichTheModelThrowsIsLeftOutAndNamed() {
        MechanismResult result = new Case(Case.mw(25))
                .add(Case.thermal("gas", 0, 100, 90), 30)
                .add(
                        Case.unit("lake", UnitType.HYDRO, 0, 70, 50)
                                .fragments(List.of(0.5, 0.5))
                                .spreads(List.of(0.0)),
                        30)
                .with(Series.WATER_VALUE, 10)
                .solve();

        assertThat(result.activations())
                .map(activation -> tuple(activation.unit(), activation.mw()))
                .containsExactly(tuple("gas", 25.0));
        assertThat(result.solve().setsAside()).isTrue();
        assertThat(result.solve().detail()).endsWith("lake.");
    }
}
