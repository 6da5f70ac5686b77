package org.ballast.schemas.stage;

import java.time.Duration;
import java.util.Optional;

/** One running instance of a stage of the pipeline. */
public interface Stage extends AutoCloseable {
    /** A stage with work waiting that has not moved for this long is stuck. */
    Duration STUCK_AFTER = Duration.ofSeconds(30);

    String name();

    void start();

    /** May be called from any thread. */
    StageStatus status();

    /** Present for the stage that closes gates. */
    default Optional<GateLatencies> gateLatencies() {
        return Optional.empty();
    }

    @Override
    void close();
}
