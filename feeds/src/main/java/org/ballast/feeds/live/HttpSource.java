package org.ballast.feeds.live;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.ballast.feeds.format.FeedReader;
import org.ballast.feeds.format.Unpacked;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.series.Segment;
import org.jspecify.annotations.Nullable;

/** Asks a server for all that it has of a window: page by page, and in shorter spans if it refuses a long one. */
final class HttpSource {
    /** ENTSO-E bans a token that makes 400 requests in a minute. */
    private static final int REQUESTS_PER_LOOK = 300;

    private static final Duration PER_REQUEST = Duration.ofMillis(200);

    /** ENTSO-E's pages hold 100 items, or 200 outages, and it takes no offset beyond 4,800. */
    private static final int PAGE = 100;

    private static final int LAST_OFFSET = 4_800;
    private static final int REASON_LENGTH = 400;
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofDays(1);
    private static final long CHECK_MILLIS = 50;

    private final Address address;
    private final Api api;
    private final Window window;
    private final Duration timeout;

    /** Redirects are not followed: they would carry the secrets to an address that the user did not give. */
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final Map<String, String> conditions = new TreeMap<>();

    /** The longest span that the server has not refused, once it has refused any. It is found anew if it does not serve. */
    private @Nullable Duration longest;

    HttpSource(Address address, Window window, Duration timeout) {
        this.address = address;
        this.api = Api.of(address);
        this.window = window;
        this.timeout = timeout;
    }

    /** One look at the source. Its files last until it is closed. */
    final class Look implements AutoCloseable {
        private final Instant now;
        private final BooleanSupplier stopping;
        private final Unpacked unpacked = new Unpacked();
        private final List<Path> bodies = new ArrayList<>();
        private final Map<String, FeedFile> files = new LinkedHashMap<>();
        private final Map<String, String> validators = new TreeMap<>();
        private Duration asked = Duration.ZERO;
        private boolean unchanged;
        private String noData = "";

        Look(Instant now, BooleanSupplier stopping) {
            this.now = now;
            this.stopping = stopping;
        }

        /** What the source has, by a digest of its content; empty if it says that nothing has changed. */
        Optional<Map<String, FeedFile>> files() throws IOException, ExecutionException, InterruptedException {
            Optional<Segment> span = api.window(address, window, now);
            if (span.isPresent()) {
                askInSpans(span.get().start(), span.get().end());
            } else {
                Optional<String> refusal = askInPages(address);
                if (refusal.isPresent()) {
                    throw new IOException(refusal.get());
                }
            }
            return unchanged ? Optional.empty() : Optional.of(files);
        }

        /** The least time before the next look: what the server asks, and what keeps the requests under its limit. */
        Duration pause() {
            return Collections.max(List.of(asked, PER_REQUEST.multipliedBy(bodies.size() - 1L)));
        }

        /** What the source said, if it has no data at all and said so; else empty. */
        String noData() {
            return files.isEmpty() ? noData : "";
        }

        /** Lets the next look ask only for a change. Call this once the files are sent. */
        void remember() {
            conditions.clear();
            conditions.putAll(validators);
        }

        /** Spans end on multiples of their length, so most stay the same as the window moves. */
        private void askInSpans(Instant from, Instant to) throws IOException, ExecutionException, InterruptedException {
            for (Instant start = from; start.isBefore(to); ) {
                Instant end = longest == null
                        ? to
                        : Collections.min(List.of(
                                to,
                                start.plusSeconds(longest.toSeconds() - start.getEpochSecond() % longest.toSeconds())));
                Optional<String> refusal = askInPages(api.between(address, start, end));
                long units = Duration.between(start, end).dividedBy(api.unit());
                if (refusal.isEmpty()) {
                    start = end;
                } else if (units == 1) {
                    longest = null;
                    throw new IOException(refusal.get());
                } else {
                    longest = api.unit().multipliedBy(Long.highestOneBit(units - 1));
                }
            }
        }

