package org.ballast.dashboard.follow;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.position.UnitPositions;

/** Each unit's base and position on the latest steps, packed in whole kW, so that any set of units can be added up at once. */
public final class PositionSums {
    /** Units times steps; each takes eight bytes. */
    private static final int MOST_CELLS = 2_000_000;

    private static final int MOST_STEPS = 1000;
    private static final int UNKNOWN = Integer.MIN_VALUE;

    /** Some units together on one step. */
    public record Sum(Instant start, double baseMw, double positionMw) {}

    private final Map<String, Integer> places = new HashMap<>();
    private final NavigableMap<Instant, int[]> steps = new TreeMap<>();

    PositionSums() {}

    synchronized void add(UnitPositions positions) {
        places.putIfAbsent(positions.unit(), 2 * places.size());
        int place = requireNonNull(places.get(positions.unit()));
        for (UnitPositions.Step step : positions.steps()) {
            int[] cells = steps.getOrDefault(step.start(), new int[0]);
            if (cells.length <= place) {
                int filled = cells.length;
                cells = Arrays.copyOf(cells, 2 * (places.size() + places.size() / 8));
                Arrays.fill(cells, filled, cells.length, UNKNOWN);
                steps.put(step.start(), cells);
            }
            cells[place] = (int) Amounts.kilowatts(step.baseMw());
            cells[place + 1] = (int) Amounts.kilowatts(step.positionMw());
        }
        while (steps.size() > Math.min(MOST_STEPS, MOST_CELLS / places.size())) {
            steps.pollFirstEntry();
        }
    }

    /** The steps of [from, to), but for those that a unit skips once it has begun: a part of the sum would mislead. */
    public synchronized List<Sum> of(List<String> units, Instant from, Instant to) {
        int[] own = units.stream()
                .flatMap(unit -> Stream.ofNullable(places.get(unit)))
                .mapToInt(Integer::intValue)
                .toArray();
        var begun = new BitSet();
        var sums = new ArrayList<Sum>();
        steps.subMap(from, to).forEach((start, cells) -> {
            long base = 0;
            long position = 0;
            int known = 0;
            for (int place : own) {
                if (place < cells.length && cells[place] != UNKNOWN) {
                    begun.set(place);
                    base += cells[place];
                    position += cells[place + 1];
                    known++;
                }
            }
            if (known > 0 && known == begun.cardinality()) {
                sums.add(new Sum(start, Amounts.megawatts(base), Amounts.megawatts(position)));
            }
        });
        return sums;
    }
}
