package org.ballast.feeds.result;

/** How the tables of a result folder are stored. Both formats hold the same rows in the same order. */
public enum ResultFormat {
    CSV,
    PARQUET
}
