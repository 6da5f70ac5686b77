package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.each;
import static org.ballast.schemas.mapping.Fields.finite;
import static org.ballast.schemas.mapping.Fields.label;
import static org.ballast.schemas.mapping.Fields.or;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.ballast.avro.AnswerRecord;
import org.ballast.avro.GridRecord;
import org.ballast.avro.LinkRecord;
import org.ballast.avro.OutsideOrdersRecord;
import org.ballast.avro.SegmentRecord;
import org.ballast.avro.UnitRecord;
import org.ballast.avro.UpdateRecord;
import org.ballast.avro.WaterValueRecord;
import org.ballast.model.answer.Answer;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Link;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;
import org.jspecify.annotations.Nullable;

/** What users send, to and from Avro. A record that has no meaning raises a {@link BadInputException} naming the field. */
public final class InputMapping {
    private InputMapping() {}

    /** The record of any input. */
    public static SpecificRecord record(Input input) {
        if (input instanceof Unit unit) {
            return unitRecord(unit);
        } else if (input instanceof GridPart part) {
            return GridMapping.record(part);
        } else if (input instanceof Answer answer) {
            return AnswerMapping.record(answer);
        }
        return input instanceof Update update ? updateRecord(update) : ordersRecord((OutsideOrders) input);
    }

    /** The input in a record of any input topic. */
    public static Input input(Object record) {
        if (record instanceof UnitRecord unit) {
            return unit(unit);
        } else if (record instanceof GridRecord part) {
            return GridMapping.part(part);
        } else if (record instanceof AnswerRecord answer) {
            return AnswerMapping.answer(answer);
        }
        return record instanceof UpdateRecord update ? update(update) : orders((OutsideOrdersRecord) record);
    }

    public static UnitRecord unitRecord(Unit unit) {
        return new UnitRecord(
                unit.name(),
                Labels.of(unit.type()),
                unit.zone(),
                unit.portfolio(),
                unit.fuel(),
                unit.eic(),
                issued(unit),
                finite(unit.minPower()),
                finite(unit.maxPower()),
                unit.ramp(),
                finite(unit.variableCost()),
                unit.startupCost(),
                Durations.minutes(unit.notice()),
                Durations.minutes(unit.startupTime()),
                Durations.minutes(unit.shutdownTime()),
                Durations.minutes(unit.minimumTimeOn()),
                Durations.minutes(unit.minimumTimeOff()),
                Durations.minutes(unit.minimumTimeStable()),
                Durations.minutes(unit.transitionTime()),
                finite(unit.minEnergy()),
                finite(unit.maxEnergy()),
                unit.chargeEfficiency(),
                unit.dischargeEfficiency(),
                unit.curtailment(),
                unit.fragments(),
                unit.spreads(),
                each(
                        unit.waterValues().points(),
                        point -> new WaterValueRecord(point.time(), point.energy(), point.value())),
                unit.bus(),
                unit.retiredAt());
    }

    public static Unit unit(UnitRecord record) {
        return new Unit(
                record.getName(),
                label(UnitType.class, "type", record.getType()),
                record.getZone(),
                record.getPortfolio(),
                record.getFuel(),
                record.getEic(),
                issuedAt(record.getIssuedAt()),
                or(record.getMinPower(), Double.NEGATIVE_INFINITY),
                or(record.getMaxPower(), Double.POSITIVE_INFINITY),
                record.getRamp(),
                record.getVariableCost() == null ? Double.NaN : number("variable_cost", record.getVariableCost()),
                record.getStartupCost(),
                minutes("notice", record.getNotice()),
                minutes("startup_time", record.getStartupTime()),
                minutes("shutdown_time", record.getShutdownTime()),
                minutes("min_on", record.getMinOn()),
                minutes("min_off", record.getMinOff()),
                minutes("min_stable", record.getMinStable()),
                minutes("transition_time", record.getTransitionTime()),
                or(record.getMinEnergy(), Double.NEGATIVE_INFINITY),
                or(record.getMaxEnergy(), Double.POSITIVE_INFINITY),
                record.getChargeEfficiency(),
                record.getDischargeEfficiency(),
                record.getCurtailment(),
                List.copyOf(record.getFragments()),
                List.copyOf(record.getSpreads()),
                new WaterValues(each(
                        record.getWaterValues(),
                        point -> new WaterValues.Point(point.getTime(), point.getEnergy(), point.getValue()))),
                record.getBus(),
                record.getRetiredAt());
    }

    public static UpdateRecord updateRecord(Update update) {
        return new UpdateRecord(
                update.subject(),
                Labels.of(update.series()),
                issued(update),
                update.revision(),
                each(
                        update.segments(),
                        segment -> new SegmentRecord(
                                segment.start(),
                                segment.end(),
                                segment.value(),
                                segment.endValue() == segment.value() ? null : segment.endValue())),
                update.reset());
    }

    private static Update update(UpdateRecord record) {
        return new Update(
                record.getSubject(),
                label(Series.class, "series", record.getSeries()),
                issuedAt(record.getIssuedAt()),
                record.getRevision(),
                each(
                        record.getSegments(),
                        segment -> new Segment(
                                segment.getStart(),
                                segment.getEnd(),
                                segment.getValue(),
                                or(segment.getEndValue(), segment.getValue()))),
                record.getReset());
    }

    public static OutsideOrdersRecord ordersRecord(OutsideOrders orders) {
        BalancingProcess process = orders.process();
        return new OutsideOrdersRecord(
                process == null ? null : Labels.of(process),
                issued(orders),
                each(orders.orders(), OrderMapping::record),
                each(orders.couplings(), OrderMapping::record),
                each(
                        orders.links(),
                        link -> new LinkRecord(
                                link.order(),
                                link.earlierOrder(),
                                link.whenActivated(),
                                link.enables(),
                                Labels.of(link.counts()))));
    }

    public static OutsideOrders orders(OutsideOrdersRecord record) {
        return new OutsideOrders(
                record.getProcess() == null ? null : label(BalancingProcess.class, "process", record.getProcess()),
                issuedAt(record.getIssuedAt()),
                each(record.getOrders(), order -> OrderMapping.order(order, true)),
                each(record.getCouplings(), OrderMapping::coupling),
                each(
                        record.getLinks(),
                        link -> new Link(
                                link.getOrder(),
                                link.getEarlierOrder(),
                                link.getWhenActivated(),
                                link.getEnables(),
                                label(Link.Counts.class, "counts", link.getCounts()))));
    }

    static @Nullable Instant issued(Input input) {
        return input.issuedAt().equals(Input.OUTSET) ? null : input.issuedAt();
    }

    static Instant issuedAt(@Nullable Instant time) {
        return time == null ? Input.OUTSET : time;
    }

    private static Duration minutes(String field, double minutes) {
        return Durations.ofMinutes(number(field, minutes));
    }

    /** For the fields in which a NaN would otherwise pass as "not given". */
    private static double number(String field, double value) {
        if (Double.isNaN(value)) {
            throw new BadInputException(field, "NaN is not a finite number");
        }
        return value;
    }
}
