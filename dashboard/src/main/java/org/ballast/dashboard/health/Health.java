package org.ballast.dashboard.health;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.ballast.dashboard.web.Caller;
import org.ballast.dashboard.web.Json;
import org.ballast.dashboard.web.Route;
import org.ballast.schemas.stage.Stage;
import org.ballast.schemas.stage.StageStatus;

/** Liveness and readiness of a process's stages. An idle stage passes both; a stuck one passes neither. */
public final class Health {
    private record Line(String stage, StageStatus.State state, String detail, long lag) {}

    private record Answer(boolean ok, List<Line> stages) {}

    private final List<Stage> stages;

    public Health(List<Stage> stages) {
        this.stages = List.copyOf(stages);
    }

    public void serve(RoutesConfig routes) {
        route("Whether no stage is stuck or failed; 503 otherwise.")
                .get(routes, "/health/live", request -> answer(request, StageStatus.State::isAlive));
        route("Whether every stage is ready; 503 otherwise.")
                .get(routes, "/health/ready", request -> answer(request, StageStatus.State::isReady));
    }

    private static Route route(String summary) {
        return new Route(
                Route.Audience.ANYONE, summary, List.of(), null, Map.of(Route.JSON, shapes -> shapes.of(Answer.class)));
    }

    /** A stage's words may name a unit. */
    private void answer(Context request, Predicate<StageStatus.State> test) {
        var lines = new ArrayList<Line>();
        for (Stage stage : stages) {
            StageStatus status = stage.status();
            lines.add(new Line(
                    stage.name(), status.state(), Caller.of(request).seesAll() ? status.detail() : "", status.lag()));
        }
        boolean ok = lines.stream().map(Line::state).allMatch(test);
        Json.send(request.status(ok ? 200 : 503), new Answer(ok, lines));
    }
}
