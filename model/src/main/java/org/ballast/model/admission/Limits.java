package org.ballast.model.admission;

import java.time.Duration;

/** How much input is taken. Anything past these is refused. */
public final class Limits {
    public static final int RECORD_BYTES = 900_000;
    public static final int SEGMENTS_PER_UPDATE = 10_000;
    public static final int ORDERS_PER_RECORD = 2_000;
    public static final int WATER_VALUES_PER_UNIT = 20_000;
    public static final int FRAGMENTS = 50;
    public static final int UNITS = 200_000;
    public static final int NAME_LENGTH = 200;

    /** The characters in the reason of an answer. */
    public static final int REASON_LENGTH = 1000;

    /** The characters in a coupling's id and its orders' ids together. */
    public static final int COUPLING_LENGTH = 100_000;

    /** The characters in a unit's list of buses. */
    public static final int BUSES_LENGTH = 100_000;

    /** The characters of the names in one part of a grid that Ballast cuts, and the most parts of any grid. */
    public static final int GRID_PART_LENGTH = 100_000;

    public static final int GRID_PARTS = 500;

    /** How far a series may reach from its arrival, either way. */
    public static final Duration REACH = Duration.ofDays(3660);

    /** The longest of a unit's times. */
    public static final Duration UNIT_TIME = Duration.ofDays(31);

    /** The largest power, energy, price or cost. */
    public static final double MAGNITUDE = 1e9;

    private Limits() {}
}
