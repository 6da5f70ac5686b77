package org.ballast.feeds.live;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.ballast.model.series.Segment;

/** How a source is asked for a span of time. */
enum Api {
    /** The Transparency Platform, which also gives long answers in pages. */
    ENTSOE("periodStart", "periodEnd", "uuuuMMddHHmm", Duration.ofHours(1), Duration.ofDays(1), Duration.ofDays(2)),

    /** Elexon's Insights, and any other source that is given a window. Its plans are final an hour ahead. */
    FROM_TO("from", "to", "uuuu-MM-dd'T'HH:mm'Z'", Duration.ofMinutes(30), Duration.ofHours(1), Duration.ofHours(2));

    private final String fromName;
    private final String toName;
    private final DateTimeFormatter format;
    private final Duration unit;
    private final Duration back;
    private final Duration ahead;

    Api(String fromName, String toName, String format, Duration unit, Duration back, Duration ahead) {
        this.fromName = fromName;
        this.toName = toName;
        this.format = DateTimeFormatter.ofPattern(format, Locale.ROOT).withZone(ZoneOffset.UTC);
        this.unit = unit;
        this.back = back;
        this.ahead = ahead;
    }

    static Api of(Address address) {
        return address.hasParameter("documentType") ? ENTSOE : FROM_TO;
    }

    /** The shortest span that is asked for. Windows start and end on its multiples. */
    Duration unit() {
        return unit;
    }

    /** The window at a time; none if the address gives a time of its own, or is of no source that needs one. */
    Optional<Segment> window(Address address, Window given, Instant now) {
        boolean needed = this == ENTSOE
                || address.pathMatches("(?i).*/(datasets/\\w+(/stream)?|balancing/(physical|bid-offer|acceptances))/?");
        boolean fixed = address.hasParameter(fromName, toName, "timeInterval", "settlementDate", "publishDateTimeFrom");
        if (given.equals(Window.USUAL) && (fixed || !needed)) {
            return Optional.empty();
        }
        Instant from = floor(now.minus(Objects.requireNonNullElse(given.back(), back)));
        return Optional.of(new Segment(
                from,
                floor(now.plus(Objects.requireNonNullElse(given.ahead(), ahead)))
                        .plus(unit),
                0));
    }

    Address between(Address address, Instant from, Instant to) {
        return address.with(fromName, format.format(from)).with(toName, format.format(to));
    }

    private Instant floor(Instant time) {
        return Instant.ofEpochSecond(time.getEpochSecond() - Math.floorMod(time.getEpochSecond(), unit.toSeconds()));
    }
}
