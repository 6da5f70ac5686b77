package org.ballast.feeds.scenario;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ballast.feeds.table.Row;
import org.ballast.model.admission.InputRules;
import org.ballast.model.admission.Limits;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;

/**
 * Gathers rows into updates. By S1 the order of arrival matters only between rows of one subject, series, issue time
 * and revision, so all such rows go into one update, in their order, wherever they stand.
 */
final class SeriesRows {
    private record Key(String subject, Series series, Instant issuedAt, long revision) {}

    private final Settings settings;
    private final KnownNames units;
    private final Map<Key, List<Segment>> groups = new LinkedHashMap<>();
    private final Map<String, String> subjects = new HashMap<>();

    SeriesRows(Settings settings, KnownNames units) {
        this.settings = settings;
        this.units = units;
    }

    void row(Row row) {
        var key = new Key(
                subjects.computeIfAbsent(row.required("subject"), name -> name),
                row.choice("series", Series.class),
                row.time("issued_at", Input.OUTSET),
                row.whole("revision", 0));
        boolean named = row.isSound();
        double value = row.number("value");
        var segment = new Segment(row.time("start"), row.time("end"), value, row.number("end_value", value));
        if (row.isSound()) {
            Instant arrival = ScenarioReader.arrival(key.issuedAt, segment.start(), settings);
            row.faults(InputRules.check(update(key, List.of(segment)), arrival, settings));
        }
        if (named && key.series.subject() == Series.Subject.UNIT) {
            units.check(row, "subject", key.subject);
        }
        if (row.isSound()) {
            groups.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(segment);
        }
    }

    List<Update> updates() {
        var updates = new ArrayList<Update>();
        groups.forEach((key, segments) -> {
            for (int from = 0; from < segments.size(); from += Limits.SEGMENTS_PER_UPDATE) {
                int to = Math.min(segments.size(), from + Limits.SEGMENTS_PER_UPDATE);
                updates.add(update(key, List.copyOf(segments.subList(from, to))));
            }
        });
        return updates;
    }

    private static Update update(Key key, List<Segment> segments) {
        return new Update(key.subject, key.series, key.issuedAt, key.revision, segments);
    }
}
