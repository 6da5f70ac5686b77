package org.ballast.dashboard.web;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** Serves the site. Every page is the same shell, whose script fills it from the API path of the same name. */
public final class Pages {
    private static final List<String> PATHS = List.of(
            "/",
            "/gates",
            "/gate",
            "/order",
            "/units",
            "/unit",
            "/pipeline",
            "/compare",
            "/ahead",
            "/grid",
            "/settlement",
            "/portfolios",
            "/portfolio");
    private static final Map<String, String> TYPES = Map.of(
            "html",
            "text/html",
            "js",
            "text/javascript",
            "css",
            "text/css",
            "svg",
            "image/svg+xml",
            "txt",
            "text/plain");

    private Pages() {}

    public static void serve(RoutesConfig routes) {
        Route page = Route.of(
                Route.Audience.EVERY_ROLE, "A page. It holds no data until its script asks the API.", "text/html");
        PATHS.forEach(path -> page.get(routes, path, request -> send(request, "index.html")));
        new Route(
                        Route.Audience.EVERY_ROLE,
                        "A script, style sheet or image of the pages.",
                        List.of(new Route.Parameter("name", "path", true, "The file.")),
                        null,
                        Map.of("*/*", Route.TEXT))
                .get(routes, "/assets/{name}", request -> send(request, request.pathParam("name")));
        Route.of(Route.Audience.EVERY_ROLE, "The icon.", "image/svg+xml")
                .get(routes, "/favicon.ico", request -> send(request, "icon.svg"));
    }

    static void send(Context request, String name) {
        Assets.find(name)
                .ifPresentOrElse(
                        text -> request.contentType(
                                        TYPES.get(name.substring(name.indexOf('.') + 1)) + "; charset=utf-8")
                                .result(text.getBytes(StandardCharsets.UTF_8)),
                        () -> Json.refuse(request, 404, "there is no such file"));
    }
}
