package org.ballast.feeds.scenario;

import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** The settings that a lone auction's orders imply: its market, its period, and a frame that holds them all. */
final class AuctionDefaults {
    private static final Duration LONGEST_FRAME = Duration.ofDays(2);

    private final Set<BalancingProcess> markets = EnumSet.noneOf(BalancingProcess.class);
    private final Set<String> frames = new HashSet<>();
    private final TreeSet<Instant> times = new TreeSet<>();

    private AuctionDefaults() {}

    static Settings settings(SettingsFile file, TextSource orders) {
        var defaults = new HashMap<>(Map.of("processes", "rr"));
        Settings given = file.parse(defaults);
        var seen = new AuctionDefaults();
        // Faults are reported when the orders are read for good.
        Table.read(orders, ScenarioFile.ORDERS.columns(), Spelling.of(given), new Findings(), seen::note);
        if (seen.markets.size() == 1) {
            defaults.put("processes", Labels.of(seen.markets.iterator().next()));
        }
        if (seen.markets.equals(Set.of(BalancingProcess.MFRR))
                && given.grid().step().compareTo(given.mfrr().frame()) > 0) {
            defaults.put("mfrr.frame", given.grid().step().toString());
        }
        if (!seen.times.isEmpty()) {
            Grid grid = given.grid();
            defaults.put("from", grid.start(grid.floor(seen.times.first())).toString());
            defaults.put("to", grid.start(grid.ceil(seen.times.last())).toString());
        }
        Settings settings = file.parse(defaults);
        if (seen.frames.size() == 1) {
            BalancingProcess market = OrderRows.firstMarket(settings);
            seen.frame(settings, market)
                    .ifPresent(frame -> defaults.put(Labels.of(market) + ".frame", frame.toString()));
        }
        return file.parse(defaults);
    }

    private void note(Row row) {
        BalancingProcess market = OrderRows.market(row);
        Instant start = row.time("start");
        Instant end = row.time("end");
        if (market != null) {
            markets.add(market);
        }
        if (row.isSound() && start.isBefore(end)) {
            times.add(start);
            times.add(end);
            frames.add(row.text("frame_start"));
        }
    }

    /** Frames start at multiples of their length, so the shortest that holds the orders may outlast them. */
    private Optional<Duration> frame(Settings settings, BalancingProcess market) {
        Instant from = times.first();
        Instant to = times.last();
        Duration step = settings.grid().step();
        return Stream.iterate(
                        settings.market(market).frame(),
                        length -> length.compareTo(LONGEST_FRAME) <= 0,
                        length -> length.plus(step))
                .filter(length ->
                        from.toEpochMilli() / length.toMillis() == (to.toEpochMilli() - 1) / length.toMillis())
                .findFirst();
    }
}
