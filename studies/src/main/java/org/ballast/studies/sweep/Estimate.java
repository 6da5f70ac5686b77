package org.ballast.studies.sweep;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * The mean of a sample, with Student's 95% confidence interval.
 *
 * @param mean NaN for an empty sample
 * @param margin half the interval's width; NaN for fewer than two values
 */
record Estimate(long count, double mean, double margin) {
    /** Values that are NaN are no part of the sample. */
    static Estimate of(DoubleStream values) {
        var sample = new SummaryStatistics();
        values.filter(value -> !Double.isNaN(value)).forEachOrdered(sample::addValue);
        long count = sample.getN();
        return new Estimate(
                count,
                sample.getMean(),
                count < 2
                        ? Double.NaN
                        : new TDistribution(count - 1.0).inverseCumulativeProbability(0.975)
                                * sample.getStandardDeviation()
                                / Math.sqrt((double) count));
    }

    double low() {
        return mean - margin;
    }

    double high() {
        return mean + margin;
    }
}
