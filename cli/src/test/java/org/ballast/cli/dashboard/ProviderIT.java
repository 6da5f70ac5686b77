package org.ballast.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.UpdateRecord;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.cli.dashboard.ApiClient.Event;
import org.ballast.cli.dashboard.ApiClient.Reply;
import org.ballast.cli.pipeline.TinyGrid;
import org.ballast.dashboard.WebServer;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;
import org.ballast.schemas.topic.Topics;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/**
 * One live service on examples/provider. The Python example joins it with a battery, and a rival with an engine that bids, has
 * an outage and is refused some input. The tests then look at what each role can read and write.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ProviderIT {
    private static final Path SCENARIO = Ballast.ROOT.resolve("examples/provider");

    /** Every name and secret price that is not the battery's. */
    private static final Pattern OTHERS = Pattern.compile("\\b(gas|town|incumbent|retailer|rival|4321\\.5)");

    private static final String RIVALS_UNIT =
            "{'name':'rival-engine','type':'thermal','zone':'north','min_power':0,'max_power':3,'variable_cost':70}";
    private static final String LATER = "'start':'2030-01-16T10:00:00Z','end':'2030-01-16T10:15:00Z'";

    @TempDir
    static Path folder;

    private final Cluster cluster = TestCluster.fresh();
    private Ballast.Running service;
    private ApiClient acme;
    private ApiClient rival;
    private ApiClient operator;
    private ApiClient viewer;
    private String story;

    /** The auction whose activation the battery refused. */
    private String gate;

    private Path tokens() {
        return folder.resolve("tokens.jsonl");
    }

    private String token(String name, String role, Object... more) {
        return Ballast.succeed(Stream.concat(
                                Stream.of("token", "add", name, "--role", role, "--tokens", tokens()), Stream.of(more))
                        .toArray())
                .strip();
    }

    /** Another process of the same namespace, or this one after a restart. */
    private WebServer another() {
        return WebServer.start(
                cluster, new WebServer.Options("127.0.0.1", 0, null, true, tokens(), null, ""), List.of());
    }

    @BeforeAll
    void start() throws Exception {
        Path python = Programs.require("python3");
        List<String> secrets = List.of(
                token("acme", "provider", "--portfolio", "acme", "--per-second", 1000),
                token("other", "provider", "--portfolio", "rivals", "--per-second", 1000),
                token("control", "operator", "--per-second", 1000),
                token("audit", "viewer", "--per-second", 1000));
        Namespaces.create(cluster, 1);
        TinyGrid.publish(cluster, ScenarioReader.read(SCENARIO, List.of()).inputs());
        service = Ballast.start(Ballast.on(
                cluster,
                "serve",
                SCENARIO,
                "--http-port",
                0,
                "--speed",
                180,
                "--tokens",
                tokens(),
                "--token",
                "single"));
        String url = service.awaitMessage("Running").replaceAll("(?s).*Dashboard: (\\S+).*", "$1");
        acme = new ApiClient(url, secrets.get(0));
        rival = new ApiClient(url, secrets.get(1));
        operator = new ApiClient(url, secrets.get(2));
        viewer = new ApiClient(url, secrets.get(3));

        joinAsARival();
        Path log = folder.resolve("provider.log");
        var command = new ProcessBuilder(
                        python.toString(),
                        "-I",
                        Ballast.ROOT.resolve("examples/python/provider.py").toString(),
                        url)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        command.environment().putAll(Map.of("BALLAST_TOKEN", acme.token(), "no_proxy", "127.0.0.1"));
        Process provider = command.start();
        try {
            rival.follow(
                    "/api/v1/events?since=2000-01-01&feeds=activations",
                    event -> event.name().equals("activations")
                            && !event.data().get("direct").asBoolean()
                            && rival.post(
                                                    "answers",
                                                    "{'activation':"
                                                            + event.data().get("id") + ",'status':'unavailable'}")
                                            .status()
                                    == 202);
            provider.waitFor(Ballast.PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } finally {
            provider.destroyForcibly();
        }
        story = Files.readString(log);
        assertThat(provider.waitFor()).as(story).isZero();
        gate = refusal().get("activation").asText().replaceFirst("\\..*", "");
    }

    /** It bids for every quarter hour that is still open, since a busy machine may have let the first gates close. */
    private void joinAsARival() {
        await().atMost(Ballast.PATIENCE)
                .until(() -> rival.post("units", RIVALS_UNIT).status() == 202);
        String days = "'start':'2030-01-07T00:00:00Z','end':'2030-01-09T00:00:00Z'";
        rival.accepted(
                "updates",
                "[" + update("rival-engine", "plan", days, 0) + "," + update("rival-engine", "max_power", days, 2)
                        + "]");
        var open = new ArrayList<>(IntStream.range(0, 40)
                .mapToObj(i -> Instant.parse("2030-01-07T10:00:00Z").plusSeconds(900L * i))
                .map(start -> "'start':'%s','end':'%s'".formatted(start, start.plusSeconds(900)))
                .map(span -> bid("rival-engine/1", "rival-engine", span, 70) + ","
                        + bid("rival-engine/2", "rival-engine", span, 4321.5))
                .toList());
        while (rival.post("bids", "{'orders':" + open + "}").status() != 202) {
            open.remove(0);
        }
        // Past the door, so that the sequencer is the one to refuse them.
        TinyGrid.publish(
                cluster,
                List.of(
                        Unit.builder("rival-lost", UnitType.THERMAL, "nowhere")
                                .portfolio("rivals")
                                .build(),
                        Unit.builder("gas", UnitType.THERMAL, "nowhere")
                                .portfolio("rivals")
                                .build(),
                        Unit.builder("spare", UnitType.THERMAL, "nowhere")
                                .portfolio("acme")
                                .build(),
                        new Update(
                                "undeclared",
                                Series.PLAN,
                                Input.OUTSET,
                                0,
                                TinyGrid.forecast(0, 0).segments())));
    }

    @AfterAll
    void stop() {
        if (service != null) {
            service.close();
            assertThat(service.join().err()).doesNotContain(acme.token());
        }
    }

    private static String update(String subject, String series, String span, double value) {
        return "{'subject':'%s','series':'%s','segments':[{%s,'value':%s}]}".formatted(subject, series, span, value);
    }

    private static String bid(String id, String unit, String span, double price) {
        return "{'id':'%s','party':'bsp','unit':'%s','zone':'north','direction':'up',%s,'max_mw':1,'price':%s}"
                .formatted(id, unit, span, price);
    }

    private static String bids(String id, String unit, String more) {
        return "{'orders':[" + bid(id, unit, LATER, 60) + "]" + more + "}";
    }

    private JsonNode refusal() {
        return acme.feed("answers", 1000).stream()
                .filter(each -> each.get("status").asText().equals("unavailable"))
                .findFirst()
                .orElseThrow();
    }

    /** 8 of 10 MW for a quarter hour are 2 of 2.5 MWh. */
    @Test
    void thePythonProviderRefusesIsReplacedAndIsPaidForWhatItsMeterShows() {
        assertThat(story)
                .contains(
                        "Declared the battery.",
                        "Unavailable: +10 MW",
                        "Cut to 0 MW",
                        "Replaced at ",
                        "Metered 8 MW",
                        "Settled: 2 of 2.5 MWh delivered");
        JsonNode refused = refusal();
        JsonNode metered = acme.feed("settlements", 1000).stream()
                .filter(each -> each.get("actual_mw").asDouble() == 8)
                .findFirst()
                .orElseThrow();
        assertThat(metered.get("payment").asDouble())
                .isPositive()
                .isEqualTo(2 * metered.at("/payments/0/price").asDouble());
        assertThat(operator.feed("activations", 1000))
                .filteredOn(each -> each.get("unit").asText().equals("gas")
                        && !Instant.parse(each.get("sent_at").asText())
                                .isBefore(Instant.parse(refused.get("time").asText())))
                .anyMatch(each -> Instant.parse(each.get("end").asText())
                        .equals(Instant.parse(refused.get("start").asText()).plusSeconds(900)));
    }

    /** The document is made from the router's own list, so a new route is tried here whether or not anyone thinks of it. */
    @Test
    void onEveryRouteAProviderReadsAndWritesOnlyItsOwn() {
        var nobody = new ApiClient(acme.url(), null);
        var single = new ApiClient(acme.url(), "single");
        Map<String, String> trespasses = trespasses().stream()
                .collect(Collectors.toMap(each -> each[0], each -> each[1], (first, second) -> first));
        JsonNode document = acme.get("/api/openapi.json").json();
        var nameless = new TreeSet<String>();
        document.get("paths")
                .properties()
                .forEach(route -> route.getValue().properties().forEach(method -> {
                    String path = route.getKey().replace("{name}", "app.js");
                    String audience = method.getValue().get("x-audience").asText();
                    Function<ApiClient, Reply> bare = client -> ApiClient.send(client.request(path)
                            .method(method.getKey().toUpperCase(Locale.ROOT), HttpRequest.BodyPublishers.noBody()));
                    assertThat(bare.apply(nobody).status()).as(path).isEqualTo(audience.equals("anyone") ? 200 : 401);
                    switch (audience) {
                        case "anyone" ->
                            assertThat(bare.apply(nobody).body()).as(path).doesNotContainPattern("\"detail\":\"[^\"]");
                        case "every_role" ->
                            assertThat(bare.apply(acme))
                                    .as(path)
                                    .isEqualTo(bare.apply(operator))
                                    .extracting(Reply::body)
                                    .asString()
                                    .doesNotContain("rival-", "incumbent");
                        case "overseers" -> {
                            assertThat(bare.apply(acme).status()).as(path).isEqualTo(403);
                            assertThat(Stream.of(operator, viewer, single)
                                            .map(client -> client.get(path + "?with=" + cluster.namespace())
                                                    .status()))
                                    .as(path)
                                    .containsOnly(200);
                        }
                        case "writers" -> {
                            String kind = path.substring(path.lastIndexOf('/') + 1);
                            assertThat(trespasses).containsKey(kind);
                            assertThat(Stream.of(acme, viewer, single)
                                            .map(client -> client.post(kind, trespasses.get(kind))
                                                    .status()))
                                    .as(path)
                                    .containsOnly(403);
                        }
                        default -> {
                            assertThat(read(acme, path)).as(path).doesNotContainPattern(OTHERS);
                            if (!OTHERS.matcher(read(viewer, path)).find()) {
                                nameless.add(path);
                            }
                        }
                    }
                }));
        assertThat(nameless)
                .as("routes on which there was nothing to hide")
                .isSubsetOf("/api/status", "/api/events", "/api/namespaces", "/api/gates");
    }

    /** The requests that make a route show the most; the first is one that a provider may make. */
    private List<String> requests(String path) {

        return switch (path) {
            case "/api/gate" ->
                operator.get("/api/gates?size=16&sort=time")
                        .json()
                        .get("rows")
                        .valueStream()
                        .map(row -> "id=" + row.get("id").asText())
                        .toList();
            case "/api/order" ->
                Stream.of(acme, rival)
                        .map(client -> "gate=" + gate + "&id="
                                + client.get("/api/gate?id=" + gate)
                                        .json()
                                        .at("/orders/rows/0/id")
                                        .asText())
                        .toList();
            case "/api/unit" -> List.of("name=battery", "name=gas", "name=rival-engine&gate=" + gate);
            case "/api/portfolio", "/api/statement" ->
                List.of("name=acme&gate=" + gate, "name=incumbent", "name=rivals", "");
            default -> List.of("");
        };
    }

    /** All that a route gives, with each of its tables as CSV. What is refused must be refused like what does not exist. */
    private String read(ApiClient client, String path) {
        if (path.endsWith("/events")) {
            return client.follow(
                            path + "?since=2000-01-01",
                            event -> Set.of("status", "rejections").contains(event.name()))
                    .toString();
        }
        var all = new StringBuilder();
        for (String query : requests(path)) {
            Reply reply = client.get(path + "?size=500&" + query);
            if (reply.status() != 200 && !all.isEmpty()) {
                UnaryOperator<String> unknown = text -> OTHERS.matcher(text).replaceAll("absent");
                assertThat(unknown.apply(reply.toString()))
                        .startsWith("404")
                        .isEqualTo(client.get(path + "?" + unknown.apply(query)).toString());
                continue;
            }
            assertThat(reply.status()).as("%s?%s: %s", path, query, reply).isEqualTo(200);
            all.append(reply.body());
            reply.json().properties().stream()
                    .filter(field -> !path.startsWith("/api/v1/")
                            && (field.getValue().has("rows") || field.getValue().isArray()))
                    .forEach(table -> all.append(client.get(path + "?" + query + "&csv=" + table.getKey())
                            .body()));
        }
        return all.toString();
    }

    @Test
    void aProviderGetsPricesAndNeedsButNoHintOfTheRest() {
        JsonNode own = acme.get("/api/gate?id=" + gate).json();
        JsonNode whole = operator.get("/api/gate?id=" + gate).json();
        assertThat(own.get("prices")).isNotEmpty().isEqualTo(whole.get("prices"));
        assertThat(own.get("needs")).isNotEmpty().isEqualTo(whole.get("needs"));
        assertThat(own.at("/up/offered").toString()).isEqualTo("[{\"mw\":10.0,\"price\":50.0}]");
        assertThat(own.at("/up/demand")).isEmpty();
        assertThat(own.at("/orders/total").asInt())
                .isEqualTo(own.get("reasons")
                        .valueStream()
                        .mapToInt(JsonNode::asInt)
                        .sum());
        for (String search : List.of(
                "settlement?q=gas#/balances",
                "units?q=incumbent#",
                "gate?id=" + gate + "&q=rival#/orders",
                "overview?cuts_q=rival#/cuts")) {
            String[] parts = search.split("#", -1);
            assertThat(Stream.of(acme, operator)
                            .map(client -> client.get("/api/" + parts[0])
                                            .json()
                                            .at(parts[1] + "/total")
                                            .asInt()
                                    > 0))
                    .as(search)
                    .containsExactly(false, true);
        }
        assertThat(operator.feed("cuts", 1000))
                .as("a refused definition gives the rival no say over gas")
                .noneMatch(cut -> cut.get("subject").asText().equals("gas"));
        assertThat(acme.get("/api/overview").json().get("rejected").asInt()).isZero();
        assertThat(acme.feed("rejections", 1000))
                .extracting(each -> each.get("key").asText())
                .containsExactly("spare");
        assertThat(rival.feed("outcomes", 1000).toString())
                .contains("rival-engine/2")
                .doesNotContain("battery");

        String elsewhere = TestCluster.fresh().namespace();
        Namespaces.create(cluster.in(elsewhere), 1);
        assertThat(operator.get("/api/units?namespace=" + elsewhere).status()).isEqualTo(200);
        for (String route : List.of("units", "status", "events")) {
            assertThat(acme.get("/api/" + route + "?namespace=" + elsewhere).status())
                    .isEqualTo(403);
        }
        assertThat(acme.get("/api/namespaces").json()).hasSize(1);
    }

    /** A route, a body, and the field that is to blame. */
    private List<String[]> trespasses() {
        String unit = "{'type':'wind','zone':'north',%s}";
        JsonNode ofGas = operator.feed("activations", 1000).stream()
                .filter(each -> each.get("unit").asText().equals("gas"))
                .findFirst()
                .orElseThrow();
        JsonNode ofABid = rival.feed("activations", 1000).stream()
                .filter(each -> !each.get("outside_order").asText().isEmpty())
                .findFirst()
                .orElseThrow();
        String link =
                ",'links':[{'order':'battery/1','earlier_order':'rival-engine/1','when_activated':true,'enables':true}]";
        return List.of(
                new String[] {"units", unit.formatted("'name':'gas'"), "name"},
                new String[] {"units", unit.formatted("'name':'undeclared'"), "name"},
                new String[] {"units", unit.formatted("'name':'north'"), "name"},
                new String[] {"units", unit.formatted("'name':'mill','eic':'gas'"), "eic"},
                new String[] {"units", unit.formatted("'name':'battery','portfolio':'rivals'"), "portfolio"},
                new String[] {
                    "updates",
                    "[" + update("battery", "plan", LATER, 777) + "," + update("gas", "plan", LATER, 777) + "]",
                    "[1].subject"
                },
                new String[] {"updates", update("north", "balance", LATER, 777), "series"},
                new String[] {"updates", update("battery", "rating", LATER, 777), "series"},
                new String[] {"updates", update("battery", "max_flow", LATER, 777), "series"},
                new String[] {"meter-readings", "{'unit':'gas'," + LATER + ",'mw':777}", "unit"},
                new String[] {"bids", bids("gas/1", "gas", ""), "orders[0].unit"},
                new String[] {"bids", bids("battery/1", "", ""), "orders[0].unit"},
                new String[] {"bids", bids("rival-engine/1", "battery", ""), "orders[0].id"},
                new String[] {"bids", bids("gas:m193t4.u0", "battery", ""), "orders[0].id"},
                new String[] {"bids", bids("battery/1", "battery", "").replace("bsp", "tso"), "orders[0].party"},
                new String[] {"bids", bids("battery/1", "battery", link), "links[0].earlier_order"},
                new String[] {
                    "bids",
                    bids(
                            "battery/1",
                            "battery",
                            ",'couplings':[{'id':'battery/c','type':'exclusion','orders':['battery/1','rival-engine/1']}]"),
                    "couplings[0].orders"
                },
                new String[] {
                    "bids",
                    bids(
                            "battery/1",
                            "battery",
                            ",'couplings':[{'id':'rival-engine/c','type':'exclusion','orders':['battery/1']}]"),
                    "couplings[0].id"
                },
                new String[] {
                    "answers", "{'activation':'" + ofGas.get("id").asText() + "','status':'unavailable'}", "activation"
                },
                new String[] {
                    "answers", "{'activation':'" + ofABid.get("id").asText() + "','status':'unavailable'}", "activation"
                },
                new String[] {"answers", "{'order':'rival-engine/1','status':'unavailable'}", "order"});
    }

    private static String blame(Reply reply) {
        return reply.status() + " "
                + reply.json()
                        .path("faults")
                        .valueStream()
                        .map(fault -> fault.get("field").asText())
                        .collect(Collectors.joining(" "));
    }

    @Test
    void whatIsNotItsOwnIsRefusedByItsFieldAndNothingIsWritten() {
        for (String[] trespass : trespasses()) {
            assertThat(blame(acme.post(trespass[0], trespass[1])))
                    .as(trespass[1])
                    .isEqualTo("403 " + trespass[2]);
        }
        assertThat(Ballast.read(cluster, Topics.UNIT_PLANS).toString()).doesNotContain("777.0");
        operator.accepted("updates", update("north", "day_ahead_price", LATER, 55));
        assertThat(Ballast.read(cluster, Topics.ZONE_UPDATES))
                .extracting(UpdateRecord::getSeries)
                .containsExactly("day_ahead_price");
    }

    @Test
    void whatTheSequencerWouldRefuseIsRefusedAtTheDoor() {
        String past = "'start':'2030-01-07T10:00:00Z','end':'2030-01-07T10:15:00Z'";
        String expired =
                acme.feed("settlements", 1).get(0).at("/payments/0/activation").asText();
        for (String[] bad : List.of(
                new String[] {
                    "units",
                    "{'name':'mill','type':'wnd','zone':'north'}",
                    "type: unknown type 'wnd'; did you mean 'wind'?"
                },
                new String[] {
                    "units",
                    "[{'name':'mill','type':'wind','zone':'nort'}]",
                    "[0].zone: unknown zone 'nort'; did you mean 'north'?"
                },
                new String[] {"units", "[]", "JSON: holds no record"},
                new String[] {
                    "updates",
                    update("battery", "ramp", LATER, 1).replace("}]", "},{" + LATER + ",'value':-1}]"),
                    "segments[1].value: -1.0 is below 0"
                },
                new String[] {
                    "meter-readings",
                    "{'unit':'battery','start':'2029-12-01T10:00:00Z','end':'2029-12-01T10:15:00Z','mw':1}",
                    "start: lies outside settlement.window"
                },
                new String[] {"meter-readings", "{'unit':'battery'," + LATER + ",'mw':1e12}", "mw: 1.0E12 is above"},
                new String[] {
                    "bids",
                    "{'orders':[" + bid("battery/1", "battery", past, 60) + "]}",
                    "orders[0].start: missed its gate"
                },
                new String[] {"bids", bids("battery/1", "battery", ",'process':'rr'"), "process: no rr auction runs"},
                new String[] {
                    "answers",
                    "{'activation':'battery','status':'accepted'}",
                    "activation: is not the id of an activation"
                },
                new String[] {
                    "answers",
                    "{'activation':'" + expired + "','status':'unavailable'}",
                    "activation: stopped being valid at"
                })) {
            assertThat(acme.post(bad[0], bad[1]).toString()).startsWith("400 {\"error\":\"" + bad[2]);
        }
    }

    /** Runs the calls at once, and counts the replies that are alike. */
    private static Map<String, Long> race(int count, IntFunction<Reply> call) {
        var threads = Executors.newFixedThreadPool(count);
        try {
            return IntStream.range(0, count)
                    .mapToObj(i -> CompletableFuture.supplyAsync(() -> call.apply(i), threads))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .collect(Collectors.groupingBy(
                            reply -> reply.status() == 202 ? reply.body() : blame(reply), Collectors.counting()));
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void aKeyCountsOnceAndAUnitHasOneOwnerAcrossProcesses() {
        String first = "{\"records\":1,\"repeated\":false}";
        String again = "{\"records\":1,\"repeated\":true}";
        String plan = update("battery", "plan", LATER, 1.25);
        try (WebServer second = another()) {
            await().atMost(Ballast.PATIENCE)
                    .until(() -> acme.at(second).get("/api/status").body().contains("\"running\""));
            assertThat(race(
                            8,
                            i -> (i % 2 == 0 ? acme : acme.at(second)).post("updates", plan, "Idempotency-Key", "k1")))
                    .isEqualTo(Map.of(first, 1L, again, 7L));
            assertThat(race(
                            2,
                            i -> (i == 0 ? acme : rival.at(second))
                                    .post("units", "{'name':'contested','type':'wind','zone':'north'}")))
                    .isEqualTo(Map.of(first, 1L, "403 name", 1L));
        }
        try (WebServer restarted = another()) {
            await().atMost(Ballast.PATIENCE)
                    .until(() -> acme.at(restarted).get("/api/status").body().contains("\"running\""));
            assertThat(acme.at(restarted)
                            .post("updates", plan.replace(",", ", "), "Idempotency-Key", "k1")
                            .body())
                    .isEqualTo(again);
            assertThat(blame(acme.at(restarted).post("updates", plan.replace("1.25", "2"), "Idempotency-Key", "k1")))
                    .isEqualTo("422 Idempotency-Key");
        }
        assertThat(rival.post("updates", plan.replace("battery", "rival-engine"), "Idempotency-Key", "k1")
                        .body())
                .isEqualTo(first);
        assertThat(Ballast.read(cluster, Topics.UNIT_PLANS))
                .filteredOn(update -> update.getSegments().get(0).getValue() == 1.25)
                .extracting(UpdateRecord::getSubject)
                .containsExactly("battery", "rival-engine");
    }

    @Test
    void aStreamThatIsBrokenAfterEveryEventMissesNoneEvenOnAnotherProcess() {
        String path = "/api/v1/events?feeds=activations,cuts";
        List<JsonNode> expected = Stream.of("activations", "cuts")
                .flatMap(feed -> acme.feed(feed, 2).stream())
                .toList();
        assertThat(expected.stream()
                        .filter(each -> each.has("id"))
                        .map(each -> each.get("id").asText()))
                .hasSizeGreaterThan(1)
                .isSubsetOf(Ballast.read(cluster, Topics.ACTIVATIONS).stream()
                        .filter(each -> each.getUnit().equals("battery"))
                        .map(ActivationRecord::getId)
                        .toList());
        var heard = new ArrayList<JsonNode>();
        String cursor =
                acme.follow(path + "&since=2000-01-01", event -> true).get(0).id();
        try (WebServer restarted = another()) {
            while (!heard.containsAll(expected)) {
                List<Event> events = (heard.size() % 2 == 0 ? acme.at(restarted) : acme)
                        .follow(path, event -> !event.name().equals("place"), "Last-Event-ID", cursor);
                heard.add(events.get(events.size() - 1).data());
                cursor = events.get(events.size() - 1).id();
            }
        }
        assertThat(heard).doesNotHaveDuplicates();
        assertThat(blame(acme.get(path + "&after=cuts:999999"))).isEqualTo("410 after");
        assertThat(blame(acme.get(path + "&after=7"))).isEqualTo("400 after");
    }

    @Test
    void limitsAnswerAtOnceAndARemovedTokenLosesItsStream() throws IOException {
        URI address = URI.create(acme.url());
        try (var socket = new Socket(address.getHost(), address.getPort())) {
            socket.getOutputStream()
                    .write(("POST /api/v1/units HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer " + acme.token()
                                    + "\r\nContent-Length: 1000001\r\n\r\n[")
                            .getBytes(StandardCharsets.UTF_8));
            assertThat(new String(socket.getInputStream().readNBytes(12), StandardCharsets.UTF_8))
                    .isEqualTo("HTTP/1.1 413");
        }
        assertThat(ApiClient.send(acme.request("/api/v1/units")
                                .POST(HttpRequest.BodyPublishers.ofInputStream(
                                        () -> new ByteArrayInputStream(new byte[1_000_001]))))
                        .status())
                .isEqualTo(413);

        var slow = new ApiClient(acme.url(), token("slow", "provider", "--portfolio", "acme", "--per-second", 1));
        await().atMost(Ballast.PATIENCE).until(() -> slow.get("/api/status").status() == 200);
        await().atMost(Ballast.PATIENCE)
                .pollInterval(Duration.ofMillis(1))
                .until(() -> slow.get("/api/status").status() == 429);
        assertThat(acme.get("/api/status").status()).isEqualTo(200);

        var leaving = new ApiClient(acme.url(), token("leaving", "provider", "--portfolio", "acme"));
        await().atMost(Ballast.PATIENCE).until(() -> leaving.get("/api/status").status() == 200);
        var removed = new AtomicBoolean();
        leaving.follow(
                "/api/v1/events",
                event -> !removed.getAndSet(true)
                        && !Ballast.succeed("token", "remove", "leaving", "--tokens", tokens())
                                .isEmpty());
        assertThat(leaving.get("/api/status").status()).isEqualTo(401);
        assertThat(Ballast.succeed("token", "list", "--tokens", tokens()))
                .contains("slow: provider of 'acme', 1 requests a second")
                .doesNotContain("leaving");
        assertThat(tokens()).content().doesNotContain(acme.token().substring(8));
    }

    @Test
    void inABrowserAProviderSeesItsOwnAndTheOperatorEveryAnswer() throws IOException {

        try (var browser = new Browser(folder.resolve("profile"))) {
            browser.open(acme.url() + "/portfolios");
            browser.type("input[name=token]", acme.token() + "\n");
            assertThat(browser.rows("main")).singleElement().asString().startsWith("acme|");
            assertThat(browser.texts("nav a"))
                    .containsExactly("Overview", "Gates", "Units", "Portfolios", "Settlement");
            for (String page : List.of(
                    "",
                    "gates",
                    "gate?id=" + gate,
                    "units",
                    "settlement",
                    "portfolio?name=acme",
                    "unit?name=battery")) {
                browser.open(acme.url() + "/" + page);
                browser.text("main td");
                assertThat(String.join(" ", browser.texts("main td, main p, #alerts")))
                        .as(page)
                        .doesNotContainPattern(OTHERS);
            }
            browser.see("td", "Unavailable “an inverter has failed”");
            assertThat(browser.errors()).allMatch(error -> error.contains("status of 401"));
            assertThat(browser.run(
                                    "return fetch('api/v1/units', {method: 'POST', body: '{}'}).then(reply => reply.text())")
                            .toString())
                    .contains("a cookie may only read");
            browser.open(acme.url() + "/ahead");
            browser.see("main", "This is for operators and viewers");

            browser.tabTo("#sign-out");
            browser.press(Keys.ENTER);
            browser.type("input[name=token]", operator.token() + "\n");
            browser.see("#caller", "control, operator");
            browser.errors();
            browser.open(acme.url() + "/ahead?gate=" + gate.replace("mfrr", "bm"));
            browser.see("#instructions td", "Unavailable “an inverter has failed”");
            browser.open(acme.url() + "/gates?process=mfrr&sort=time");
            browser.tabTo("a[href*=mfrr-direct]");
            browser.press(Keys.ENTER);
            browser.see("h1", "Direct mFRR");
            assertThat(browser.rows("#activations"))
                    .hasSizeGreaterThan(1)
                    .allMatch(row -> row.matches(".*Balance Direct Ordered at .* for a shortage of .* MW in north.*"));
            assertThat(browser.errors()).isEmpty();
        }
    }
}
