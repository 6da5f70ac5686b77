package org.ballast.model.time;

import java.time.Duration;
import java.time.Instant;

/** The time steps. A step is named by its number since the epoch, so clock changes do not touch it. */
public record Grid(Duration step) {
    public long millis() {
        return step.toMillis();
    }

    /** The length of a step in hours: h in the rules. */
    public double hours() {
        return millis() / 3_600_000.0;
    }

    /** The length of a step in minutes: dt in the rules. */
    public double minutes() {
        return millis() / 60_000.0;
    }

    /** The step that holds this instant. */
    public int floor(Instant time) {
        return Math.toIntExact(Math.floorDiv(time.toEpochMilli(), millis()));
    }

    /** The first step that begins at or after this instant. */
    public int ceil(Instant time) {
        return Math.toIntExact(-Math.floorDiv(-time.toEpochMilli(), millis()));
    }

    public Instant start(int number) {
        return Instant.ofEpochMilli(number * millis());
    }

    public Instant end(int number) {
        return start(number + 1);
    }

    /** A duration in whole steps, rounded up. */
    public int steps(Duration duration) {
        return Math.toIntExact(-Math.floorDiv(-duration.toMillis(), millis()));
    }

    public boolean isBoundary(Instant time) {
        return time.toEpochMilli() % millis() == 0;
    }

    /** The part of its step that lies from an instant on: 1 at the step's start. */
    public double shareFrom(Instant time) {
        return 1 - (double) Math.floorMod(time.toEpochMilli(), millis()) / millis();
    }
}
