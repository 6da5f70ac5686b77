package org.ballast.feeds.elexon;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.table.RowPeriods;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;

/** Gathers Elexon's records by unit, whichever kind of file they come in. */
final class Declarations {
    /** The fields that name a record's unit, the best first. */
    static final List<String> UNIT_FIELDS = List.of("bmUnit", "elexonBmUnit", "nationalGridBmUnit");

    private final SortedMap<String, BmUnit> units = new TreeMap<>();
    private final Intake intake;

    Declarations(Intake intake) {
        this.intake = intake;
    }

    Collection<BmUnit> units() {
        return units.values();
    }

    /** Joins what came under a unit's grid id or EIC code to the unit. Call this once all files are read. */
    void joinAliases() {
        var owners = new HashMap<String, List<BmUnit>>();
        for (BmUnit unit : units.values()) {
            Stream.of(unit.gridId, unit.eic)
                    .filter(alias -> !alias.equals(unit.id) && units.containsKey(alias))
                    .forEach(alias -> owners.computeIfAbsent(alias, key -> new ArrayList<>())
                            .add(unit));
        }
        for (BmUnit alias : List.copyOf(units.values())) {
            List<BmUnit> all = owners.getOrDefault(alias.id, List.of()).stream()
                    .filter(owner -> units.containsKey(owner.id))
                    .toList();
            List<BmUnit> meant =
                    all.size() == 1 ? all : all.stream().filter(BmUnit::hasData).toList();
            if (meant.size() == 1) {
                meant.get(0).absorb(requireNonNull(units.remove(alias.id)));
            } else if (!all.isEmpty() && alias.hasData()) {
                intake.warn(
                        UnitInputs.PLACE, "is the other id of several units, so it is kept apart from them", alias.id);
            }
        }
    }

    private BmUnit unit(String id) {
        BmUnit unit = units.get(id);
        return unit != null ? unit : units.computeIfAbsent(usual(id), BmUnit::new);
    }

    /** Ids are in capitals, unless a known unit is named otherwise. */
    private String usual(String id) {
        return intake.roster().named(id).isEmpty() && BmUnit.ID.matcher(id).matches()
                ? id.toUpperCase(Locale.ROOT)
                : id;
    }

    /** Takes a column of a wide table. */
    void add(Update column) {
        if (column.series().subject() != Series.Subject.UNIT) {
            intake.add(column);
        } else if (column.series() == Series.PLAN) {
            List<BmUnit.Level> plans = unit(column.subject()).plans;
            column.segments()
                    .forEach(segment -> plans.add(new BmUnit.Level(segment, column.revision(), column.issuedAt())));
        } else {
            unit(column.subject()).others.add(column);
        }
    }

    void add(FeedFile file, Fields record) {
        String dataset = dataset(record);
        switch (dataset) {
            case "PN" -> level(record, Input.OUTSET, 0).ifPresent(unit(record).plans::add);
            case "MEL", "MELS" -> notified(record).ifPresent(unit(record).exportLimits::add);
            case "MIL", "MILS" -> notified(record).ifPresent(unit(record).importLimits::add);
            case "BOAL", "BOALF" ->
                level(record, record.time("acceptanceTime"), record.whole("acceptanceNumber"))
                        .ifPresent(unit(record).acceptances::add);
            case "BOD" -> pair(record);
            case "SEL" -> dynamic(record, dataset, "level");
            case "MNZT", "MZT" -> dynamic(record, dataset, "periodMin");
            case "NDZ" -> dynamic(record, dataset, "notice");
            case "RURE", "RDRE" -> dynamic(record, dataset, "rate1", "rate2", "rate3");
            case "" -> register(record);
            default -> intake.warn(file.name(), "not used: dataset", dataset);
        }
    }

    /** Some replies leave the dataset out, as their address implies it. The registry has none. */
    private static String dataset(Fields record) {
        if (record.has("dataset")) {
            if (!record.text("dataset").matches("\\w{2,20}")) {
                throw record.fault("dataset", "is not the name of a dataset");
            }
            return record.text("dataset").toUpperCase(Locale.ROOT);
        } else if (record.has("pairId") || record.has("acceptanceNumber")) {
            return record.has("pairId") ? "BOD" : "BOALF";
        } else if (!record.has("timeFrom")
                && !record.has("time")
                && (record.has("elexonBmUnit") || record.has("nationalGridBmUnit"))) {
            return "";
        }
        throw new BadInputException(record.place(), "has no dataset, and is no entry of the unit registry");
    }

