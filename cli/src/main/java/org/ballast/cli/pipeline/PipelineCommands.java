package org.ballast.cli.pipeline;

import java.util.List;

/** The commands that run the pipeline or read its topics. */
public final class PipelineCommands {
    public static final List<Class<?>> ALL = List.of();

    private PipelineCommands() {}
}
