package org.ballast.feeds.format;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.feeds.atlas.AtlasReader;
import org.ballast.feeds.cim.Acknowledgements;
import org.ballast.feeds.elexon.ElexonReader;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Roster;
import org.ballast.feeds.intake.Spans;
import org.ballast.feeds.pypsa.PypsaReader;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Spelling;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.answer.Answer;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;
import org.jspecify.annotations.Nullable;

/**
 * Makes a scenario of other systems' files.
 *
 * @param base what the files are added to; with none, their units and zones are taken as they come
 * @param addsUnits whether units that the base lacks are defined
 * @param assignments settings such as {@code from=2030-01-07T10:00Z}, which win over all others
 */
public record ScenarioImport(@Nullable Scenario base, boolean addsUnits, List<String> assignments) {
    /** Rules look this far outside the period, for minimum times and the storage horizon. */
    private static final Duration MARGIN = Duration.ofDays(2);

    private static final String NO_ZONE_YET = "areas.unnamed=";

    /** A scenario, and the figures found in the files that are no part of it. */
    public record Result(Scenario scenario, List<String> findings) {}

    /** Reads market documents, and the exports of ENTSO-E's web site. */
    public Result cim(List<Path> paths) {
        return read(paths, EnumSet.of(Format.CIM_XML, Format.ENTSOE_CSV), List.of());
    }

    public Result elexon(List<Path> paths) {
        return read(paths, EnumSet.of(Format.ELEXON_CSV, Format.ELEXON_JSON), ElexonReader.DEFAULTS);
    }

    /** Reads a solved PyPSA network, which is a whole scenario and so takes no base. */
    public Result pypsa(List<Path> paths) {
        return model(paths, (place, files, early, intake) -> {
            PypsaReader.read(place, files, Spelling.of(early), intake);
            return Settings.assignments(zonesAndBorders(intake));
        });
    }

    /** Reads a data set of ATLAS, which is a whole scenario and so takes no base. */
    public Result atlas(List<Path> paths) {
        return model(paths, AtlasReader::read);
    }

    /** Reads another program's model of a system, and returns the settings that it implies. */
    private interface ModelReader {
        Map<String, List<String>> read(String place, List<FeedFile> files, Settings early, Intake intake);
    }

    private Result model(List<Path> paths, ModelReader reader) {
        if (base != null) {
            throw new BadInputException(
                    paths.get(0).toString(), "is a whole scenario, so it takes neither --scenario nor --settings");
        }
        var own = new TreeMap<>(Settings.assignments(assignments));
        own.keySet().removeIf(key -> key.startsWith("areas.") || key.startsWith("borders."));
        Settings early = settings(own, List.of(NO_ZONE_YET));
        var intake = new Intake(Roster.open(), true);
        var given = new TreeMap<String, List<String>>();
        try (var unpacked = new Unpacked()) {
            paths.stream().map(FeedFile::of).forEach(unpacked::add);
            given.putAll(reader.read(paths.get(0).toString(), unpacked.files(), early, intake));
        }
        given.putAll(Settings.assignments(assignments));
        return result(intake, settings(given, implied(paths, intake, early)));
    }

    private Result read(List<Path> paths, Set<Format> formats, List<String> defaults) {
        var given = new TreeMap<>(
                base == null ? Settings.assignments(defaults) : base.settings().given());
        given.putAll(Settings.assignments(assignments));
        boolean zoned = given.keySet().stream().anyMatch(key -> key.startsWith("areas."));
        Settings early = settings(given, zoned ? List.of() : List.of(NO_ZONE_YET));
        var roster = new Roster(
                zoned ? early : null, base == null ? List.of() : base.all(Unit.class), base == null || addsUnits);
        roster.withOrders(() ->
                orders(base == null ? List.of() : base.inputs()).map(Order::id).toList());
        var intake = new Intake(roster, true);
        ElexonReader elexon = FeedReader.read(
                paths.stream().map(FeedFile::of).toList(),
                formats,
                Spelling.of(early),
                intake,
                FeedMemory.empty(),
                new Acknowledgements(null));
        var chosen = new ArrayList<>(implied(paths, intake, early));
        if (!zoned) {
            chosen.addAll(zonesAndBorders(intake));
        }
        Settings settings = settings(given, chosen);
        if (!elexon.isEmpty() && (base == null || base.inputs().isEmpty())) {
            elexon.addBalance(settings);
        } else if (elexon.hasAcceptances()) {
            intake.warn("--scenario", "keeps its own balance, so the acceptances are not used");
        }
        return result(intake, settings);
    }

