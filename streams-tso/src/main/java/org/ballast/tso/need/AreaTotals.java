package org.ballast.tso.need;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Capacity;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.need.AreaShare;
import org.ballast.model.need.AreaView;
import org.ballast.model.need.Prospect;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/**
 * T1, T2: an area's figures at a gate, once every partition has sent its share.
 *
 * @param offers how many offers the auction must wait for on this area's account
 * @param unitStates how many unit states the solver must wait for
 * @param prospects L1: the steps after the frame; none unless the mechanism looks ahead
 */
public record AreaTotals(
        AreaView view,
        Settings settings,
        List<Capacity> capacities,
        int offers,
        int unitStates,
        List<Prospect> prospects) {

    public AreaTotals(AreaView view, Settings settings, List<Capacity> capacities, int offers, int unitStates) {
        this(view, settings, capacities, offers, unitStates, List.of());
    }

    /** Adds up the shares of one area and gate, or gives nothing while a partition's is missing. */
    public static Optional<AreaTotals> of(List<AreaShare> shares) {
        AreaShare any = shares.get(0);
        if (shares.stream().mapToInt(AreaShare::partition).distinct().count()
                < any.marker().partitions()) {
            return Optional.empty();
        }
        AreaShare.Facts facts = shares.stream()
                .map(AreaShare::facts)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
        Gate gate = any.marker().gate();
        Grid grid = facts.settings().grid();
        var steps = new ArrayList<AreaView.Step>();
        if (gate.kind() == Gate.Kind.DIRECT) {
            double need = any.marker().needs().stream()
                    .filter(each -> each.subject().equals(any.area()))
                    .mapToDouble(StepValue::value)
                    .sum();
            steps.add(new AreaView.Step(gate.start(), need, 0, 0, 0, Double.NaN));
        }
        for (int i = 0; i < any.steps().size(); i++) {
            int index = i;
            List<AreaShare.Step> parts =
                    shares.stream().map(share -> share.steps().get(index)).toList();
            steps.add(new AreaView.Step(
                    grid.start(grid.floor(gate.start()) + i),
                    appeared(parts),
                    parts.stream().mapToInt(AreaShare.Step::unitsWithoutPlan).sum(),
                    Amounts.megawatts(Math.max(
                            0,
                            parts.stream()
                                    .mapToLong(AreaShare.Step::offeredUpKw)
                                    .sum())),
                    Amounts.megawatts(Math.max(
                            0,
                            parts.stream()
                                    .mapToLong(AreaShare.Step::offeredDownKw)
                                    .sum())),
                    facts.dayAheadPrices().get(i)));
        }
        return Optional.of(new AreaTotals(
                new AreaView(gate, any.area(), steps),
                facts.settings(),
                facts.capacities(),
                shares.stream().mapToInt(AreaShare::offers).sum(),
                shares.stream().mapToInt(AreaShare::unitStates).sum(),
                Prospects.of(shares, facts)));
    }

    /** X1: as much of the need as has appeared on top of what was left. Outside a trigger, that is all of it. */
    private static double appeared(List<AreaShare.Step> parts) {
        long need = parts.stream().mapToLong(AreaShare.Step::needKw).sum();
        long left = parts.stream().mapToLong(AreaShare.Step::leftKw).sum();
        return Amounts.megawatts(Math.max(Math.min(0, need), Math.min(Math.max(0, need), need - left)));
    }
}
