package org.ballast.dashboard.door;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.ballast.dashboard.owner.Registrar;
import org.ballast.dashboard.web.Caller;
import org.ballast.dashboard.web.EventStreams;
import org.ballast.dashboard.web.Json;
import org.ballast.dashboard.web.Parameters;
import org.ballast.dashboard.web.Route;
import org.ballast.dashboard.web.Shapes;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.schemas.topic.Cluster;
import org.jspecify.annotations.Nullable;

/** Gives the feeds page by page, and as server-sent events. */
record Feeds(Cluster cluster, Registrar registrar, EventStreams streams) {
    private static final String LAST_EVENT = "Last-Event-ID";
    private static final int PAGE = 1000;
    private static final Duration TURN = Duration.ofMillis(200);
    private static final Duration LONGEST_SEARCH = Duration.ofSeconds(2);
    private static final Duration SIGN_OF_LIFE = Duration.ofSeconds(2);
    private static final Route.Parameter AFTER =
            Route.Parameter.optional("after", "A cursor: the next of a page, or the id of an event.");
    private static final Route.Parameter SINCE = Route.Parameter.optional(
            "since", "Without a cursor, begin with what was published from this time of the wall clock on.");

    /**
     * Some records of a feed.
     *
     * @param next the cursor to go on from, now or later
     * @param more whether the topic already holds more; a page may be empty and still have more
     */
    private record Page(List<Map<String, @Nullable Object>> records, String next, boolean more) {}

    void serve(RoutesConfig routes) {
        Route.Parameter limit = Route.Parameter.optional("limit", "The most records of a page, up to " + PAGE + ".");
        for (Feed<?> feed : Feed.ALL) {
            Route.Shape page = shapes -> Shapes.object(
                    Map.of(
                            "records",
                            Shapes.listOf(shapes.of(feed.topic().schema())),
                            "next",
                            shapes.of(String.class),
                            "more",
                            shapes.of(boolean.class)),
                    List.of("records", "next", "more"));
            new Route(
                            Route.Audience.EACH_ITS_OWN,
                            feed.summary(),
                            List.of(AFTER, SINCE, limit),
                            null,
                            Map.of(Route.JSON, page))
                    .get(routes, Door.PATH + feed.name(), request -> Json.send(request, page(request, feed)));
        }
        new Route(
                        Route.Audience.EACH_ITS_OWN,
                        "Follows feeds. An event is named after its feed, holds one of its records, and has a cursor as its id.",
                        List.of(
                                Route.Parameter.optional(
                                        "feeds", "Some of " + String.join(",", names()) + "; by default all."),
                                new Route.Parameter(
                                        LAST_EVENT,
                                        "header",
                                        false,
                                        "The id of the last event that was dealt with. It wins over after."),
                                AFTER,
                                SINCE),
                        null,
                        Map.of(Route.EVENTS, Route.TEXT))
                .get(routes, Door.PATH + "events", this::stream);
    }

    private static List<String> names() {
        return Feed.ALL.stream().map(Feed::name).toList();
    }

    private FeedReader reader(Context request, List<Feed<?>> feeds) {
        Caller caller = Caller.of(request);
        return new FeedReader(cluster, feeds, () -> registrar.sight(caller));
    }

    private Page page(Context request, Feed<?> feed) {
        var query = new Parameters(request::queryParam);
        int limit = query.number("limit", PAGE, PAGE);
        try (FeedReader reader = reader(request, List.of(feed))) {
            reader.start(
                    AFTER.name(),
                    query.text(AFTER.name()).orElse(null),
                    query.time(SINCE.name()).orElse(Instant.EPOCH));
            var records = new ArrayList<Map<String, @Nullable Object>>();
            long began = System.nanoTime();
            while (reader.isBehind()
                    && records.size() < limit
                    && System.nanoTime() - began < LONGEST_SEARCH.toNanos()) {
                reader.poll(Duration.ofMillis(10), limit - records.size()).forEach(entry -> records.add(entry.value()));
            }
            return new Page(records, reader.cursor(), reader.isBehind());
        }
    }

    private void stream(Context request) {
        var query = new Parameters(request::queryParam);
        List<String> wanted =
                query.text("feeds").map(text -> List.of(text.split(",", -1))).orElse(names());
        wanted.stream().filter(name -> !names().contains(name)).findFirst().ifPresent(name -> {
            throw new BadInputException("feeds", Labels.unknown("feed", name, names()));
        });
        Optional<String> last = new Parameters(request::header).text(LAST_EVENT);
        try (FeedReader reader = reader(
                request,
                Feed.ALL.stream().filter(feed -> wanted.contains(feed.name())).toList())) {
            reader.start(
                    last.isPresent() ? LAST_EVENT : AFTER.name(),
                    last.or(() -> query.text(AFTER.name())).orElse(null),
                    query.time(SINCE.name()).orElse(null));
            streams.serve(request, new Events(reader));
        }
    }

    /** The first event is {@code place}, and so is any after a silence. So a client has a cursor even if it has had no record. */
    private static final class Events implements EventStreams.Source {
        private final FeedReader reader;
        private long spokeAt = System.nanoTime() - 2 * SIGN_OF_LIFE.toNanos();

        Events(FeedReader reader) {
            this.reader = reader;
        }

        @Override
        public String next() {
            List<FeedReader.Entry> entries = System.nanoTime() - spokeAt > SIGN_OF_LIFE.toNanos()
                    ? List.of(new FeedReader.Entry("place", Map.of(), reader.cursor()))
                    : reader.poll(TURN, Integer.MAX_VALUE);
            spokeAt = entries.isEmpty() ? spokeAt : System.nanoTime();
            return entries.stream()
                    .map(entry -> "id: " + entry.cursor() + "\nevent: " + entry.feed() + "\ndata: "
                            + Json.of(entry.value()) + "\n\n")
                    .collect(Collectors.joining());
        }
    }
}
