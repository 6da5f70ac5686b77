package org.ballast.model.unit;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.ballast.model.input.Input;
import org.ballast.model.time.Grid;
import org.jspecify.annotations.Nullable;

/**
 * A unit's standing data. Power is in MW, energy in MWh and the ramp in MW per minute. A limit that is not given is
 * infinite, a ramp that is not given is 0, and a variable cost that is not given is NaN. Empty fragments and spreads
 * mean the default of B6.
 *
 * @param bus G1: its bus, or several with their shares; empty if it is spread like its area's loads
 * @param retiredAt null while no end is set to its service
 */
public record Unit(
        String name,
        UnitType type,
        String zone,
        String portfolio,
        String fuel,
        String eic,
        Instant issuedAt,
        double minPower,
        double maxPower,
        double ramp,
        double variableCost,
        double startupCost,
        Duration notice,
        Duration startupTime,
        Duration shutdownTime,
        Duration minimumTimeOn,
        Duration minimumTimeOff,
        Duration minimumTimeStable,
        Duration transitionTime,
        double minEnergy,
        double maxEnergy,
        double chargeEfficiency,
        double dischargeEfficiency,
        double curtailment,
        List<Double> fragments,
        List<Double> spreads,
        WaterValues waterValues,
        String bus,
        @Nullable Instant retiredAt)
        implements Input {
    /** One that names no bus. */
    public Unit(
            String name,
            UnitType type,
            String zone,
            String portfolio,
            String fuel,
            String eic,
            Instant issuedAt,
            double minPower,
            double maxPower,
            double ramp,
            double variableCost,
            double startupCost,
            Duration notice,
            Duration startupTime,
            Duration shutdownTime,
            Duration minimumTimeOn,
            Duration minimumTimeOff,
            Duration minimumTimeStable,
            Duration transitionTime,
            double minEnergy,
            double maxEnergy,
            double chargeEfficiency,
            double dischargeEfficiency,
            double curtailment,
            List<Double> fragments,
            List<Double> spreads,
            WaterValues waterValues) {
        this(
                name,
                type,
                zone,
                portfolio,
                fuel,
                eic,
                issuedAt,
                minPower,
                maxPower,
                ramp,
                variableCost,
                startupCost,
                notice,
                startupTime,
                shutdownTime,
                minimumTimeOn,
                minimumTimeOff,
                minimumTimeStable,
                transitionTime,
                minEnergy,
                maxEnergy,
                chargeEfficiency,
                dischargeEfficiency,
                curtailment,
                fragments,
                spreads,
                waterValues,
                "",
                null);
    }

    public static UnitBuilder builder(String name, UnitType type, String zone) {
        return new UnitBuilder(name, type, zone);
    }

    public UnitBuilder toBuilder() {
        return builder(name, type, zone)
                .portfolio(portfolio)
                .fuel(fuel)
                .eic(eic)
                .issuedAt(issuedAt)
                .minPower(minPower)
                .maxPower(maxPower)
                .ramp(ramp)
                .variableCost(variableCost)
                .startupCost(startupCost)
                .notice(notice)
                .startupTime(startupTime)
                .shutdownTime(shutdownTime)
                .minimumTimeOn(minimumTimeOn)
                .minimumTimeOff(minimumTimeOff)
                .minimumTimeStable(minimumTimeStable)
                .transitionTime(transitionTime)
                .minEnergy(minEnergy)
                .maxEnergy(maxEnergy)
                .chargeEfficiency(chargeEfficiency)
                .dischargeEfficiency(dischargeEfficiency)
                .curtailment(curtailment)
                .fragments(fragments)
                .spreads(spreads)
                .waterValues(waterValues)
                .bus(bus)
                .retiredAt(retiredAt);
    }

    @Override
    public String key() {
        return name;
    }

    /** S6: the MWh that holding this power for so many hours adds to the store; negative when producing. */
    public double energyStored(double power, double hours) {
        return power > 0 ? -power * hours / dischargeEfficiency : -power * hours * chargeEfficiency;
    }

    /** The reverse of {@link #energyStored}. */
    public double powerStoring(double mwh, double hours) {
        return -mwh / hours * (mwh < 0 ? dischargeEfficiency : 1 / chargeEfficiency);
    }

    /** How many steps on either side of a move the rules may have to read. */
    public int reach(Grid grid) {
        int stretch = Math.max(grid.steps(minimumTimeOn), grid.steps(minimumTimeOff));
        int level = Math.max(2 * grid.steps(minimumTimeStable), grid.steps(transitionTime));
        int phase = Math.max(grid.steps(startupTime), grid.steps(shutdownTime));
        return Math.max(stretch, level) + phase + 2;
    }

    /** From the step that holds {@link #retiredAt} it has no power, whatever its series say. */
    public boolean isRetired(Grid grid, int step) {
        return retiredAt != null && step >= grid.floor(retiredAt);
    }
}
