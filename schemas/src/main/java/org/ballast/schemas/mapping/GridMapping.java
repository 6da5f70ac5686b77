package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.each;
import static org.ballast.schemas.mapping.Fields.finite;
import static org.ballast.schemas.mapping.Fields.label;
import static org.ballast.schemas.mapping.Fields.or;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ballast.avro.BusRecord;
import org.ballast.avro.ConnectionRecord;
import org.ballast.avro.DomainRowRecord;
import org.ballast.avro.ExportsRecord;
import org.ballast.avro.GridRecord;
import org.ballast.avro.GridShareRecord;
import org.ballast.avro.GridSpanRecord;
import org.ballast.avro.LineFlowRecord;
import org.ballast.avro.LineFlowsRecord;
import org.ballast.avro.LineRecord;
import org.ballast.avro.LineSeriesRecord;
import org.ballast.avro.SeriesProfileRecord;
import org.ballast.avro.SitePowerRecord;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.DomainRow;
import org.ballast.model.grid.GridFact;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.GridShare;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.grid.Site;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Series;

/** The power grid, what the fleet tells of it, and its flows, to and from Avro. */
public final class GridMapping {
    private GridMapping() {}

    public static GridRecord record(GridPart part) {
        return new GridRecord(
                InputMapping.issued(part),
                part.index(),
                part.count(),
                each(part.buses(), bus -> new BusRecord(bus.name(), bus.zone(), bus.load())),
                each(
                        part.lines(),
                        line -> new LineRecord(
                                line.name(),
                                line.from(),
                                line.to(),
                                Labels.of(line.type()),
                                line.reactance(),
                                finite(line.rating()),
                                line.phaseShift(),
                                line.setPoint())));
    }

    public static GridPart part(GridRecord record) {
        return new GridPart(
                InputMapping.issuedAt(record.getIssuedAt()),
                record.getIndex(),
                record.getCount(),
                each(record.getBuses(), bus -> new Bus(bus.getName(), bus.getZone(), bus.getLoad())),
                each(
                        record.getLines(),
                        line -> new Line(
                                line.getName(),
                                line.getFromBus(),
                                line.getToBus(),
                                label(Line.Type.class, "type", line.getType()),
                                line.getReactance(),
                                or(line.getRating(), Double.POSITIVE_INFINITY),
                                line.getPhaseShift(),
                                line.getSetPoint())));
    }

    public static GridShareRecord record(GridShare share) {
        return new GridShareRecord(
                GateMapping.record(share.marker()),
                share.area(),
                share.partition(),
                share.index(),
                share.count(),
                each(share.facts(), GridMapping::body));
    }

    public static GridShare share(GridShareRecord record) {
        return new GridShare(
                GateMapping.marker(record.getMarker()),
                record.getArea(),
                record.getPartition(),
                record.getIndex(),
                record.getCount(),
                each(record.getFacts(), GridMapping::fact));
    }

    private static Object body(GridFact fact) {
        if (fact instanceof GridFact.Power power) {
            return new SitePowerRecord(
                    power.site().area(),
                    power.site().bus(),
                    Labels.of(power.role()),
                    StateMapping.record(power.plans()),
                    StateMapping.record(power.bases()),
                    StateMapping.record(power.positions()));
        } else if (fact instanceof GridFact.Connection unit) {
            return new ConnectionRecord(
                    unit.unit(), unit.site().area(), unit.site().bus());
        } else if (fact instanceof GridFact.LineSeries line) {
            return new LineSeriesRecord(
                    line.line(), new SeriesProfileRecord(Labels.of(line.series()), StateMapping.record(line.values())));
        } else if (fact instanceof GridFact.Exports area) {
            return new ExportsRecord(
                    area.area(),
                    StateMapping.record(area.declared()),
                    StateMapping.record(area.traded()),
                    StateMapping.record(area.balance()));
        } else if (fact instanceof GridFact.Span span) {
            return new GridSpanRecord(GateMapping.records(span.settings()), span.from(), span.to());
        } else if (fact instanceof DomainRow row) {
            return new DomainRowRecord(
                    row.name(),
                    row.start(),
                    row.marginMw(),
                    List.copyOf(row.factors().keySet()),
                    List.copyOf(row.factors().values()));
        }
        return record((GridPart) fact);
    }

    private static GridFact fact(Object body) {
        if (body instanceof SitePowerRecord power) {
            return new GridFact.Power(
                    new Site(power.getArea(), power.getBus()),
                    label(GridFact.Role.class, "role", power.getRole()),
                    StateMapping.profile(power.getPlans()),
                    StateMapping.profile(power.getBases()),
                    StateMapping.profile(power.getPositions()));
        } else if (body instanceof ConnectionRecord unit) {
            return new GridFact.Connection(unit.getUnit(), new Site(unit.getArea(), unit.getBus()));
        } else if (body instanceof LineSeriesRecord line) {
            return new GridFact.LineSeries(
                    line.getLine(),
                    label(Series.class, "series", line.getSeries().getSeries()),
                    StateMapping.profile(line.getSeries().getProfile()));
        } else if (body instanceof ExportsRecord area) {
            return new GridFact.Exports(
                    area.getArea(),
                    StateMapping.profile(area.getDeclared()),
                    StateMapping.profile(area.getTraded()),
                    StateMapping.profile(area.getBalance()));
        } else if (body instanceof GridSpanRecord span) {
            return new GridFact.Span(GateMapping.settings(span.getSettings()), span.getFromStep(), span.getToStep());
        } else if (body instanceof DomainRowRecord row) {
            var factors = new TreeMap<String, Double>();
            IntStream.range(0, row.getZones().size())
                    .forEach(i ->
                            factors.put(row.getZones().get(i), row.getFactors().get(i)));
            return new DomainRow(row.getName(), row.getStart(), row.getMarginMw(), factors);
        }
        return part((GridRecord) body);
    }

    /** @param flows of one step, and not none */
    public static LineFlowsRecord record(List<LineFlow> flows) {
        return new LineFlowsRecord(
                flows.get(0).start(),
                each(
                        flows,
                        flow -> new LineFlowRecord(
                                flow.line(),
                                flow.plannedMw(),
                                flow.flowMw(),
                                finite(flow.ratingMw()),
                                flow.unbalancedMw(),
                                flow.cause(),
                                flow.worstLoss(),
                                finite(flow.afterLossMw()))));
    }

    public static List<LineFlow> flows(LineFlowsRecord record) {
        return each(
                record.getLines(),
                flow -> new LineFlow(
                        flow.getLine(),
                        record.getStart(),
                        flow.getPlannedMw(),
                        flow.getFlowMw(),
                        or(flow.getRatingMw(), Double.POSITIVE_INFINITY),
                        flow.getUnbalancedMw(),
                        flow.getCause(),
                        flow.getWorstLoss(),
                        or(flow.getAfterLossMw(), Double.NaN)));
    }
}
