package org.ballast.studies.sweep;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import org.ballast.model.time.Grid;

/** The draws of one seed for one thing, by the quarter of an hour. None depends on which others were asked for, or on the JVM. */
final class Chance {
    static final Grid QUARTERS = new Grid(Duration.ofMinutes(15));
    /** Enough for the start to be forgotten, at any persistence that a study allows. */
    private static final int WARM_UP_QUARTERS = 400;

    private final long key;

    Chance(long seed, String thing) {
        key = UUID.nameUUIDFromBytes((seed + " " + thing).getBytes(StandardCharsets.UTF_8))
                .getLeastSignificantBits();
    }

    Random at(int quarter) {
        return new Random(new SplittableRandom(key + quarter).nextLong());
    }

    /** A value for each quarter of [from, to), around 0 with a standard deviation of 1. Each keeps a share of the one before. */
    double[] drift(int from, int to, double memory) {
        double[] values = new double[to - from];
        double value = 0;
        for (int quarter = from - WARM_UP_QUARTERS; quarter < to; quarter++) {
            value = memory * value
                    + Math.sqrt(1 - memory * memory) * at(quarter).nextGaussian();
            values[Math.max(0, quarter - from)] = value;
        }
        return values;
    }
}
