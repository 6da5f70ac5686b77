package org.ballast.feeds.atlas;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.ballast.feeds.intake.Claims;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Part;
import org.ballast.feeds.table.Spelling;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Reads a data set. A control block is an area, a market area a zone, and each column of a forecasting matrix an update. */
public final class AtlasReader {
    /** What ATLAS lets cross a border that gives no limit. */
    private static final Values OPEN_BORDER = new Values(10_000, Collections.emptySortedMap());

    /** Values for a series, or for a part of it. They wait until the time that the data set covers is known. */
    private record Given(
            String subject, Series series, @Nullable Part part, Values values) {}

    private final DataSet files;
    private final Settings early;
    private final Intake intake;
    private final Map<String, String> areaByZone = new LinkedHashMap<>();
    private final Map<String, String> zoneByNode = new HashMap<>();
    private final Map<String, String> zoneByPortfolio = new HashMap<>();
    private final Map<String, List<String>> settings = new TreeMap<>();
    private final List<Given> given = new ArrayList<>();

    private AtlasReader(DataSet files, Settings early, Intake intake) {
        this.files = files;
        this.early = early;
        this.intake = intake;
    }

    /**
     * Adds the data set's units, series and orders to an intake, and returns the settings of its areas and borders.
     *
     * @param place what messages call the whole
     * @param early the settings that the user gives
     */
    public static Map<String, List<String>> read(String place, List<FeedFile> all, Settings early, Intake intake) {
        return new AtlasReader(new DataSet(place, all, Spelling.of(early), intake), early, intake).read();
    }

    private Map<String, List<String>> read() {
        files.forEach("control_block", block -> {});
        files.forEach("market_area", this::marketArea);
        files.forEach("node", node -> zoneByNode.put(node.name(), zone(node, "market_area", "control_block")));
        files.forEach("portfolio", portfolio -> {
            if (!portfolio.text("market_area").isEmpty()) {
                zoneByPortfolio.put(portfolio.name(), zone(portfolio, "market_area", "control_block"));
            }
        });
        files.forEach("market_border", this::border);
        Equipment.TYPES.forEach(type -> files.forEach(type, object -> equipment(type, object)));
        var orders = new AtlasOrders(early, intake);
        files.forEach("order", order -> orders.order(order, zone(order, "market_area", "control_block")));
        files.forEach("order_coupling", orders::coupling);
        files.finish();
        orders.send();
        sendSeries();
        areaByZone.forEach((zone, area) -> settings.computeIfAbsent(
                        "areas." + (area.isEmpty() ? zone : area) + ".zones", key -> new ArrayList<>())
                .add(zone));
        return settings;
    }

    /** The zone that a field names. The first object that gives its control block decides its area. */
    private String zone(AtlasObject object, String field, String blockField) {
        String zone = plain(object.row(field).required(field));
        areaByZone.merge(zone, plain(object.text(blockField)), (held, next) -> held.isEmpty() ? next : held);
        return zone;
    }

    /** A dot would split the key of a setting. */
    private static String plain(String name) {
        return name.replace('.', '_');
    }

    private void marketArea(AtlasObject area) {
        String zone = zone(area, "name", "control_block");
        given.add(new Given(zone, Series.DAY_AHEAD_PRICE, null, area.values("da_price")));
        given.add(
                new Given(zone, Series.BALANCE, new Part("da_balance", "da_balance", null), area.values("da_balance")));
        intraday(area, "balance").forEach((part, values) -> given.add(new Given(zone, Series.BALANCE, part, values)));
    }

    /** The total of the intraday markets, or else each session's own result from when it was known. */
    private static Map<Part, Values> intraday(AtlasObject object, String what) {
        Values total = object.values("total_id_" + what);
        object.row("id_" + what);
        Values sessions = total.isGiven() ? total : object.values("id_" + what);
        if (total.isGiven() || sessions.issues().isEmpty()) {
            return Map.of(Part.of("intraday"), sessions);
        }
        var parts = new LinkedHashMap<Part, Values>();
        sessions.issues()
                .forEach((issuedAt, segments) -> parts.put(
                        Part.of("intraday " + issuedAt),
                        new Values(Double.NaN, new TreeMap<>(Map.of(issuedAt, segments)))));
        return parts;
    }