    private BmUnit unit(Fields record) {
        String field = UNIT_FIELDS.stream().filter(record::has).findFirst().orElse("bmUnit");
        BmUnit unit = unit(record.text(record.present(field)));
        unit.gridId = unit.gridId.isEmpty() ? usual(record.text("nationalGridBmUnit")) : unit.gridId;
        return unit;
    }

    private void register(Fields record) {
        BmUnit unit = unit(record);
        unit.eic = record.has("eic") ? record.text("eic") : unit.eic;
        unit.fuel = record.has("fuelType") ? record.text("fuelType") : unit.fuel;
        unit.party = record.has("leadPartyId") ? record.text("leadPartyId") : unit.party;
    }

    private static Optional<BmUnit.Level> notified(Fields record) {
        return level(
                record,
                record.has("notificationTime") ? record.time("notificationTime") : Input.OUTSET,
                record.has("notificationSequence") ? record.whole("notificationSequence") : 0);
    }

    /** A record of no length marks a jump, which the records around it already show. */
    private static Optional<BmUnit.Level> level(Fields record, Instant notifiedAt, long sequence) {
        var segment = new Segment(
                record.time("timeFrom"), record.time("timeTo"), record.number("levelFrom"), record.number("levelTo"));
        if (segment.end().isBefore(segment.start())) {
            throw record.fault("timeTo", "is before timeFrom");
        }
        requireInPeriod(record, segment);
        return Optional.of(new BmUnit.Level(segment, sequence, notifiedAt))
                .filter(level -> segment.end().isAfter(segment.start()));
    }

    /** A record that names its settlement period lies in it, unless its times are on another clock than was thought. */
    private static void requireInPeriod(Fields record, Segment segment) {
        if (record.has("settlementDate") && record.has("settlementPeriod")) {
            // The date may be written as its midnight in Britain, which in summer is on the day before in UTC.
            LocalDate day =
                    LocalDate.ofInstant(record.time("settlementDate").plus(Duration.ofHours(1)), ZoneOffset.UTC);
            Instant start = RowPeriods.settlementPeriod(day, record.whole("settlementPeriod"))
                    .orElseThrow(() -> record.fault("settlementPeriod", "is not one of the periods of " + day));
            if (segment.end().isBefore(start) || segment.start().isAfter(start.plus(RowPeriods.SETTLEMENT_PERIOD))) {
                throw record.fault(
                        "settlementPeriod",
                        "starts at " + start + ", which disagrees with timeFrom, read as " + segment.start());
            }
        }
    }

    private void pair(Fields record) {
        long number = record.whole("pairId");
        if (number == 0 || Math.abs(number) > Series.UP_BANDS.size()) {
            throw record.fault("pairId", "is not from 1 to " + Series.UP_BANDS.size() + ", or the same below 0");
        }
        level(record, Input.OUTSET, 0).map(BmUnit.Level::segment).ifPresent(level -> {
            if (number * level.value() < 0 || number * level.endValue() < 0) {
                throw record.fault("pairId", "has a level of the opposite sign");
            }
            var width = new Segment(level.start(), level.end(), Math.abs(level.value()), Math.abs(level.endValue()));
            unit(record).pairs.add(new BmUnit.Pair((int) number, width, record.number("bid"), record.number("offer")));
        });
    }

    /** Of several rates the slowest counts, as a unit has one ramp over its whole range. A rate of 0 is none. */
    private void dynamic(Fields record, String dataset, String... fields) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < fields.length; i++) {
            String field = i == 0 && !record.has(fields[0]) && record.has("value") ? "value" : fields[i];
            if (i == 0 || record.has(field)) {
                double value = record.number(field);
                if (value < 0) {
                    throw record.fault(field, "is negative");
                }
                least = value > 0 || fields.length == 1 ? Math.min(least, value) : least;
            }
        }
        if (Double.isInfinite(least)) {
            throw record.fault(fields[0], "is no rate above 0");
        }
        unit(record).dynamics.add(new BmUnit.Dynamic(dataset, record.time("time"), least));
    }
}
