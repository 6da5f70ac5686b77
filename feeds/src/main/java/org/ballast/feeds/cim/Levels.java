package org.ballast.feeds.cim;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Part;
import org.ballast.feeds.intake.Spans;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;

/** The values that one document gives. Where it gives the same hours twice, the finer resolution counts. */
final class Levels {
    private record Key(String subject, Series series, Part part, int rank) {}

    private record Level(Segment segment, Duration resolution) {}

    private final Map<Key, List<Level>> levels = new LinkedHashMap<>();
    private final Map<Key, List<Segment>> owed = new HashMap<>();
    private final Intake intake;
    private final Document document;

    Levels(Intake intake, Document document) {
        this.intake = intake;
        this.document = document;
    }

    /**
     * Adds a curve.
     *
     * @param rank within a part the higher wins, whichever came later
     */
    void add(String subject, Series series, Part part, int rank, Element curve, ToDoubleFunction<Curve.Block> value) {
        var key = new Key(subject, series, part, rank);
        List<Level> held = levels.computeIfAbsent(key, unused -> new ArrayList<>());
        // A reserve is 0 where none is declared, so a hole in one leaves the others standing.
        if (!Series.RESERVES.contains(series)) {
            Curve.periods(curve)
                    .forEach(period -> owed.computeIfAbsent(key, unused -> new ArrayList<>())
                            .add(period.get("timeInterval").interval()));
        }
        for (Curve.Block block : Curve.blocks(curve, intake)) {
            double level = value.applyAsDouble(block) + 0.0;
            if (level < 0 && Series.RESERVES.contains(series)) {
                throw block.point().fault("has a negative quantity for " + Labels.of(series));
            }
            held.add(new Level(new Segment(block.start(), block.end(), level), block.resolution()));
        }
    }

    /** Adds a curve of quantities, in MW and with a sign. */
    void addPower(String subject, Series series, Part part, int rank, Element curve, int sign) {
        add(subject, series, part, rank, curve, block -> sign * Curve.megawatts(curve, block));
    }

    /**
     * Adds energy that goes out of one domain and into the other, either of which may lie outside the system. It moves
     * their balances, and uses up their border.
     */
    void addExchange(Element curve, Part part, int rank) {
        String from = curve.get("out_Domain.mRID").text();
        String to = curve.get("in_Domain.mRID").text();
        Optional<String> exporter = intake.roster().zone(from);
        Optional<String> importer = intake.roster().zone(to);
        if (exporter.isEmpty() && importer.isEmpty()) {
            intake.unmatched(document.name(), "zone", from + " or " + to);
            return;
        } else if (exporter.equals(importer)) {
            unused("trade within one zone", from);
            return;
        }
        exporter.ifPresent(zone -> addPower(zone, Series.BALANCE, part, rank, curve, 1));
        importer.ifPresent(zone -> addPower(zone, Series.BALANCE, part, rank, curve, -1));
        exporter.flatMap(out -> importer.flatMap(in -> intake.roster().border(out, in)))
                .ifPresent(border -> {
                    int sign = exporter.equals(Optional.of(border.from())) ? 1 : -1;
                    addPower(border.name(), Series.MAX_FLOW, part, rank, curve, sign);
                    addPower(border.name(), Series.MIN_FLOW, part, rank, curve, -sign);
                });
        intake.warn(
                document.name(),
                "a balance is the sum of the exchanges read, so every border is needed in both directions");
    }

    /** Reports what is left out for the sake of one of its codes. */
    void unused(String what, String code) {
        intake.warn(document.name(), "not used: " + what, code);
    }

    /** Hands over each part's segments, the coarsest first so that finer ones overrule them, and its holes as NaN. */
    void forEach(BiConsumer<Part, Update> taker) {
        levels.forEach((key, held) -> {
            // A zone that imports may also have a series of exports, at 0.
            boolean zerosYield = key.part().equals(Part.NET_POSITION);
            held.sort(Comparator.comparing(Level::resolution)
                    .reversed()
                    .thenComparing(level -> zerosYield && level.segment().value() != 0)
                    .thenComparing(level -> level.segment().start()));
            var segments = new ArrayList<Segment>();
            Level last = null;
            for (Level level : held) {
                if (last != null
                        && !(zerosYield && last.segment().value() == 0)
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
            Spans.minus(owed.getOrDefault(key, List.of()), segments)
                    .forEach(hole -> segments.add(new Segment(hole.start(), hole.end(), Double.NaN)));
            taker.accept(
                    key.part(), new Update(key.subject(), key.series(), document.issuedAt(), key.rank(), segments));
        });
    }
}
