package org.ballast.schemas.registry;

import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.ballast.model.input.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells a registry that is away from a record that is bad, whichever serde is in use, and waits the former out. */
public final class Outages {
    private static final Logger LOG = LoggerFactory.getLogger(Outages.class);
    private static final long LONGEST_PAUSE_MILLIS = 2000;

    private Outages() {}

    public static boolean explain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(link -> link instanceof RetriableException
                        || link instanceof SocketException
                        || link instanceof SocketTimeoutException
                        || link instanceof UnknownHostException);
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
                (topic, value) -> outlast(() -> serde.serializer().serialize(topic, value)),
                (topic, bytes) -> outlast(() -> serde.deserializer().deserialize(topic, bytes)));
    }
}
