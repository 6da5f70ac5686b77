package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.engine.Case.positions;
import static org.ballast.engine.Case.thermal;

import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchingBanTest {

    /** North is 10 MW short and has a cheap and a dear unit. South is 30 MW long and has a dear one. */
    @ParameterizedTest
    @CsvSource({"true,0,100,10,20", "false,0,60,50,20", "false,100,50,50,30"})
    void anAreaThatForbidsMatchingIsMovedOnlyForNeeds(
            boolean match, double capacity, double cheap, double dear, double south) {
        RunResults results = new Case(
                        "processes=[rr]",
                        "areas.north.match_bsp_orders=" + match,
                        "areas.south.match_bsp_orders=" + match,
                        "borders.link.from=south",
                        "borders.link.to=north")
                .shortBy(110)
                .unit(thermal("cheap", 0, 100, 20), 50)
                .unit(thermal("dear", 0, 100, 60), 50)
                .unit(
                        Unit.builder("gas", UnitType.THERMAL, "south")
                                .maxPower(100)
                                .variableCost(80),
                        50)
                .known("south", Series.BALANCE, "00:00", "+00:00", 20)
                .known("link", Series.MAX_FLOW, "00:00", "+00:00", capacity)
                .run();

        assertThat(positions(results, "cheap")).containsOnly(cheap);
        assertThat(positions(results, "dear")).containsOnly(dear);
        assertThat(positions(results, "gas")).containsOnly(south);
        assertThat(results.auctions().get(0).matchedMwh()).isEqualTo(match ? 40 : 0);
    }
}
