package org.ballast.clearing.auction;

import java.util.Comparator;
import java.util.List;
import org.ballast.model.decision.Capacity;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.DomainRow;
import org.ballast.model.grid.GridFact;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;

/**
 * All that one auction decides on. The lists may come in any order.
 *
 * @param capacities a border has no capacity on a step that is not listed
 * @param grid what the fleet has told of the lines (D8) and of the flow-based domain (G4)
 */
public record Book(
        Gate gate, List<Order> orders, List<Coupling> couplings, List<Capacity> capacities, List<GridFact> grid) {
    /** With no grid. */
    public Book(Gate gate, List<Order> orders, List<Coupling> couplings, List<Capacity> capacities) {
        this(gate, orders, couplings, capacities, List.of());
    }

    List<DomainRow> domain() {
        return grid.stream()
                .filter(DomainRow.class::isInstance)
                .map(DomainRow.class::cast)
                .sorted(Comparator.comparing(DomainRow::start).thenComparing(DomainRow::name))
                .toList();
    }
}
