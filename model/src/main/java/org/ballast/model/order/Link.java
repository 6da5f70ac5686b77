package org.ballast.model.order;

/**
 * Makes an outside order depend on how an order of an earlier auction fared.
 *
 * @param whenActivated whether the condition is that the earlier order was activated, or that it was not
 * @param enables if true the order is unavailable unless one of its conditions holds; if false, available unless one does
 */
public record Link(String order, String earlierOrder, boolean whenActivated, boolean enables) {}
