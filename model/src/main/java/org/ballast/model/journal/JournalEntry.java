package org.ballast.model.journal;

import java.time.Instant;

/**
 * One entry of the history.
 *
 * @param sequence its place in the whole journal, across partitions
 */
public record JournalEntry(long sequence, Instant arrival, Event event) {}
