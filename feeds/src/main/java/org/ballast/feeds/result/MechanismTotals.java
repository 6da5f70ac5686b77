package org.ballast.feeds.result;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.need.Need;
import org.ballast.model.settings.MechanismSettings;
import org.ballast.model.settings.Settings;

/**
 * Adds mechanism runs up, in their order. Every activation stands, but where frames overlap only a step's last run says
 * what was unserved or spilled, and only that is paid for.
 */
final class MechanismTotals {
    private record Left(Instant start, double unservedMwh, double spilledMwh, String cause) {
        double cost(MechanismSettings rules) {
            return unservedMwh * rules.voll() + spilledMwh * rules.spillCost();
        }
    }

    private final MechanismSettings rules;
    private final SortedMap<String, SortedMap<Instant, Left>> areas = new TreeMap<>();
    private double cost;

    MechanismTotals(MechanismSettings rules) {
        this.rules = rules;
    }

    void add(String area, MechanismResult.Step step, String cause) {
        var left = new Left(step.start(), Amounts.power(step.unservedMwh()), Amounts.power(step.spilledMwh()), cause);
        Left overruled = areas.computeIfAbsent(area, name -> new TreeMap<>()).put(step.start(), left);
        cost += Amounts.money(step.cost()) - (overruled == null ? 0 : overruled.cost(rules));
    }

    boolean covers(String area, Instant start) {
        return areas.getOrDefault(area, Collections.emptySortedMap()).containsKey(start);
    }

    double cost() {
        return Amounts.money(cost);
    }

    /** The part of the cost that is for unserved and spilled energy. */
    double shortfallCost() {
        return Amounts.money(sum(all(), left -> left.cost(rules)));
    }

    double unservedMwh() {
        return sum(all(), Left::unservedMwh);
    }

    double spilledMwh() {
        return sum(all(), Left::spilledMwh);
    }

    /** The largest first. */
    List<Summary.Shortfall> shortfalls() {
        var shortfalls = new ArrayList<Summary.Shortfall>();
        areas.forEach((area, steps) -> {
            List<Left> unbalanced = steps.values().stream()
                    .filter(left -> left.unservedMwh + left.spilledMwh > 0)
                    .toList();
            unbalanced.stream()
                    .max(Comparator.comparingDouble(left -> left.unservedMwh + left.spilledMwh))
                    .ifPresent(worst -> shortfalls.add(new Summary.Shortfall(
                            area,
                            unbalanced.size(),
                            sum(unbalanced, Left::unservedMwh),
                            sum(unbalanced, Left::spilledMwh),
                            worst.start,
                            worst.cause)));
        });
        shortfalls.sort(Comparator.comparingDouble(area -> -area.unservedMwh() - area.spilledMwh()));
        return shortfalls;
    }

    private List<Left> all() {
        return areas.values().stream().flatMap(steps -> steps.values().stream()).toList();
    }

    private static double sum(List<Left> steps, ToDoubleFunction<Left> figure) {
        return Amounts.power(steps.stream().mapToDouble(figure).sum());
    }

    /** M6: the step of a run that activated nothing. */
    static MechanismResult.Step uncovered(Need need, Settings settings) {
        double energy = Amounts.power(need.needMw() * settings.grid().hours());
        var left = new Left(need.start(), Math.max(0, energy), Math.max(0, -energy), "");
        return new MechanismResult.Step(
                need.start(), need.needMw(), left.unservedMwh, left.spilledMwh, left.cost(settings.mechanism()));
    }
}
