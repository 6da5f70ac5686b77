package org.ballast.dashboard.api;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An order with what its auction made of it.
 *
 * @param acceptedMw null, like the reason, until the auction is decided
 * @param offset where the offer that holds it lies on bsp-orders; negative for a TSO's own order
 */
record OrderRow(
        String id,
        String party,
        String unit,
        String zone,
        String direction,
        String kind,
        String block,
        Instant start,
        Instant end,
        double minMw,
        double maxMw,
        double price,
        String status,
        @Nullable Double acceptedMw,
        @Nullable String reason,
        String detail,
        double makeWhole,
        @JsonIgnore long offset) {

    static final Table<OrderRow> TABLE = new Table<OrderRow>()
            .text("id", OrderRow::id)
            .facet("unit", OrderRow::unit)
            .facet("party", OrderRow::party)
            .facet("zone", OrderRow::zone)
            .facet("direction", OrderRow::direction)
            .facet("kind", OrderRow::kind)
            .facet("status", OrderRow::status)
            .facet("reason", OrderRow::outcome)
            .column("start", OrderRow::start)
            .column("min_mw", OrderRow::minMw)
            .column("max_mw", OrderRow::maxMw)
            .column("price", OrderRow::price)
            .column("accepted_mw", OrderRow::acceptedMw);

    /** What was taken first, then the rest in merit order. */
    static final Comparator<OrderRow> MERIT = Comparator.<OrderRow, Boolean>comparing(row -> row.taken() == 0)
            .thenComparing(OrderRow::start)
            .thenComparing(OrderRow::party, Comparator.reverseOrder())
            .thenComparing(OrderRow::direction, Comparator.reverseOrder())
            .thenComparingDouble(OrderRow::rank)
            .thenComparing(OrderRow::id);

    /** How many ended for each reason. */
    static SortedMap<String, Long> reasons(List<OrderRow> orders) {
        return orders.stream().collect(Collectors.groupingBy(OrderRow::outcome, TreeMap::new, Collectors.counting()));
    }

    OrderRow explained(String words) {
        return new OrderRow(
                id,
                party,
                unit,
                zone,
                direction,
                kind,
                block,
                start,
                end,
                minMw,
                maxMw,
                price,
                status,
                acceptedMw,
                reason,
                words,
                makeWhole,
                offset);
    }

    double taken() {
        return acceptedMw == null ? 0 : acceptedMw;
    }

    String outcome() {
        return reason == null ? "undecided" : reason;
    }

    /** Smaller is taken sooner: a seller's low price, or a buyer's high one. */
    double rank() {
        return party.equals("bsp") == direction.equals("up") ? price : -price;
    }

    boolean inBlockOf(OrderRow other) {
        return !block.isEmpty() && block.equals(other.block);
    }

    boolean covers(Instant step) {
        return !start.isAfter(step) && end.isAfter(step);
    }
}
