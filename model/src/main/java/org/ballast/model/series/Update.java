package org.ballast.model.series;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.ballast.model.input.Input;

/** S1: sets one series of one subject over some spans. Where its own segments overlap, the later one wins. */
public record Update(String subject, Series series, Instant issuedAt, long revision, List<Segment> segments)
        implements Input {
    @Override
    public String key() {
        return subject;
    }

    /** The start of its earliest segment. */
    public Instant start() {
        return segments.stream()
                .map(Segment::start)
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** The end of its latest segment. */
    public Instant end() {
        return segments.stream()
                .map(Segment::end)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }
}
