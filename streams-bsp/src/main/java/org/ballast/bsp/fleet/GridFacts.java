package org.ballast.bsp.fleet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.DomainRow;
import org.ballast.model.grid.GridFact;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.GridShare;
import org.ballast.model.grid.Site;
import org.ballast.model.journal.Batches;
import org.ballast.model.journal.Event;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;

/** G1, G4: what one partition tells of the grid at a gate. What all know alike is told by the first. */
final class GridFacts {
    /** Facts are weighed in bytes. */
    private static final int OVERHEAD = 60;

    private final Event.Marker marker;
    private final Gate gate;
    private final Settings settings;
    private final int partition;
    private final int from;
    private final int to;
    private final boolean withLines;
    private final List<GridFact> facts = new ArrayList<>();

    private record Group(Site site, GridFact.Role role) {}

    GridFacts(Event.Marker marker, Settings settings, int partition, GridBook book, Units units, Network network) {
        this.marker = marker;
        this.gate = marker.gate();
        this.settings = settings;
        this.partition = partition;
        Grid grid = settings.grid();
        from = grid.floor(gate.start());
        to = Math.min(
                settings.activationEnd(gate), settings.to() == null ? Integer.MAX_VALUE : grid.ceil(settings.to()));
        withLines = !book.parts().isEmpty() && usesLines();
        if (withLines) {
            addUnits(units);
            if (partition == 0) {
                facts.add(new GridFact.Span(settings, from, to));
                facts.addAll(book.parts());
                facts.addAll(book.ledger.lineSeries(grid, from, to));
                settings.areas().forEach(area -> facts.add(exports(area, network)));
            }
        }
        for (int step = from; step < to && partition == 0 && settings.clears(gate); step++) {
            int traded = step;
            facts.addAll(book.ledger.domainRows(
                    settings, step, zone -> layer(network, DomainRow.netPositionOf(zone), traded)));
        }
    }

    private boolean usesLines() {
        return switch (settings.powerGrid().mode()) {
            case ENFORCE ->
                gate.kind() == Gate.Kind.STEP_END || gate.kind() == Gate.Kind.MECHANISM || settings.clears(gate);
            case REPORT -> gate.kind() == Gate.Kind.STEP_END;
            case IGNORE -> false;
        };
    }

    private void addUnits(Units units) {
        int steps = to - from;
        var sums = new LinkedHashMap<Group, long[]>(2 * units.members(settings).size());
        for (Units.Member member : units.members(settings)) {
            Unit unit = member.unit();
            var site = new Site(member.area().name(), unit.bus());
            GridFact.Role role = GridFact.Role.of(unit.type());
            // The plans, then the bases, then the positions.
            long[] kw = sums.computeIfAbsent(new Group(site, role), unused -> new long[3 * steps]);
            UnitState state = units.aside
                    .attempt(
                            unit.name(),
                            "working out its positions",
                            () -> member.ledger().covering(settings, from, to))
                    .orElse(null);
            if (state == null) {
                continue;
            }
            double[] plans = member.ledger().plans(state, from, to);
            for (int step = from; step < to; step++) {
                kw[step - from] += Amounts.kilowatts(plans[step - from]);
                kw[steps + step - from] += Amounts.kilowatts(state.base(step));
                kw[2 * steps + step - from] += Amounts.kilowatts(state.position(step));
            }
            if (gate.isAuction() && role == GridFact.Role.MOVABLE) {
                facts.add(new GridFact.Connection(unit.name(), site));
            }
        }
        sums.forEach((group, kw) -> facts.add(new GridFact.Power(
                group.site, group.role, profile(kw, 0), profile(kw, steps), profile(kw, 2 * steps))));
    }

    private Profile profile(long[] kw, int first) {
        return profile(step -> Amounts.megawatts(kw[first + step - from]));
    }

    private Profile profile(IntToDoubleFunction mw) {
        double[] values = new double[to - from];
        Arrays.setAll(values, i -> Amounts.power(mw.applyAsDouble(from + i)));
        return Profile.of(from, values);
    }

    private GridFact exports(Area area, Network network) {
        Profile balance = profile(step -> Amounts.megawatts(network.balanceKw(area, settings.grid(), step)));
        return new GridFact.Exports(
                area.name(),
                profile(step -> balance.at(step)
                        - area.zones().stream()
                                .mapToDouble(zone -> network.ledger(Series.Subject.ZONE, zone)
                                        .layer()
                                        .getOrDefault(step, 0.0))
                                .sum()),
                profile(step -> area.zones().stream()
                        .mapToDouble(zone -> traded(zone, network, step))
                        .sum()),
                balance);
    }

    private double traded(String zone, Network network, int step) {
        double exported = layer(network, DomainRow.netPositionOf(zone), step);
        for (Border border : settings.borders()) {
            exported += (border.from().equals(zone) ? 1 : border.to().equals(zone) ? -1 : 0)
                    * layer(network, border.name(), step);
        }
        return exported;
    }

    private static double layer(Network network, String border, int step) {
        return network.ledger(Series.Subject.BORDER, border).layer().getOrDefault(step, 0.0);
    }

    /**
     * Sends them in records of bounded size, and returns how many. Each area's mechanism gets them all. A step that has
     * ended is waited for by partition, so there even one with no unit sends a record.
     */
    int tell(FleetOutputs out) {
        List<List<GridFact>> batches = facts.isEmpty() && withLines && gate.kind() == Gate.Kind.STEP_END
                ? List.of(List.of())
                : Batches.weighing(facts, this::bytes, Limits.RECORD_BYTES / 2);
        List<String> areas = gate.kind() == Gate.Kind.MECHANISM
                ? settings.areas().stream().map(Area::name).toList()
                : List.of("");
        for (String area : areas) {
            for (int i = 0; i < batches.size(); i++) {
                out.gridShare(new GridShare(marker, area, partition, i, batches.size(), batches.get(i)));
            }
        }
        return batches.size();
    }

    private int bytes(GridFact fact) {
        int names = OVERHEAD + 3 * Limits.NAME_LENGTH;
        if (fact instanceof GridFact.Power power) {
            return OVERHEAD
                    + bytes(power.site())
                    + Double.BYTES
                            * (power.plans().size()
                                    + power.bases().size()
                                    + power.positions().size());
        } else if (fact instanceof GridFact.Connection connection) {
            return OVERHEAD + 3 * connection.unit().length() + bytes(connection.site());
        } else if (fact instanceof DomainRow row) {
            return names * (1 + row.factors().size());
        }
        return fact instanceof GridPart || fact instanceof GridFact.Span
                ? Limits.RECORD_BYTES
                : names + 3 * Double.BYTES * (to - from);
    }

    private static int bytes(Site site) {
        return 3 * (site.area().length() + site.bus().length());
    }
}
