package org.ballast.cli.engine;

import java.nio.file.Path;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.ballast.engine.Ballast;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.decision.Outputs;
import org.jspecify.annotations.Nullable;

/** @deprecated use {@link Ballast} */
@Deprecated
public final class DirectEngine {
    private DirectEngine() {}

    public static boolean run(
            Scenario scenario,
            Outputs out,
            @Nullable Path modelFolder,
            BooleanSupplier stopAsked,
            Consumer<Instant> onProgress) {
        return Ballast.of(scenario).writingModelsTo(modelFolder).run(out, stopAsked, onProgress);
    }
}
