package org.ballast.bsp.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.ballast.avro.FleetEntryRecord;
import org.ballast.bsp.fleet.Fleet;
import org.ballast.bsp.fleet.FleetOutputs;
import org.ballast.bsp.fleet.Saved;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.need.AreaShare;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Link;
import org.ballast.model.order.Offer;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;
import org.ballast.schemas.registry.AvroSerde;
import org.junit.jupiter.api.Test;

/** A fleet driven by seeded journals: updates of every kind, activations, outside orders and gates. */
class FleetStateTest {
    private static final Instant START = Instant.parse("2030-01-07T00:00:00Z");
    private static final Settings SETTINGS = Settings.of(
            "rules=operator",
            "areas.north=",
            "areas.south=",
            "borders.b.from=north",
            "borders.b.to=south",
            "rr.blocks=false",
            "settlement.window=P1D");
    private static final List<Unit> UNITS = List.of(
            Unit.builder("coal", UnitType.THERMAL, "north")
                    .minPower(20)
                    .maxPower(100)
                    .variableCost(40)
                    .minimumTimeOn(Duration.ofHours(2))
                    .build(),
            Unit.builder("store", UnitType.STORAGE, "south")
                    .minPower(-100)
                    .maxPower(100)
                    .minEnergy(0)
                    .maxEnergy(5000)
                    .chargeEfficiency(0.9)
                    .build(),
            Unit.builder("wind", UnitType.WIND, "south").maxPower(100).build());

    /** Keeps entries as a changelog would: as bytes. */
    private static final class BytesStore implements Saved.Store {
        final SortedMap<String, ByteBuffer> entries = new TreeMap<>();

        @Override
        public void put(String key, Saved entry) {
            try {
                AvroSerde.trustSchemas();
                ByteBuffer bytes =
                        entry == null ? null : SavedMapping.record(entry).toByteBuffer();
                entries.compute(key, (same, old) -> bytes);
            } catch (IOException impossible) {
                throw new UncheckedIOException(impossible);
            }
        }

        Fleet restore() throws IOException {
            var saved = new ArrayList<Saved>();
            for (ByteBuffer bytes : entries.values()) {
                saved.add(SavedMapping.saved(FleetEntryRecord.fromByteBuffer(bytes.duplicate())));
            }
            return new Fleet(0, this, saved);
        }

        int size() {
            return entries.values().stream().mapToInt(ByteBuffer::remaining).sum();
        }
    }

    private static List<Object> apply(Fleet fleet, JournalEntry entry) {
        var published = new ArrayList<Object>();
        fleet.apply(entry, new FleetOutputs() {
            @Override
            public void offer(Offer offer) {
                published.add(offer);
            }

            @Override
            public void unitState(Gate gate, String area, UnitState state) {
                published.add(state);
            }

            @Override
            public void positions(UnitPositions positions) {
                published.add(positions);
            }

            @Override
            public void cut(Cut cut) {
                published.add(cut);
            }

            @Override
            public void facts(List<StepFact> facts) {
                published.addAll(facts);
            }

            @Override
            public void share(AreaShare share) {
                published.add(share);
            }
        });
        return published;
    }

