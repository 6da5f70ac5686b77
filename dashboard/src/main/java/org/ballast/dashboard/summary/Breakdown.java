package org.ballast.dashboard.summary;

import java.util.List;
import java.util.SortedMap;

/**
 * Where the cost of an {@link Overview} fell, and what crossed the borders.
 *
 * @param areas by the area of the unit that is paid, or of the need that is left
 * @param afterPeriod the part of those costs that pays for steps after the period
 */
public record Breakdown(SortedMap<String, Costs> areas, double afterPeriod, List<BorderCourse> borders) {
    /**
     * What the auctions sent over a border.
     *
     * @param flows signed MW at each of the overview's times
     * @param forwardMwh summed over the steps whose net flow went from {@code from} to {@code to}
     * @param congestion each auction's energy times the difference between the prices on the two sides
     */
    public record BorderCourse(
            String name,
            String from,
            String to,
            List<Double> flows,
            double forwardMwh,
            double backwardMwh,
            double congestion) {}
}
