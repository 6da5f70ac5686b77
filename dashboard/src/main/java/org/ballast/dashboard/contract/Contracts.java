package org.ballast.dashboard.contract;

import io.javalin.config.RoutesConfig;
import io.javalin.router.Endpoint;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.ballast.dashboard.web.Json;
import org.ballast.dashboard.web.Route;
import org.ballast.schemas.topic.Cluster;

/** Serves the two documents. */
public final class Contracts {
    private static final String VERSION =
            Objects.requireNonNullElse(Contracts.class.getPackage().getImplementationVersion(), "unpackaged");

    private Contracts() {}

    /** @param endpoints the router's own list, which is asked for once it is complete */
    public static void serve(RoutesConfig routes, Cluster cluster, Supplier<List<Endpoint>> endpoints) {
        serve(routes, "openapi", "This document.", () -> OpenApi.of(endpoints.get(), VERSION));
        serve(routes, "asyncapi", "The AsyncAPI document of the topics.", () -> AsyncApi.of(cluster, VERSION));
    }

    private static void serve(
            RoutesConfig routes, String name, String summary, Supplier<Map<String, Object>> document) {
        new Route(
                        Route.Audience.EVERY_ROLE,
                        summary,
                        List.of(),
                        null,
                        Map.of(Route.JSON, shapes -> Map.of("type", "object")))
                .get(
                        routes,
                        "/api/" + name + ".json",
                        request -> request.contentType(Route.JSON + "; charset=utf-8")
                                .result(Json.sorted(document.get()).getBytes(StandardCharsets.UTF_8)));
    }
}
