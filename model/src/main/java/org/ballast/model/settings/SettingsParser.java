package org.ballast.model.settings;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Failures;
import org.ballast.model.name.Labels;
import org.ballast.model.time.Grid;
import org.ballast.model.time.Times;
import org.ballast.model.unit.UnitRules;
import org.jspecify.annotations.Nullable;

/** Builds settings from their keys, and checks what ties one to another. */
final class SettingsParser {
    private static final List<Duration> STEPS =
            Stream.of(5, 15, 30, 60).map(Duration::ofMinutes).toList();

    private SettingsParser() {}

    static Settings parse(SortedMap<String, List<String>> given) {
        var in = new SettingsReader(given);
        ZoneId timezone =
                in.parsed("timezone", ZoneId.of("UTC"), "a time zone such as UTC or Europe/Paris", ZoneId::of);
        Duration step = in.length("step", Duration.ofMinutes(15));
        in.require(STEPS.contains(step), "step", "must be PT5M, PT15M, PT30M or PT1H");
        var grid = new Grid(STEPS.contains(step) ? step : STEPS.get(0));
        Instant from = time(in, "from", timezone, grid);
        Instant to = time(in, "to", timezone, grid);
        in.require(from == null || to == null || from.isBefore(to), "to", "must be after from (" + from + ")");
        Preset rules = Preset.read(in);
        List<BalancingProcess> processes = processes(in);
        List<Area> areas = in.names("areas").stream()
                .map(name -> Area.read(in, name, rules))
                .toList();
        MarketSettings rr = MarketSettings.read(in, BalancingProcess.RR);
        MarketSettings mfrr = MarketSettings.read(in, BalancingProcess.MFRR);
        var settings = new Settings(
                given,
                from,
                to,
                grid,
                timezone,
                (int) in.number("day_ahead_hour", 12, 0, 24),
                in.number("min_quantity", 1, 0, 1e6),
                in.parsed("seed", 0L, "a whole number", Long::valueOf),
                processes,
                rr,
                mfrr,
                MechanismSettings.read(in, processes, rules),
                areas,
                borders(in, zones(in, areas)),
                SettlementSettings.read(in),
                rules,
                new UnitRules(
                        in.flag("start_ramp", rules.choose(false, true)),
                        in.flag("storage_losses_priced", rules.choose(false, true))),
                in.choice("storage_horizon", rules.choose(StorageHorizon.MARKET_DAY, StorageHorizon.KNOWN_PLAN)),
                PowerGridSettings.read(in),
                DirectSettings.read(in, mfrr),
                AnswerSettings.read(in));
        checkFrames(in, settings);
        // These two tell the file readers how to read what is ambiguous.
        in.parsed("date_order", "", "day_first or month_first", text -> oneOf(text, "day_first", "month_first"));
        in.parsed("decimal_mark", "", "point or comma", text -> oneOf(text, "point", "comma"));
        in.parsed("repeated_hour", "", "first or second", text -> oneOf(text, "first", "second"));
        in.finish();
        return settings;
    }

    private static String oneOf(String text, String... valid) {
        return Stream.of(valid).filter(text::equals).findFirst().orElseThrow(IllegalArgumentException::new);
    }

    private static @Nullable Instant time(SettingsReader in, String key, ZoneId timezone, Grid grid) {
        String text = in.text(key, "");
        try {
            Instant time = text.isEmpty()
                    ? null
                    : Times.parse(text, timezone, in.text("date_order", ""), in.text("repeated_hour", ""));
            in.require(time == null || grid.isBoundary(time), key, "must be the start of a step of " + grid.step());
            return time;
        } catch (DateTimeException wrong) {
            in.fault(key, Failures.describe(wrong));
            return null;
        }
    }

    private static List<BalancingProcess> processes(SettingsReader in) {
        List<String> valid = Labels.all(BalancingProcess.class);
        List<String> labels = in.list("processes", valid);
        in.require(!labels.isEmpty(), "processes", "needs at least one of " + String.join(", ", valid));
        var processes = EnumSet.noneOf(BalancingProcess.class);
        for (String label : labels) {
            Labels.find(BalancingProcess.class, label)
                    .ifPresentOrElse(
                            processes::add, () -> in.fault("processes", Labels.unknown("process", label, valid)));
        }
        return List.copyOf(processes);
    }

    private static Set<String> zones(SettingsReader in, List<Area> areas) {
        in.require(!areas.isEmpty(), "areas", "needs at least one area");
        var zones = new TreeSet<String>();
        for (Area area : areas) {
            area.zones()
                    .forEach(zone -> in.require(
                            zones.add(zone), "areas." + area.name() + ".zones", "zone '" + zone + "' is listed twice"));
        }
        return zones;
    }

    private static List<Border> borders(SettingsReader in, Set<String> zones) {
        var borders = new ArrayList<Border>();
        for (String name : in.names("borders")) {
            String key = "borders." + name;
            var border = new Border(name, zone(in, key + ".from", zones), zone(in, key + ".to", zones));
            in.require(
                    border.from().isEmpty() || !border.from().equals(border.to()),
                    key + ".to",
                    "must differ from 'from'");
            borders.add(border);
        }
        return List.copyOf(borders);
    }

    private static String zone(SettingsReader in, String key, Set<String> zones) {
        String zone = in.text(key, "");
        if (!zones.contains(zone)) {
            in.fault(key, zone.isEmpty() ? "is required" : Labels.unknown("zone", zone, zones));
        }
        return zone;
    }

    private static void checkFrames(SettingsReader in, Settings settings) {
        BiConsumer<String, Duration> whole = (key, length) -> in.require(
                length.toMillis() % settings.grid().millis() == 0,
                key,
                length + " is not a whole number of steps of " + settings.grid().step()
                        + "; set it, or leave this process out of 'processes'");
        for (BalancingProcess process : settings.processes()) {
            if (process == BalancingProcess.BM) {
                whole.accept("bm.every", settings.mechanism().every());
                whole.accept("bm.offset", settings.mechanism().offset());
                whole.accept("bm.frame", settings.mechanism().frame());
            } else {
                whole.accept(
                        Labels.of(process) + ".frame", settings.market(process).frame());
            }
        }
    }
}
