package org.ballast.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;
import org.ballast.dashboard.WebServer;
import org.jspecify.annotations.Nullable;

/** A program with one token. */
record ApiClient(String url, @Nullable String token) {
    static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    record Reply(int status, String body) {
        JsonNode json() {
            return parse(body);
        }

        @Override
        public String toString() {
            return status + " " + body;
        }
    }

    record Event(String id, String name, JsonNode data) {}

    private static JsonNode parse(String json) {
        try {
            return JSON.readTree(json);
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
        }
    }

    ApiClient at(WebServer server) {
        return new ApiClient(server.url(), token);
    }

    HttpRequest.Builder request(String path, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url + path)).timeout(Ballast.PATIENCE);
        if (token != null) {
            request.header("Authorization", "Bearer " + token);
        }
        return headers.length == 0 ? request : request.headers(headers);
    }

    static Reply send(HttpRequest.Builder request) {
        var response = HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Reply(response.statusCode(), response.body());
    }

    Reply get(String path) {
        return send(request(path));
    }

    /** The body has ' for its quotation marks. */
    Reply post(String kind, String body, String... headers) {
        return send(
                request("/api/v1/" + kind, headers).POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))));
    }

    void accepted(String kind, String body) {
        assertThat(post(kind, body).toString()).startsWith("202");
    }

    /** All of a feed, page by page. */
    List<JsonNode> feed(String name, int limit) {
        var records = new ArrayList<JsonNode>();
        JsonNode page = null;
        while (page == null || page.get("more").asBoolean()) {
            page = get("/api/v1/" + name + "?limit=" + limit
                            + (page == null ? "" : "&after=" + page.get("next").asText()))
                    .json();
            page.get("records").forEach(records::add);
        }
        return records;
    }

    /** Reads events up to the first that passes a test, or until the server ends the stream, and hangs up. */
    List<Event> follow(String path, Predicate<Event> last, String... headers) {
        var response = HTTP.sendAsync(request(path, headers).build(), HttpResponse.BodyHandlers.ofLines())
                .join();
        assertThat(response.statusCode()).isEqualTo(200);
        long deadline = System.nanoTime() + Ballast.PATIENCE.toNanos();
        var events = new ArrayList<Event>();
        var fields = new HashMap<String, String>();
        try (Stream<String> lines = response.body()) {
            for (Iterator<String> rest = lines.iterator(); rest.hasNext(); ) {
                assertThat(System.nanoTime() - deadline)
                        .as("the time past the deadline")
                        .isNegative();
                String[] field = rest.next().split(": ", 2);
                if (field.length == 2) {
                    fields.put(field[0], field[1]);
                    continue;
                }
                events.add(new Event(fields.get("id"), fields.get("event"), parse(fields.get("data"))));
                if (last.test(events.get(events.size() - 1))) {
                    break;
                }
            }
        }
        return events;
    }
}
