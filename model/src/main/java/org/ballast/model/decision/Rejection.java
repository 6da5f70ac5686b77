package org.ballast.model.decision;

import java.time.Instant;

/**
 * Input that was refused.
 *
 * @param topic the name of the topic that it came on, without the namespace
 */
public record Rejection(Instant arrival, String topic, String key, String reason) {}
