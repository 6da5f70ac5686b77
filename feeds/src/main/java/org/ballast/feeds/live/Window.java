package org.ballast.feeds.live;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The time around the present that a poller asks for.
 *
 * @param back null for the source's default; {@code ahead} likewise
 */
public record Window(@Nullable Duration back, @Nullable Duration ahead) {
    /** Leaves it to the source and to its address whether there is a window. */
    public static final Window USUAL = new Window(null, null);
}
