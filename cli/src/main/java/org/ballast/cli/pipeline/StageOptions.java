package org.ballast.cli.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import org.ballast.cli.cluster.PartitionsOption;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Times;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the stages of this process are set up. */
final class StageOptions {
    @Mixin
    private PartitionsOption partitions;

    @Option(
            names = "--write-models",
            paramLabel = "DIR",
            description = "Also write each solved model to this folder, as an MPS file.")
    private @Nullable Path modelFolder;

    int partitions() {
        return partitions.count();
    }

    @Nullable
    Path modelFolder() throws IOException {
        return modelFolder == null ? null : Files.createDirectories(modelFolder);
    }

    static @Nullable Double speed(@Nullable Double speed) {
        if (speed != null && !(speed >= 1 && speed <= 1e6)) {
            throw new BadInputException("--speed", "must be from 1 to 1000000 times the wall clock's");
        }
        return speed;
    }

    static Instant time(String flag, String text, Settings settings) {
        try {
            return Times.parse(text, settings.timezone());
        } catch (DateTimeParseException wrong) {
            throw new BadInputException(flag, "'" + text + "' is not a time such as 2030-01-07T10:00:00Z");
        } catch (DateTimeException impossible) {
            throw new BadInputException(flag, Failures.describe(impossible));
        }
    }
}
