package org.ballast.dashboard.web;

import io.javalin.http.Context;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Who has sent a request.
 *
 * @param name that of its token; empty for the single token, and where none is needed
 * @param portfolios those of a provider
 */
public record Caller(String name, Role role, List<String> portfolios) {
    static final Caller VIEWER = new Caller("", Role.VIEWER, List.of());

    /** One who has shown no token, on a route that asks for none. */
    static final Caller STRANGER = new Caller("", Role.PROVIDER, List.of());

    /** What a token may do. */
    public enum Role {
        /** Reads and writes everything. */
        OPERATOR,
        /** Reads everything. */
        VIEWER,
        /** Reads and writes what belongs to its portfolios, and reads the market's prices and needs. */
        PROVIDER
    }

    private record Admitted(Caller caller, BooleanSupplier stands) {}

    /** On a port that {@link Access} does not guard, everyone is a viewer. */
    public static Caller of(Context request) {
        Admitted admitted = request.attribute(Admitted.class.getName());
        return admitted == null ? VIEWER : admitted.caller;
    }

    /** Whether a request that lasts would still be admitted with the same rights. */
    static boolean stands(Context request) {
        Admitted admitted = request.attribute(Admitted.class.getName());
        return admitted == null || admitted.stands.getAsBoolean();
    }

    void admit(Context request, BooleanSupplier stands) {
        request.attribute(Admitted.class.getName(), new Admitted(this, stands));
    }

    public boolean seesAll() {
        return role != Role.PROVIDER;
    }
}
