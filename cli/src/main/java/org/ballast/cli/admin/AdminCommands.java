package org.ballast.cli.admin;

import java.util.List;

/** The commands that look after a cluster. */
public final class AdminCommands {
    public static final List<Class<?>> ALL = List.of(
            DoctorCommand.class, CreateNamespaceCommand.class, DeleteNamespaceCommand.class, TokenCommand.class);

    private AdminCommands() {}
}
