package org.ballast.dashboard.summary;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.time.Grid;

/** The latest outages of each unit, joined from the steps of its positions. One thread adds while others read. */
public final class Outages {
    private static final int MOST_OF_A_UNIT = 50;

    /**
     * A time over which a unit's {@code max_power} is declared below that of its standing data.
     *
     * @param end as far as positions have been published, so it may last longer
     * @param mw what is out
     * @param leftMw the most that it can still give
     */
    public record Outage(String unit, String zone, Instant start, Instant end, double mw, double leftMw) {
        Outage over(Instant from, Instant to) {
            return new Outage(unit, zone, from, to, mw, leftMw);
        }

        public boolean overlaps(Instant from, Instant to) {
            return start.isBefore(to) && end.isAfter(from);
        }
    }

    private final Map<String, List<Outage>> byUnit = new HashMap<>();

    /** Later positions replace earlier ones on the steps that they share. */
    public synchronized void add(UnitPositions positions, Grid grid) {
        List<UnitPositions.Step> steps = positions.steps();
        List<Outage> held = byUnit.getOrDefault(positions.unit(), List.of());
        if (steps.isEmpty() || (held.isEmpty() && steps.stream().allMatch(step -> step.outageMw() == 0))) {
            return;
        }
        Instant from = steps.get(0).start();
        Instant to = steps.get(steps.size() - 1).start().plusMillis(grid.millis());
        var joined = new ArrayList<Outage>();
        held.stream()
                .filter(outage -> outage.start().isBefore(from))
                .forEach(outage ->
                        join(joined, outage.end().isAfter(from) ? outage.over(outage.start(), from) : outage));
        steps.stream()
                .filter(step -> step.outageMw() > 0)
                .forEach(step -> join(
                        joined,
                        new Outage(
                                positions.unit(),
                                positions.zone(),
                                step.start(),
                                step.start().plusMillis(grid.millis()),
                                step.outageMw(),
                                step.maxMw())));
        held.stream()
                .filter(outage -> outage.end().isAfter(to))
                .forEach(outage -> join(joined, outage.start().isBefore(to) ? outage.over(to, outage.end()) : outage));
        byUnit.put(
                positions.unit(),
                List.copyOf(joined.subList(Math.max(0, joined.size() - MOST_OF_A_UNIT), joined.size())));
    }

    private static void join(List<Outage> earlier, Outage next) {
        Outage last = earlier.isEmpty() ? null : earlier.get(earlier.size() - 1);
        if (last != null && last.end().equals(next.start()) && last.mw() == next.mw()) {
            earlier.set(earlier.size() - 1, last.over(last.start(), next.end()));
        } else {
            earlier.add(next);
        }
    }

    /** Those that touch [from, to), the largest first. */
    public synchronized List<Outage> during(Instant from, Instant to) {
        return byUnit.values().stream()
                .flatMap(List::stream)
                .filter(outage -> outage.overlaps(from, to))
                .sorted(Comparator.comparingDouble(Outage::mw)
                        .reversed()
                        .thenComparing(Outage::start)
                        .thenComparing(Outage::unit))
                .toList();
    }
}
