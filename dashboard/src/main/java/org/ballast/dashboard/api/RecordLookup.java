package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.ballast.dashboard.follow.Frames;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.follow.Range;
import org.ballast.dashboard.follow.RangeReader;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.summary.Frame;
import org.ballast.dashboard.web.Refusal;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Margin;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.mapping.LookAheadMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.mapping.SettlementMapping;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/** Reads orders, activations, positions, margins, flows and payments on demand, and keeps the last few auctions that were looked at. */
final class RecordLookup {
    private static final int MOST_BOOKS = 16;
    private static final int MOST_ORDERS = 500_000;

    private record Key(String namespace, String frameId) {}

    /** A book is good for as long as nothing has been added to its frame. */
    private record Kept(Map<Topic<?>, Range> ranges, Book book) {}

    private final RangeReader reader;
    private final Map<Key, Kept> books = new LinkedHashMap<>(MOST_BOOKS, 0.75f, true);

    RecordLookup(RangeReader reader) {
        this.reader = reader;
    }

    static Frames.Entry entry(History history, String frameId) {
        return history.frames()
                .find(frameId)
                .orElseThrow(() -> new Refusal(
                        404, "gate '" + frameId + "' has not closed yet, or is older than the dashboard keeps"));
    }

    Book book(History history, String frameId, Sight sight) {
        Book whole = book(history, frameId);
        return sight.isWhole()
                ? whole
                : whole.seenWith(sight, entry(history, frameId).frame().gate());
    }

    private synchronized Book book(History history, String frameId) {
        var ranges = new HashMap<>(entry(history, frameId).ranges());
        ranges.remove(Topics.ACTIVATIONS);
        var key = new Key(history.cluster().namespace(), frameId);
        Kept kept = books.get(key);
        if (kept != null && kept.ranges().equals(ranges)) {
            return kept.book();
        }
        books.remove(key);
        Book book = Book.read(reader, history.cluster(), frameId, ranges);
        books.put(key, new Kept(ranges, book));
        while (books.size() > MOST_BOOKS
                || (books.size() > 1
                        && books.values().stream()
                                        .mapToInt(each -> each.book().orders().size())
                                        .sum()
                                > MOST_ORDERS)) {
            books.remove(books.keySet().iterator().next());
        }
        return book;
    }

    Optional<Offer> offer(History history, long offset) {
        var found = new ArrayList<Offer>();
        if (offset >= 0) {
            reader.read(
                    history.cluster(),
                    Topics.BSP_ORDERS,
                    0,
                    new Range(offset, offset),
                    null,
                    (offer, unused) -> found.add(OrderMapping.offer(offer)));
        }
        return found.stream().findFirst();
    }

    /** The activations in a range that pass a test; of one unit only, if it is named. */
    List<Activation> activations(
            History history, Optional<Range> range, @Nullable String unit, Predicate<Activation> test) {
        var found = new ArrayList<Activation>();
        range.ifPresent(offsets ->
                reader.read(history.cluster(), Topics.ACTIVATIONS, 0, offsets, unit, (record, unused) -> {
                    Activation activation = ResultMapping.activation(record);
                    if (test.test(activation)) {
                        found.add(activation);
                    }
                }));
        return found;
    }

    /** The activations on the steps of [from, to); of one unit only, if it is named. */
    List<Activation> activations(History history, Instant from, Instant to, @Nullable String unit) {
        return activations(
                history,
                history.frames().activations(from, to, Window.reach(Api.settings(history))),
                unit,
                activation ->
                        !activation.start().isBefore(from) && activation.start().isBefore(to));
    }

    static boolean hasMargins(History history, Frame run) {
        return margins(history.frames(), run).isPresent();
    }

    private static Optional<Range> margins(Frames frames, Frame run) {
        return frames.find(run.gate().frameId()).map(entry -> entry.ranges().get(Topics.MARGINS));
    }

    /** By area. */
    SortedMap<String, List<Margin>> margins(History history, Frame run) {
        var areas = new TreeMap<String, List<Margin>>();
        margins(history.frames(), run)
                .ifPresent(range -> reader.read(
                        history.cluster(),
                        Topics.MARGINS,
                        0,
                        range,
                        null,
                        (record, unused) -> areas.put(record.getArea(), LookAheadMapping.margins(record.getSteps()))));
        return areas;
    }

    /** The last version of each settlement in a window that passes a test, by step; of one unit only, if it is named. */
    List<UnitSettlement> settlements(
            History history, Window window, @Nullable String unit, Predicate<UnitSettlement> test) {
        var found = new LinkedHashMap<List<Object>, UnitSettlement>();
        history.settlements()
                .find(0, window.from(), window.to())
                .ifPresent(range ->
                        reader.read(history.cluster(), Topics.SETTLEMENTS, 0, range, unit, (record, unused) -> {
                            UnitSettlement settled = SettlementMapping.unit(record);
                            if (window.holds(settled.start()) && test.test(settled)) {
                                found.put(settled.key(), settled);
                            }
                        }));
        return found.values().stream()
                .sorted(Comparator.comparing(UnitSettlement::start))
                .toList();
    }

    /** Gives each line on each step of a window, in the order of the steps. */
    void lineFlows(History history, Window window, Consumer<LineFlow> each) {
        history.lineFlows()
                .find(window.from(), window.to())
                .ifPresent(range ->
                        reader.read(history.cluster(), Topics.LINE_FLOWS, 0, range, null, (record, unused) -> {
                            if (window.holds(record.getStart())) {
                                GridMapping.flows(record).forEach(each);
                            }
                        }));
    }

    /** A unit's steps in a window, each as last published. */
    List<UnitPositions.Step> positions(History history, String unit, Window window) {
        var steps = new TreeMap<Instant, UnitPositions.Step>();
        int partition = history.fleet().partition(unit);
        history.fleet()
                .positions(partition, window.from(), window.to())
                .ifPresent(range -> reader.read(
                        history.cluster(),
                        Topics.POSITIONS,
                        partition,
                        range,
                        unit,
                        (record, unused) -> ResultMapping.positions(record).steps().stream()
                                .filter(step -> window.holds(step.start()))
                                .forEach(step -> steps.put(step.start(), step))));
        return List.copyOf(steps.values());
    }
}
