package org.ballast.model.answer;

import java.time.Instant;
import java.util.Optional;
import org.ballast.model.decision.Activation;
import org.ballast.model.input.Input;
import org.jspecify.annotations.Nullable;

/**
 * X3: what a provider says to an activation. It names that by its id or, as CIM does, by the outside order that it fills.
 *
 * @param activation its id; empty if an order is named instead
 * @param order the id of an outside order, all of whose activations on [start, end) are answered; otherwise empty
 * @param reason in the provider's words; may be empty
 */
public record Answer(
        String activation,
        Status status,
        String reason,
        Instant issuedAt,
        String order,
        @Nullable Instant start,
        @Nullable Instant end)
        implements Input {
    /** What a provider can say. */
    public enum Status {
        ACCEPTED,
        UNAVAILABLE
    }

    public Answer(String activation, Status status, String reason, Instant issuedAt) {
        this(activation, status, reason, issuedAt, "", null, null);
    }

    /** The unit whose activation it answers; none for that of an outside order, whose id does not say. */
    public Optional<String> unit() {
        return Activation.unitOf(activation);
    }

    @Override
    public String key() {
        return unit().orElse("orders");
    }

    /** A direct activation is one order, so refusing a step of it refuses the rest too. Its replacement will cover those steps as well. */
    public boolean isTo(Activation sent) {
        boolean onwards = status == Status.UNAVAILABLE && sent.direct();
        if (order.isEmpty()) {
            String id = sent.id();
            return id.equals(activation)
                    || (onwards && withoutStep(id).equals(withoutStep(activation)) && id.compareTo(activation) > 0);
        }
        return sent.outsideOrder().equals(order)
                && (start == null || sent.end().isAfter(start))
                && (end == null || (onwards ? sent.frameStart() : sent.start()).isBefore(end));
    }

    private static String withoutStep(String id) {
        return id.replaceFirst("\\.\\d{8}T\\d+Z", "");
    }
}
