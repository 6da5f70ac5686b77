package org.ballast.dashboard.summary;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;

/**
 * Named series over steps, in bounded memory: when the period outgrows it, neighbouring points merge into their mean.
 */
final class DownsampledSeries<K> {
    static final int MOST_POINTS = 1000;

    private record Mean(double sum, int count) {
        Mean plus(Mean other) {
            return new Mean(sum + other.sum, count + other.count);
        }
    }

    private NavigableMap<Integer, Map<K, Mean>> points = new TreeMap<>();
    private int width = 1;

    void add(int step, K series, double value) {
        points.computeIfAbsent(Math.floorDiv(step, width), unused -> new HashMap<>())
                .merge(series, new Mean(value, 1), Mean::plus);
        while (points.lastKey() - points.firstKey() >= MOST_POINTS) {
            var merged = new TreeMap<Integer, Map<K, Mean>>();
            points.forEach((point, means) -> means.forEach(
                    (key, mean) -> merged.computeIfAbsent(Math.floorDiv(point, 2), unused -> new HashMap<>())
                            .merge(key, mean, Mean::plus)));
            points = merged;
            width *= 2;
        }
    }

    /** How many steps a point stands for. */
    int width() {
        return width;
    }

    /** The first step of each point. */
    IntStream steps() {
        return points.isEmpty()
                ? IntStream.empty()
                : IntStream.rangeClosed(points.firstKey(), points.lastKey()).map(point -> point * width);
    }

    /** NaN where a point has no value. */
    List<Double> values(K series) {
        return steps().mapToObj(step -> {
                    Mean mean = points.getOrDefault(step / width, Map.of()).get(series);
                    return mean == null ? Double.NaN : Amounts.power(mean.sum() / mean.count());
                })
                .toList();
    }
}
