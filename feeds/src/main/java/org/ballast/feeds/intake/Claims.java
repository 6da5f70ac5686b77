package org.ballast.feeds.intake;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Piece;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/**
 * Series that several sources make up together: a balance is the sum of a zone's exchanges, a limit is the least that
 * any outage leaves, and a border has its capacity less its schedules. S1 knows one value per series, so the parts are
 * kept here and the whole is sent again wherever a part changes.
 */
public final class Claims {
    /** A hole loses to any value of its part. */
    private static final long HOLE_RANK = -1000;

    /** One source's part in a series, as it is saved. The last two are those of its {@link Part}. */
    public record Claim(
            String subject,
            Series series,
            String source,
            long issuedAt,
            List<Piece> pieces,
            @Nullable String term,
            @Nullable String covers) {
        public Claim(String subject, Series series, String source, long issuedAt, List<Piece> pieces) {
            this(subject, series, source, issuedAt, pieces, null, null);
        }
    }

    private record Target(String subject, Series series) {}

    private static final class Parts {
        private final SortedMap<Part, Timeline> timelines = new TreeMap<>(Comparator.comparing(Part::source));
        private Instant issuedAt = Input.OUTSET;

        /** A source has the part that it was last given with. */
        Timeline of(Part part) {
            Timeline timeline = Objects.requireNonNullElseGet(timelines.remove(part), Timeline::new);
            timelines.put(part, timeline);
            return timeline;
        }

        /** The whole holds every part, so it must overrule what was sent before even if the new part is older. */
        void changedAt(Instant time) {
            issuedAt = time.isAfter(issuedAt) ? time : issuedAt;
        }
    }

    private final Map<Target, Parts> parts = new LinkedHashMap<>();
    private final Map<String, Set<Target>> targetsBySource = new HashMap<>();
    private final Map<Target, List<Segment>> changed = new LinkedHashMap<>();

    public Claims(List<Claim> saved) {
        for (Claim claim : saved) {
            var part = new Part(claim.source(), Objects.requireNonNullElse(claim.term(), ""), claim.covers());
            timeline(new Target(claim.subject(), claim.series()), part, Instant.ofEpochMilli(claim.issuedAt()))
                    .restore(claim.pieces());
        }
    }

    /** The parts that last beyond a time. */
    public List<Claim> after(Instant time) {
        var claims = new ArrayList<Claim>();
        parts.forEach((target, held) -> held.timelines.forEach((part, timeline) -> {
            List<Piece> kept = List.copyOf(timeline.overlapping(time.toEpochMilli(), Long.MAX_VALUE));
            if (!kept.isEmpty()) {
                claims.add(new Claim(
                        target.subject(),
                        target.series(),
                        part.source(),
                        held.issuedAt.toEpochMilli(),
                        kept,
                        part.term(),
                        part.covers()));
            }
        }));
        return claims;
    }

    /** Sets a source's part over the update's spans, which must be flat. Within one source, S1 decides. */
    public void set(String source, Update update) {
        set(Part.of(source), update);
    }

    /** As {@link #set(String, Update)}. A segment whose value is NaN is a hole: there the part is owed but not known. */
    public void set(Part part, Update update) {
        Timeline timeline = timeline(new Target(update.subject(), update.series()), part, update.issuedAt());
        update.segments().stream()
                .collect(Collectors.partitioningBy(segment -> Double.isNaN(segment.value())))
                .forEach((hole, segments) -> timeline.apply(
                        new Update(
                                update.subject(),
                                update.series(),
                                update.issuedAt(),
                                hole ? HOLE_RANK : update.revision(),
                                segments),
                        update.issuedAt()));
        touch(update.subject(), update.series(), update.segments());
    }

    /** Has the whole sent again over some spans. */
    public void touch(String subject, Series series, List<Segment> spans) {
        changed.computeIfAbsent(new Target(subject, series), key -> new ArrayList<>())
                .addAll(spans);
    }

