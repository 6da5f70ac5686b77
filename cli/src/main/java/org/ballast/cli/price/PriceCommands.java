package org.ballast.cli.price;

import java.util.List;

/** The commands that price outside data. */
public final class PriceCommands {
    public static final List<Class<?>> ALL = List.of(PriceCommand.class);

    private PriceCommands() {}
}
