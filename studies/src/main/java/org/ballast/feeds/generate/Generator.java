package org.ballast.feeds.generate;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.admission.Limits;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** Makes synthetic scenarios: fleets of every type whose plans obey D1-D7 and balance, with revisions and outages. */
public final class Generator {
    private static final Instant FROM = Instant.parse("2030-01-07T00:00:00Z");
    private static final int MOST_AREAS = 1000;
    private static final int MOST_DAYS = 366;
    private static final int MOST_BUSES = 50_000;

    private Generator() {}

    /**
     * The same arguments always give the same scenario.
     *
     * @throws BadInputException if a count is out of range
     */
    public static Scenario generate(int units, int areas, int days, long seed) {
        require("--areas", areas, 1, MOST_AREAS);
        require("--units", units, areas, Limits.UNITS);
        require("--days", days, 1, MOST_DAYS);
        var dice = new Dice(seed);
        Hours hours = Hours.around(FROM, days);
        var given = new ArrayList<>(List.of("from=" + FROM, "to=" + hours.start(hours.periodEnd()), "seed=" + seed));
        var fleets = new ArrayList<AreaFleet>();
        for (int i = 0; i < areas; i++) {
            given.add("areas." + name(i) + "=");
            fleets.add(new AreaFleet(name(i), units / areas + (i < units % areas ? 1 : 0), i == 0, hours, dice));
        }
        var inputs = new ArrayList<Input>();
        double[] exports = new double[areas];
        for (int[] ends : links(areas)) {
            String border = name(ends[0]) + "-" + name(ends[1]);
            given.add("borders." + border + ".from=" + name(ends[0]));
            given.add("borders." + border + ".to=" + name(ends[1]));
            double size = Math.min(
                    fleets.get(ends[0]).leastSupplyMw(), fleets.get(ends[1]).leastSupplyMw());
            double rating = Math.rint(100 + size * dice.between(0.03, 0.1));
            double scheduled = Math.rint(size * dice.between(-0.025, 0.025));
            exports[ends[0]] += scheduled;
            exports[ends[1]] -= scheduled;
            inputs.add(hours.declare(border, Series.MAX_FLOW, hour -> rating - scheduled));
            inputs.add(hours.declare(border, Series.MIN_FLOW, hour -> -rating - scheduled));
        }
        for (int i = 0; i < areas; i++) {
            inputs.addAll(fleets.get(i).close(exports[i]));
        }
        inputs.sort(Comparator.comparing(input -> !(input instanceof Unit)));
        return new Scenario(Settings.parse(Settings.assignments(given)), inputs, List.of());
    }

    /**
     * The same fleet on a meshed grid.
     *
     * @throws BadInputException if a count is out of range
     */
    public static Scenario generate(int units, int areas, int days, long seed, int buses) {
        require("--buses", buses, 2 * Math.max(1, areas), MOST_BUSES);
        return GeneratedGrid.under(generate(units, areas, days, seed), buses);
    }

    /** A ring, with a short cut from every third area. */
    private static List<int[]> links(int areas) {
        var links = new ArrayList<int[]>();
        for (int i = 0; i + 1 < areas; i++) {
            links.add(new int[] {i, i + 1});
            if (i % 3 == 1 && i + 3 < areas) {
                links.add(new int[] {i, i + 3});
            }
        }
        if (areas > 2) {
            links.add(new int[] {0, areas - 1});
        }
        return links;
    }

    private static String name(int area) {
        return String.format(Locale.ROOT, "area%02d", area + 1);
    }

    private static void require(String option, int count, int least, int most) {
        if (count < least || count > most) {
            throw new BadInputException(option, count + " is not from " + least + " to " + most);
        }
    }
}
