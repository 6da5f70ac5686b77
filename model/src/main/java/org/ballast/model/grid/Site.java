package org.ballast.model.grid;

/**
 * Where power enters the grid.
 *
 * @param bus as {@link BusShares} reads it; if empty, the power is spread like the area's loads
 */
public record Site(String area, String bus) implements Comparable<Site> {

    /** G1: where an area's need is taken from until it is covered. */
    public static Site loadsOf(String area) {
        return new Site(area, "");
    }

    @Override
    public int compareTo(Site other) {
        int order = area.compareTo(other.area);
        return order != 0 ? order : bus.compareTo(other.bus);
    }
}
