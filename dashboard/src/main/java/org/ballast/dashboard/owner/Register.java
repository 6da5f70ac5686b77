package org.ballast.dashboard.owner;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.GridRecord;
import org.ballast.avro.OrderRecord;
import org.ballast.avro.OutsideOrdersRecord;
import org.ballast.avro.RejectedRecord;
import org.ballast.avro.SubjectRecord;
import org.ballast.avro.UnitRecord;
import org.ballast.dashboard.follow.Fleet;
import org.ballast.model.admission.GridRules;
import org.ballast.model.admission.InputRules;
import org.ballast.model.admission.InputTopics;
import org.ballast.model.answer.Answer;
import org.ballast.model.decision.Activation;
import org.ballast.model.grid.GridAssembly;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Fault;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.mapping.InputMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.jspecify.annotations.Nullable;

/** Who owns what, as the topics say. One thread at a time adds records, in any order between topics, while others read. */
public final class Register {
    private static final int MOST_DEFINITIONS = 8;
    private static final int MOST_BIDS = 200_000;
    static final int MOST_SENT = 100_000;

    /** What the door needs of a unit's standing data. */
    public record Holding(String portfolio, String zone) {}

    private record Place(int partition, long offset) {}

    /** @param sound whether it passed the sequencer's checks when it was read */
    private record Definition(Holding holding, String eic, boolean sound, long written, Place place) {}

    private record Bid(String id, String unit, Instant start, Instant end) {}

    private final Fleet fleet;
    private final Supplier<@Nullable Settings> settings;

    /** The latest first. Several are kept, since the sequencer may yet refuse one. */
    private final Map<String, List<Definition>> definitions = new HashMap<>();

    private final Set<Place> refused = new HashSet<>();
    private final Map<String, Set<String>> byEic = new HashMap<>();
    private final Set<String> named = new HashSet<>();
    private final Deque<Bid> bids = new ArrayDeque<>();
    private final Map<String, Deque<Bid>> bidsById = new HashMap<>();
    private final Map<String, Activation> sent = new LinkedHashMap<>();
    private final Map<String, Set<Activation>> sentByOrder = new HashMap<>();
    private final GridAssembly grid = new GridAssembly();

    /** @param fleet stands in for the definitions that a retention has deleted */
    Register(Fleet fleet, Supplier<@Nullable Settings> settings) {
        this.fleet = fleet;
        this.settings = settings;
    }

    /** What the sequencer would find wrong with a unit. */
    public synchronized List<Fault> faults(Unit unit, Settings inForce) {
        List<Fault> faults = InputRules.check(unit, inForce);
        return faults.isEmpty() && !unit.bus().isEmpty()
                ? grid().flatMap(known -> GridRules.checkBus(unit.name(), unit.bus(), known.busNames())).stream()
                        .toList()
                : faults;
    }

    private boolean isSound(Unit unit) {
        Settings inForce = settings.get();
        return inForce == null || faults(unit, inForce).isEmpty();
    }

    synchronized void add(Object value, ConsumerRecord<?, ?> record) {
        if (value instanceof UnitRecord unit) {
            var latest = new Definition(
                    new Holding(unit.getPortfolio(), unit.getZone()),
                    unit.getEic(),
                    isSound(InputMapping.unit(unit)),
                    record.timestamp(),
                    new Place(record.partition(), record.offset()));
            List<Definition> known = definitions.computeIfAbsent(unit.getName(), unused -> new ArrayList<>(1));
            // Within a partition the offset decides, since the clocks of two producers may differ.
            known.add(
                    (int) known.stream()
                            .takeWhile(other ->
                                    other.place.partition != record.partition() && other.written > latest.written)
                            .count(),
                    latest);
            known.subList(Math.min(known.size(), MOST_DEFINITIONS), known.size())
                    .clear();
            byEic.computeIfAbsent(unit.getEic(), unused -> new HashSet<>()).add(unit.getName());
        } else if (value instanceof RejectedRecord rejected
                && rejected.getTopic().equals(InputTopics.UNITS)) {
            refused.add(new Place(rejected.getPartition(), rejected.getOffset()));
        } else if (value instanceof SubjectRecord subject) {
            named.add(subject.getName());
        } else if (value instanceof OutsideOrdersRecord batch) {
            batch.getOrders().forEach(this::add);
        } else if (value instanceof GridRecord part) {
            grid.add(GridMapping.part(part));
        } else if (value instanceof ActivationRecord released) {
            add(ResultMapping.activation(released));
        }
    }

