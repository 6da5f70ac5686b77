package org.ballast.feeds.result;

/** Which tables a run writes, and in which format. */
public record ResultLayout(ResultFormat format, ResultDetail detail) {
    /** Every table, as CSV. */
    public static final ResultLayout DEFAULT = new ResultLayout(ResultFormat.CSV, ResultDetail.FULL);
}
