package org.ballast.feeds.cim;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.series.Segment;
import org.ballast.model.settings.Settings;

/** The points of a time series, each with the time for which it holds. */
final class Curve {
    private static final ZoneId MARKET_TIME = ZoneId.of("Europe/Brussels");

    /** A point that holds over [start, end), which is one or more steps of {@code resolution}. */
    record Block(Element point, Instant start, Instant end, Duration resolution) {}

    private Curve() {}

    /** The blocks of a series' periods. A curve that is not made of blocks is reported, and has none. */
    static List<Block> blocks(Element series, Intake intake) {
        String type = series.code("curveType");
        if (!List.of("", "A01", "A03").contains(type)) {
            intake.warn(series.file().name(), "left out, as only curve types A01 and A03 are read", type);
            return List.of();
        }
        var blocks = new ArrayList<Block>();
        List<Element> periods = periods(series);
        periods.forEach(period -> read(period, type.equals("A03"), blocks, intake));
        if (periods.isEmpty()) {
            intake.warn(series.file().name(), "left out, as the series has no period", series.text("mRID"));
        }
        return blocks;
    }

    static List<Element> periods(Element series) {
        return series.children().stream()
                .filter(element ->
                        element.is("Period") || element.is("Series_Period") || element.is("Available_Period"))
                .toList();
    }

    private static void read(Element period, boolean holds, List<Block> blocks, Intake intake) {
        Segment span = period.get("timeInterval").interval();
        IntFunction<Instant> after = steps(period.get("resolution"), span.start(), intake);
        var points = new TreeMap<Integer, Element>();
        for (Element point : period.all("Point")) {
            Element position = point.get("position");
            int number = position.count();
            if (number < 1 || number > 999_999 || !after.apply(number - 1).isBefore(span.end())) {
                throw position.fault(number + " lies outside its period, " + span.start() + " to " + span.end());
            } else if (points.put(number, point) != null) {
                throw position.fault(number + " is given twice");
            }
        }
        Duration resolution = Duration.between(span.start(), after.apply(1));
        Instant reached = span.start();
        boolean holed = false;
        for (var point : points.entrySet()) {
            Integer next = points.higherKey(point.getKey());
            Instant start = after.apply(point.getKey() - 1);
            Instant end = !holds ? after.apply(point.getKey()) : next == null ? span.end() : after.apply(next - 1);
            holed |= start.isAfter(reached);
            reached = end.isAfter(span.end()) ? span.end() : end;
            blocks.add(new Block(point.getValue(), start, reached, resolution));
        }
        if (holed || reached.isBefore(span.end())) {
            intake.warn(
                    period.file().name(),
                    "steps with no point are left as gaps in the period from",
                    span.start().toString());
        }
    }

    /** The instant that a number of steps leads to. Days and months follow the clock in which the period starts one. */
    private static IntFunction<Instant> steps(Element resolution, Instant start, Intake intake) {
        if (resolution.text().matches("(?i)PT(?=\\d)(\\d{1,4}H)?(\\d{1,5}M)?(\\d{1,5}S)?")) {
            Duration step = Duration.parse(resolution.text());
            if (!step.isZero()) {
                return count -> start.plus(step.multipliedBy(count));
            }
        } else if (resolution.text().matches("(?i)P[1-9]\\d?[DWMY]")) {
            Period step = Period.parse(resolution.text());
            ZonedDateTime local = Stream.concat(
                            intake.roster().settings().map(Settings::timezone).stream(), Stream.of(MARKET_TIME))
                    .map(start::atZone)
                    .filter(time -> time.toLocalTime().equals(LocalTime.MIDNIGHT))
                    .findFirst()
                    .orElse(start.atZone(ZoneOffset.UTC));
            return count -> local.plus(step.multipliedBy(count)).toInstant();
        }
        throw resolution.fault(resolution.quoted() + " is not a duration such as PT15M");
    }

    /** A quantity of a block in MW, or NaN if the point has none. */
    static double megawatts(Element series, Block block, String field) {
        return megawatts(series, block, block.point().number(field));
    }

    /** A quantity in the series' unit, over one step of a block, in MW. */
    static double megawatts(Element series, Block block, double quantity) {
        Optional<Element> unit =
                series.find("quantity_Measurement_Unit.name").or(() -> series.find("measurement_Unit.name"));
        double hours = block.resolution().toMillis() / 3_600_000.0;
        return switch (unit.map(Element::text).orElse("MAW").toUpperCase(Locale.ROOT)) {
            case "MAW", "MW" -> quantity;
            case "KWT" -> quantity / 1000;
            case "A90" -> quantity * 1000;
            case "GWH" -> quantity * 1000 / hours;
            case "MWH" -> quantity / hours;
            case "KWH" -> quantity / 1000 / hours;
            default -> throw unit.orElseThrow().fault(unit.orElseThrow().quoted() + " is not MAW, KWT, MWH or KWH");
        };
    }

    /** A block's {@code quantity} in MW, which it must have. */
    static double megawatts(Element series, Block block) {
        double power = megawatts(series, block, quantityField(block.point()));
        if (Double.isNaN(power)) {
            throw block.point().fault("has no quantity");
        }
        return power;
    }

    /** Versions differ in what they call a point's quantity. */
    static String quantityField(Element point) {
        return point.find("quantity.quantity").isPresent() ? "quantity.quantity" : "quantity";
    }

    /** Refuses a price that is not per MWh. */
    static void requirePerMwh(Element series, String field) {
        series.find(field).filter(unit -> !unit.text().equalsIgnoreCase("MWH")).ifPresent(unit -> {
            throw unit.fault(unit.quoted() + " is not MWH");
        });
    }
}
