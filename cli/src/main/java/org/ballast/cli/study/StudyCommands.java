package org.ballast.cli.study;

import java.util.List;

/** The commands that examine a finished run, or compare many. */
public final class StudyCommands {
    public static final List<Class<?>> ALL =
            List.of(AuditCommand.class, CalibrateCommand.class, HindsightCommand.class, StudyCommand.class);

    private StudyCommands() {}
}
