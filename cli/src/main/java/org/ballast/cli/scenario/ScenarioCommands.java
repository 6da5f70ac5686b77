package org.ballast.cli.scenario;

import java.util.List;

/** The commands that make, check and compare scenarios and results. */
public final class ScenarioCommands {
    public static final List<Class<?>> ALL =
            List.of(CheckCommand.class, CompareCommand.class, GenerateCommand.class, InitCommand.class);

    private ScenarioCommands() {}
}
