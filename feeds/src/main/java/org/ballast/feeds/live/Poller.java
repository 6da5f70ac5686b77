package org.ballast.feeds.live;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;

/** Follows an HTTP source, and sends each document that it did not have at the look before. */
public final class Poller implements Follower {
    private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(15);

    /** A document may be refused for a unit that is defined later, so it is tried again after this long. */
    private static final Duration REFUSED_FOR = Duration.ofMinutes(15);

    private final Address address;
    private final HttpSource source;
    private final Courier courier;
    private final Duration interval;
    private final Consumer<String> report;
    private final Set<String> sent = new HashSet<>();
    private final Map<String, Instant> refused = new HashMap<>();

    /** Changes with each delivery: a retry keeps its id, and content that comes back later gets a new one. */
    private UUID round = UUID.randomUUID();

    private int failures;
    private String noData = "";

    /** The {@code timeout} covers a whole exchange, to the last byte of the body. */
    public Poller(Address address, Courier courier, Duration interval, Duration timeout, Consumer<String> report) {
        this(address, Window.USUAL, courier, interval, timeout, report);
    }

    public Poller(
            Address address,
            Window window,
            Courier courier,
            Duration interval,
            Duration timeout,
            Consumer<String> report) {
        this.address = address;
        this.source = new HttpSource(address, window, timeout);
        this.courier = courier;
        this.interval = interval;
        this.report = message -> report.accept(address.hideIn(message));
    }

    @Override
    public Duration look(Instant now, BooleanSupplier stopping) {
        HttpSource.Look look = source.new Look(now, stopping);
        try (look) {
            Optional<Map<String, FeedFile>> files = look.files();
            if (files.isPresent()) {
                sendNew(files.get(), now);
                look.remember();
            }
            if (!look.noData().isEmpty() && noData.isEmpty()) {
                report.accept(address + ": has no data " + look.noData());
            }
            noData = look.noData();
            failures = 0;
            return Collections.max(List.of(interval, look.pause()));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return interval;
        } catch (IOException | ExecutionException | RuntimeException failure) {
            return stopping.getAsBoolean() ? interval : failed(Failures.describe(failure), look.pause());
        }
    }

    /** Of several documents, one that is refused does not hold up the others. */
    private void sendNew(Map<String, FeedFile> files, Instant now) throws IOException {
        refused.values().removeIf(time -> !now.isBefore(time.plus(REFUSED_FOR)));
        var fresh = new LinkedHashMap<>(files);
        fresh.keySet().removeIf(digest -> sent.contains(digest) || refused.containsKey(digest));
        try {
            send(fresh);
        } catch (BadInputException together) {
            if (files.size() == 1) {
                throw together;
            }
            for (var file : fresh.entrySet()) {
                try {
                    send(Map.of(file.getKey(), file.getValue()));
                } catch (BadInputException alone) {
                    refused.put(file.getKey(), now);
                    report.accept("Not sent: " + alone.getMessage());
                }
            }
        }
        // A moment with no data does not make all that follows it new.
        if (!files.isEmpty()) {
            sent.retainAll(files.keySet());
        }
    }

    private void send(Map<String, FeedFile> files) throws IOException {
        if (!files.isEmpty()) {
            UUID content =
                    UUID.nameUUIDFromBytes(String.join("", files.keySet()).getBytes(StandardCharsets.UTF_8));
            courier.deliver(round + "-" + content, List.copyOf(files.values()), () -> true, report);
            sent.addAll(files.keySet());
            round = UUID.randomUUID();
        }
    }

    /** The wait doubles with each failure in a row, and is never shorter than the server asks. */
    private Duration failed(String cause, Duration asked) {
        Duration doubled = interval.multipliedBy(1L << Math.min(failures++, 20));
        Duration wait = Collections.max(List.of(interval, asked, Collections.min(List.of(doubled, LONGEST_BACK_OFF))));
        report.accept(address + ": " + cause.replace(address + ": ", "") + "; trying again in " + wait);
        return wait;
    }
}
