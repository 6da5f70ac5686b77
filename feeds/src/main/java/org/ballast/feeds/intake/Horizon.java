package org.ballast.feeds.intake;

/** How near to real time a value was made. The nearer outranks the further, whichever was downloaded later. */
public enum Horizon {
    YEAR,
    MONTH,
    WEEK,
    TWO_DAYS,
    DAY_AHEAD,
    INTRADAY,
    CURRENT,
    REALISED;

    /** Its revision within a part of a series. Day-ahead is 0, as is what names no horizon. */
    public int rank() {
        return ordinal() - DAY_AHEAD.ordinal();
    }
}
