package org.ballast.model.settings;

/** L5: how far D6 follows a store's level. */
public enum StorageHorizon {
    /** To the end of the last day that has been traded. */
    MARKET_DAY,
    /** On to the end of the declared plan. */
    KNOWN_PLAN
}
