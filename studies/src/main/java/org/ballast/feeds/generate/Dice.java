package org.ballast.feeds.generate;

import java.util.Random;

/** Seeded draws. {@link Random}'s algorithms are fixed by its specification, so a seed means the same on any JVM. */
final class Dice {
    private final Random random;

    Dice(long seed) {
        random = new Random(seed);
    }

    double between(double least, double most) {
        return least + (most - least) * random.nextDouble();
    }

    /** A whole number, both ends included. */
    int whole(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    /** A series around 0, with a standard deviation of 1, in which each value keeps a share of the one before. */
    double[] drift(int count, double memory) {
        double[] values = new double[count];
        values[0] = random.nextGaussian();
        for (int i = 1; i < count; i++) {
            values[i] = memory * values[i - 1] + Math.sqrt(1 - memory * memory) * random.nextGaussian();
        }
        return values;
    }
}
