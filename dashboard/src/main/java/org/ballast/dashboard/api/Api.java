package org.ballast.dashboard.api;

import static org.ballast.dashboard.web.Route.Audience.EACH_ITS_OWN;
import static org.ballast.dashboard.web.Route.Audience.OVERSEERS;
import static org.ballast.dashboard.web.Route.Parameter.optional;
import static org.ballast.dashboard.web.Route.Parameter.required;

import com.fasterxml.jackson.core.type.TypeReference;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ballast.dashboard.follow.Fleet;
import org.ballast.dashboard.follow.Follower;
import org.ballast.dashboard.follow.Followers;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.summary.FrameSummary;
import org.ballast.dashboard.web.Caller;
import org.ballast.dashboard.web.EventStreams;
import org.ballast.dashboard.web.Json;
import org.ballast.dashboard.web.Refusal;
import org.ballast.dashboard.web.Route;
import org.ballast.dashboard.web.Shapes;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.registry.Pause;
import org.jspecify.annotations.Nullable;

/** The JSON behind the pages, and the stream of events that tells them when to ask again. It only reads. */
public final class Api {
    private static final Duration EVENT_EVERY = Duration.ofMillis(500);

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
    private final Function<Caller, Sight> sights;
    private final EventStreams streams;

    /** One that refuses providers. */
    public Api(Followers followers) {
        this(followers, caller -> {
            if (!caller.seesAll()) {
                throw new Refusal(403, "this server answers no provider");
            }
            return Sight.ALL;
        });
    }

    public Api(Followers followers, Function<Caller, Sight> sights) {
        this.followers = followers;
        this.sights = sights;
        this.lookup = new RecordLookup(followers.reader());
        this.streams = new EventStreams(followers::isClosed);
    }

    public void serve(RoutesConfig routes) {
        Refusal.handle(routes);
        Route.Parameter auction = optional("gate", "The auction whose orders are given; by default the latest.");
        Route.Parameter portfolio =
                optional("name", "The portfolio; by default a provider's first, or else the units that name none.");
        new Route(
                        EACH_ITS_OWN,
                        "The market clock, the next gates, alerts, and who is asking.",
                        List.of(View.NAMESPACE),
                        null,
                        Map.of(Route.JSON, shapes -> shapes.of(Status.class)))
                .get(
                        routes,
                        "/api/status",
                        request -> Json.send(
                                request, Status.of(loaded(namespace(request)), Instant.now(), Caller.of(request))));
        new Route(
                        EACH_ITS_OWN,
                        "Events named status, twice a second, each the answer of /api/status.",
                        List.of(View.NAMESPACE),
                        null,
                        Map.of(Route.EVENTS, Route.TEXT))
                .get(routes, "/api/events", this::stream);
        new Route(
                        EACH_ITS_OWN,
                        "The names of the namespaces.",
                        List.of(),
                        null,
                        Map.of(Route.JSON, shapes -> Shapes.listOf(shapes.of(String.class))))
                .get(
                        routes,
                        "/api/namespaces",
                        request -> Json.send(
                                request, Caller.of(request).seesAll() ? followers.namespaces() : List.of(own())));
        Stream.of(
                        new View(
                                        "overview",
                                        EACH_ITS_OWN,
                                        OverviewView.class,
                                        query -> OverviewView.of(history(query), query),
                                        "Needs, prices and costs over a period.")
                                .windowed()
                                .paging("outages", Shocks.OUTAGES)
                                .paging("cuts", Shocks.CUTS),
                        new View(
                                        "ahead",
                                        OVERSEERS,
                                        AheadView.class,
                                        query -> AheadView.of(history(query), lookup, query),
                                        "The next six hours.")
                                .taking(optional("gate", "An earlier run of the mechanism to look ahead from."))
                                .paging("", Instruction.TABLE)
                                .paging("early", AheadView.EARLY)
                                .paging("outages", Shocks.OUTAGES)
                                .paging("cuts", Shocks.CUTS),
                        new View(
                                        "grid",
                                        OVERSEERS,
                                        GridView.class,
                                        query -> GridView.of(history(query), lookup, query),
                                        "The lines by their loading.")
                                .taking(optional("line", "The line whose steps are given; by default the most loaded."))
                                .windowed()
                                .paging("", GridView.LINES)
                                .paging("activations", Instruction.TABLE)
                                .paging("others", Instruction.TABLE),
                        new View(
                                        "settlement",
                                        EACH_ITS_OWN,
                                        SettlementView.class,
                                        query -> SettlementView.of(history(query), query),
                                        "Final imbalances, their prices, and payments by unit.")
                                .windowed()
                                .paging("", SettlementView.BALANCES)
                                .paging("units", SettlementView.UNITS),
                        new View(
                                        "portfolios",
                                        EACH_ITS_OWN,
                                        PortfoliosView.class,
                                        query -> PortfoliosView.of(history(query), query),
                                        "Each portfolio's totals.")
                                .windowed()
                                .paging("", PortfoliosView.TOTALS),
                        new View(
                                        "portfolio",
                                        EACH_ITS_OWN,
                                        PortfolioView.class,
                                        query -> PortfolioView.of(portfolio(query), query),
                                        "One portfolio's positions, money and orders.")
                                .taking(portfolio, auction)
                                .windowed()
                                .paging("", OrderRow.TABLE)
                                .paging("instructions", Instruction.TABLE)
                                .paging("units", SettlementView.UNITS)
                                .paging("cuts", Shocks.CUTS),
                        new View(
                                        "statement",
                                        EACH_ITS_OWN,
                                        Statement.class,
                                        query -> Statement.of(portfolio(query), query),
                                        "Every amount that a portfolio is paid or charged.")
                                .taking(portfolio)
                                .windowed()
                                .paging("", Statement.LINES),
                        new View(
                                        "gates",
                                        EACH_ITS_OWN,
                                        new TypeReference<Table.Page<FrameSummary>>() {}.getType(),
                                        this::gates,
                                        "Auctions and mechanism runs, the latest first.")
                                .paging("", GATES),
                        new View(
                                        "gate",
                                        EACH_ITS_OWN,
                                        GateView.class,
                                        query -> GateView.of(history(query), lookup, query),
                                        "One gate's needs, prices, orders and activations.")
                                .taking(
                                        required("id", "The gate, such as rr-20300107T1000Z."),
                                        optional("step", "The start of the step that the curves are for."))
                                .paging("", OrderRow.TABLE)
                                .paging("", Instruction.TABLE)
                                .paging("activations", Instruction.TABLE),
                        new View(
                                        "order",
                                        EACH_ITS_OWN,
                                        OrderView.class,
                                        query -> OrderView.of(history(query), lookup, query),
                                        "Why one order was taken or left.")
                                .taking(required("gate", "Its auction."), required("id", "Its id.")),
                        new View(
                                        "units",
                                        EACH_ITS_OWN,
                                        new TypeReference<Table.Page<Fleet.Member>>() {}.getType(),
                                        this::units,
                                        "The units that have offered or been given a position.")
                                .paging("", UNITS),
                        new View(
                                        "unit",
                                        EACH_ITS_OWN,
                                        UnitView.class,
                                        query -> UnitView.of(history(query), lookup, query),
                                        "One unit's positions, activations, payments and orders.")
                                .taking(required("name", "The unit."), auction)
                                .windowed()
                                .paging("cuts", Shocks.CUTS),
                        new View(
                                        "pipeline",
                                        OVERSEERS,
                                        PipelineView.class,
                                        query -> PipelineView.of(follower(query), query),
                                        "The stages, rejected input and notices.")
                                .paging("", PipelineView.REJECTIONS)
                                .paging("notices", PipelineView.NOTICES),
                        new View("compare", OVERSEERS, Comparison.class, this::compare, "Two namespaces side by side.")
                                .taking(optional("with", "The other namespace; by default the one that this replays."))
                                .windowed()
                                .paging("", Comparison.DIFFERENCES))
                .forEach(view -> view.serve(routes, this::sight));
    }

