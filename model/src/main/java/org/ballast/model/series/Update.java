package org.ballast.model.series;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.ballast.model.input.Input;

/**
 * S1: sets one series of one subject over some spans. Where its own segments overlap, the later one wins.
 *
 * @param reset whether all that the series holds first loses its revision and issue time, so that any update overrules it; it may then have no segments
 */
public record Update(
        String subject, Series series, Instant issuedAt, long revision, List<Segment> segments, boolean reset)
        implements Input {
    public Update(String subject, Series series, Instant issuedAt, long revision, List<Segment> segments) {
        this(subject, series, issuedAt, revision, segments, false);
    }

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

    /** S1: the same, issued no later than it arrived, so that a wrong clock cannot overrule what is sent afterwards. */
    public Update arrivedAt(Instant arrival) {
        return issuedAt.isAfter(arrival) ? new Update(subject, series, arrival, revision, segments, reset) : this;
    }
}
