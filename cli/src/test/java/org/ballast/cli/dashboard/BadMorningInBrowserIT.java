package org.ballast.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.ballast.cli.Ballast;
import org.ballast.cli.cluster.TestCluster;
import org.ballast.dashboard.WebServer;
import org.ballast.schemas.topic.Cluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/**
 * Each user's page on a morning that can be worked out by hand. RR buys 100 MW from gas at 80 and 20 MW from an outside
 * bid, gas trips, the engine that replaces it is 40 MW short on its first step, and slow has to be started two hours ahead.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BadMorningInBrowserIT {
    private static final Path SCENARIO =
            Ballast.ROOT.resolve("cli/src/test/resources/org/ballast/cli/dashboard/bad-morning");
    private static final String GAS_WORKS = "name=%3Dgas%2C+works";

    @TempDir
    static Path folder;

    private final Cluster cluster = TestCluster.fresh();
    private Browser browser;
    private WebServer server;

    @BeforeAll
    void start() {
        Ballast.succeed(Ballast.on(cluster, "run", SCENARIO, "--partitions", 2, "--out", folder.resolve("kafka")));
        server = WebServer.start(cluster, new WebServer.Options("127.0.0.1", 0, null, true), List.of());
        browser = new Browser(folder.resolve("profile"));
    }

    @AfterEach
    void theConsoleHasNoError() {
        assertThat(browser.errors()).isEmpty();
    }

    @AfterAll
    void stop() {
        try (var unused = server) {
            if (browser != null) {
                browser.close();
            }
        }
    }

    private void open(String page) {
        browser.open(server.url() + "/" + page);
        browser.text("main h1");
    }

    @Test
    void theOverviewAndTheReportSetTheSettledCostBesideTheDecided() {
        Path report = folder.resolve("kafka/report.html");
        for (String url : List.of(server.url(), report.toUri().toString())) {
            browser.open(url);
            assertThat(browser.rows("#area-costs"))
                    .startsWith("north|78,850.00|1,000.00|0.00|195,000.00|274,850.00|69,850.00");
            assertThat(browser.texts("#total-need b, #total-cost b, #total-settled b"))
                    .containsExactly("462.5", "274,850", "69,850");
            assertThat(browser.rows("main"))
                    .contains("gas|north|7 Jan 10:00|7 Jan 13:00|120|0", "north|17.5|0|200.00 to 300.00");
        }
        assertThat(browser.text("h1")).isEqualTo("Ballast report: bad-morning");
        assertThat(browser.rows("main"))
                .contains("engine|peakers|240|0|10|51,750.00", "settlement.non_delivery_price|10");

        Ballast.succeed("run", SCENARIO, "--engine", "direct", "--out", folder.resolve("direct"));
        assertThat(folder.resolve("direct/report.html")).hasSameBinaryContentAs(report);
    }

    @Test
    void aTripIsNamedWithItsCutsAndIsNotPaid() throws IOException {
        open("unit?name=gas");

        assertThat(browser.text(".outage")).contains("Outage from 7 Jan 10:00", "120 MW are out");
        assertThat(browser.rows("main"))
                .contains("7 Jan 10:15|7 Jan 09:35|Activation cut|+100|0|R1 D1: its max_power is now 0 MW");
        assertThat(browser.rows("#payments")).hasSize(5).endsWith("All||+100|+100|0|–|0.00|0.00|0.00|0.00");
        assertThat(browser.texts("#decided b, #settled b")).containsExactly("8,000.00", "0.00");
        browser.click(".chart-tools .csv");
        assertThat(browser.downloaded("plan-position-and-limits.csv"))
                .startsWith(
                        "start,end,Outage,Maximum,Minimum,\"Base: plan or forecast, within its limits\",Plan as declared,Position",
                        "2030-01-07T10:00:00Z,2030-01-07T10:15:00Z,120,0,0,0,20,0");
    }

    @Test
    void anOutsideBidShowsOnceAndOnItsUnitsPage() {
        open("unit?name=flex&gate=rr-20300107T1000Z");
        assertThat(browser.rows("main"))
                .anyMatch(row -> row.startsWith("flex-bid|10:00–11:00|▲ Up|Plain, reduced|0 to 20|50.00|20|Accepted"))
                .filteredOn(row -> row.endsWith("Outside bid flex-bid"))
                .hasSize(4);

        open("gate?id=rr-20300107T1000Z&q=flex-bid");
        assertThat(browser.text("#rows")).isEqualTo("1–1 of 1");
    }

    @Test
    void aRunsCostIsTheSumOfItsLines() {
        open("gate?id=bm-20300107T1000Z");

        assertThat(browser.rows("#cost-lines")).containsExactly("4,500.00|1,000.00|0.00|0.00|5,500.00");
        assertThat(browser.rows("#activations"))
                .singleElement()
                .asString()
                .startsWith(
                        "slow|north|7 Jan 12:00–12:15|+200|90.00|4,500.00|1,000.00|0.00|5,500.00|Silent|Ordered ahead For the need of 270 MW at 7 Jan 12:00");
        open("gates?process=bm&sort=start");
        assertThat(browser.rows("main").get(0)).contains("|90.00 as bid|");
    }

    @Test
    void theOperatorGoesByKeyboardFromARunToItsWarningsAndTheirCause() {
        open("gate?id=bm-20300107T1000Z");
        browser.tabTo("a[href^='ahead?gate']");
        browser.press(Keys.ENTER);

        assertThat(browser.rows("#warnings"))
                .containsExactly(
                        "north|12:00–12:45|Starts needed|+270|100|200|10:00|gas has 120 MW out",
                        "north|12:45–13:00|Short even with every start|+400|30|200|10:45|gas has 120 MW out");
        // What was cut no longer stands, and what later gates decided is not yet known.
        assertThat(browser.texts("#instructions td:first-child"))
                .containsExactly("engine", "flex", "flex", "flex", "flex", "flex", "slow");
        browser.tabTo("#warnings td a");
        browser.press(Keys.ENTER);
        browser.see(".outage", "120 MW are out");
    }

    @Test
    void aProviderSeesItsOwnFiguresAndTakesAStatementThatAddsUp() throws Exception {
        open("portfolios");
        assertThat(browser.rows("main")).contains("peakers|3|465|20|10|69,850.00|0.00|100.00|69,750.00");
        browser.tabTo("td a[href*=works]");
        browser.press(Keys.ENTER);

        // Its plan of 20 MW is missing for three hours: 5 MWh a step, at 200 and on the last step at 300.
        browser.see("h1", "=gas, works");
        assertThat(browser.texts("#payments b, #imbalance-charges b, #net b"))
                .containsExactly("0.00", "12,500.00", "−13,500.00");
        browser.tabTo("#statement");
        browser.press(Keys.ENTER);
        List<String> statement = browser.downloaded("statement-lines.csv");
        assertThat(statement)
                .startsWith(
                        "start,item,unit,activation,mwh,price,amount,version",
                        "2030-01-07T10:00:00Z,energy,gas,rr-20300107T1000Z.20300107T1000Z.gas,0,80,0,1",
                        "2030-01-07T10:00:00Z,non_delivery,gas,,25,,-250,1");
        assertThat(statement.stream()
                        .skip(1)
                        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[6]))
                        .sum())
                .isEqualTo(-13_500);
        for (String path : List.of("portfolio?gate=rr-20300107T1000Z&size=500&", "statement?size=500&")) {
            assertThat(Ballast.get(server.url() + "/api/" + path + GAS_WORKS).body())
                    .contains("\"gas\"")
                    .doesNotContain("engine", "flex", "slow", "peakers");
        }
        assertThat(Ballast.get(server.url() + "/api/portfolio?name=nobody").statusCode())
                .isEqualTo(404);
    }

    @Test
    void tablesAreSavedWholeWithTheirTextAsText() throws Exception {
        open("settlement?units_size=1");
        assertThat(browser.rows("main"))
                .anyMatch(row -> row.startsWith("7 Jan 10:00|north|+40|200.00|2|The dearest upward activation"));
        browser.click("#units_csv");
        assertThat(browser.downloaded("settlement-units.csv"))
                .hasSize(5)
                .contains("\"'=gas, works\",gas,false,0,0,100,0");

        browser.open(folder.resolve("kafka/report.html").toUri().toString());
        browser.click("#dearest .csv");
        assertThat(browser.downloaded("dearest-units.csv"))
                .contains("gas,\"'=gas, works\",0,0,100,0", "flex,peakers,25,20,0,-900");
        assertThat(Ballast.get(server.url() + "/api/settlement?csv=unit").body())
                .contains("unknown table 'unit'");
    }

    @Test
    void chartsZoomTogetherByKeyboardAndByMouse() {
        open("");
        browser.tabTo(".chart");
        String price = "return document.querySelectorAll('canvas')[1].toDataURL()";
        Object whole = browser.run(price);
        browser.press("+", Keys.ARROW_RIGHT);
        assertThat(browser.url()).endsWith("#zoom=2030-01-07T11:07:30Z,2030-01-07T12:37:30Z");
        await().atMost(Ballast.PATIENCE).until(() -> !browser.run(price).equals(whole));

        // A page that is drawn again keeps its zoom and its focus.
        browser.run(" window.drawn = document.activeElement; dispatchEvent(new Event('theme'))");
        await().atMost(Ballast.PATIENCE)
                .until(() -> browser.run("return !drawn.isConnected").equals(true));
        assertThat(browser.isFocused(".chart")).isTrue();
        assertThat(browser.texts(".whole:not([hidden])")).hasSize(2);
        browser.press("0");
        assertThat(browser.url()).doesNotContain("#");

        browser.drag(".u-over", 200);
        assertThat(browser.url()).contains("/#zoom=2030-01-07T11:");
    }

    /** With RR alone, nothing starts slow, or replaces the 100 MW of gas on the three steps cut before they begin. */
    @Test
    void aComparisonSaysWhatIsNotLikeWithLike() {
        String whatIf = cluster.namespace() + "-what-if";
        Ballast.succeed(Ballast.on(
                cluster,
                "replay",
                "--into",
                whatIf,
                "--partitions",
                1,
                "--to",
                "2030-01-07T10:50:00Z",
                "--set",
                "processes=[rr]"));
        open("compare?namespace=" + whatIf);

        browser.see("main .alert", whatIf + " leaves 75 MWh more of the need uncovered");
        browser.see("main .alert", "−19,000.00 of the change in cost is for steps after 7 Jan 12:00");
    }

    /** Gas rises and coal falls by 40 MW on three steps: 60 MWh in all, at 50 for each MWh that is moved. */
    @Test
    void theGridShowsEachLineWithWhatWasActivatedForIt() {
        String weak = cluster.namespace() + "-weak-line";
        Ballast.succeed(Ballast.on(
                cluster.in(weak),
                "run",
                SCENARIO.resolveSibling("weak-line"),
                "--partitions",
                1,
                "--out",
                folder.resolve("weak")));
        open("grid?namespace=" + weak);

        assertThat(browser.rows("#lines"))
                .containsExactly(
                        "link, old|Overloaded||120%|7 Jan 10:45|+60|50|2.5|60|1,500.00",
                        "spur|Within||25%|7 Jan 10:00|+100|400|0|0|0.00");
        assertThat(browser.rows("#line"))
                .containsExactly("7 Jan 10:45|+60|50|Its lowered rating +50 MW; balancing -40 MW");
        assertThat(browser.rows("#activations"))
                .hasSize(6)
                .allMatch(row -> row.contains("Grid To relieve line link, old"));
        browser.tabTo("#line-spur");
        browser.press(Keys.ENTER);
        browser.see("#activations", "Nothing was activated for it");
        assertThat(browser.isFocused("#line-spur")).isTrue();

        open("grid");
        browser.see("main", "No line flow in this period");
    }

    @Test
    void thePagesFitANarrowScreen() {
        browser.width(390);
        try {
            for (String page : List.of(
                    "",
                    "ahead?gate=bm-20300107T1000Z",
                    "settlement",
                    "portfolios",
                    "portfolio?" + GAS_WORKS,
                    "unit?name=gas")) {
                open(page);
                assertThat(browser.run("return document.documentElement.scrollWidth"))
                        .as(page)
                        .asInstanceOf(InstanceOfAssertFactories.LONG)
                        .isLessThanOrEqualTo(390);
            }
        } finally {
            browser.width(1500);
        }
    }
}
