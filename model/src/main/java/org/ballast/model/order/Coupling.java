package org.ballast.model.order;

import java.util.List;

/** B12: a tie between orders, named by their ids. */
public record Coupling(String id, Type type, List<String> orders) {
    /** What the tie demands. */
    public enum Type {
        /** At most one is accepted. */
        EXCLUSION,
        /** The others are accepted only if the first is. */
        PARENT_CHILDREN,
        /** All are rejected, or all are accepted at the same share of their ranges. */
        IDENTICAL_RATIO,
        /** Each is accepted only if all those before it are accepted in full. */
        MULTIPART
    }
}
