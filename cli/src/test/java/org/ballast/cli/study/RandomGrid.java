package org.ballast.cli.study;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;

/** Puts a {@link RandomFleet} on a seeded ring with chords and a spur, whose lines trip and are derated at short notice. */
final class RandomGrid {
    private static final int BUSES_PER_ZONE = 3;

    private final Random random;
    private final Settings settings;
    private final List<Bus> buses = new ArrayList<>();
    private final List<Line> lines = new ArrayList<>();
    private final Map<String, String> busOfUnit = new HashMap<>();

    private RandomGrid(long seed, Settings settings) {
        random = new Random(new SplittableRandom(-seed).nextLong());
        this.settings = settings;
        for (String zone : settings.zones()) {
            IntStream.range(0, BUSES_PER_ZONE).forEach(i -> buses.add(new Bus(zone + i, zone, i)));
        }
        int ring = buses.size() - 1;
        for (int i = 0; i < ring; i++) {
            join(i, (i + 1) % ring);
        }
        join(ring, ring - 1);
        join(0, 4);
        join(2, 6);
        if (random.nextInt(3) == 0) {
            lines.add(Line.dc("cable", buses.get(1).name(), buses.get(5).name(), 50, 20));
        }
    }

    static Scenario under(Scenario fleet, long seed) {
        var grid = new RandomGrid(seed, fleet.settings());
        var inputs = new ArrayList<Input>(new PowerGrid(grid.buses, grid.lines).parts(Input.OUTSET));
        fleet.inputs().forEach(input -> inputs.add(input instanceof Unit unit ? grid.placed(unit) : input));
        IntStream.range(0, 4).forEach(i -> inputs.add(grid.shock()));
        return new Scenario(
                fleet.settings()
                        .with(
                                switch (grid.random.nextInt(4)) {
                                    case 0 -> List.of("grid.contingencies=all");
                                    case 1 -> List.of("grid.overload_cost=2000");
                                    default -> List.<String>of();
                                }),
                inputs,
                List.of());
    }

    private void join(int from, int to) {
        lines.add(Line.ac(
                "line" + lines.size(),
                buses.get(from).name(),
                buses.get(to).name(),
                0.05 + 0.05 * random.nextInt(4),
                40 + 30 * random.nextInt(6)));
    }

    private Unit placed(Unit unit) {
        String zone = unit.zone();
        return unit.toBuilder()
                .bus(busOfUnit.computeIfAbsent(
                        unit.name(),
                        name -> unit.type() == UnitType.LOAD
                                ? zone + "0=1|" + zone + "1=2"
                                : zone + random.nextInt(BUSES_PER_ZONE)))
                .build();
    }

    private Update shock() {
        Instant told = settings.from().plusSeconds(60L * (random.nextInt(150) - 45));
        Instant start = told.plusSeconds(60L * random.nextInt(60));
        boolean trips = random.nextInt(3) == 0;
        return new Update(
                lines.get(random.nextInt(lines.size())).name(),
                trips ? Series.AVAILABLE : Series.RATING,
                told,
                0,
                List.of(new Segment(
                        start,
                        start.plusSeconds(900L * (1 + random.nextInt(6))),
                        trips ? 0 : 10 + 10 * random.nextInt(5))));
    }
}
