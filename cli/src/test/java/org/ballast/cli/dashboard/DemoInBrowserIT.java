package org.ballast.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.Ports;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.dashboard.WebServer;
import org.ballast.feeds.result.ResultReader;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.name.Labels;
import org.ballast.schemas.topic.Cluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Follows the demo through the hours in which a plant trips, and holds the pages against its result files. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DemoInBrowserIT {
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final String DECIDED = ".cell:not(.open)";
    private static final Instant FRAME = Instant.parse("2030-04-15T19:00:00Z");
    private static final String GATE = Gate.frameId(BalancingProcess.RR, FRAME);

    @TempDir
    static Path folder;

    private Browser browser;
    private Cluster cluster;
    private Ballast.Running demo;
    private String url;

    @BeforeAll
    void start() {
        browser = new Browser(folder.resolve("profile"));
        cluster = TestCluster.fresh();
        demo = Ballast.start(Ballast.on(
                cluster,
                "demo",
                "--plain",
                "--speed",
                1200,
                "--http-port",
                0,
                "--partitions",
                2,
                "--set",
                "from=2030-04-15T17:00:00Z",
                "--set",
                "to=2030-04-15T20:00:00Z"));
        url = Pattern.compile("Dashboard: (\\S+)")
                .matcher(demo.awaitMessage("Dashboard: "))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    @AfterEach
    void theConsoleHasNoError() {
        assertThat(browser.errors()).isEmpty();
    }

    @AfterAll
    void stop() {
        try (var unused = demo) {
            if (browser != null) {
                browser.close();
            }
        }
    }

    private Path results() {
        Path out = folder.resolve("results");
        if (!Files.exists(out)) {
            demo.awaitMessage("The day is over");
            Ballast.succeed(Ballast.on(cluster, "export", "--out", out));
        }
        return out;
    }

    private <T> List<T> rows(BiConsumer<ResultReader, Consumer<T>> file) {
        var rows = new ArrayList<T>();
        file.accept(new ResultReader(results()), rows::add);
        return rows;
    }

    private JsonNode api(String path) throws Exception {
        HttpResponse<String> response = HTTP.send(
                HttpRequest.newBuilder(URI.create(url + "/api/" + path)).build(), HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return new ObjectMapper().readTree(response.body());
    }

    @Test
    @Order(1)
    void aGateClosesAndThePageUpdatesWithoutAReload() {
        browser.open(url);
        browser.see(".tile.next", "mFRR TSO gate");
        int decided = browser.until(DECIDED, cells -> !cells.isEmpty()).size();
        String clock = browser.text("#clock");
        browser.run("window.sameDocument = true");

        browser.until(DECIDED, cells -> cells.size() > decided);
        browser.until("#clock", texts -> !texts.contains(clock));
        // Three RR auctions, and twelve each of mFRR and the mechanism.
        browser.until(DECIDED, cells -> cells.size() == 27);
        browser.see(".clock", "Finished");

        assertThat(browser.run("return window.sameDocument")).isEqualTo(true);
        assertThat(browser.texts("#alerts p")).isEmpty();
    }

    @Test
    void clicksLeadFromTheOverviewToAGateAnOrderAndItsUnit() {
        List<ResultReader.OrderRow> orders = this.<ResultReader.OrderRow>rows(ResultReader::orders).stream()
                .filter(row -> Gate.frameId(row.process(), row.frameStart()).equals(GATE))
                .toList();
        ResultReader.OrderRow largest = orders.stream()
                .filter(row -> !row.order().unit().isEmpty())
                .max(Comparator.comparingDouble(ResultReader.OrderRow::acceptedMw))
                .orElseThrow();
        String unit = largest.order().unit();

        browser.open(url);
        browser.click("a.cell[href$='" + GATE + "']");
        browser.see("h1", "RR 15 Apr 19:00–20:00");
        browser.see("#rows", "1–25 of " + orders.size());
        assertThat(browser.text("#solver b")).isEqualTo("Optimal");

        browser.click("#sort-accepted_mw");
        browser.until("th[aria-sort=ascending]", heads -> !heads.isEmpty());
        browser.click("#sort-accepted_mw");
        browser.until("th[aria-sort=descending]", heads -> !heads.isEmpty());
        browser.type("#search", unit);
        long own =
                orders.stream().filter(row -> row.order().unit().contains(unit)).count();
        browser.until("#rows", texts -> texts.get(0).endsWith(" of " + own));
        browser.click("td .id a");

        assertThat(browser.figure("#accepted b")).isPositive().isEqualTo(largest.acceptedMw());
        String id = browser.text("h1").replace("Order ", "");
        assertThat(orders)
                .filteredOn(row -> row.order().id().equals(id))
                .singleElement()
                .extracting(row -> row.order().price())
                .isEqualTo(browser.figure("#price b"));
        assertThat(browser.text("#reason")).containsIgnoringCase("accepted");

        browser.click("#unit a");
        browser.until("h1", texts -> texts.equals(List.of(unit)));
        browser.see("td", id);
        browser.until("canvas", charts -> charts.size() >= 2);
        double upMwh = this.<ResultReader.ActivationRow>rows(ResultReader::activations).stream()
                .filter(row -> row.unit().equals(unit) && row.mw() > 0)
                .mapToDouble(row -> row.mw() / 4)
                .sum();
        assertThat(browser.figure("#up b")).isCloseTo(upMwh, within(0.051));
    }

    @Test
    void theOverviewAndTheReportShowTheTotalsOfTheResultFiles() {
        double cost = this.<ResultReader.AuctionRow>rows(ResultReader::auctions).stream()
                        .mapToDouble(ResultReader.AuctionRow::cost)
                        .sum()
                + this.<ResultReader.MechanismRow>rows(ResultReader::mechanism).stream()
                        .mapToDouble(row -> row.step().cost())
                        .sum();
        double rrUpMwh = this.<ResultReader.ActivationRow>rows(ResultReader::activations).stream()
                .filter(row -> row.process() == BalancingProcess.RR && row.mw() > 0)
                .mapToDouble(row -> row.mw() / 4)
                .sum();

        browser.open(url);
        browser.until(DECIDED, cells -> cells.size() == 27);
        assertThat(browser.figure("#total-cost b")).isCloseTo(cost, within(0.51));
        assertThat(Browser.parse(browser.text("#total-rr .note").split(" ", -1)[1]))
                .isPositive()
                .isCloseTo(rrUpMwh, within(0.051));
        List<String> tiles = browser.texts("main .tile");

        browser.open(results().resolve("report.html").toUri().toString());
        browser.until("canvas", charts -> charts.size() == 7);
        assertThat(browser.texts("main .tile")).isEqualTo(tiles);
    }

    @Test
    void theApiHasEveryOrderPriceAndPositionOfTheResultFiles() throws Exception {
        var orders = new ArrayList<String>();
        var prices = new ArrayList<String>();
        for (JsonNode gate : api("gates?size=500").get("rows")) {
            String path = "gate?size=500&id=" + gate.get("id").asText();
            JsonNode view = api(path);
            assertThat(view.get("complete").asBoolean()).isTrue();
            view.get("prices")
                    .forEach(price -> prices.add(
                            gate.get("process").asText() + " " + fields(price, "subject", "start", "value")));
            for (int page = 1; page <= view.at("/orders/pages").asInt(); page++) {
                api(path + "&page=" + page)
                        .at("/orders/rows")
                        .forEach(order -> orders.add(fields(order, "id", "status", "max_mw", "price", "accepted_mw")));
            }
        }
        var positions = new ArrayList<String>();
        for (JsonNode unit : api("units?size=500").get("rows")) {
            String name = unit.get("name").asText();
            api("unit?name=" + name)
                    .get("steps")
                    .forEach(step -> positions.add(name + " " + fields(step, "start", "position_mw")));
        }

        assertThat(orders.stream().sorted())
                .isNotEmpty()
                .isEqualTo(lines(
                        ResultReader::orders,
                        (ResultReader.OrderRow row) -> List.of(
                                row.order().id(),
                                Labels.of(row.order().status()),
                                row.order().maxMw(),
                                row.order().price(),
                                row.acceptedMw())));
        assertThat(prices.stream().sorted())
                .isNotEmpty()
                .isEqualTo(lines(
                        ResultReader::prices,
                        (ResultReader.StepRow row) ->
                                List.of(Labels.of(row.process()), row.subject(), row.start(), row.value())));
        assertThat(positions.stream().sorted())
                .isNotEmpty()
                .isEqualTo(lines(
                        ResultReader::positions,
                        (ResultReader.PositionRow row) -> List.of(row.unit(), row.start(), row.positionMw())));
    }

    private static String fields(JsonNode row, String... names) {
        return Stream.of(names).map(name -> row.get(name).asText()).collect(Collectors.joining(" "));
    }

    private <T> List<String> lines(BiConsumer<ResultReader, Consumer<T>> file, Function<T, List<?>> fields) {
        return rows(file).stream()
                .map(row -> fields.apply(row).stream().map(String::valueOf).collect(Collectors.joining(" ")))
                .sorted()
                .toList();
    }

    @Test
    void aWhatIfStandsBesideItsSource() throws Exception {
        results();
        String whatIf = cluster.namespace() + "-what-if";
        Ballast.succeed(
                Ballast.on(cluster, "replay", "--into", whatIf, "--partitions", 1, "--set", "processes=[mfrr,bm]"));

        browser.open(url + "/compare?namespace=" + whatIf);
        browser.see("h1", whatIf + " against " + cluster.namespace());
        browser.see("#differing", "of 27 gates");
        browser.see("td", "mfrr, bm");
        browser.see("td", "Decided → no gate");

        assertThat(browser.text("#differing a")).isEqualTo("RR 15 Apr 17:00–18:00");
        assertThat(browser.figure("#cost-change b"))
                .isNotZero()
                .isCloseTo(
                        api("overview?namespace=" + whatIf).at("/overview/cost").asDouble()
                                - api("overview").at("/overview/cost").asDouble(),
                        within(0.51));
        assertThat(api("compare?with=" + cluster.namespace())
                        .at("/differences/total")
                        .asInt())
                .isZero();
    }

    /** By 18:30 RR has decided 19:00 to 20:00, and the gates that cover what it left of that hour are still to come. */
    @Test
    void aReplayThatEndsEarlyIsComparedOnlyAsFarAsItIsWhole() throws Exception {
        results();
        String early = cluster.namespace() + "-early";
        Ballast.succeed(Ballast.on(
                cluster,
                "replay",
                "--into",
                early,
                "--partitions",
                1,
                "--to",
                "2030-04-15T18:30:00Z",
                "--set",
                "rr.blocks=false"));

        browser.open(url + "/compare?namespace=" + early);
        browser.see("#cut-short", "ends at 15 Apr 18:00");
        JsonNode compared = api("compare?namespace=" + early);
        assertThat(compared.at("/other/overview/energy/left_mwh").asDouble()).isZero();
        assertThat(compared.at("/other/overview/energy/short_mwh").asDouble())
                .isPositive()
                .isEqualTo(compared.at("/base/overview/energy/short_mwh").asDouble());
    }

    @Test
    void anExclusionTellsItsBlocksApart() {
        results();
        browser.open(url + "/gate?id=" + GATE + "&unit=centre_turbine_1&kind=start&sort=id");
        browser.click("td .id a");
        browser.see("h2", "Exclusion");

        assertThat(browser.rows("main"))
                .anyMatch(row -> row.contains("|19:00–20:00|▲ Up|Start|"))
                .anyMatch(row -> row.contains("|19:00–19:30|▲ Up|Start|"));
    }

    @Test
    void aLostConnectionIsShownAndRecovers() {
        results();
        var options = new WebServer.Options("127.0.0.1", Ports.free(1)[0], null, true);
        try (WebServer first = WebServer.start(cluster, options, List.of())) {
            browser.open(first.url() + "/gates");
            browser.see("#connection", "Connected");
            browser.see("#rows", "of 27");
            browser.run("window.sameDocument = true");
        }
        browser.see("#connection", "Connection lost");
        browser.see("#alerts", "old. Trying again");
        assertThat(browser.text("#rows")).endsWith("of 27");

        try (WebServer unused = WebServer.start(cluster, options, List.of())) {
            browser.see("#connection", "Connected");
            browser.until("#alerts p", List::isEmpty);
            browser.click("#next-page");
            browser.see("#rows", "26–27 of 27");
            assertThat(browser.run("return window.sameDocument")).isEqualTo(true);
            browser.open("about:blank");
        }
        // Chromium itself logs each request that found no server.
        assertThat(browser.errors()).allMatch(error -> error.contains("net::ERR_"));
    }

    @Test
    void everyPageFitsANarrowScreen() {
        results();
        browser.width(390);
        try {
            for (String page : List.of(
                    "",
                    "gates",
                    "gate?id=" + GATE,
                    "gate?id=bm-20300415T1745Z",
                    "units",
                    "unit?name=north_pumped",
                    "pipeline",
                    "compare")) {
                browser.open(url + "/" + page);
                browser.text("main h1");
                assertThat(browser.run("return [innerWidth, document.documentElement.scrollWidth <= innerWidth]"))
                        .as(page)
                        .isEqualTo(List.of(390L, true));
            }
        } finally {
            browser.width(1500);
        }
    }

    @Test
    void everyMetricThatTheAlertsGrafanaAndTheDocsNameExists() throws Exception {
        results();
        Set<String> served = Ballast.get(url + "/metrics")
                .body()
                .lines()
                .map(line -> line.split("[{ ]", 2)[0])
                .collect(Collectors.toSet());
        for (String file : List.of(
                "deploy/prometheus/alerts.yml", "deploy/grafana/dashboards/ballast.json", "docs/dashboard.md")) {
            Stream<String> named = Pattern.compile("\\b(ballast|jvm|process|system)_[a-z_]+")
                    .matcher(Files.readString(Ballast.ROOT.resolve(file)))
                    .results()
                    .map(match -> match.group());
            assertThat(named).as(file).hasSizeGreaterThan(10).isSubsetOf(served);
        }
    }
}
