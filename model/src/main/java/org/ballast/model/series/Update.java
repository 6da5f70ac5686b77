package org.ballast.model.series;

import java.time.Instant;
import java.util.List;
import org.ballast.model.input.Input;

/** S1: sets one series of one subject over some spans. Where its own segments overlap, the later one wins. */
public record Update(String subject, Series series, Instant issuedAt, long revision, List<Segment> segments)
        implements Input {
    @Override
    public String key() {
        return subject;
    }
}
