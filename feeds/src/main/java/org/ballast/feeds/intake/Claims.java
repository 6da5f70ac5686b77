package org.ballast.feeds.intake;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.Input;
import org.ballast.model.series.Piece;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;
import org.ballast.model.unit.Unit;

/**
 * Series that several sources make up together: a balance is the sum of a zone's exchanges, and a limit is the least
 * that any outage leaves. S1 knows one value per series, so the parts are kept here and the whole is sent again
 * wherever a part changes.
 */
public final class Claims {
    /** One source's part in a series. */
    public record Claim(String subject, Series series, String source, long issuedAt, List<Piece> pieces) {}

    private record Target(String subject, Series series) {}

    private static final class Parts {
        private final SortedMap<String, Timeline> bySource = new TreeMap<>();
        private Instant issuedAt = Input.OUTSET;
    }

    private final Map<Target, Parts> parts = new LinkedHashMap<>();
    private final Map<Target, List<Segment>> changed = new LinkedHashMap<>();

    public Claims(List<Claim> saved) {
        for (Claim claim : saved) {
            Parts held = partsOf(new Target(claim.subject(), claim.series()));
            held.issuedAt = Instant.ofEpochMilli(claim.issuedAt());
            held.bySource.computeIfAbsent(claim.source(), key -> new Timeline()).restore(claim.pieces());
        }
    }

    /** The parts that last beyond a time. */
    public List<Claim> after(Instant time) {
        var claims = new ArrayList<Claim>();
        parts.forEach((target, held) -> held.bySource.forEach((source, timeline) -> {
            List<Piece> kept = timeline.pieces().stream()
                    .filter(piece -> piece.end() > time.toEpochMilli())
                    .toList();
            if (!kept.isEmpty()) {
                claims.add(new Claim(target.subject(), target.series(), source, held.issuedAt.toEpochMilli(), kept));
            }
        }));
        return claims;
    }

    /** Sets a source's part over the update's spans, which must be flat. Within one source, S1 decides. */
    public void set(String source, Update update) {
        partsOf(new Target(update.subject(), update.series()))
                .bySource
                .computeIfAbsent(source, key -> new Timeline())
                .apply(update, update.issuedAt());
        touch(update.subject(), update.series(), update.segments());
    }

    /** Has the whole sent again over some spans. */
    public void touch(String subject, Series series, List<Segment> spans) {
        changed.computeIfAbsent(new Target(subject, series), key -> new ArrayList<>())
                .addAll(spans);
    }

    /** Removes all of a source's parts, and says whether it had any. */
    public boolean withdraw(String source) {
        boolean known = false;
        for (var entry : parts.entrySet()) {
            Timeline timeline = entry.getValue().bySource.remove(source);
            if (timeline != null) {
                known = true;
                touch(
                        entry.getKey().subject(),
                        entry.getKey().series(),
                        timeline.pieces().stream()
                                .map(piece -> segment(piece.start(), piece.end(), 0))
                                .toList());
            }
        }
        return known;
    }

    /** Sends the whole of each series wherever a part has changed. */
    public void flush(Instant issuedAt, Intake intake) {
        changed.forEach((target, spans) -> {
            Parts held = partsOf(target);
            // The whole holds every part, so it must overrule what was sent before even if this part is older.
            held.issuedAt = issuedAt.isAfter(held.issuedAt) ? issuedAt : held.issuedAt;
            double ceiling = target.series() == Series.MAX_POWER
                    ? intake.roster()
                            .unit(List.of(target.subject()))
                            .map(Unit::maxPower)
                            .orElse(Limits.MAGNITUDE)
                    : Limits.MAGNITUDE;
            var whole = new ArrayList<Segment>();
            for (Segment span : Spans.union(spans)) {
                combine(held, target.series(), Math.min(ceiling, Limits.MAGNITUDE), span, whole);
            }
            intake.add(new Update(target.subject(), target.series(), held.issuedAt, 0, whole));
        });
        changed.clear();
    }

    private static void combine(Parts held, Series series, double ceiling, Segment span, List<Segment> whole) {
        long from = span.start().toEpochMilli();
        long to = span.end().toEpochMilli();
        var edges = new TreeSet<>(List.of(to));
        held.bySource
                .values()
                .forEach(timeline -> timeline.pieces().stream()
                        .filter(piece -> piece.end() > from && piece.start() < to)
                        .forEach(piece -> edges.addAll(List.of(piece.start(), piece.end()))));
        boolean least = series == Series.MAX_POWER || series == Series.RAMP;
        long start = from;
        for (long end : edges.subSet(from, false, to, true)) {
            double value = least ? ceiling : 0;
            for (Timeline timeline : held.bySource.values()) {
                Piece piece = timeline.reaching(start + 1);
                if (piece != null && piece.start() <= start) {
                    value = least ? Math.min(value, piece.value()) : value + piece.value();
                }
            }
            Spans.append(whole, segment(start, end, Amounts.power(value)));
            start = end;
        }
    }

    private Parts partsOf(Target target) {
        return parts.computeIfAbsent(target, key -> new Parts());
    }

    private static Segment segment(long start, long end, double value) {
        return new Segment(Instant.ofEpochMilli(start), Instant.ofEpochMilli(end), value);
    }
}
