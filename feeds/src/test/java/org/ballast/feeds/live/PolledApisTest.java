package org.ballast.feeds.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ballast.feeds.format.Samples.at;
import static org.ballast.feeds.format.Samples.tags;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.ballast.feeds.format.Samples;
import org.ballast.model.series.Series;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Follows stand-ins for ENTSO-E's and Elexon's servers that enforce the limits of the real ones. */
class PolledApisTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMddHHmm").withZone(ZoneOffset.UTC);
    private static final String TOKEN = "0123-secret-4567";

    private record Answer(int status, byte[] body) {
        Answer(int status, String body) {
            this(status, body.getBytes(StandardCharsets.UTF_8));
        }
    }

    private record Outage(Instant start, String document) {}

    private final Recorder system = new Recorder();
    private final List<Map<String, String>> requests = new CopyOnWriteArrayList<>();
    private final List<Outage> outages = new CopyOnWriteArrayList<>();
    private HttpServer server;

    private Poller poller(String path, Window window, Function<Map<String, String>, Answer> api) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            Map<String, String> query = Stream.of(
                            exchange.getRequestURI().getQuery().split("&", -1))
                    .map(pair -> pair.split("=", 2))
                    .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
            requests.add(query);
            Answer answer = api.apply(query);
            exchange.sendResponseHeaders(answer.status, answer.body.length);
            exchange.getResponseBody().write(answer.body);
            exchange.close();
        });
        server.start();
        Address address =
                Address.parse("http://127.0.0.1:" + server.getAddress().getPort() + path);
        return new Poller(address, window, new Courier(system, null), MINUTE, MINUTE, system.reports::add);
    }

    @AfterEach
    void stop() {
        server.stop(0);
        assertThat(system.reports).noneMatch(report -> report.contains("secret"));
    }

    private static Answer refusal(String reason) {
        return new Answer(
                400,
                Samples.document(
                        "Acknowledgement",
                        UUID.randomUUID().toString(),
                        1,
                        "09:00",
                        tags("Reason", tags("code", "999", "text", reason))));
    }

    private Answer entsoe(Map<String, String> query) {
        if (!query.containsKey("periodStart") || !query.containsKey("periodEnd")) {
            return refusal("Mandatory parameter periodStart is missing");
        }
        Instant from = STAMP.parse(query.get("periodStart"), Instant::from);
        Instant to = STAMP.parse(query.get("periodEnd"), Instant::from);
        int offset = Integer.parseInt(query.getOrDefault("offset", "0"));
        if (Duration.between(from, to).toDays() > 365) {
            return refusal("The interval must not span more than one year");
        } else if (query.get("documentType").equals("A44")) {
            List<String> hours = Stream.iterate(from, to::isAfter, time -> time.plusSeconds(3600))
                    .skip(offset)
                    .limit(100)
                    .map(time -> Samples.period(
                            "Period",
                            time.toString(),
                            time.plusSeconds(3600).toString(),
                            "PT60M",
                            "price.amount",
                            "1=" + time.atZone(ZoneOffset.UTC).getDayOfMonth()))
                    .toList();
            return hours.isEmpty()
                    ? refusal("No matching data found")
                    : new Answer(
                            200,
                            Samples.prices("A01", hours.toArray(String[]::new))
                                    .replace(">prices<", ">" + UUID.randomUUID() + "<")
                                    .replace(
                                            "T06:00:00Z</created", "T06:00:%02dZ</created".formatted(requests.size())));
        }
        List<Outage> matching = outages.stream()
                .filter(outage -> !outage.start.isBefore(from) && outage.start.isBefore(to))
                .toList();
        if (offset > 4800 || (matching.size() > 200 && !query.containsKey("offset"))) {
            return refusal("The amount of requested data exceeds allowed limit");
        }
        return new Answer(
                200,
                zip(matching.stream()
                        .skip(offset)
                        .limit(200)
                        .map(Outage::document)
                        .toList()));
    }

    private static byte[] zip(List<String> documents) {
        var bytes = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(bytes)) {
            for (int i = 0; i < documents.size(); i++) {
                zip.putNextEntry(new ZipEntry(i + ".xml"));
                zip.write(documents.get(i).getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.toByteArray();
    }

    private void outage(int number, UnaryOperator<String> change) {
        Instant start = at("00:00").plusSeconds(900L * number);
        outages.add(new Outage(
                start,
                change.apply(Samples.outage(
                        "o" + number,
                        1,
                        "05:00",
                        "A05",
                        start.toString(),
                        start.plusSeconds(900).toString(),
                        "1=" + number))));
    }

    private Poller entsoePoller(String type, Window window) throws IOException {
        return poller("/api?securityToken=" + TOKEN + "&documentType=" + type, window, this::entsoe);
    }

    private double[] values(String subject, Series series, String start, int steps) {
        return Samples.values(system.inputs, subject, series, start, steps);
    }

    @Test
    void windowMovesAndAFreshIdIsNoNews() throws IOException {
        Poller poller = entsoePoller("A44", Window.USUAL);
        poller.look(at("09:10"), () -> false);
        int sent = system.inputs.size();
        poller.look(at("09:50"), () -> false);
        assertThat(system.inputs).hasSize(sent);
        assertThat(values("north", Series.DAY_AHEAD_PRICE, "2030-01-09T09:45", 2))
                .containsExactly(9, Double.NaN);
        poller.look(at("10:01"), () -> false);
        assertThat(values("north", Series.DAY_AHEAD_PRICE, "2030-01-09T09:45", 2))
                .containsExactly(9, 9);
        assertThat(requests)
                .extracting(query -> query.get("periodStart") + " " + query.get("periodEnd"))
                .containsExactly("203001060900 203001091000", "203001060900 203001091000", "203001061000 203001091100");
    }

    @Test
    void seriesComeInPagesUntilThereIsNoData() throws IOException {
        assertThat(entsoePoller("A44", new Window(Duration.ZERO, Duration.ofHours(199)))
                        .look(at("00:00"), () -> false))
                .isEqualTo(MINUTE);
        assertThat(requests).extracting(query -> query.get("offset")).containsExactly("0", "100", "200");
        assertThat(values("north", Series.DAY_AHEAD_PRICE, "2030-01-15T07:45", 2))
                .containsExactly(15, Double.NaN);
    }

    @Test
    void outagesComeInPagesAndOnlyNewOnesAreSentAgain() throws IOException {
        IntStream.range(0, 400).forEach(number -> outage(number, UnaryOperator.identity()));
        Poller poller = entsoePoller("A80", new Window(Duration.ofDays(1), Duration.ofDays(400)));
        assertThat(poller.look(at("09:00"), () -> false)).isEqualTo(MINUTE);
        assertThat(values("coal", Series.MAX_POWER, "00:00", 400))
                .containsExactly(IntStream.range(0, 400).asDoubleStream().toArray());
        system.inputs.clear();
        outages.set(
                7,
                new Outage(
                        outages.get(7).start,
                        outages.get(7)
                                .document
                                .replace(">7</quantity", ">70</quantity")
                                .replace("Number>1<", "Number>2<")));
        poller.look(at("09:01"), () -> false);
        assertThat(values("coal", Series.MAX_POWER, "01:30", 3)).containsExactly(Double.NaN, 70, Double.NaN);
    }

    @Test
    void emptyArchiveIsNoFailureAndOneBadDocumentHoldsUpNoOther() throws IOException {
        Poller poller = entsoePoller("A80", Window.USUAL);
        poller.look(at("09:00"), () -> false);
        assertThat(system.reports).isEmpty();
        outage(40, document -> document.replace(">40<", ">forty<"));
        outage(41, UnaryOperator.identity());
        poller.look(at("09:01"), () -> false);
        poller.look(at("09:02"), () -> false);
        assertThat(values("coal", Series.MAX_POWER, "10:00", 2)).containsExactly(Double.NaN, 41);
        assertThat(system.reports)
                .filteredOn(report -> report.contains("'forty' is not a number"))
                .hasSize(1);
    }

    @Test
    void reasonOfARefusalIsShownWithoutTheToken() throws IOException {
        poller(
                        "/api?documentType=A44&securityToken=" + TOKEN,
                        Window.USUAL,
                        query -> refusal("Unknown domain for " + TOKEN))
                .look(at("09:00"), () -> false);
        assertThat(system.reports).singleElement().asString().contains("HTTP status 400 (999 Unknown domain for ***)");
    }

    @Test
    void addressWithItsOwnPeriodKeepsIt() throws IOException {
        entsoePoller("A44&periodStart=203001010000&periodEnd=203001020000", Window.USUAL)
                .look(at("09:00"), () -> false);
        assertThat(values("north", Series.DAY_AHEAD_PRICE, "2030-01-01T23:45", 2))
                .containsExactly(1, Double.NaN);
    }

    @Test
    void elexonIsAskedAnHourAtATimeOnceItHasRefusedMore() throws IOException {
        Poller poller = poller("/bmrs/api/v1/datasets/MELS?format=json", Window.USUAL, query -> {
            Instant from = at(query.get("from"));
            Instant to = at(query.get("to"));
            return Duration.between(from, to).toMinutes() > 60
                    ? new Answer(400, "{\"errors\": {\"\": [\"The range must not exceed 1 hour\"]}, \"status\": 400}")
                    : new Answer(200, """
                        {"data": [{"dataset": "MELS", "bmUnit": "T_ALPHA-1", "timeFrom": "%s", "timeTo": "%s", "levelFrom": %3$d, "levelTo": %3$d}]}
                        """.formatted(
                                    from, to, from.atZone(ZoneOffset.UTC).getHour()));
        });
        poller.look(at("09:10"), () -> false);
        assertThat(values("T_ALPHA-1", Series.MAX_POWER, "08:00", 15))
                .containsExactly(8, 8, 8, 8, 9, 9, 9, 9, 10, 10, 10, 10, 11, 11, Double.NaN);
        requests.clear();
        system.inputs.clear();
        assertThat(poller.look(at("09:20"), () -> false)).isEqualTo(MINUTE);
        assertThat(requests).hasSize(4);
        assertThat(system.inputs).isEmpty();
    }
}
