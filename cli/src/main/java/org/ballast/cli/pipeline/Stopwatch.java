package org.ballast.cli.pipeline;

import java.util.LinkedHashMap;
import java.util.Map;

/** Times the parts of a command for its summary. */
final class Stopwatch {
    private final Map<String, Double> laps = new LinkedHashMap<>();
    private final long started = System.nanoTime();
    private long lapStarted = started;

    void lap(String name) {
        laps.put(name, since(lapStarted));
        lapStarted = System.nanoTime();
    }

    Map<String, Double> seconds() {
        laps.put("total", since(started));
        return laps;
    }

    private static double since(long nanos) {
        return Math.rint((System.nanoTime() - nanos) / 1e7) / 100;
    }
}
