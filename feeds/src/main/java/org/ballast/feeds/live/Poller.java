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
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.ballast.feeds.format.FeedReader;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.input.Failures;

/** Follows an HTTP source, and sends each reply that differs from the one before. */
public final class Poller implements Follower {
    private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(15);
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofDays(1);
    private static final long CHECK_MILLIS = 50;

    private final Address address;
    private final Courier courier;
    private final Duration interval;
    private final Duration timeout;
    private final Consumer<String> report;

    /** Redirects are not followed: they would carry the secrets to an address that the user did not give. */
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final Map<String, String> conditions = new TreeMap<>();
    private String lastSent = "";

    /** Changes with each reply sent: a retry keeps its id, and content that comes back later gets a new one. */
    private UUID round = UUID.randomUUID();

    private int failures;

    /** The {@code timeout} covers a whole exchange, to the last byte of the body. */
    public Poller(Address address, Courier courier, Duration interval, Duration timeout, Consumer<String> report) {
        this.address = address;
        this.courier = courier;
        this.interval = interval;
        this.timeout = timeout;
        this.report = message -> report.accept(address.hideIn(message));
    }

    @Override
    public Duration look(Instant now, BooleanSupplier stopping) {
        try {
            Path body = Files.createTempFile("ballast-reply", "");
            try {
                return ask(body, now, stopping);
            } finally {
                Files.deleteIfExists(body);
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return interval;
        } catch (IOException | ExecutionException | RuntimeException failure) {
            return stopping.getAsBoolean() ? interval : failed(Failures.describe(failure), Duration.ZERO);
        }
    }

    private Duration ask(Path body, Instant now, BooleanSupplier stopping)
            throws IOException, ExecutionException, InterruptedException {
        HttpResponse<Path> reply = fetch(body, stopping);
        int status = reply.statusCode();
        Duration asked = retryAfter(reply.headers(), now);
        if (status != 200 && status != 204 && status != 304) {
            return failed(
                    "HTTP status " + status
                            + (status / 100 == 3 ? "; redirects are not followed, so give the new address" : ""),
                    asked);
        }
        if (status == 200) {
            String content = Courier.fingerprint("", body);
            if (!content.equals(lastSent)) {
                courier.deliver(
                        round + "-" + content, List.of(new FeedFile(address.toString(), body)), () -> true, report);
                lastSent = content;
                round = UUID.randomUUID();
            }
            conditions.clear();
            reply.headers().firstValue("ETag").ifPresent(tag -> conditions.put("If-None-Match", tag));
            reply.headers().firstValue("Last-Modified").ifPresent(time -> conditions.put("If-Modified-Since", time));
        }
        failures = 0;
        return Collections.max(List.of(interval, asked));
    }

    private HttpResponse<Path> fetch(Path body, BooleanSupplier stopping)
            throws IOException, ExecutionException, InterruptedException {
        HttpRequest.Builder request = address.request().header("Accept-Encoding", "gzip");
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

    /** The wait doubles with each failure in a row, and is never shorter than the server asks. */
    private Duration failed(String cause, Duration asked) {
        Duration doubled = interval.multipliedBy(1L << Math.min(failures++, 20));
        Duration wait = Collections.max(List.of(interval, asked, Collections.min(List.of(doubled, LONGEST_BACK_OFF))));
        report.accept(address + ": " + cause.replace(address + ": ", "") + "; trying again in " + wait);
        return wait;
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
