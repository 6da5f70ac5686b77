package org.ballast.feeds.live;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.intake.Roster;
import org.ballast.model.input.Input;

/** A destination that keeps what it is sent, and can fail on either side of taking it. */
final class Recorder implements Destination {
    final List<Input> inputs = new ArrayList<>();
    final List<String> reports = new ArrayList<>();
    boolean down;
    boolean losesAnswer;
    Instant now = Input.OUTSET;

    private final Set<String> ids = new HashSet<>();

    @Override
    public Roster roster() {
        return Samples.roster();
    }

    @Override
    public boolean publishOnce(String id, List<Input> sent) {
        if (down) {
            throw new IllegalStateException("no broker");
        }
        boolean fresh = ids.add(id);
        if (fresh) {
            inputs.addAll(sent);
        }
        if (losesAnswer) {
            throw new IllegalStateException("no answer");
        }
        return fresh;
    }

    @Override
    public Instant earliestArrival() {
        return now;
    }
}
