package org.ballast.model.decision;

import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;

/**
 * An instruction to move on one step or, if it is direct, on the rest of one.
 *
 * @param unit the unit; for an outside order that names none, the order's id
 * @param mw signed: positive is up
 * @param price per MWh: the clearing price, or in the mechanism the mean price as bid
 * @param outsideOrder the id of the outside order that it fills; empty for Ballast's own orders
 * @param reason what it is for in words, where the purpose alone does not say it
 * @param startupCost V2: money for the starts that the mechanism adds with it; negative for those that it spares
 * @param makeWhole V2: its share of the money that covers its order's loss at the clearing price (C3)
 * @param movesUnit R4: false if it moves only its zone's balance, since Ballast does not know its unit
 */
public record Activation(
        BalancingProcess process,
        Instant frameStart,
        String unit,
        String zone,
        Instant start,
        Instant end,
        double mw,
        double price,
        String outsideOrder,
        Purpose purpose,
        String reason,
        double startupCost,
        double makeWhole,
        boolean movesUnit) {

    private static final Pattern ID = Pattern.compile(
            "(?:rr|mfrr|mfrr-direct|bm)-\\d{8}T\\d{4,9}Z\\.\\d{8}T\\d{4,9}Z(?:\\.(.+)|~.+)", Pattern.DOTALL);

    /** Why it was made. */
    public enum Purpose {
        BALANCE,
        /** L2: for a need after its frame. */
        LOOK_AHEAD,
        /** G3: to relieve a line. It sets no imbalance price. */
        GRID
    }

    /** One for the balance that is paid for its energy alone. */
    public Activation(
            BalancingProcess process,
            Instant frameStart,
            String unit,
            String zone,
            Instant start,
            Instant end,
            double mw,
            double price,
            String outsideOrder) {
        this(
                process,
                frameStart,
                unit,
                zone,
                start,
                end,
                mw,
                price,
                outsideOrder,
                Purpose.BALANCE,
                "",
                0,
                0,
                outsideOrder.isEmpty());
    }

    public boolean outside() {
        return !outsideOrder.isEmpty();
    }

    /** X3: its frame, its step, and its unit or outside order, as in {@code rr-20300107T1000Z.20300107T1015Z.gas}. */
    public String id() {
        return Gate.frameId(process, frameStart) + "." + Gate.stamp(start)
                + (outside() ? "~" + outsideOrder : "." + unit);
    }

    /** Whether a text has the form of an id. */
    public static boolean isId(String text) {
        return ID.matcher(text).matches();
    }

    /** The unit that an id names; none in that of an outside order. */
    public static Optional<String> unitOf(String id) {
        Matcher parts = ID.matcher(id);
        return parts.matches() ? Optional.ofNullable(parts.group(1)) : Optional.empty();
    }

    /** X1: whether it was ordered between the gates. */
    public boolean direct() {
        return Gate.isDirect(process, frameStart);
    }

    /** The same unit and frame with other terms. */
    public Activation delivering(Instant from, double power, double perMwh) {
        return new Activation(
                process,
                frameStart,
                unit,
                zone,
                from,
                end,
                power,
                perMwh,
                outsideOrder,
                purpose,
                reason,
                startupCost,
                makeWhole,
                movesUnit);
    }

    public Activation madeFor(Purpose why, String words) {
        return new Activation(
                process,
                frameStart,
                unit,
                zone,
                start,
                end,
                mw,
                price,
                outsideOrder,
                why,
                words,
                startupCost,
                makeWhole,
                movesUnit);
    }

    public Activation paying(double forStarts, double forLosses) {
        return new Activation(
                process,
                frameStart,
                unit,
                zone,
                start,
                end,
                mw,
                price,
                outsideOrder,
                purpose,
                reason,
                forStarts,
                forLosses,
                movesUnit);
    }

    /** R4: the same, for an outside order whose unit Ballast knows. */
    public Activation movingUnit() {
        return new Activation(
                process,
                frameStart,
                unit,
                zone,
                start,
                end,
                mw,
                price,
                outsideOrder,
                purpose,
                reason,
                startupCost,
                makeWhole,
                true);
    }
}