    private static List<JournalEntry> journal(int days) {
        var random = new Random(3);
        var journal = new ArrayList<JournalEntry>();
        BiConsumer<Instant, Event> add = (time, event) -> journal.add(new JournalEntry(journal.size(), time, event));
        add.accept(START, new Event.Configured(SETTINGS));
        UNITS.forEach(unit -> add.accept(START, new Event.Admitted(unit)));
        List<Map.Entry<String, Series>> targets = List.of(
                Map.entry("coal", Series.PLAN),
                Map.entry("coal", Series.MAX_POWER),
                Map.entry("store", Series.PLAN),
                Map.entry("store", Series.STORED_ENERGY),
                Map.entry("wind", Series.FORECAST),
                Map.entry("coal", Series.METERED),
                Map.entry("south", Series.DAY_AHEAD_PRICE),
                Map.entry("north", Series.BALANCE),
                Map.entry("b", Series.MAX_FLOW));
        new Timetable(SETTINGS, START)
                .withStepEnds()
                .gates()
                .takeWhile(gate -> !gate.time().isAfter(START.plus(Duration.ofDays(days))))
                .forEach(gate -> {
                    var target = targets.get(random.nextInt(targets.size()));
                    Instant from = gate.time().plus(Duration.ofMinutes(random.nextInt(240) - 120));
                    add.accept(
                            gate.time(),
                            new Event.Admitted(new Update(
                                    target.getKey(),
                                    target.getValue(),
                                    gate.time(),
                                    0,
                                    List.of(new Segment(
                                            from,
                                            from.plus(Duration.ofMinutes(1 + random.nextInt(180))),
                                            25 * random.nextInt(5))))));
                    Instant step = gate.start().plusSeconds(900);
                    if (gate.kind() == Gate.Kind.BSP) {
                        var bid = new Order(
                                gate.frameId(),
                                Order.Party.BSP,
                                "",
                                "north",
                                Direction.UP,
                                Order.Kind.PLAIN,
                                "",
                                0,
                                gate.start(),
                                step,
                                0,
                                5,
                                1,
                                Order.Status.OFFERED,
                                true);
                        add.accept(
                                gate.time(),
                                new Event.Admitted(new OutsideOrders(
                                        gate.process(),
                                        gate.time(),
                                        List.of(bid),
                                        List.of(),
                                        List.of(new Link(
                                                bid.id(),
                                                Gate.frameId(
                                                        gate.process(),
                                                        gate.frameStart().minusSeconds(900)),
                                                true,
                                                false)))));
                    }
                    add.accept(gate.time(), new Event.Marker(gate, null, 1));
                    if (gate.isDecision()) {
                        Unit unit = UNITS.get(random.nextInt(UNITS.size()));
                        add.accept(
                                gate.time(),
                                new Event.Activated(List.of(new Activation(
                                        gate.process(),
                                        gate.frameStart(),
                                        unit.name(),
                                        unit.zone(),
                                        gate.start(),
                                        step,
                                        random.nextInt(21) - 10,
                                        0,
                                        random.nextInt(3) == 0 ? gate.frameId() : ""))));
                        add.accept(
                                gate.time(),
                                new Event.Exchanged(
                                        List.of(new StepValue("b", gate.start(), 3)),
                                        List.of(new StepValue("north", gate.start(), 3))));
                    }
                });
        return journal;
    }

    @Test
    void aFleetRebuiltFromItsStoreAtAnyMomentPublishesWhatAnUnbrokenOneDoes() throws IOException {
        var unbroken = new Fleet(0, Saved.Store.NONE, List.of());
        var store = new BytesStore();
        Fleet rebuilt = store.restore();
        var random = new Random(4);
        var details = new TreeSet<String>();
        for (JournalEntry entry : journal(4)) {
            rebuilt = random.nextInt(8) == 0 ? store.restore() : rebuilt;
            List<Object> expected = apply(unbroken, entry);
            assertThat(apply(rebuilt, entry)).isEqualTo(expected);
            expected.stream()
                    .filter(Offer.class::isInstance)
                    .flatMap(offer -> ((Offer) offer).orders().stream())
                    .forEach(order -> details.add(order.status() + (order.outside() ? " outside" : "")));
        }
        assertThat(details)
                .as("the journal reaches the re-check and the links")
                .contains("REDUCED", "WITHDRAWN", "OFFERED outside", "WITHDRAWN outside");
    }

    @Test
    void theStoreStopsGrowingAfterThreeDays() {
        var store = new BytesStore();
        var fleet = new Fleet(0, store, List.of());
        var sizes = new ArrayList<Integer>();
        for (JournalEntry entry : journal(30)) {
            apply(fleet, entry);
            if (entry.event() instanceof Event.Marker marker
                    && marker.gate().id().matches("report-.*T2300Z")) {
                sizes.add(store.size());
            }
        }
        assertThat(sizes).hasSize(30);
        assertThat(sizes.subList(3, 30))
                .allSatisfy(size -> assertThat(size).isCloseTo(sizes.get(2), withinPercentage(20)));
    }
}
