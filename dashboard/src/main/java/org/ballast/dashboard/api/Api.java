package org.ballast.dashboard.api;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.ballast.dashboard.follow.Fleet;
import org.ballast.dashboard.follow.Follower;
import org.ballast.dashboard.follow.Followers;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.FrameSummary;
import org.ballast.dashboard.web.Json;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.registry.Pause;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The JSON behind the pages, and the stream of events that tells them when to ask again. It only reads. */
public final class Api {
    private static final Logger LOG = LoggerFactory.getLogger(Api.class);
    private static final Duration EVENT_EVERY = Duration.ofMillis(500);
    private static final int MOST_STREAMS = 100;

    /** A namespace that has just been opened is given this long to load before a first, partial answer. */
    private static final Duration LOADING = Duration.ofSeconds(3);

    private static final Table<FrameSummary> GATES = new Table<FrameSummary>()
            .text("id", FrameSummary::id)
            .facet("process", gate -> Labels.of(gate.process()))
            .facet("status", gate -> gate.status() == null ? "open" : Labels.of(gate.status()))
            .column("time", FrameSummary::time)
            .column("start", FrameSummary::start)
            .column("up_mwh", FrameSummary::upMwh)
            .column("down_mwh", FrameSummary::downMwh)
            .column("cost", FrameSummary::cost)
            .column("unserved_mwh", FrameSummary::unservedMwh)
            .column("highest_price", FrameSummary::highestPrice);
    private static final Table<Fleet.Member> UNITS = new Table<Fleet.Member>()
            .text("name", Fleet.Member::name)
            .facet("type", Fleet.Member::type)
            .facet("zone", Fleet.Member::zone)
            .facet("portfolio", Fleet.Member::portfolio)
            .column("activated_at", Fleet.Member::activatedAt);

    private final Followers followers;
    private final RecordLookup lookup;
    private final Semaphore streams = new Semaphore(MOST_STREAMS);

    public Api(Followers followers) {
        this.followers = followers;
        this.lookup = new RecordLookup(followers.reader());
    }

    public void serve(RoutesConfig routes) {
        get(routes, "status", query -> Status.of(follower(query), Instant.now()));
        get(routes, "namespaces", query -> followers.namespaces());
        get(routes, "overview", query -> OverviewView.of(history(query), query));
        get(routes, "ahead", query -> AheadView.of(history(query), lookup, query));
        get(routes, "grid", query -> GridView.of(history(query), lookup, query));
        get(routes, "settlement", query -> SettlementView.of(history(query), query));
        get(routes, "portfolios", query -> PortfoliosView.of(history(query), query));
        get(routes, "portfolio", query -> PortfolioView.of(portfolio(query), query));
        get(routes, "statement", query -> Statement.of(portfolio(query), query));
        get(routes, "gates", query -> gates(history(query), query));
        get(routes, "gate", query -> GateView.of(history(query), lookup, query));
        get(routes, "order", query -> OrderView.of(history(query), lookup, query));
        get(routes, "units", query -> UNITS.page(history(query).fleet().members(), query));
        get(routes, "unit", query -> UnitView.of(history(query), lookup, query));
        get(routes, "pipeline", query -> PipelineView.of(follower(query), query));
        get(routes, "compare", this::compare);
        routes.get("/api/events", this::stream);
        routes.exception(
                BadInputException.class, (fault, request) -> Json.refuse(request, 400, Failures.describe(fault)));
        routes.exception(
                Query.NotFoundException.class, (fault, request) -> Json.refuse(request, 404, Failures.describe(fault)));
        routes.exception(
                KafkaException.class,
                (fault, request) ->
                        Json.refuse(request, 503, "the topics cannot be read: " + Failures.describe(fault)));
        routes.exception(Exception.class, (fault, request) -> {
            LOG.warn("{} failed: {}", request.path(), Failures.describe(fault));
            LOG.debug("{} failed", request.path(), fault);
            Json.refuse(request, 500, "the dashboard failed; its log says why");
        });
    }

    private static void get(RoutesConfig routes, String name, Function<Query, Object> view) {
        routes.get("/api/" + name, request -> {
            Query query = Query.of(request);
            Object answer = view.apply(query);
            Optional<String> table = query.text(Csv.PARAMETER);
            if (table.isPresent() && answer instanceof Record tables) {
                Csv.send(request, tables, name, table.get());
            } else {
                Json.send(request, answer);
            }
        });
    }

    static Settings settings(History history) {
        return Optional.ofNullable(history.settings())
                .orElseThrow(() -> new Query.NotFoundException(
                        "nothing has run in namespace '" + history.cluster().namespace() + "' yet"));
    }

    private Follower find(@Nullable String namespace) {
        return followers
                .of(namespace)
                .orElseThrow(() -> new Query.NotFoundException(
                        Labels.unknown("namespace", String.valueOf(namespace), followers.namespaces())));
    }

    private Follower loaded(@Nullable String namespace) {
        Follower follower = find(namespace);
        follower.isLoading(LOADING);
        return follower;
    }

    private Follower follower(Query query) {
        return loaded(query.text("namespace").orElse(null));
    }

    private History history(Query query) {
        return follower(query).history();
    }

    private static Table.Page<FrameSummary> gates(History history, Query query) {
        var gates = new ArrayList<>(
                history.frames().all().stream().map(Frame::summary).toList());
        Collections.reverse(gates);
        return GATES.page(gates, query);
    }

    /** Every request for a provider's data passes here. With no name, it is for the units that name no portfolio. */
    private Portfolio portfolio(Query query) {
        return Portfolio.of(history(query), lookup, query.text("name").orElse(""), query);
    }

    private Comparison compare(Query query) {
        History other = history(query);
        String base = query.text("with")
                .or(() -> Optional.ofNullable(other.source()))
                .orElseThrow(() -> new BadInputException("with", "is required, since this namespace is not a replay"));
        return Comparison.of(loaded(base).history(), other, query);
    }

    /** Each stream holds its own thread, so a browser that stops reading holds up no other. */
    private void stream(Context request) {
        String namespace = Query.of(request).text("namespace").orElse(null);
        find(namespace);
        if (!streams.tryAcquire()) {
            Json.refuse(request, 503, "more than " + MOST_STREAMS + " pages are open");
            return;
        }
        try {
            request.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
            OutputStream out = request.res().getOutputStream();
            while (!followers.isClosed()) {
                String event = "event: status\ndata: " + Json.of(Status.of(find(namespace), Instant.now())) + "\n\n";
                out.write(event.getBytes(StandardCharsets.UTF_8));
                out.flush();
                Pause.of(EVENT_EVERY);
            }
        } catch (IOException | InterruptException | Query.NotFoundException ended) {
            LOG.trace("An event stream ended", ended);
        } finally {
            streams.release();
        }
    }
}
