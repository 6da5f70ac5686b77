package org.ballast.cli.cluster;

import org.ballast.model.input.BadInputException;
import picocli.CommandLine.Option;

/** The option that gives a new namespace its partition count. */
public final class PartitionsOption {
    private static final int MOST = 512;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            defaultValue = "${env:BALLAST_PARTITIONS:-3}",
            description =
                    "Give a new namespace's journal this many partitions (default: ${DEFAULT-VALUE}). Results do not depend on it.")
    private int partitions;

    public int count() {
        if (partitions < 1 || partitions > MOST) {
            throw new BadInputException("--partitions", "must be from 1 to " + MOST);
        }
        return partitions;
    }
}
