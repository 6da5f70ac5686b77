package org.ballast.feeds.cim;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Spans;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;

/** The values that one document gives. Where it gives the same hours twice, the finer resolution counts. */
final class Levels {
    private record Key(String subject, Series series, String source, int rank) {}

    private record Level(Segment segment, Duration resolution) {}

    private final Map<Key, List<Level>> levels = new LinkedHashMap<>();
    private final Intake intake;
    private final Document document;

    Levels(Intake intake, Document document) {
        this.intake = intake;
        this.document = document;
    }

    /**
     * Adds a curve.
     *
     * @param source the parts of different sources make up the series together; those of one replace each other
     * @param rank within a source the higher wins, whichever came later
     */
    void add(
            String subject,
            Series series,
            String source,
            int rank,
            Element curve,
            ToDoubleFunction<Curve.Block> value) {
        List<Level> held = levels.computeIfAbsent(new Key(subject, series, source, rank), key -> new ArrayList<>());
        for (Curve.Block block : Curve.blocks(curve, intake)) {
            double level = value.applyAsDouble(block) + 0.0;
            if (level < 0 && series.measure() == Series.Measure.VOLUME) {
                throw block.point().fault("has a negative quantity for " + Labels.of(series));
            }
            held.add(new Level(new Segment(block.start(), block.end(), level), block.resolution()));
        }
    }

    /** Hands over each source's segments, the coarsest first so that finer ones overrule them. */
    void forEach(BiConsumer<String, Update> taker) {
        levels.forEach((key, held) -> {
            held.sort(Comparator.comparing(Level::resolution)
                    .reversed()
                    .thenComparing(level -> level.segment().start()));
            var segments = new ArrayList<Segment>();
            Level last = null;
            for (Level level : held) {
                if (last != null
                        && last.resolution().equals(level.resolution())
                        && last.segment().end().isAfter(level.segment().start())
                        && last.segment().value() != level.segment().value()) {
                    intake.warn(
                            document.name(),
                            "two values for one time and resolution, of which the later counts",
                            Labels.of(key.series()) + " of " + key.subject());
                }
                Spans.append(segments, level.segment());
                last = level;
            }
            taker.accept(
                    key.source(), new Update(key.subject(), key.series(), document.issuedAt(), key.rank(), segments));
        });
    }
}
