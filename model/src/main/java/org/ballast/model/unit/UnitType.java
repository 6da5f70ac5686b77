package org.ballast.model.unit;

/** The kinds of unit that the rules tell apart. */
public enum UnitType {
    THERMAL,
    HYDRO,
    STORAGE,
    WIND,
    SOLAR,
    FLEXIBLE_LOAD,
    LOAD,
    NON_DISPATCHABLE;

    /** D1: inflexible load and non-dispatchable units never move. */
    public boolean moves() {
        return this != LOAD && this != NON_DISPATCHABLE;
    }

    public boolean isWeatherDriven() {
        return this == WIND || this == SOLAR;
    }

    public boolean hasReservoir() {
        return this == HYDRO || this == STORAGE;
    }

    /** S3: whether a forecast replaces the plan in an area that uses forecasts. */
    public boolean followsForecast() {
        return isWeatherDriven() || !moves();
    }
}
