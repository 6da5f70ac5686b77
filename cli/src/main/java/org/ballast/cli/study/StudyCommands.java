package org.ballast.cli.study;

import java.util.List;

/** The commands that examine a finished run. */
public final class StudyCommands {
    public static final List<Class<?>> ALL =
            List.of(AuditCommand.class, CalibrateCommand.class, HindsightCommand.class);

    private StudyCommands() {}
}
