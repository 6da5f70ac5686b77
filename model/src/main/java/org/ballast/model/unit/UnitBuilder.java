package org.ballast.model.unit;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.ballast.model.input.Input;
import org.jspecify.annotations.Nullable;

/** Builds a unit that has no limit and no cost until one is set. */
public final class UnitBuilder {
    private final String name;
    private final UnitType type;
    private final String zone;
    private String portfolio = "";
    private String fuel = "";
    private String eic = "";
    private Instant issuedAt = Input.OUTSET;
    private @Nullable Instant retiredAt;
    private double minPower = Double.NEGATIVE_INFINITY;
    private double maxPower = Double.POSITIVE_INFINITY;
    private double ramp;
    private double variableCost = Double.NaN;
    private double startupCost;
    private Duration notice = Duration.ZERO;
    private Duration startupTime = Duration.ZERO;
    private Duration shutdownTime = Duration.ZERO;
    private Duration minimumTimeOn = Duration.ZERO;
    private Duration minimumTimeOff = Duration.ZERO;
    private Duration minimumTimeStable = Duration.ZERO;
    private Duration transitionTime = Duration.ZERO;
    private double minEnergy = Double.NEGATIVE_INFINITY;
    private double maxEnergy = Double.POSITIVE_INFINITY;
    private double chargeEfficiency = 1;
    private double dischargeEfficiency = 1;
    private double curtailment = 1;
    private List<Double> fragments = List.of();
    private List<Double> spreads = List.of();
    private WaterValues waterValues = WaterValues.NONE;
    private String bus = "";

    UnitBuilder(String name, UnitType type, String zone) {
        this.name = name;
        this.type = type;
        this.zone = zone;
    }

    public UnitBuilder portfolio(String value) {
        portfolio = value;
        return this;
    }

    public UnitBuilder fuel(String value) {
        fuel = value;
        return this;
    }

    public UnitBuilder eic(String value) {
        eic = value;
        return this;
    }

    public UnitBuilder issuedAt(Instant value) {
        issuedAt = value;
        return this;
    }

    public UnitBuilder retiredAt(@Nullable Instant value) {
        retiredAt = value;
        return this;
    }

    public UnitBuilder minPower(double value) {
        minPower = value;
        return this;
    }

    public UnitBuilder maxPower(double value) {
        maxPower = value;
        return this;
    }

    public UnitBuilder ramp(double value) {
        ramp = value;
        return this;
    }

    public UnitBuilder variableCost(double value) {
        variableCost = value;
        return this;
    }

    public UnitBuilder startupCost(double value) {
        startupCost = value;
        return this;
    }

    public UnitBuilder notice(Duration value) {
        notice = value;
        return this;
    }

    public UnitBuilder startupTime(Duration value) {
        startupTime = value;
        return this;
    }

    public UnitBuilder shutdownTime(Duration value) {
        shutdownTime = value;
        return this;
    }

    public UnitBuilder minimumTimeOn(Duration value) {
        minimumTimeOn = value;
        return this;
    }

    public UnitBuilder minimumTimeOff(Duration value) {
        minimumTimeOff = value;
        return this;
    }

    public UnitBuilder minimumTimeStable(Duration value) {
        minimumTimeStable = value;
        return this;
    }

    public UnitBuilder transitionTime(Duration value) {
        transitionTime = value;
        return this;
    }

    public UnitBuilder minEnergy(double value) {
        minEnergy = value;
        return this;
    }

    public UnitBuilder maxEnergy(double value) {
        maxEnergy = value;
        return this;
    }

    public UnitBuilder chargeEfficiency(double value) {
        chargeEfficiency = value;
        return this;
    }

    public UnitBuilder dischargeEfficiency(double value) {
        dischargeEfficiency = value;
        return this;
    }

    public UnitBuilder curtailment(double value) {
        curtailment = value;
        return this;
    }

    public UnitBuilder fragments(List<Double> value) {
        fragments = value;
        return this;
    }

    public UnitBuilder spreads(List<Double> value) {
        spreads = value;
        return this;
    }

    public UnitBuilder waterValues(WaterValues value) {
        waterValues = value;
        return this;
    }

    /** One name, or names with their shares, as in {@code east=2|west=1}. */
    public UnitBuilder bus(String value) {
        bus = value;
        return this;
    }

    public Unit build() {
        return new Unit(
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
                bus,
                retiredAt);
    }
}
