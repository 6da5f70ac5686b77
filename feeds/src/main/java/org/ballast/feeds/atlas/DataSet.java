package org.ballast.feeds.atlas;

import static java.util.Objects.requireNonNull;

import java.text.Normalizer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;

/** The files of a data set: a table of objects for each type, and a file of series for each object and form. */
final class DataSet {
    /** The folders of series, which are also the words by which a cell points to them. */
    static final List<String> FORMS = List.of("timeseries", "forecasting_matrix", "scenario_matrix");

    private final Map<List<String>, FeedFile> files = new LinkedHashMap<>();
    private final Set<List<String>> opened = new HashSet<>();
    private final Spelling spelling;
    private final Intake intake;
    private final Findings findings = new Findings();

    DataSet(String place, List<FeedFile> all, Spelling spelling, Intake intake) {
        this.spelling = spelling;
        this.intake = intake;
        for (FeedFile file : all) {
            List<String> location = file.location();
            int size = location.size();
            String name = Normalizer.normalize(location.get(size - 1), Normalizer.Form.NFC);
            List<String> key = size > 2 && FORMS.contains(location.get(size - 3))
                    ? List.of(location.get(size - 3), location.get(size - 2), name)
                    : size == 1 || location.get(size - 2).equals("objects")
                            ? List.of(name.toLowerCase(Locale.ROOT))
                            : List.of();
            if (key.isEmpty()) {
                intake.warn(place, "not read", String.valueOf(file.path().getFileName()));
            } else if (files.containsKey(key)) {
                throw new BadInputException(
                        file.name(),
                        "stands for the same as "
                                + requireNonNull(files.get(key)).name() + "; name one data set, in one format");
            } else {
                files.put(key, file);
            }
        }
        if (files.keySet().stream().noneMatch(key -> key.size() == 1)) {
            throw new BadInputException(place, "has no folder 'objects' with tables in it, as a data set of ATLAS has");
        }
    }

    /** Hands over each object of a type, and reports the fields that have a value and were not asked for. */
    void forEach(String type, Consumer<AtlasObject> reader) {
        open(List.of(type)).ifPresent(source -> {
            var names = new HashSet<String>();
            Table.read(source, Columns.atLeast("name"), spelling, findings, row -> {
                if (!names.add(row.required("name"))) {
                    row.fault("name", "'" + row.text("name") + "' is given twice");
                }
                var object = new AtlasObject(type, row, this);
                reader.accept(object);
                object.unused().forEach(field -> intake.warn(source.name(), "not used: field", field));
            });
        });
        findings.refuseIfFaulty();
    }

    /** The values of an object's file, by attribute, column and time. An empty cell is NaN. */
    Optional<Map<String, Map<String, NavigableMap<Instant, Double>>>> series(String form, String type, String name) {
        return open(List.of(form, type, name)).map(source -> {
            var attributes = new HashMap<String, Map<String, NavigableMap<Instant, Double>>>();
            Columns columns = form.equals("timeseries")
                    ? Columns.atLeast("time", "attribute", "value")
                    : Columns.atLeast("time", "attribute");
            var valueColumns = new ArrayList<String>();
            boolean whole = Table.read(source, columns, spelling, findings, row -> {
                if (attributes.isEmpty()) {
                    row.header().stream()
                            .filter(column -> form.equals("timeseries")
                                    ? Columns.key(column).equals("value")
                                    : !column.isEmpty()
                                            && !Columns.isNote(column)
                                            && !columns.required().contains(Columns.key(column)))
                            .forEach(valueColumns::add);
                }
                Instant time = row.time("time");
                Map<String, NavigableMap<Instant, Double>> own = attributes.computeIfAbsent(
                        Columns.key(row.required("attribute")), attribute -> new LinkedHashMap<>());
                for (String column : valueColumns) {
                    double value = row.numberOrGap(column);
                    // A matrix is mostly empty, and its columns have steps of their own.
                    if (row.isSound() && (!Double.isNaN(value) || form.equals("timeseries"))) {
                        Double before = own.computeIfAbsent(column, key -> new TreeMap<>())
                                .put(time, value);
                        if (before != null && !before.equals(value)) {
                            row.fault(column, "is a second value for " + time);
                        }
                    }
                }
            });
            if (!whole) {
                findings.refuseIfFaulty();
            }
            return attributes;
        });
    }

    Spelling spelling() {
        return spelling;
    }

    /** Reports the warnings, and the types that were not read. */
    void finish() {
        intake.accept(findings);
        files.keySet().stream()
                .filter(key -> key.size() == 1 && !opened.contains(key))
                .forEach(key -> intake.warn("ATLAS", "not used: objects of the type", key.get(0)));
    }

    private Optional<TextSource> open(List<String> key) {
        opened.add(key);
        return Optional.ofNullable(files.get(key))
                .map(file -> file.name().toLowerCase(Locale.ROOT).endsWith(".parquet")
                        ? TextSource.ofParquet(file.name(), file.path())
                        : file.text());
    }
}
