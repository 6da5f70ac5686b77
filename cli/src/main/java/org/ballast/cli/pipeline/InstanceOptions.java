package org.ballast.cli.pipeline;

import java.util.List;
import java.util.Set;
import org.ballast.cli.engine.StageName;
import org.ballast.model.input.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which stages this process runs, and under what name. */
final class InstanceOptions {
    @Option(
            names = "--stages",
            split = ",",
            paramLabel = "STAGE",
            defaultValue = "${env:BALLAST_STAGES}",
            description =
                    "Run only these stages: any of sequencer, streams-bsp, streams-tso, clearing, bm-solver, settlement and dashboard.")
    private @Nullable List<String> stages;

    @Option(
            names = "--instance",
            paramLabel = "NAME",
            defaultValue = "${env:BALLAST_INSTANCE}",
            description =
                    "Give this process a name that no other of the same stage has, so that after a restart it takes its old place at once.")
    private @Nullable String instance;

    Set<StageName> stages(Set<StageName> otherwise) {
        return stages == null || stages.isEmpty() ? otherwise : StageName.parse(stages);
    }

    @Nullable
    String instance() {
        if (instance != null && !instance.matches("[A-Za-z0-9][\\w.-]{0,99}")) {
            throw new BadInputException("--instance", "use up to 100 letters, digits, '.', '-' and '_'");
        }
        return instance;
    }
}