    private Sight sight(Context request) {
        namespace(request);
        return sights.apply(Caller.of(request));
    }

    private String own() {
        return followers.own().history().cluster().namespace();
    }

    /** A replay shows what rivals would have done, and its units may be anyone's. */
    private @Nullable String namespace(Context request) {
        String asked = request.queryParam(View.NAMESPACE.name());
        if (asked == null || asked.isEmpty()) {
            return null;
        } else if (!Caller.of(request).seesAll() && !asked.equals(own())) {
            throw new Refusal(403, "a provider sees only the namespace '" + own() + "'");
        }
        return asked;
    }

    static Settings settings(History history) {
        return Optional.ofNullable(history.settings())
                .orElseThrow(() -> new Refusal(
                        404,
                        "nothing has run in namespace '" + history.cluster().namespace() + "' yet"));
    }

    private Follower find(@Nullable String namespace) {
        return followers
                .of(namespace)
                .orElseThrow(() -> new Refusal(
                        404, Labels.unknown("namespace", String.valueOf(namespace), followers.namespaces())));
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

    private Table.Page<Fleet.Member> units(Query query) {
        return UNITS.page(
                history(query).fleet().members().stream()
                        .filter(unit -> query.sight().unit(unit.name()))
                        .toList(),
                query);
    }

    private Table.Page<FrameSummary> gates(Query query) {
        var gates = new ArrayList<>(history(query).frames().all().stream()
                .map(Frame::summary)
                .map(query.sight()::of)
                .toList());
        Collections.reverse(gates);
        return GATES.page(gates, query);
    }

    private Portfolio portfolio(Query query) {
        return Portfolio.of(
                history(query), lookup, query.text("name").orElse(query.sight().usualPortfolio()), query);
    }

    private Comparison compare(Query query) {
        History other = history(query);
        String base = query.text("with")
                .or(() -> Optional.ofNullable(other.source()))
                .orElseThrow(() -> new BadInputException("with", "is required, since this namespace is not a replay"));
        return Comparison.of(loaded(base).history(), other, query);
    }

    private void stream(Context request) {
        String namespace = namespace(request);
        find(namespace);
        var begun = new AtomicBoolean();
        streams.serve(request, () -> {
            if (begun.getAndSet(true)) {
                Pause.of(EVENT_EVERY);
            }
            return "event: status\ndata: " + Json.of(Status.of(find(namespace), Instant.now(), Caller.of(request)))
                    + "\n\n";
        });
    }
}
