package org.ballast.model.order;

import java.time.Instant;

/**
 * An order to be rejected, or accepted between {@code minMw} and {@code maxMw}. Ballast's own cover one step; an
 * outside one may cover several, at one power.
 *
 * @param id unique within its auction
 * @param unit empty for a TSO's order
 * @param block shared by a thermal block's orders, children included; otherwise empty
 * @param fragment the price band that it fills (B6); 0 where there is a single price
 * @param outside sent by a user; it moves its zone's balance, unless it is a bid for a unit that Ballast knows (R4)
 * @param direct X1: whether an outside bid allows direct activation. Ballast's own all do, and do not say so.
 */
public record Order(
        String id,
        Party party,
        String unit,
        String zone,
        Direction direction,
        Kind kind,
        String block,
        int fragment,
        Instant start,
        Instant end,
        double minMw,
        double maxMw,
        double price,
        Status status,
        boolean outside,
        boolean direct) {
    /** One that does not say that it allows direct activation. */
    public Order(
            String id,
            Party party,
            String unit,
            String zone,
            Direction direction,
            Kind kind,
            String block,
            int fragment,
            Instant start,
            Instant end,
            double minMw,
            double maxMw,
            double price,
            Status status,
            boolean outside) {
        this(
                id, party, unit, zone, direction, kind, block, fragment, start, end, minMw, maxMw, price, status,
                outside, false);
    }

    /** Who places it. */
    public enum Party {
        BSP,
        TSO
    }

    /** B8, the parent and the child of B9, and B10. */
    public enum Kind {
        PLAIN,
        START,
        START_TOP,
        STOP
    }

    /** What the re-check of B13 made of it. A withdrawn order takes no part in the auction. */
    public enum Status {
        OFFERED,
        REDUCED,
        WITHDRAWN
    }

    /** Whether it adds energy to its zone: a BSP's up order, or a long TSO's down order. */
    public boolean sells() {
        return (party == Party.BSP) == (direction == Direction.UP);
    }

    public Order resized(double newMinMw, double newMaxMw, Status newStatus) {
        return new Order(
                id, party, unit, zone, direction, kind, block, fragment, start, end, newMinMw, newMaxMw, price,
                newStatus, outside, direct);
    }

    public Order priced(double newPrice) {
        return new Order(
                id, party, unit, zone, direction, kind, block, fragment, start, end, minMw, maxMw, newPrice, status,
                outside, direct);
    }

    public Order delivering(Instant from, Instant to) {
        return new Order(
                id, party, unit, zone, direction, kind, block, fragment, from, to, minMw, maxMw, price, status, outside,
                direct);
    }

    public Order withdrawn() {
        return resized(minMw, maxMw, Status.WITHDRAWN);
    }
}