    /** The period and the markets that suit what was read. */
    private List<String> implied(List<Path> paths, Intake intake, Settings early) {
        List<Input> read = intake.inputs();
        if (read.isEmpty()) {
            throw new BadInputException(Stream.concat(
                            intake.warnings().stream(),
                            Stream.of(new Fault(
                                    paths.get(0).toString(),
                                    "nothing that Ballast uses was found, so no scenario is written")))
                    .toList());
        }
        return Stream.concat(period(read, early).stream(), base == null ? markets(read, early).stream() : Stream.of())
                .toList();
    }

    /** An area for each zone that the files name, and the borders that have a capacity. */
    private static List<String> zonesAndBorders(Intake intake) {
        Set<String> subjects = intake.inputs().stream().map(Input::key).collect(Collectors.toSet());
        return Stream.concat(
                        intake.roster().zones().stream().map(zone -> "areas." + zone + "="),
                        intake.roster().borders().stream()
                                .filter(border -> subjects.contains(border.name()))
                                .flatMap(border -> Stream.of(
                                        "borders." + border.name() + ".from=" + border.from(),
                                        "borders." + border.name() + ".to=" + border.to())))
                .toList();
    }

    private Result result(Intake intake, Settings settings) {
        List<Input> held = base == null ? List.of() : base.inputs();
        List<Input> kept = within(intake, settings);
        FeedReader.check(kept, settings);
        Set<List<Object>> heldOrders = orders(held)
                .map(order -> List.<Object>of(order.id(), order.start()))
                .collect(Collectors.toSet());
        orders(kept)
                .filter(order -> heldOrders.contains(List.<Object>of(order.id(), order.start())))
                .forEach(order -> intake.warn(
                        "--scenario",
                        "has an order of this id, and the one issued later replaces the other",
                        order.id()));
        Set<String> redefined =
                kept.stream().filter(Unit.class::isInstance).map(Input::key).collect(Collectors.toSet());
        List<Input> all = Stream.concat(
                        held.stream().filter(input -> !(input instanceof Unit && redefined.contains(input.key()))),
                        kept.stream())
                .toList();
        return new Result(new Scenario(settings, all, intake.warnings()), intake.findings());
    }

    private static Settings settings(Map<String, List<String>> given, List<String> defaults) {
        var all = new TreeMap<>(Settings.assignments(defaults));
        all.putAll(given);
        return Settings.parse(all);
    }

    /** The time that the orders cover; failing that the plans and forecasts; failing that anything. */
    private static List<String> period(List<Input> inputs, Settings early) {
        if (early.from() != null && early.to() != null) {
            return List.of();
        }
        List<Segment> spans = Stream.<Supplier<Stream<Segment>>>of(
                        () -> orders(inputs).map(order -> new Segment(order.start(), order.end(), 0)),
                        () -> segments(inputs, series -> series == Series.PLAN || series == Series.FORECAST),
                        () -> segments(inputs, series -> true),
                        () -> inputs.stream()
                                .flatMap(input ->
                                        input instanceof Answer answer && answer.start() != null && answer.end() != null
                                                ? Stream.of(new Segment(answer.start(), answer.end(), 0))
                                                : Stream.empty()))
                .map(some -> some.get().toList())
                .filter(some -> !some.isEmpty())
                .findFirst()
                .orElseThrow(() -> new BadInputException("--from", "the files cover no time, so give --from and --to"));
        Grid grid = early.grid();
        return List.of(
                "from="
                        + grid.start(spans.stream()
                                .mapToInt(span -> grid.floor(span.start()))
                                .min()
                                .orElseThrow()),
                "to="
                        + grid.start(spans.stream()
                                .mapToInt(span -> grid.ceil(span.end()))
                                .max()
                                .orElseThrow()));
    }

    /** Runs the markets that have orders, with a cap that cuts none of their prices. */
    private static List<String> markets(List<Input> inputs, Settings early) {
        var dearest = new EnumMap<BalancingProcess, Double>(BalancingProcess.class);
        for (Input input : inputs) {
            if (input instanceof OutsideOrders batch) {
                batch.orders()
                        .forEach(order -> dearest.merge(
                                Objects.requireNonNullElse(batch.process(), BalancingProcess.RR),
                                Math.abs(order.price()) < Limits.MAGNITUDE ? Math.abs(order.price()) : 0,
                                Math::max));
            }
        }
        var chosen = new ArrayList<String>();
        dearest.forEach((process, price) -> {
            if (price > early.market(process).priceCap()) {
                chosen.add(Labels.of(process) + ".price_cap="
                        + Amounts.text(Math.min(1e6, Math.ceil(price / 1000) * 1000)));
            }
        });
        if (!dearest.isEmpty() && segments(inputs, series -> true).findAny().isEmpty()) {
            chosen.add("processes=" + dearest.keySet().stream().map(Labels::of).toList());
        }
        return chosen;
    }

