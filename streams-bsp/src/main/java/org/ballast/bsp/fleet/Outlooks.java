package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.need.AreaOutlook;
import org.ballast.model.order.Direction;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitMargins;
import org.ballast.model.unit.UnitState;

/** L1, L3: adds up, area by area, what one partition's units say of the steps after the mechanism's frame. */
final class Outlooks {

    private final Gate gate;
    private final Settings settings;
    private final int first;
    private final int end;
    private final int horizon;

    /** Whether markets join areas, so that each must know the others' margins. */
    private final boolean joined;

    private final SortedMap<String, AreaOutlook.Step[]> sums = new TreeMap<>();

    Outlooks(Gate gate, Settings settings) {
        this.gate = gate;
        this.settings = settings;
        first = settings.grid().floor(gate.start());
        end = gate.kind() == Gate.Kind.MECHANISM ? settings.grid().ceil(gate.end()) : first;
        horizon = gate.kind() == Gate.Kind.MECHANISM ? settings.lookAheadEnd(gate) : first;
        joined = horizon > end
                && !settings.borders().isEmpty()
                && Timetable.isAuctionedAfter(settings, settings.grid().start(horizon - 1), gate.time());
        for (Area area : horizon > end ? settings.areas() : List.<Area>of()) {
            var steps = new AreaOutlook.Step[horizon - end];
            Arrays.fill(steps, AreaOutlook.Step.ZERO);
            sums.put(area.name(), steps);
        }
    }

    /** The step after the last on which borders matter; not after the frame if none does. */
    int bordersUntil() {
        return joined ? horizon : end;
    }

    void addPositions(Units.Member member) {
        if (horizon > end) {
            UnitState state = member.ledger().covering(settings, end, horizon);
            addNeeds(member.area(), step -> -Amounts.kilowatts(state.position(step)));
        }
    }

    void addNeeds(Area area, IntToLongFunction kwByStep) {
        add(area, step -> new AreaOutlook.Step(kwByStep.applyAsLong(step), 0, 0, 0, 0, 0));
    }

    void addMargins(Area area, UnitState state) {
        if (!joined) {
            return;
        }
        var margins = new UnitMargins(state, first, horizon);
        int noticed = margins.noticed(gate.execution(), end);
        double[] up = margins.prompt(Direction.UP, noticed);
        double[] down = margins.prompt(Direction.DOWN, noticed);
        double[] startable = margins.starts(gate.execution(), first, settings.activationEnd(gate))
                .mw();
        add(area, step -> {
            int i = step - first;
            long upKw = Amounts.kilowatts(up[i]);
            long downKw = Amounts.kilowatts(down[i]);
            return new AreaOutlook.Step(
                    0,
                    upKw,
                    downKw,
                    Amounts.kilowatts(startable[i]),
                    upKw * Math.round(100 * margins.price(Direction.UP, i, up[i])),
                    downKw * Math.round(100 * margins.price(Direction.DOWN, i, down[i])));
        });
    }

    private void add(Area area, IntFunction<AreaOutlook.Step> byStep) {
        for (int step = end; step < horizon; step++) {
            AreaOutlook.Step[] steps = requireNonNull(sums.get(area.name()));
            steps[step - end] = steps[step - end].plus(byStep.apply(step));
        }
    }

    /** Those that go with an area's share. */
    List<AreaOutlook> of(Area area) {
        return sums.entrySet().stream()
                .filter(entry -> joined || entry.getKey().equals(area.name()))
                .map(entry -> new AreaOutlook(entry.getKey(), List.of(entry.getValue())))
                .toList();
    }
}
