package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** Measures some work against its target. Speeds are ratios within one run. */
public interface Benchmark {
    /** One line of the table. */
    record Row(String work, String target, String measured, boolean met) {}

    /** What picks it on the command line. */
    String name();

    /**
     * Runs it, telling {@code progress} of each case as it ends.
     *
     * @param referenceData the folder that holds {@code pglib-uc} and {@code rts-gmlc}
     */
    List<Row> run(Path referenceData, PrintWriter progress) throws IOException;
}
