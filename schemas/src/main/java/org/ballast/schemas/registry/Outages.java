package org.ballast.schemas.registry;

import java.net.HttpRetryException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.ballast.model.input.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells a registry that is away from a record that is bad, whichever serde is in use, and waits the former out. */
public final class Outages {
    private static final Logger LOG = LoggerFactory.getLogger(Outages.class);
    private static final long LONGEST_PAUSE_MILLIS = 2000;

    private static final Pattern ERROR_CODE = Pattern.compile("; error code: (\\d+)");

    private Outages() {}

    /** Whether a serde's failure is the registry's or the credentials', and so says nothing about the record. */
    public static boolean explain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(link -> link instanceof RetriableException
                        || link instanceof SocketException
                        || link instanceof SocketTimeoutException
                        || link instanceof UnknownHostException
                        || link instanceof SSLException
                        || link instanceof HttpRetryException
                        || link instanceof AuthenticationException
                        || link instanceof AuthorizationException
                        || isConfluentsOutage(link));
    }

    /**
     * Confluent's client ends its message with the registry's error code, and some versions of its serde keep nothing
     * else. Only an unknown subject, version or schema, a conflict and an invalid schema are the record's fault.
     */
    private static boolean isConfluentsOutage(Throwable link) {
        Matcher code = ERROR_CODE.matcher(String.valueOf(link.getMessage()));
        return (link instanceof InvalidConfigurationException
                        || link.getClass().getSimpleName().equals("RestClientException"))
                && code.find()
                && !code.group(1).matches("404\\d\\d|409\\d*|422\\d*");
    }

    /** Repeats a call until the registry answers it, or the thread is interrupted. */
    public static <T> T outlast(Supplier<T> call) {
        for (long pause = 100; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            try {
                return call.get();
            } catch (KafkaException failure) {
                if (!explain(failure)) {
                    throw failure;
                }
                if (pause == 100) {
                    LOG.warn("{}. Retrying.", Failures.describe(failure));
                }
                Pause.of(Duration.ofMillis(pause));
            }
        }
    }

    /** The same serde, waiting out outages. */
    public static <T> Serde<T> patient(Serde<T> serde) {
        return Serdes.serdeFrom(
                (topic, value) -> outlast(() -> serde.serializer().serialize(topic, value)), new Deserializer<>() {
                    @Override
                    public T deserialize(String topic, byte[] bytes) {
                        return outlast(() -> serde.deserializer().deserialize(topic, bytes));
                    }

                    @Override
                    public T deserialize(String topic, Headers headers, byte[] bytes) {
                        return outlast(() -> serde.deserializer().deserialize(topic, headers, bytes));
                    }
                });
    }
}
