package org.ballast.bsp.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.bsp.order.Plant.battery;
import static org.ballast.bsp.order.Plant.minutes;
import static org.ballast.bsp.order.Plant.order;
import static org.ballast.bsp.order.Plant.reasons;
import static org.ballast.bsp.order.Plant.unit;
import static org.ballast.bsp.order.Plant.words;

import java.util.List;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.order.Offer;
import org.ballast.model.series.Series;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;
import org.junit.jupiter.api.Test;

class SingleStepsTest {
    @Test
    void b2FlexibleLoadMovesBetweenItsForecastAndZero() {
        Plant plant = new Plant(unit(UnitType.FLEXIBLE_LOAD).variableCost(70))
                .around(-60)
                .set(Series.FORECAST, 0, -110);
        assertThat(words(plant.mfrr())).containsExactly("up [0, 60] at 70", "down [0, 50] at 70");
    }

    @Test
    void b2WindIsCurtailedOnceOnly() {
        Plant plant =
                new Plant(unit(UnitType.WIND).curtailment(0.5)).around(100).set(Series.FORECAST, 0, 100);
        assertThat(words(plant.mfrr())).containsExactly("down [0, 50] at 0");
        assertThat(words(plant.activate(BalancingProcess.RR, 0, -30).mfrr()))
                .containsExactly("up [0, 30] at 0", "down [0, 20] at 0");
    }

    @Test
    void b2StoreFallsBackOnTheDayAheadPriceOrSaysThatItHasNone() {
        Plant plant = new Plant(battery().variableCost(Double.NaN)).around(0);
        assertThat(plant.mfrr().orders()).isEmpty();
        assertThat(reasons(plant.mfrr()))
                .containsOnly("B2 100 to 0: no cost, water value, declared price or day-ahead price");
        assertThat(words(plant.dayAhead(42).mfrr())).containsExactly("up [0, 100] at 42", "down [0, 100] at 42");
    }

    @Test
    void unitThatNeverMovesOffersNothingAndASideWithNoLimitSaysSo() {
        Offer load = new Plant(unit(UnitType.LOAD)).around(-50).rr();
        assertThat(load.orders()).isEmpty();
        assertThat(load.limits()).isEmpty();

        Offer unlimited = new Plant(unit(UnitType.STORAGE).maxPower(10).variableCost(5))
                .around(0)
                .mfrr();
        assertThat(words(unlimited)).containsExactly("up [0, 10] at 5");
        assertThat(reasons(unlimited)).containsExactly("B1 0 to 0: no finite limit is declared on this side");
    }

    @Test
    void b4EachStepUsesItsShareOfTheMarginThroughTheEfficiencies() {
        UnitBuilder unit =
                battery().minEnergy(0).maxEnergy(60).chargeEfficiency(0.5).dischargeEfficiency(0.8);
        Offer offer = new Plant(unit).around(0).stored(40).rr();
        // 10 MWh a step sell as 8 MWh, and 5 MWh a step take 10 MWh to store.
        assertThat(order(offer, "u2").maxMw()).isEqualTo(32);
        assertThat(order(offer, "d2").maxMw()).isEqualTo(40);
        assertThat(offer.couplings()).isEmpty();
        assertThat(reasons(offer))
                .containsExactly(
                        "B4 100 to 32: its share of a margin of 40 MWh to the energy limit",
                        "B4 100 to 40: its share of a margin of 20 MWh to the energy limit");
    }

    @Test
    void b4ConvertsPiecewiseAcrossZero() {
        UnitBuilder unit = battery().maxEnergy(45).chargeEfficiency(0.5).dischargeEfficiency(0.8);
        // The plan takes 5 MWh and leaves a margin of 10: not selling 16 MW keeps 5, and 40 MW store the other 5.
        assertThat(words(new Plant(unit).around(0, 16, 0).stored(40).mfrr())).contains("down [0, 56] at 50");
    }

    @Test
    void b4KeepsTheEnergyOfALaterTripUpToTheHorizon() {
        double[] trip = new double[58];
        trip[55] = 100;
        trip[56] = 40;
        Plant vehicles = new Plant(battery().minEnergy(0)).around(0).stored(40).set(Series.TRIP_ENERGY, 0, trip);
        // The trip at 23:45 takes 25 of the 40 MWh; the one at midnight is past the horizon.
        assertThat(words(vehicles.mfrr())).contains("up [0, 60] at 50");
    }

    @Test
    void s6StoreWithLimitsAndNoLevelIsNotMoved() {
        Offer offer = new Plant(battery().maxEnergy(50)).around(0).mfrr();
        assertThat(offer.orders()).isEmpty();
        assertThat(reasons(offer)).containsOnly("S6 100 to 0: it has energy limits but no declared level");
    }

    @Test
    void b5PumpedHydroKeepsItsModeAndItsRest() {
        UnitBuilder unit = battery().transitionTime(minutes(30));
        assertThat(words(new Plant(unit).around(0, -40, 0).mfrr()))
                .containsExactly("up [0, 40] at 50", "down [0, 60] at 50");
        assertThat(words(new Plant(unit).around(-40, 0, 0, 0, 0).mfrr())).containsExactly("down [0, 100] at 50");
        assertThat(words(new Plant(unit).around(-40, 0, 0, 0, 0, 0, 0).mfrr()))
                .containsExactly("up [0, 100] at 50", "down [0, 100] at 50");
        assertThat(words(new Plant(battery().transitionTime(minutes(14)))
                        .around(-40)
                        .mfrr()))
                .contains("up [0, 140] at 50");
    }

    @Test
    void b6HydroFillsFragmentsAroundTheWaterValueOfItsLevel() {
        var table = new WaterValues(
                List.of(new WaterValues.Point(Plant.TEN, 0, 60), new WaterValues.Point(Plant.TEN, 1000, 20)));
        Plant plant = new Plant(unit(UnitType.HYDRO).maxPower(70).waterValues(table))
                .around(0, 45, 0)
                .stored(500);
        assertThat(words(plant.mfrr()))
                .containsExactly(
                        "up [0, 5] at 50",
                        "up [0, 10] at 60",
                        "up [0, 10] at 70",
                        "down [0, 5] at 50",
                        "down [0, 10] at 40",
                        "down [0, 10] at 30",
                        "down [0, 10] at 20",
                        "down [0, 10] at 10");
    }
}