    /** As {@link #touch(String, Series, List)} over an update's spans, and no earlier than it was issued. */
    public void touch(Update update) {
        partsOf(new Target(update.subject(), update.series())).changedAt(update.issuedAt());
        touch(update.subject(), update.series(), update.segments());
    }

    /** Removes all of a source's parts, and says whether it had any. */
    public boolean withdraw(String source) {
        return withdraw(source, Input.OUTSET);
    }

    /** As {@link #withdraw(String)}, as of a time. */
    public boolean withdraw(String source, Instant issuedAt) {
        Set<Target> targets = Objects.requireNonNullElse(targetsBySource.remove(source), Set.of());
        for (Target target : targets) {
            List<Segment> spans = requireNonNull(partsOf(target).timelines.remove(Part.of(source))).pieces().stream()
                    .map(piece -> segment(piece.start(), piece.end(), 0))
                    .toList();
            touch(new Update(target.subject(), target.series(), issuedAt, 0, spans));
        }
        return !targets.isEmpty();
    }

    /** Sends the whole of each series wherever a part has changed, as of its newest part or of a time, if that is later. */
    public void flush(Instant issuedAt, Intake intake) {
        changed.forEach((target, spans) -> {
            Parts held = partsOf(target);
            held.changedAt(issuedAt);
            var whole = new ArrayList<Segment>();
            for (Segment span : Spans.union(spans)) {
                long start = span.start().toEpochMilli();
                for (long end : edges(held, start, span.end().toEpochMilli())) {
                    double value = value(target, new Combination(held.timelines, start), start, intake);
                    if (!Double.isNaN(value)) {
                        Spans.append(whole, segment(start, end, Amounts.power(value)));
                    }
                    start = end;
                }
            }
            intake.add(new Update(target.subject(), target.series(), held.issuedAt, 0, whole));
        });
        changed.clear();
    }

    private static SortedSet<Long> edges(Parts held, long from, long to) {
        var edges = new TreeSet<>(List.of(to));
        for (Timeline timeline : held.timelines.values()) {
            timeline.overlapping(from, to).forEach(piece -> edges.addAll(List.of(piece.start(), piece.end())));
        }
        return edges.subSet(from, false, to, true);
    }

    private static double value(Target target, Combination parts, long time, Intake intake) {
        Series series = target.series();
        boolean border = series.subject() == Series.Subject.BORDER;
        if (series == Series.MAX_POWER || series == Series.RAMP) {
            Optional<Unit> unit = intake.roster().named(target.subject()).filter(found -> series == Series.MAX_POWER);
            return parts.least(
                    Math.min(Limits.MAGNITUDE, unit.map(Unit::maxPower).orElse(Limits.MAGNITUDE)));
        } else if (border && !parts.hasCapacity()) {
            return Double.NaN;
        }
        String place = Labels.of(series) + " of " + target.subject();
        if (!parts.missing().isEmpty()) {
            intake.warn(
                    place,
                    "is left unset where a part of it (" + String.join(", ", parts.missing()) + ") has no value, from",
                    Instant.ofEpochMilli(time).toString());
        } else if (border && !parts.hasSchedule()) {
            intake.warn(place, "is the whole capacity, as no schedule of the border was read to take off it");
        }
        return !border ? parts.sum() : series == Series.MIN_FLOW ? -parts.capacityLeft() : parts.capacityLeft();
    }

    private Timeline timeline(Target target, Part part, Instant issuedAt) {
        targetsBySource
                .computeIfAbsent(part.source(), key -> new LinkedHashSet<>())
                .add(target);
        Parts held = partsOf(target);
        held.changedAt(issuedAt);
        return held.of(part);
    }

    private Parts partsOf(Target target) {
        return parts.computeIfAbsent(target, key -> new Parts());
    }

    private static Segment segment(long start, long end, double value) {
        return new Segment(Instant.ofEpochMilli(start), Instant.ofEpochMilli(end), value);
    }
}
