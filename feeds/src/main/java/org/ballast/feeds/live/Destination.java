package org.ballast.feeds.live;

import java.time.Instant;
import java.util.List;
import org.ballast.feeds.intake.Roster;
import org.ballast.model.input.Input;

/** The running system that feeds are sent to. */
public interface Destination {
    /** Its settings and units as they are now. */
    Roster roster();

    /** Sends all of the inputs or none, and returns false if this id was sent before. */
    boolean publishOnce(String id, List<Input> inputs);

    /** The market time before which nothing that is sent from now on can arrive. */
    default Instant earliestArrival() {
        return Input.OUTSET;
    }
}
