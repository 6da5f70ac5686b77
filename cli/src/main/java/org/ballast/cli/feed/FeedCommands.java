package org.ballast.cli.feed;

import java.util.List;

/** The commands that bring in outside formats. */
public final class FeedCommands {
    public static final List<Class<?>> ALL = List.of(ImportCommand.class, PublishCommand.class);

    private FeedCommands() {}
}
