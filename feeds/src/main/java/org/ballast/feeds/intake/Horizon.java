package org.ballast.feeds.intake;

/** How near to real time a value was made. The nearer outranks the further, whichever was downloaded later. */
public enum Horizon {
    YEAR(-4),
    MONTH(-3),
    WEEK(-2),
    TWO_DAYS(-1),
    DAY_AHEAD(0),
    INTRADAY(1),
    CURRENT(2),
    REALISED(3);

    private final int rank;

    Horizon(int rank) {
        this.rank = rank;
    }

    /** Its revision within a part of a series. Day-ahead is 0, as is what names no horizon. */
    public int rank() {
        return rank;
    }
}
