package org.ballast.schemas.registry;

import java.time.Duration;
import org.apache.kafka.common.errors.InterruptException;

/** Sleeps, and reports an interrupt as Kafka's clients do. */
public final class Pause {
    private Pause() {}

    public static void of(Duration length) {
        try {
            Thread.sleep(length.toMillis());
        } catch (InterruptedException interrupted) {
            throw new InterruptException(interrupted);
        }
    }
}
