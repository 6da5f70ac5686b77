package org.ballast.dashboard.contract;

import io.javalin.router.Endpoint;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.ballast.dashboard.web.Refusal;
import org.ballast.dashboard.web.Route;
import org.ballast.dashboard.web.Shapes;
import org.ballast.model.name.Labels;

/** OpenAPI 3.1 for every route that a router holds. */
final class OpenApi {
    private final Shapes shapes = new Shapes();

    private OpenApi() {}

    /** @throws IllegalStateException if a route has no {@link Route} */
    static Map<String, Object> of(List<Endpoint> endpoints, String version) {
        var document = new OpenApi();
        var paths = new TreeMap<String, Map<String, Object>>();
        endpoints.stream()
                .filter(endpoint -> endpoint.method.isHttpMethod())
                .forEach(endpoint -> paths.computeIfAbsent(endpoint.path, unused -> new TreeMap<>())
                        .put(endpoint.method.name().toLowerCase(Locale.ROOT), document.operation(endpoint)));
        return Map.of(
                "openapi", "3.1.0",
                "info",
                        Map.of(
                                "title",
                                "Ballast",
                                "version",
                                version,
                                "description",
                                "Prices, needs and each provider's own orders, activations and settlement. Times are ISO 8601, power is in MW and up is positive."),
                "servers", List.of(Map.of("url", "..")),
                "security", List.of(Map.of("token", List.of())),
                "paths", paths,
                "components",
                        Map.of(
                                "securitySchemes", Map.of("token", Map.of("type", "http", "scheme", "bearer")),
                                "schemas", document.shapes.named()));
    }

    private Map<String, Object> operation(Endpoint endpoint) {
        Route route = endpoint.metadata(Route.class);
        if (route == null) {
            throw new IllegalStateException(endpoint.method + " " + endpoint.path + " is not described by a Route");
        }
        var operation = new TreeMap<String, Object>(Map.of(
                "operationId", endpoint.method.name().toLowerCase(Locale.ROOT) + endpoint.path.replaceAll("\\W+", "_"),
                "summary", route.summary(),
                "description", audience(route.audience()),
                "x-audience", Labels.of(route.audience()),
                "parameters",
                        route.parameters().stream()
                                .map(each -> Map.of(
                                        "name",
                                        each.name(),
                                        "in",
                                        each.in(),
                                        "required",
                                        each.required(),
                                        "description",
                                        each.description(),
                                        "schema",
                                        shapes.of(String.class)))
                                .toList(),
                "responses", responses(route)));
        if (route.audience() == Route.Audience.ANYONE) {
            operation.put("security", List.of());
        }
        if (route.body() != null) {
            Map<String, Object> one = shapes.of(route.body());
            operation.put(
                    "requestBody",
                    Map.of(
                            "required",
                            true,
                            "content",
                            content(Map.of(Route.JSON, unused -> Map.of("oneOf", List.of(one, Shapes.listOf(one)))))));
        }
        return operation;
    }

    private static String audience(Route.Audience audience) {
        return switch (audience) {
            case ANYONE -> "Needs no token.";
            case EVERY_ROLE -> "Every role gets the same.";
            case EACH_ITS_OWN -> "For every role. A provider gets only its own, and what is public.";
            case OVERSEERS -> "For operators and viewers.";
            case WRITERS -> "For operators, and for a provider's own units.";
        };
    }

    private Map<String, Object> responses(Route route) {
        var refusals = new TreeMap<String, String>();
        if (route.audience() != Route.Audience.ANYONE) {
            refusals.putAll(Map.of(
                    "401", "The token is missing or unknown.",
                    "403", "The token may not do this.",
                    "429", "The token has passed its rate; wait as Retry-After says.",
                    "default", "The request is refused, and the body says why."));
        }
        if (route.body() != null) {
            refusals.putAll(Map.of(
                    "400", "A field is wrong. Nothing was written.",
                    "409", "The namespace holds a run or a replay, and takes no input.",
                    "413", "The body is too large.",
                    "422", "The idempotency key was used for another post.",
                    "503", "It is not known whether Kafka holds it; send it again with the same key."));
        }
        var responses = new TreeMap<String, Object>();
        refusals.forEach((status, meaning) -> responses.put(
                status,
                Map.of(
                        "description",
                        meaning,
                        "content",
                        content(Map.of(Route.JSON, each -> each.of(Refusal.Problem.class))))));
        responses.put(
                route.body() == null ? "200" : "202",
                Map.of(
                        "description",
                        route.body() == null ? "The answer." : "Kafka holds all of it.",
                        "content",
                        content(route.answers())));
        return responses;
    }

    private Map<String, Object> content(Map<String, Route.Shape> byType) {
        var content = new TreeMap<String, Object>();
        byType.forEach((type, shape) -> content.put(type, Map.of("schema", shape.in(shapes))));
        return content;
    }
}