        /** Returns why the request is too large, if it is. */
        private Optional<String> askInPages(Address request)
                throws IOException, ExecutionException, InterruptedException {
            boolean paged = api == Api.ENTSOE && !address.hasParameter("offset");
            var found = new LinkedHashMap<String, FeedFile>();
            for (int offset = 0; offset <= LAST_OFFSET; ) {
                Reply reply = ask(paged ? request.with("offset", String.valueOf(offset)) : request);
                if (reply.isTooMuch()) {
                    return Optional.of(describe(reply));
                } else if (reply.refusal().isPresent() && !reply.isNoData()) {
                    throw new IOException(describe(reply));
                }
                noData = reply.refusal().orElse("");
                // Some queries ignore the offset, and give the same page again.
                boolean repeated = found.keySet().containsAll(reply.documents().keySet());
                if (api == Api.ENTSOE) {
                    found.putAll(reply.documents());
                } else if (!repeated) {
                    found.put(String.join("", reply.documents().keySet()), reply.body());
                }
                if (!paged || repeated || reply.items() < PAGE) {
                    files.putAll(found);
                    return Optional.empty();
                }
                offset += reply.documents().size() > 1 ? reply.items() : PAGE;
            }
            return Optional.of("has more documents than its pages reach; narrow the query");
        }

        private Reply ask(Address request) throws IOException, ExecutionException, InterruptedException {
            if (bodies.size() == REQUESTS_PER_LOOK) {
                longest = null;
                throw new IOException(
                        "the window needs more than " + REQUESTS_PER_LOOK + " requests; shorten --back or --ahead");
            }
            Path body = Files.createTempFile("ballast-reply", "");
            bodies.add(body);
            HttpResponse<Path> response = fetch(request, body, stopping);
            asked = Collections.max(List.of(asked, retryAfter(response.headers(), now)));
            unchanged = response.statusCode() == 304;
            // A validator holds for one request, so it is kept only where that never varies.
            if (request.equals(address)) {
                response.headers().firstValue("ETag").ifPresent(tag -> validators.put("If-None-Match", tag));
                response.headers()
                        .firstValue("Last-Modified")
                        .ifPresent(time -> validators.put("If-Modified-Since", time));
            }
            return Reply.of(response.statusCode(), new FeedFile(address.toString(), body), unpacked);
        }

        @Override
        public void close() throws IOException {
            try (unpacked) {
                for (Path body : bodies) {
                    Files.deleteIfExists(body);
                }
            }
        }
    }

    /** Secrets are hidden before the text is cut, as half of one would no longer be found. */
    private String describe(Reply reply) {
        String reason = address.hideIn(reply.refusal().orElse(""));
        return (reply.status() == 200 ? "the request is refused" : "HTTP status " + reply.status())
                + (reply.status() / 100 == 3
                        ? "; redirects are not followed, so give the new address"
                        : reason.isEmpty()
                                ? ""
                                : " "
                                        + (reason.length() > REASON_LENGTH
                                                ? reason.substring(0, REASON_LENGTH) + "...)"
                                                : reason));
    }

    private HttpResponse<Path> fetch(Address target, Path body, BooleanSupplier stopping)
            throws IOException, ExecutionException, InterruptedException {
        HttpRequest.Builder request = target.request().header("Accept-Encoding", "gzip");
        conditions.forEach(request::header);
        var exchange =
                client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofFile(body, StandardOpenOption.WRITE));
        long started = System.nanoTime();
        try {
            while (true) {
                try {
                    return exchange.get(CHECK_MILLIS, TimeUnit.MILLISECONDS);
                } catch (TimeoutException stillComing) {
                    if (Files.size(body) > FeedReader.FILE_BYTES) {
                        throw new IOException("the reply is larger than " + (FeedReader.FILE_BYTES >> 20) + " MB");
                    } else if (stopping.getAsBoolean() || System.nanoTime() - started > timeout.toNanos()) {
                        throw new IOException("no complete reply within " + timeout);
                    }
                }
            }
        } finally {
            exchange.cancel(true);
        }
    }

    /** Seconds, or a date. */
    private static Duration retryAfter(HttpHeaders headers, Instant now) {
        String text = headers.firstValue("Retry-After").orElse("0").strip();
        try {
            Duration asked = text.matches("\\d{1,18}")
                    ? Duration.ofSeconds(Long.parseLong(text))
                    : Duration.between(now, DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from));
            return Collections.min(List.of(asked, LONGEST_RETRY_AFTER));
        } catch (DateTimeException unreadable) {
            return Duration.ZERO;
        }
    }
}