    private void add(Activation activation) {
        sent.put(activation.id(), activation);
        if (activation.outside()) {
            sentByOrder
                    .computeIfAbsent(activation.outsideOrder(), unused -> new HashSet<>())
                    .add(activation);
        }
        if (sent.size() > MOST_SENT) {
            Activation oldest =
                    requireNonNull(sent.remove(sent.keySet().iterator().next()));
            sentByOrder.computeIfPresent(
                    oldest.outsideOrder(), (unused, same) -> same.remove(oldest) && same.isEmpty() ? null : same);
        }
    }

    private void add(OrderRecord order) {
        var bid = new Bid(
                order.getId(),
                order.getParty().strip().equalsIgnoreCase("bsp")
                        ? order.getUnit().intern()
                        : "",
                order.getStart(),
                order.getEnd());
        // The activations of an order that names no unit go under its id.
        named.add(bid.unit.isEmpty() ? bid.id : bid.unit);
        bids.add(bid);
        bidsById.computeIfAbsent(bid.id, unused -> new ArrayDeque<>(1)).add(bid);
        if (bids.size() > MOST_BIDS) {
            bidsById.computeIfPresent(bids.remove().id, (unused, same) -> {
                same.remove();
                return same.isEmpty() ? null : same;
            });
        }
    }

    /**
     * A definition that is about to be refused must not hand a unit over meanwhile. One that fails only under later settings still
     * holds, as the unit's positions show.
     */
    private Optional<Definition> inForce(String unit) {
        return definitions.getOrDefault(unit, List.of()).stream()
                .filter(each -> !refused.contains(each.place))
                .filter(each -> each.sound || published(unit).equals(Optional.of(each.holding)))
                .findFirst();
    }

    /** By the unit's latest definition that has not been refused, whether or not it is journalled yet. */
    public synchronized Optional<Holding> holding(String unit) {
        return inForce(unit).map(Definition::holding).or(() -> published(unit));
    }

    private Optional<Holding> published(String unit) {
        return fleet.find(unit)
                .filter(member -> !member.type().isEmpty())
                .map(member -> new Holding(member.portfolio(), member.zone()));
    }

    /** Whether a definition, an update or an outside bid has used this name for a unit. */
    public synchronized boolean isNamed(String unit) {
        return named.contains(unit) || holding(unit).isPresent();
    }

    /** The units that have this EIC code. */
    public synchronized List<String> coded(String eic) {
        return byEic.getOrDefault(eic, Set.of()).stream()
                .filter(unit ->
                        inForce(unit).filter(each -> each.eic.equals(eic)).isPresent())
                .toList();
    }

    /** The units that outside orders with this id have named for some of [from, to); an empty name for a need. */
    synchronized List<String> bidders(String id, Instant from, Instant to) {
        return Stream.ofNullable(bidsById.get(id))
                .flatMap(Deque::stream)
                .filter(bid -> bid.start.isBefore(to) && bid.end.isAfter(from))
                .map(Bid::unit)
                .toList();
    }

    /** The activations that an answer is to. */
    public synchronized List<Activation> answered(Answer answer) {
        return answer.order().isEmpty()
                ? Stream.ofNullable(sent.get(answer.activation())).toList()
                : sentByOrder.getOrDefault(answer.order(), Set.of()).stream()
                        .filter(answer::isTo)
                        .toList();
    }

    public synchronized Optional<PowerGrid> grid() {
        return grid.inForce();
    }
}