    private static List<Input> within(Intake intake, Settings settings) {
        Instant from = requireNonNull(settings.from());
        Instant to = requireNonNull(settings.to());
        var kept = new ArrayList<Input>();
        List<Input> inputs = intake.inputs();
        boolean allLate = inputs.stream()
                .allMatch(input -> !(input instanceof OutsideOrders batch)
                        || batch.issuedAt().equals(Input.OUTSET)
                        || batch.orders().stream().allMatch(order -> isLate(batch, order, settings)));
        for (Input input : inputs) {
            if (input instanceof Update update) {
                List<Segment> segments = update.segments().stream()
                        .flatMap(segment -> Spans.cut(segment, from.minus(MARGIN), to.plus(MARGIN)).stream())
                        .toList();
                if (segments.stream()
                        .anyMatch(segment -> !segment.end().isAfter(update.issuedAt())
                                && Spans.cut(segment, from, to).isPresent())) {
                    intake.warn(
                            "issued_at",
                            "some values arrive after their time, so no gate sees them",
                            Labels.of(update.series()) + " of " + update.subject());
                }
                if (!segments.isEmpty()) {
                    kept.add(new Update(
                            update.subject(), update.series(), update.issuedAt(), update.revision(), segments));
                }
            } else if (input instanceof OutsideOrders batch) {
                within(batch, allLate ? Input.OUTSET : batch.issuedAt(), from, to)
                        .ifPresent(left -> {
                            kept.add(left);
                            left.orders().stream()
                                    .filter(order -> isLate(batch, order, settings))
                                    .forEach(order -> intake.warn(
                                            "createdDateTime",
                                            allLate
                                                    ? "no bid was made by its gate, so all are taken as known from the outset"
                                                    : "made after their gate, so they will be refused",
                                            order.id()));
                        });
            } else {
                kept.add(input);
            }
        }
        if (orders(kept).findAny().isEmpty()
                && kept.stream().noneMatch(Answer.class::isInstance)
                && segments(kept, series -> true)
                        .noneMatch(segment -> Spans.cut(segment, from, to).isPresent())) {
            intake.warn("--from", "the files give no series or order for the period, " + from + " to " + to);
        }
        orders(kept)
                .filter(order -> order.maxMw() > 0 && Math.abs(order.price()) < Limits.MAGNITUDE)
                .filter(order -> Math.abs(order.price())
                        > Math.max(settings.rr().priceCap(), settings.mfrr().priceCap()))
                .forEach(order -> intake.warn("price_cap", "cuts the price of", order.id()));
        return kept;
    }

    private static boolean isLate(OutsideOrders batch, Order order, Settings settings) {
        BalancingProcess process =
                Objects.requireNonNullElse(batch.process(), settings.processes().get(0));
        Gate.Kind kind = order.party() == Order.Party.BSP ? Gate.Kind.BSP : Gate.Kind.TSO;
        return process != BalancingProcess.BM
                && batch.issuedAt()
                        .isAfter(Timetable.marketGate(settings, kind, process, order.start())
                                .time());
    }

    private static Optional<OutsideOrders> within(OutsideOrders batch, Instant issuedAt, Instant from, Instant to) {
        List<Order> orders = batch.orders().stream()
                .filter(order -> order.end().isAfter(from) && order.start().isBefore(to))
                .toList();
        Set<String> ids = orders.stream().map(Order::id).collect(Collectors.toSet());
        return Optional.of(new OutsideOrders(
                        batch.process(),
                        issuedAt,
                        orders,
                        batch.couplings().stream()
                                .filter(coupling -> coupling.orders().stream().anyMatch(ids::contains))
                                .toList(),
                        batch.links().stream()
                                .filter(link -> ids.contains(link.order()))
                                .toList()))
                .filter(left -> !orders.isEmpty());
    }

    private static Stream<Order> orders(List<Input> inputs) {
        return inputs.stream()
                .flatMap(input -> input instanceof OutsideOrders batch ? batch.orders().stream() : Stream.empty());
    }

    private static Stream<Segment> segments(List<Input> inputs, Predicate<Series> wanted) {
        return inputs.stream()
                .flatMap(input -> input instanceof Update update && wanted.test(update.series())
                        ? update.segments().stream()
                        : Stream.empty());
    }
}
