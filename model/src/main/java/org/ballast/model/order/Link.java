package org.ballast.model.order;

/**
 * Makes an outside order depend on how an order of an earlier auction fared.
 *
 * @param whenActivated whether the condition is that the earlier order was activated, or that it was not
 * @param enables if true the order is unavailable unless one of its conditions holds; if false, available unless one does
 * @param counts which activations of the earlier order count
 */
public record Link(String order, String earlierOrder, boolean whenActivated, boolean enables, Counts counts) {
    /** X1. */
    public enum Counts {
        ANY,
        SCHEDULED,
        DIRECT
    }

    public Link(String order, String earlierOrder, boolean whenActivated, boolean enables) {
        this(order, earlierOrder, whenActivated, enables, Counts.ANY);
    }
}
