package org.ballast.model.grid;

/**
 * A node of the power grid.
 *
 * @param zone may be empty
 * @param load its weight among its area's buses, for an area none of whose loads names a bus
 */
public record Bus(String name, String zone, double load) {}
