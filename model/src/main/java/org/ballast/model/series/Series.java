package org.ballast.model.series;

import java.util.EnumSet;
import java.util.List;

/** What an update can set. Each series belongs to one kind of subject. */
public enum Series {
    PLAN(Measure.POWER),
    FORECAST(Measure.POWER),
    MIN_POWER(Measure.POWER),
    MAX_POWER(Measure.POWER),
    RAMP(Measure.RATE),
    VARIABLE_COST(Measure.PRICE),
    UP_PRICE(Measure.PRICE),
    DOWN_PRICE(Measure.PRICE),
    STORED_ENERGY(Measure.ENERGY),
    MIN_ENERGY(Measure.ENERGY),
    MAX_ENERGY(Measure.ENERGY),
    TRIP_ENERGY(Measure.VOLUME),
    WATER_VALUE(Measure.PRICE),
    FCR_UP(Measure.VOLUME),
    FCR_DOWN(Measure.VOLUME),
    AFRR_UP(Measure.VOLUME),
    AFRR_DOWN(Measure.VOLUME),
    MFRR_UP(Measure.VOLUME),
    MFRR_DOWN(Measure.VOLUME),
    RR_UP(Measure.VOLUME),
    RR_DOWN(Measure.VOLUME),
    UP_BAND_1(Measure.VOLUME),
    UP_BAND_2(Measure.VOLUME),
    UP_BAND_3(Measure.VOLUME),
    UP_BAND_4(Measure.VOLUME),
    UP_BAND_5(Measure.VOLUME),
    UP_BAND_6(Measure.VOLUME),
    DOWN_BAND_1(Measure.VOLUME),
    DOWN_BAND_2(Measure.VOLUME),
    DOWN_BAND_3(Measure.VOLUME),
    DOWN_BAND_4(Measure.VOLUME),
    DOWN_BAND_5(Measure.VOLUME),
    DOWN_BAND_6(Measure.VOLUME),
    UP_PRICE_1(Measure.PRICE),
    UP_PRICE_2(Measure.PRICE),
    UP_PRICE_3(Measure.PRICE),
    UP_PRICE_4(Measure.PRICE),
    UP_PRICE_5(Measure.PRICE),
    UP_PRICE_6(Measure.PRICE),
    DOWN_PRICE_1(Measure.PRICE),
    DOWN_PRICE_2(Measure.PRICE),
    DOWN_PRICE_3(Measure.PRICE),
    DOWN_PRICE_4(Measure.PRICE),
    DOWN_PRICE_5(Measure.PRICE),
    DOWN_PRICE_6(Measure.PRICE),
    BALANCE(Subject.ZONE, Measure.POWER),
    DAY_AHEAD_PRICE(Subject.ZONE, Measure.PRICE),
    MAX_FLOW(Subject.BORDER, Measure.VOLUME),
    MIN_FLOW(Subject.BORDER, Measure.POWER),
    /** V1: what a unit really did. It bears on settlement and on no decision. */
    METERED(Measure.POWER),
    /** G1: a line's reference flow, or a DC link's set point. */
    FLOW(Subject.LINE, Measure.POWER),
    RATING(Subject.LINE, Measure.VOLUME),
    /** 1 while a line is in, and 0 while it is out. */
    AVAILABLE(Subject.LINE, Measure.RATIO),
    /** G4: the remaining margin of a row of the flow-based domain. */
    DOMAIN_MARGIN(Subject.DOMAIN, Measure.VOLUME),
    /** G4: a zone's factor in a row. Its subject is written {@code row/zone}. */
    DOMAIN_FACTOR(Subject.DOMAIN, Measure.RATIO);

    /** The widths in MW of the price bands stacked above the base, nearest first. */
    public static final List<Series> UP_BANDS = List.copyOf(EnumSet.range(UP_BAND_1, UP_BAND_6));

    public static final List<Series> DOWN_BANDS = List.copyOf(EnumSet.range(DOWN_BAND_1, DOWN_BAND_6));
    public static final List<Series> UP_BAND_PRICES = List.copyOf(EnumSet.range(UP_PRICE_1, UP_PRICE_6));
    public static final List<Series> DOWN_BAND_PRICES = List.copyOf(EnumSet.range(DOWN_PRICE_1, DOWN_PRICE_6));
    public static final List<Series> RESERVES = List.copyOf(EnumSet.range(FCR_UP, RR_DOWN));

    /** What a series describes. */
    public enum Subject {
        UNIT,
        ZONE,
        BORDER,
        LINE,
        DOMAIN
    }

    /** What its values measure. A volume is a power that is never negative, and 0 where none is declared. */
    public enum Measure {
        POWER,
        VOLUME,
        ENERGY,
        RATE,
        PRICE,
        RATIO
    }

    private final Subject subject;
    private final Measure measure;

    Series(Measure measure) {
        this(Subject.UNIT, measure);
    }

    Series(Subject subject, Measure measure) {
        this.subject = subject;
        this.measure = measure;
    }

    public Subject subject() {
        return subject;
    }

    public Measure measure() {
        return measure;
    }

    /** V5: whether a late value can change how a step was settled. */
    public boolean bearsOnSettlement() {
        return switch (this) {
            case PLAN, FORECAST, MIN_POWER, MAX_POWER, METERED -> true;
            default -> subject == Subject.ZONE || subject == Subject.BORDER;
        };
    }
}
