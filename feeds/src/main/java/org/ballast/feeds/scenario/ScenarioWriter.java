package org.ballast.feeds.scenario;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ballast.feeds.table.TableWriter;
import org.ballast.model.admission.Limits;
import org.ballast.model.answer.Answer;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.Line;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.WaterValues;
import org.jspecify.annotations.Nullable;

/** Writes a scenario as a folder that reads back to the same meaning. */
public final class ScenarioWriter {
    private final Scenario scenario;
    private final Path folder;

    private ScenarioWriter(Scenario scenario, Path folder) {
        this.scenario = scenario;
        this.folder = folder;
    }

    /**
     * Replaces any scenario in the folder, which is made if need be. The settings go last, so that a folder left half
     * written is refused. A name that ends in {@code .xlsx} gets one workbook instead.
     */
    public static void write(Scenario scenario, Path folder) {
        if (ScenarioWorkbook.isNamed(folder)) {
            ScenarioWorkbook.write(scenario, folder);
            return;
        }
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder.toString(), "is a file, not a folder");
        }
        try {
            Files.createDirectories(folder);
            List<Path> old = ScenarioFile.list(folder).stream()
                    .filter(file -> ScenarioTables.kindOf(file).isPresent())
                    .toList();
            for (Path file : old) {
                if (!String.valueOf(file.getFileName())
                        .equals(ScenarioTables.kindOf(file).orElseThrow().fileName())) {
                    throw new BadInputException(
                            file.toString(),
                            "would be read as part of the new scenario; move it, or choose another folder");
                }
            }
            Files.deleteIfExists(folder.resolve(SettingsFile.NAME));
            for (Path file : old) {
                Files.delete(file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        var writer = new ScenarioWriter(scenario, folder);
        writer.grids();
        writer.units();
        writer.series();
        writer.orders();
        writer.answers();
        Settings settings = scenario.settings();
        SettingsFile.write(
                settings.powerGrid().file().isEmpty() ? settings : settings.with(List.of("grid.file=")),
                folder.resolve(SettingsFile.NAME));
    }

    /** A grid that came from a file is written as tables too. */
    private void grids() {
        List<GridPart> parts = scenario.all(GridPart.class);
        if (parts.isEmpty()) {
            return;
        }
        try (TableWriter buses = open(ScenarioFile.BUSES);
                TableWriter lines = open(ScenarioFile.LINES)) {
            for (GridPart part : parts) {
                part.buses()
                        .forEach(bus -> issued(
                                        buses.text(bus.name()).text(bus.zone()).exact(unless(0, bus.load())), part)
                                .endRow());
                for (Line line : part.lines()) {
                    lines.text(line.name())
                            .text(line.from())
                            .text(line.to())
                            .exact(unless(0, line.reactance()))
                            .exact(line.rating());
                    lines.label(line.type()).exact(unless(0, line.setPoint())).exact(unless(0, line.phaseShift()));
                    issued(lines, part).endRow();
                }
            }
        }
    }

    private TableWriter open(ScenarioFile kind) {
        return new TableWriter(
                folder.resolve(kind.fileName()), String.join(",", kind.columns().all()));
    }

    private void units() {
        var waterValues = new LinkedHashMap<String, WaterValues>();
        try (TableWriter out = open(ScenarioFile.UNITS)) {
            for (Unit unit : scenario.all(Unit.class)) {
                unit(out, unit);
                if (!unit.waterValues().points().isEmpty()) {
                    waterValues.put(unit.name(), unit.waterValues());
                }
            }
        }
        if (!waterValues.isEmpty()) {
            try (TableWriter out = open(ScenarioFile.WATER_VALUES)) {
                waterValues.forEach((unit, table) -> table.points()
                        .forEach(point -> out.text(unit)
                                .time(point.time())
                                .exact(point.energy())
                                .exact(point.value())
                                .endRow()));
            }
        }
    }

    private static void unit(TableWriter out, Unit unit) {
        out.text(unit.name())
                .label(unit.type())
                .text(unit.zone())
                .text(unit.portfolio())
                .text(unit.fuel());
        out.exact(unit.minPower()).exact(unit.maxPower()).exact(unless(0, unit.ramp()));
        out.exact(unit.variableCost()).exact(unless(0, unit.startupCost()));
        Stream.of(
                        unit.notice(),
                        unit.startupTime(),
                        unit.shutdownTime(),
                        unit.minimumTimeOn(),
                        unit.minimumTimeOff(),
                        unit.minimumTimeStable(),
                        unit.transitionTime())
                .forEach(time -> out.exact(unless(0, Durations.minutes(time))));
        out.exact(unit.minEnergy()).exact(unit.maxEnergy());
        out.exact(unless(1, unit.chargeEfficiency())).exact(unless(1, unit.dischargeEfficiency()));
        out.exact(unless(1, unit.curtailment()))
                .exact(unit.fragments())
                .exact(unit.spreads())
                .text(unit.eic());
        time(issued(out, unit).text(unit.bus()), unit.retiredAt()).endRow();
    }

    private void series() {
        Path file = folder.resolve(ScenarioFile.SERIES.fileName());
        try (var out = new TableWriter(file, "issued_at,subject,series,start,end,value,end_value,revision")) {
            for (Update update : scenario.all(Update.class)) {
                for (Segment segment : update.segments()) {
                    issued(out, update).text(update.subject()).label(update.series());
                    out.time(segment.start()).time(segment.end());
                    out.exact(segment.value()).exact(unless(segment.value(), segment.endValue()));
                    (update.revision() == 0 ? out.text("") : out.whole(update.revision())).endRow();
                }
            }
        }
    }

    private void orders() {
        List<OutsideOrders> batches = scenario.all(OutsideOrders.class);
        if (batches.isEmpty()) {
            return;
        }
        String header =
                "process,issued_at,id,party,unit,zone,direction,kind,block,start,end,min_mw,max_mw,price,direct";
        try (var out = new TableWriter(folder.resolve(ScenarioFile.ORDERS.fileName()), header)) {
            for (Tied<Order> tied : latest(
                    batches, OutsideOrders::orders, (batch, order) -> List.of(order.id(), frame(batch, order)))) {
                Order order = tied.item;
                issued(process(out, tied.batch), tied.batch).text(order.id()).label(order.party());
                out.text(order.unit())
                        .text(order.zone())
                        .label(order.direction())
                        .label(order.kind());
                out.text(order.block()).time(order.start()).time(order.end());
                out.exact(order.minMw()).exact(order.maxMw());
                boolean inelastic = order.party() == Order.Party.TSO
                        && order.price() == order.direction().sign() * Limits.MAGNITUDE;
                out.exact(inelastic ? Double.NaN : order.price())
                        .text(order.direct() ? "true" : "")
                        .endRow();
            }
        }
        ties(
                ScenarioFile.COUPLINGS,
                latest(
                        batches,
                        OutsideOrders::couplings,
                        (batch, coupling) -> List.of(coupling.id(), frame(batch, coupling.orders()))),
                Coupling::orders,
                (out, coupling) ->
                        out.text(coupling.id()).label(coupling.type()).list(coupling.orders()),
                (out, coupling) -> {});
        ties(
                ScenarioFile.LINKS,
                latest(
                        batches,
                        OutsideOrders::links,
                        (batch, link) -> List.of(link, frame(batch, List.of(link.order())))),
                link -> List.of(link.order()),
                (out, link) -> out.text(link.order())
                        .text(link.earlierOrder())
                        .text(String.valueOf(link.whenActivated()))
                        .text(String.valueOf(link.enables())),
                (out, link) -> out.label(link.counts()));
    }

    private void answers() {
        List<Answer> answers = scenario.all(Answer.class);
        if (answers.isEmpty()) {
            return;
        }
        try (TableWriter out = open(ScenarioFile.ANSWERS)) {
            for (Answer answer : answers) {
                issued(out, answer).text(answer.activation()).label(answer.status());
                out.text(answer.reason()).text(answer.order());
                time(time(out, answer.start()), answer.end()).endRow();
            }
        }
    }

    private record Tied<T>(OutsideOrders batch, T item) {}

    /** Of the items that one issue time gives for one identity, only the last has any effect. */
    private static <T> Collection<Tied<T>> latest(
            List<OutsideOrders> batches,
            Function<OutsideOrders, List<T>> items,
            BiFunction<OutsideOrders, T, Object> identity) {
        var latest = new LinkedHashMap<List<Object>, Tied<T>>();
        for (OutsideOrders batch : batches) {
            items.apply(batch)
                    .forEach(item -> latest.put(
                            List.of(String.valueOf(batch.process()), batch.issuedAt(), identity.apply(batch, item)),
                            new Tied<>(batch, item)));
        }
        return latest.values();
    }

    private <T> void ties(
            ScenarioFile kind,
            Collection<Tied<T>> ties,
            Function<T, List<String>> orders,
            BiConsumer<TableWriter, T> cells,
            BiConsumer<TableWriter, T> lastCells) {
        if (ties.isEmpty()) {
            return;
        }
        try (TableWriter out = open(kind)) {
            for (Tied<T> tied : ties) {
                cells.accept(out, tied.item);
                process(out, tied.batch).text(frame(tied.batch, orders.apply(tied.item)));
                lastCells.accept(issued(out, tied.batch), tied.item);
                out.endRow();
            }
        }
    }

    /** The start of the frame of the batch's first order with one of these ids; empty if it has none. */
    private String frame(OutsideOrders batch, List<String> ids) {
        return batch.orders().stream()
                .filter(order -> ids.contains(order.id()))
                .findFirst()
                .map(order -> frame(batch, order))
                .orElse("");
    }

    private String frame(OutsideOrders batch, Order order) {
        Settings settings = scenario.settings();
        BalancingProcess market = Objects.requireNonNullElse(batch.process(), OrderRows.firstMarket(settings));
        return Timetable.marketGate(settings, Gate.Kind.TSO, market, order.start())
                .frameStart()
                .toString();
    }

    private static TableWriter process(TableWriter out, OutsideOrders batch) {
        return batch.process() == null ? out.text("") : out.label(batch.process());
    }

    private static TableWriter issued(TableWriter out, Input input) {
        return input.issuedAt().equals(Input.OUTSET) ? out.text("") : out.time(input.issuedAt());
    }

    private static TableWriter time(TableWriter out, @Nullable Instant time) {
        return time == null ? out.text("") : out.time(time);
    }

    /** Leaves a default's cell empty. */
    private static double unless(double usual, double value) {
        return value == usual ? Double.NaN : value;
    }
}