    private void border(AtlasObject border) {
        String name = plain(border.name());
        settings.put("borders." + name + ".from", List.of(zone(border, "uphill_market_area", "uphill_control_block")));
        settings.put(
                "borders." + name + ".to", List.of(zone(border, "downhill_market_area", "downhill_control_block")));
        boolean byCapacity = List.of("", "atc").contains(border.word("coupling_type"));
        if (!byCapacity) {
            intake.warn("ATLAS", "only its maximum_flow and minimum_flow are used, as its coupling is not ATC", name);
        }
        var schedules = new LinkedHashMap<Part, Values>();
        Values dayAhead = border.values("da_flow");
        schedules.put(
                new Part("da_flow", "da_flow", null), dayAhead.isGiven() ? dayAhead : border.values("reference_flow"));
        schedules.putAll(intraday(border, "flow"));
        for (int sign : List.of(1, -1)) {
            Series series = sign > 0 ? Series.MAX_FLOW : Series.MIN_FLOW;
            Values limit =
                    border.values(sign > 0 ? "maximum_flow" : "minimum_flow").times(sign);
            if (!limit.isGiven() && byCapacity) {
                intake.warn("ATLAS", "gives no limit on a flow, which ATLAS takes as 10,000 MW", name);
            }
            given.add(new Given(
                    name, series, Part.capacity("limit"), limit.isGiven() || !byCapacity ? limit : OPEN_BORDER));
            schedules.forEach((part, flow) -> given.add(new Given(name, series, part, flow.times(sign))));
        }
    }

    private void equipment(String type, AtlasObject object) {
        String zone = zoneByNode.getOrDefault(object.text("node"), zoneByPortfolio.get(object.text("portfolio")));
        if (zone == null && (!zoneByNode.isEmpty() || areaByZone.size() != 1)) {
            object.row()
                    .fault(
                            "node",
                            Labels.unknown("node", object.text("node"), zoneByNode.keySet())
                                    + " Its zone is that of its row in node.csv.");
        } else if (intake.roster().named(object.name()).isPresent()) {
            object.row().fault("name", "'" + object.name() + "' is also the name of a unit of another type");
        } else {
            var equipment = new Equipment(
                    type, object, zone == null ? areaByZone.keySet().iterator().next() : zone, early, intake);
            intake.add(equipment.unit());
            equipment.series().forEach((series, values) -> given.add(new Given(object.name(), series, null, values)));
            if (Stream.of(Series.PLAN, Series.FORECAST)
                    .noneMatch(series ->
                            equipment.series().getOrDefault(series, Values.NONE).isGiven())) {
                intake.warn("ATLAS", "has no power, so it has no plan and is never moved", object.name());
            }
        }
    }

    /** One number holds over all the time that the series, the orders and the period cover. */
    private void sendSeries() {
        var times = new TreeSet<Instant>();
        Stream.of(early.from(), early.to()).filter(Objects::nonNull).forEach(times::add);
        given.forEach(one -> one.values
                .issues()
                .values()
                .forEach(segments -> times.addAll(List.of(
                        segments.get(0).start(),
                        segments.get(segments.size() - 1).end()))));
        for (Input input : intake.inputs()) {
            if (input instanceof OutsideOrders batch) {
                batch.orders().forEach(order -> times.addAll(List.of(order.start(), order.end())));
            }
        }
        if (times.size() < 2) {
            return;
        }
        var span = new Segment(times.first(), times.last(), 0);
        var claims = new Claims(List.of());
        var parts = new TreeMap<Instant, List<Runnable>>();
        for (Given one : given) {
            Part part = one.part;
            for (Update update : one.values.updates(one.subject, one.series, span)) {
                if (part == null) {
                    intake.add(update);
                } else {
                    parts.computeIfAbsent(update.issuedAt(), time -> new ArrayList<>())
                            .add(() -> claims.set(part, update));
                }
            }
        }
        parts.forEach((issuedAt, arriving) -> {
            arriving.forEach(Runnable::run);
            claims.flush(issuedAt, intake);
        });
    }
}
