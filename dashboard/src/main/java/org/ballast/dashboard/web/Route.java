package org.ballast.dashboard.web;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.router.Endpoint;
import io.javalin.router.EndpointMetadata;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What the router knows of a route besides its handler. {@link Access} enforces the audience, and the OpenAPI document is
 * made from all of it.
 *
 * @param body the record of which a post holds one or a list
 * @param answers by media type
 */
public record Route(
        Audience audience,
        String summary,
        List<Parameter> parameters,
        @Nullable Schema body,
        Map<String, Shape> answers)
        implements EndpointMetadata {
    public static final String JSON = "application/json";
    public static final String EVENTS = "text/event-stream";
    public static final Shape TEXT = shapes -> shapes.of(String.class);

    /** Who is answered. */
    public enum Audience {
        /** Needs no token. */
        ANYONE,
        /** Every role gets the same. */
        EVERY_ROLE,
        /** Every role, and a provider gets only its own and what is public. */
        EACH_ITS_OWN,
        /** Operators and viewers. */
        OVERSEERS,
        /** Operators, and providers for their own units. */
        WRITERS
    }

    /** @param in {@code query}, {@code header} or {@code path} */
    public record Parameter(String name, String in, boolean required, String description) {
        public static Parameter optional(String name, String description) {
            return new Parameter(name, "query", false, description);
        }

        public static Parameter required(String name, String description) {
            return new Parameter(name, "query", true, description);
        }
    }

    /** Gives the JSON Schema of an answer. */
    public interface Shape {
        Map<String, Object> in(Shapes shapes);
    }

    /** One that takes nothing and answers with text. */
    public static Route of(Audience audience, String summary, String mediaType) {
        return new Route(audience, summary, List.of(), null, Map.of(mediaType, TEXT));
    }

    public void get(RoutesConfig routes, String path, Handler handler) {
        routes.addEndpoint(new Endpoint(HandlerType.GET, path, handler, Set.of(this)));
    }

    public void post(RoutesConfig routes, String path, Handler handler) {
        routes.addEndpoint(new Endpoint(HandlerType.POST, path, handler, Set.of(this)));
    }
}
