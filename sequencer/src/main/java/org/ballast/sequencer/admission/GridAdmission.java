package org.ballast.sequencer.admission;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.admission.GridRules;
import org.ballast.model.grid.GridAssembly;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** Keeps the grid and the units on it consistent: whichever would break that is refused, and the last good grid stays. */
public final class GridAdmission {
    private static final int UNITS_SHOWN = 5;

    private final GridAssembly assembly = new GridAssembly();
    private final SortedMap<String, String> busOfUnit;
    private Set<String> buses = Set.of();
    private Set<String> lines = Set.of();

    /** @param busOfUnit of the units already defined */
    public GridAdmission(Map<String, String> busOfUnit) {
        this.busOfUnit = new TreeMap<>(busOfUnit);
    }

    /** Takes a part that was admitted. */
    public void add(GridPart part) {
        assembly.add(part);
        if (part.isLast()) {
            buses = assembly.inForce().orElseThrow().busNames();
            lines = assembly.inForce().orElseThrow().lineNames();
        }
    }

    /** Empty if the unit names none. */
    public String busOf(String unit) {
        return busOfUnit.getOrDefault(unit, "");
    }

    /** Takes a unit that was admitted, and says whether its bus has changed. */
    boolean add(Unit unit) {
        boolean changed = !busOf(unit.name()).equals(unit.bus());
        busOfUnit.put(unit.name(), unit.bus());
        return changed;
    }

    List<Fault> check(GridPart part, Settings settings) {
        List<Fault> faults = GridRules.check(part);
        if (faults.isEmpty() && !assembly.follows(part)) {
            return List.of(new Fault(
                    "index",
                    "part " + part.index() + " does not follow an admitted part " + (part.index() - 1)
                            + " of the same grid"));
        }
        if (!faults.isEmpty() || !part.isLast()) {
            return faults;
        }
        PowerGrid whole = assembly.completedBy(part);
        faults = GridRules.check(whole, settings);
        Set<String> names = whole.busNames();
        return !faults.isEmpty()
                ? faults
                : busOfUnit.entrySet().stream()
                        .flatMap(unit -> GridRules.checkBus(unit.getKey(), unit.getValue(), names).stream())
                        .limit(UNITS_SHOWN)
                        .toList();
    }

    /** Until there is a grid, any bus and any line pass, and count once it has come. */
    List<Fault> check(Input input) {
        if (input instanceof Unit unit && !buses.isEmpty()) {
            return GridRules.checkBus(unit.name(), unit.bus(), buses).stream().toList();
        }
        return input instanceof Update update
                        && update.series().subject() == Series.Subject.LINE
                        && !lines.isEmpty()
                        && !lines.contains(update.subject())
                ? List.of(new Fault("subject", Labels.unknown("line", update.subject(), lines)))
                : List.of();
    }
}
