package org.ballast.model.position;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.model.input.Input;
import org.ballast.model.series.Piece;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitState;

/** S6: a unit's stored energy, from the first step that still bears on it. */
final class EnergyWindow {
    private final PowerWindow power;
    private final Timeline declared;
    private final EnergyMemory memory;
    private final Grid grid;
    private final int from;
    private final double[] levels;

    /** MWh that activations and cuts of the plan have added by the start of each step. */
    private final double[] moved;

    EnergyWindow(PowerWindow power, Timeline declared, EnergyMemory memory) {
        UnitState state = power.state();
        this.power = power;
        this.declared = declared;
        this.memory = memory;
        this.grid = state.grid();
        this.from = state.from();
        this.levels = new double[state.to() - from];
        this.moved = new double[levels.length + 1];
        double level = Double.NaN;
        for (int i = 0; i < levels.length; i++) {
            int step = from + i;
            double stored = state.hasPlan(step) ? power.energyStored(step, 1) : 0;
            moved[i + 1] = moved[i] + movedOn(step, 1, stored);
            long end = (step + 1L) * grid.millis();
            Piece piece = declared.reaching(end);
            if (step + 1 == memory.from() && !Double.isNaN(memory.level())) {
                level = memory.level();
            } else if (piece != null) {
                level = piece.at(end) + movedBetween(piece.knownAt(), end);
            } else {
                double trip = state.declared(Series.TRIP_ENERGY, step);
                level += stored - (trip > 0 ? trip * grid.hours() : 0);
            }
            levels[i] = Math.rint(level * 1e6) / 1e6;
        }
    }

    /** The step from which a window must be computed for its levels to be right from {@code wanted} on. */
    static int start(Timeline declared, EnergyMemory memory, StepEntries entries, Grid grid, int wanted) {
        int known = Double.isNaN(memory.level()) ? declared.firstStep(grid) : memory.from();
        NavigableMap<Integer, StepEntry> moved = entries.from(memory.from());
        return Math.min(Math.min(wanted, known - 1), moved.isEmpty() ? wanted : moved.firstKey());
    }

    Profile levels() {
        return Profile.of(from, levels);
    }

    private double movedBetween(long knownAt, long time) {
        return knownAt >= time ? 0 : movedBy(time) - movedBy(knownAt) + memory.moved(knownAt);
    }

    /** A step that is under way counts for the share of it that has been delivered. */
    private double movedBy(long time) {
        long elapsed = Math.max(0, time - from * grid.millis());
        int whole = (int) (elapsed / grid.millis());
        long part = elapsed % grid.millis();
        if (part == 0) {
            return moved[whole];
        }
        double left = 1 - (double) part / grid.millis();
        return moved[whole + 1] - movedOn(from + whole, left, power.energyStored(from + whole, left));
    }

    /** MWh that activations and a cut of the plan add over the last share of a step, in which the position stores so many. */
    private double movedOn(int step, double share, double stored) {
        UnitState state = power.state();
        return state.hasPlan(step) && step >= memory.from()
                ? stored - share * state.unit().energyStored(power.baseBeforeStoreCut(step), grid.hours())
                : 0;
    }

    /** What must be remembered once the steps before {@code kept} are dropped. */
    EnergyMemory memoryFrom(int kept) {
        long time = kept * grid.millis();
        var movedSince = new TreeMap<Long, Double>();
        Stream.concat(
                        Stream.of(Input.OUTSET.toEpochMilli()),
                        declared.pieces().stream()
                                .filter(piece -> piece.end() >= time)
                                .map(Piece::knownAt))
                .filter(knownAt -> knownAt < time)
                .forEach(knownAt -> movedSince.put(knownAt, movedBetween(knownAt, time)));
        return new EnergyMemory(kept, levels[kept - 1 - from], movedSince);
    }
}
