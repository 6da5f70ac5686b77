package org.ballast.dashboard.api;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.web.Json;
import org.ballast.dashboard.web.Route;

/** The route behind one page: its answer as JSON, or one of its tables as CSV. */
final class View {
    static final Route.Parameter NAMESPACE =
            Route.Parameter.optional("namespace", "By default the server's own, which is the only one for a provider.");

    private final String name;
    private final Route.Audience audience;
    private final Type type;
    private final Function<Query, Record> answer;
    private final String summary;
    private final Map<String, Route.Parameter> parameters = new LinkedHashMap<>();

    View(String name, Route.Audience audience, Type type, Function<Query, Record> answer, String summary) {
        this.name = name;
        this.audience = audience;
        this.type = type;
        this.answer = answer;
        this.summary = summary;
        taking(
                NAMESPACE,
                Route.Parameter.optional(Csv.PARAMETER, "A table of the answer, to get all its rows as CSV instead."));
    }

    View taking(Route.Parameter... more) {
        Stream.of(more).forEach(parameter -> parameters.putIfAbsent(parameter.name(), parameter));
        return this;
    }

    View windowed() {
        return taking(
                Route.Parameter.optional("to", "The end of the period; by default that of the latest frame."),
                Route.Parameter.optional("hours", "Its length; by default 24."));
    }

    /** @param prefix empty for the answer's main table */
    View paging(String prefix, Table<?> table) {
        return taking(table.parameters(prefix).toArray(Route.Parameter[]::new));
    }

    void serve(RoutesConfig routes, Function<Context, Sight> sights) {
        new Route(
                        audience,
                        summary,
                        List.copyOf(parameters.values()),
                        null,
                        Map.of(Route.JSON, shapes -> shapes.of(type), "text/csv", Route.TEXT))
                .get(routes, "/api/" + name, request -> {
                    var query = new Query(
                            parameter -> {
                                assert parameters.containsKey(parameter)
                                        : name + " reads " + parameter + " and does not declare it";
                                return request.queryParam(parameter);
                            },
                            sights.apply(request));
                    Record tables = answer.apply(query);
                    query.text(Csv.PARAMETER)
                            .ifPresentOrElse(
                                    table -> Csv.send(request, tables, name, table), () -> Json.send(request, tables));
                });
    }
}
