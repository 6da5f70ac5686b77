package org.ballast.bm.mechanism.internal.model;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.optimizer.Model;

/**
 * The complete MILP of M1-M5: every unit with all its starts and stops, and the rows that tie the units together.
 *
 * @param units by their place in the fleet
 */
public record Formulation(Model model, SortedMap<Integer, UnitModel> units) {
    public static Formulation complete(Window window, List<UnitMoveBounds> fleet, double[] needs) {
        var model = new Model();
        var units = new TreeMap<Integer, UnitModel>();
        for (int unit = 0; unit < fleet.size(); unit++) {
            units.put(unit, new UnitModel(model, fleet.get(unit), UnitModel.Commitment.FREE));
        }
        new BalanceRows(model, window, i -> UnitModel.totalMove(units.values(), window.first() + i)).setNeeds(needs);
        return new Formulation(model, units);
    }
}
