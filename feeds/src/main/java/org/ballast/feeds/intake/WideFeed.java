package org.ballast.feeds.intake;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.WideTable;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Border;
import org.ballast.model.unit.Unit;

/** Reads a table with a column for each subject as one of the files of a call. */
public final class WideFeed {
    private WideFeed() {}

    /** The tables whose columns name the roster's units, zones or borders. */
    public static WideTable of(Roster roster, Spelling spelling) {
        Duration step =
                roster.settings().map(settings -> settings.grid().step()).orElse(Duration.ofMinutes(15));
        Function<String, Optional<String>> byName = WideTable.among(Stream.of(
                        roster.units().stream().map(Unit::name),
                        roster.zones().stream(),
                        roster.borders().stream().map(Border::name))
                .flatMap(Function.identity())
                .toList());
        return new WideTable(
                name -> roster.unit(List.of(name)).map(Unit::name).or(() -> byName.apply(name)), spelling, step, false);
    }

    /** The series that the name of the file or sheet holds. */
    public static Optional<Series> seriesOf(FeedFile file) {
        return file.titles().stream()
                .flatMap(title -> WideTable.seriesIn(title).stream())
                .findFirst();
    }

    /** The updates of a table that fits. Values whose series nothing names are plans. */
    public static List<Update> read(FeedFile file, WideTable table, Optional<Series> named, Intake intake) {
        var findings = new Findings();
        WideTable.Content content = table.read(file.text(), named, findings);
        intake.accept(findings);
        content.otherColumns()
                .forEach(column -> intake.warn(file.name(), "not used: column that names no unit", column));
        if (content.assumed() && !table.british()) {
            intake.warn(file.name(), WideTable.ASSUMED);
        }
        return content.updates();
    }
}
