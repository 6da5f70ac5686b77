package org.ballast.feeds.result;

/** Which tables a result folder holds, from the most to the fewest. The totals are the same at every level. */
public enum ResultDetail {
    FULL,
    /** Leaves out the tables with a row for each order or offer. */
    UNITS,
    /** Also leaves out those with a row for each unit or line on each step. */
    AREAS
}
