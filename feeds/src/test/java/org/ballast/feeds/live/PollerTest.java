package org.ballast.feeds.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.ballast.feeds.format.Samples;
import org.ballast.model.input.BadInputException;
import org.ballast.model.series.Update;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class PollerTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final String SECRET = "s3cr3t-t0ken";

    private final Recorder system = new Recorder();
    private final Queue<HttpHandler> replies = new ConcurrentLinkedQueue<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private Poller poller;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            requests.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("If-None-Match") + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            replies.remove().handle(exchange);
        });
        server.start();
        poller = poller(MINUTE);
    }

    private Poller poller(Duration timeout) {
        Address address = Address.parse(
                "http://me:pw1@127.0.0.1:" + server.getAddress().getPort() + "/api?securityToken=" + SECRET);
        return new Poller(address, new Courier(system, null), MINUTE, timeout, system.reports::add);
    }

    @AfterEach
    void stop() {
        server.stop(0);
        assertThat(system.reports).noneMatch(report -> report.contains(SECRET) || report.contains("pw1"));
    }

    private Duration answer(int status, String body, String... header) {
        replies.add(exchange -> {
            byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
            if (header.length > 0) {
                exchange.getResponseHeaders().add(header[0], header[1]);
            }
            exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
            exchange.getResponseBody().write(bytes);
            exchange.close();
        });
        return poller.look(Samples.at("09:00"), () -> false);
    }

    private static String price(int value) {
        return Samples.prices("A01", Samples.period("Period", "10:00", "10:15", "PT15M", "price.amount", "1=" + value));
    }

    @Test
    void onlyChangesAreSentAndAValueThatComesBackIsOne() {
        answer(200, price(1), "ETag", "\"one\"");
        answer(304, "");
        Stream.of(1, 2, 1).forEach(value -> answer(200, price(value)));
        assertThat(system.inputs)
                .extracting(input -> ((Update) input).segments().get(0).value())
                .containsExactly(1.0, 2.0, 1.0);
        assertThat(requests.get(1)).isEqualTo("/api?securityToken=" + SECRET + " \"one\" Basic bWU6cHcx");
    }

    @Test
    void waitDoublesUpToALimitAndFallsBackOnSuccess() {
        assertThat(Stream.of(500, 404, 503, 302, 500, 500, 204, 500)
                        .map(status -> answer(status, "").toMinutes()))
                .containsExactly(1L, 2L, 4L, 8L, 15L, 15L, 1L, 1L);
    }

    @Test
    void retryAfterIsKeptAsSecondsOrAsADate() {
        assertThat(answer(429, "", "Retry-After", "3000")).isEqualTo(Duration.ofMinutes(50));
        assertThat(answer(503, "", "Retry-After", "Mon, 07 Jan 2030 09:40:00 GMT"))
                .isEqualTo(Duration.ofMinutes(40));
        assertThat(answer(503, "", "Retry-After", "soon")).isEqualTo(Duration.ofMinutes(4));
    }

    @Test
    void replyThatCouldNotBeSentIsAskedForAndSentOnce() {
        system.losesAnswer = true;
        answer(200, price(1), "ETag", "\"one\"");
        system.losesAnswer = false;
        answer(200, price(1), "ETag", "\"one\"");
        assertThat(requests.get(1)).doesNotContain("one");
        assertThat(system.inputs).hasSize(1);
    }

    @Test
    void noDataIsNoFailureButAPageOfHtmlIs() {
        String none = Samples.document(
                "Acknowledgement",
                "n",
                1,
                "09:00",
                Samples.tags("Reason", Samples.tags("code", "999", "text", "No data for " + SECRET)));
        assertThat(Stream.of(none, none, "<html/>", "<html/>")
                        .map(body -> answer(200, body).toMinutes()))
                .containsExactly(1L, 1L, 1L, 2L);
        assertThat(system.reports.get(0)).contains("999 No data for ***");
    }

    @Test
    @Timeout(60)
    void bodyThatStallsTimesOut() {
        replies.add(exchange -> exchange.sendResponseHeaders(200, 1000));
        poller(Duration.ofMillis(300)).look(Instant.EPOCH, () -> false);
        assertThat(system.reports).singleElement().asString().contains("no complete reply within PT0.3S");
    }

    @Test
    void badAddressIsRefusedWithoutBeingShown() {
        for (String address : List.of("http://host/a b?key=" + SECRET, "ftp://host/?key=" + SECRET)) {
            assertThatThrownBy(() -> Address.parse(address))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageNotContaining(SECRET);
        }
    }
}
