package org.ballast.model.need;

import java.util.List;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Order;

/**
 * An area's orders at a TSO gate.
 *
 * @param note why it bid otherwise than its strategy says; empty if it did not
 */
public record TsoOffer(Gate gate, String area, List<Order> orders, String note) {}
