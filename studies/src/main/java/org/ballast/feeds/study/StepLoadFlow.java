package org.ballast.feeds.study;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ballast.grid.check.FullLoadFlow;
import org.ballast.grid.flow.LastLinks;
import org.ballast.model.grid.BusShares;
import org.ballast.model.grid.DomainRow;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** G1 by a full load flow: the lines on one step, as the ledgers now stand. It shares no factor and no sum with the solvers. */
final class StepLoadFlow {
    final PowerGrid grid;
    final BitSet out = new BitSet();

    /** The lines that carry nothing. */
    final BitSet open;

    final double[] ratings;
    final double[] flows;

    private final Settings settings;
    private final Ledgers ledgers;
    private final int step;
    private final List<String> buses;
    private final Map<Series, Map<String, Double>> declared = new EnumMap<>(Series.class);

    /** @param models the load flow without some lines */
    StepLoadFlow(Settings settings, Ledgers ledgers, PowerGrid grid, int step, Function<BitSet, FullLoadFlow> models) {
        this.settings = settings;
        this.ledgers = ledgers;
        this.grid = grid;
        this.step = step;
        buses = List.copyOf(grid.busNames());
        ledgers.lines
                .lineSeries(settings.grid(), step, step + 1)
                .forEach(fact -> declared.computeIfAbsent(fact.series(), unused -> new HashMap<>())
                        .put(fact.line(), fact.values().at(step)));
        List<Line> lines = grid.lines();
        IntStream.range(0, lines.size())
                .filter(line -> value(Series.AVAILABLE, line, 1) < 1 - 1e-9)
                .forEach(out::set);
        open = (BitSet) out.clone();
        open.andNot(out.isEmpty() ? out : LastLinks.among(grid, out));
        ratings = IntStream.range(0, lines.size())
                .mapToDouble(line -> out.get(line)
                        ? 0
                        : value(Series.RATING, line, lines.get(line).rating()))
                .toArray();
        FullLoadFlow model = models.apply(open);
        flows = model.flows(injections(false));
        double[] planned = declared.containsKey(Series.FLOW) ? model.flows(plansLessLostFlows()) : flows;
        for (int line = 0; line < flows.length; line++) {
            if (open.get(line) || lines.get(line).isDc()) {
                flows[line] = open.get(line) ? 0 : setPoint(line);
            } else if (!Double.isNaN(value(Series.FLOW, line, Double.NaN))) {
                flows[line] += value(Series.FLOW, line, 0) - planned[line];
            }
        }
    }

    private double value(Series series, int line, double otherwise) {
        return declared.getOrDefault(series, Map.of())
                .getOrDefault(grid.lines().get(line).name(), otherwise);
    }

    private double setPoint(int line) {
        return value(Series.FLOW, line, grid.lines().get(line).setPoint());
    }

    /** The injections for which declared flows stand: the plans, less what the lines that are out were to carry. */
    private double[] plansLessLostFlows() {
        double[] injections = injections(true);
        open.stream().forEach(line -> transfer(line, -setPoint(line), injections));
        return injections;
    }

    void transfer(int line, double mw, double[] injections) {
        injections[Collections.binarySearch(buses, grid.lines().get(line).from())] += mw;
        injections[Collections.binarySearch(buses, grid.lines().get(line).to())] -= mw;
    }

    private double[] injections(boolean ofPlans) {
        double[] injections = new double[buses.size()];
        double[] allLoads = new double[buses.size()];
        double exported = 0;
        for (Area area : settings.areas()) {
            double exports = area.zones().stream()
                    .mapToDouble(zone -> exports(zone, ofPlans))
                    .sum();
            double left = exports;
            double[] loads = new double[buses.size()];
            for (UnitLedger ledger : ledgers.defined()) {
                Unit unit = ledger.unit().orElseThrow();
                if (area.zones().contains(unit.zone()) && !unit.bus().isEmpty()) {
                    UnitState state = ledger.covering(settings, step, step + 1);
                    double mw = ofPlans ? Outturns.plan(ledger, state, step) : state.position(step);
                    left -= mw;
                    BusShares.parse(unit.bus()).forEach((bus, share) -> {
                        int place = Collections.binarySearch(buses, bus);
                        injections[place] += mw * share;
                        loads[place] += unit.type() == UnitType.LOAD ? Math.abs(state.position(step)) * share : 0;
                    });
                }
            }
            double[] weights = Arrays.stream(loads).sum() > 0 ? loads : grid.standingLoads(area.zones());
            spread(left, weights, injections);
            Arrays.setAll(allLoads, bus -> allLoads[bus] + weights[bus]);
            exported += exports;
        }
        spread(-exported, allLoads, injections);
        IntStream.range(0, grid.lines().size())
                .filter(line -> grid.lines().get(line).isDc() && !open.get(line))
                .forEach(line -> transfer(line, -setPoint(line), injections));
        return injections;
    }

    private static void spread(double mw, double[] weights, double[] injections) {
        double total = Arrays.stream(weights).sum();
        Arrays.setAll(injections, bus -> injections[bus] + mw * weights[bus] / total);
    }

    private double exports(String zone, boolean ofPlans) {
        NetworkLedger ledger = ledgers.zone(zone);
        double exports = ledger.balance(settings.grid(), step) - ledger.layer().getOrDefault(step, 0.0);
        if (!ofPlans) {
            exports += ledgers.flow(DomainRow.netPositionOf(zone), step);
            for (Border border : settings.borders()) {
                exports += (border.from().equals(zone) ? 1 : border.to().equals(zone) ? -1 : 0)
                        * ledgers.flow(border.name(), step);
            }
        }
        return exports;
    }
}
