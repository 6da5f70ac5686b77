package org.ballast.model.unit;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;

/** B6: a table of water values by time and stored energy. */
public record WaterValues(List<Point> points) {
    public static final WaterValues NONE = new WaterValues(List.of());

    /** The value per MWh of water at a time, with so many MWh stored. */
    public record Point(Instant time, double energy, double value) {}

    public WaterValues {
        points = points.stream()
                .sorted(Comparator.comparing(Point::time).thenComparingDouble(Point::energy))
                .toList();
    }

    /** Linear in time and in energy, and flat beyond the table. An unknown level reads the middle of the table. */
    public double at(Instant time, double energy) {
        if (points.isEmpty()) {
            return Double.NaN;
        }
        int later = firstAfter(time);
        Instant before = points.get(Math.max(0, later - 1)).time();
        Instant after = points.get(Math.min(points.size() - 1, later)).time();
        return between(
                (double) before.toEpochMilli(),
                row(before, energy),
                (double) after.toEpochMilli(),
                row(after, energy),
                (double) time.toEpochMilli());
    }

    private double row(Instant time, double energy) {
        List<Point> row = points.subList(firstAfter(time.minusNanos(1)), firstAfter(time));
        double level = Double.isNaN(energy)
                ? (row.get(0).energy() + row.get(row.size() - 1).energy()) / 2
                : energy;
        Point below = row.get(0);
        for (Point above : row) {
            if (above.energy() >= level) {
                return between(below.energy(), below.value(), above.energy(), above.value(), level);
            }
            below = above;
        }
        return below.value();
    }

    private int firstAfter(Instant time) {
        int low = 0;
        int high = points.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (points.get(middle).time().isAfter(time)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private static double between(double x0, double y0, double x1, double y1, double x) {
        return x0 == x1 ? y0 : y0 + (y1 - y0) * (x - x0) / (x1 - x0);
    }
}
