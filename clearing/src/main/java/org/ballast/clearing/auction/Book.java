package org.ballast.clearing.auction;

import java.util.List;
import org.ballast.model.decision.Capacity;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;

/**
 * All that one auction decides on. The lists may come in any order.
 *
 * @param capacities a border has no capacity on a step that is not listed
 */
public record Book(Gate gate, List<Order> orders, List<Coupling> couplings, List<Capacity> capacities) {}
