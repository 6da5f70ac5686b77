package org.ballast.feeds.scenario;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.ballast.feeds.scenario.UpdateSpool.UpdateKey;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.TextSource;
import org.ballast.feeds.table.WideTable;
import org.ballast.model.admission.InputRules;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;

/**
 * Gathers rows into updates. By S1 the order of arrival matters only between rows of one subject, series, issue time
 * and revision, so all such rows go into one update, in their order, wherever they stand.
 */
final class SeriesRows {

    private final Settings settings;
    private final KnownNames units;
    private final KnownNames lines;
    private final UpdateSpool updates;
    private final Set<String> planned = new HashSet<>();
    private final Set<UpdateKey> strayReadings = new HashSet<>();
    private final Map<String, String> subjects = new HashMap<>();

    SeriesRows(Settings settings, KnownNames units, KnownNames lines, UpdateSpool updates) {
        this.updates = updates;
        this.lines = lines;
        this.settings = settings;
        this.units = units;
    }

    void row(Row row) {
        var key = new UpdateKey(
                subjects.computeIfAbsent(row.required("subject"), name -> name),
                row.choice("series", Series.class),
                row.time("issued_at", Input.OUTSET),
                row.whole("revision", 0));
        boolean named = row.isSound();
        double value = row.number("value");
        var segment = new Segment(row.time("start"), row.time("end"), value, row.number("end_value", value));
        if (row.isSound()) {
            row.faults(check(key, segment));
        }
        if (named && key.series() == Series.METERED) {
            if (units.lacks(key.subject()) && strayReadings.add(key)) {
                row.warn("subject", "'" + key.subject() + "' is no unit, so its readings will be rejected");
            }
        } else if (named && key.series().subject() == Series.Subject.UNIT) {
            units.check(row, "subject", key.subject());
        } else if (named && key.series().subject() == Series.Subject.LINE) {
            lines.check(row, "subject", key.subject());
        }
        if (row.isSound()) {
            add(key, segment);
        }
    }

    private void add(UpdateKey key, Segment segment) {
        updates.add(key, segment);
        if (key.series() == Series.PLAN || key.series() == Series.FORECAST) {
            planned.add(key.subject());
        }
    }

    boolean isWide(TextSource source) {
        return wideTable().fits(source);
    }

    /** Takes a table with a column for each subject. */
    void wide(ScenarioTables.Named table, Findings findings) {
        String place = table.source().name();
        Optional<Series> named = table.names().stream()
                .flatMap(name -> WideTable.seriesIn(name).stream())
                .findFirst();
        WideTable.Content content = wideTable().read(table.source(), named, findings);
        if (content.assumed()) {
            findings.warn(place, WideTable.ASSUMED);
        }
        for (String column : content.otherColumns()) {
            String cause =
                    Labels.unknown("subject", column, subjectNames()) + " A header that starts with # is skipped.";
            // A meter may be read before its unit is registered.
            if (named.equals(Optional.of(Series.METERED))) {
                findings.warn(place + ", column " + column, "is not read: " + cause);
            } else {
                findings.fault(place + ", column " + column, cause);
            }
        }
        for (Update update : content.updates()) {
            var key = new UpdateKey(update.subject(), update.series(), update.issuedAt(), update.revision());
            String column = place + ", column " + key.subject();
            if (key.series().subject() == Series.Subject.UNIT && !units.all().contains(key.subject())) {
                findings.fault(column, "is no unit, so it has no " + Labels.of(key.series()));
            } else if (key.series().subject() == Series.Subject.LINE && lines.lacks(key.subject())) {
                findings.fault(column, "is no line, so it has no " + Labels.of(key.series()));
            }
            update.segments().stream()
                    .flatMap(segment ->
                            check(key, segment).stream().map(fault -> "at " + segment.start() + ", " + fault.cause()))
                    .findFirst()
                    .ifPresent(cause -> findings.fault(column, cause));
            update.segments().forEach(segment -> add(key, segment));
        }
    }

    private WideTable wideTable() {
        return new WideTable(
                WideTable.among(subjectNames()),
                Spelling.of(settings),
                settings.grid().step(),
                false);
    }

    private List<String> subjectNames() {
        return Stream.of(
                        units.all(),
                        lines.all(),
                        settings.zones(),
                        settings.borders().stream().map(Border::name).toList())
                .flatMap(Collection::stream)
                .toList();
    }

    private List<Fault> check(UpdateKey key, Segment segment) {
        return InputRules.check(
                key.update(List.of(segment)),
                ScenarioReader.arrival(key.issuedAt(), segment.start(), settings),
                settings);
    }

    /** The units that have a plan or a forecast. */
    Set<String> planned() {
        return planned;
    }
}
