package org.ballast.cli.auction;

import java.util.List;

/** The commands that work on a single auction. */
public final class AuctionCommands {
    public static final List<Class<?>> ALL = List.of(ClearCommand.class);

    private AuctionCommands() {}
}
