package org.ballast.settlement.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.journal.Event;
import org.ballast.model.position.Commitment;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.Settled;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.settlement.UnitSettlement;
import org.junit.jupiter.api.Test;

/** A book fed by three partitions, each of which tells a load, an activated unit and a late reading for every step. */
class SettlementBookTest {
    private static final Settings SETTINGS = Settings.of("areas.north=", "settlement.window=PT2H");
    private static final int PARTITIONS = 3;
    private static final int STEPS = 40;

    private final SortedMap<String, SettlementBook.Entry> stored = new TreeMap<>();
    private final SettlementBook.Store store = (key, entry) -> stored.compute(key, (same, old) -> entry);

    private static Deque<List<StepFact>> told(int partition) {
        var batches = new ArrayDeque<List<StepFact>>();
        String name = "unit" + partition;
        new Timetable(SETTINGS, Instant.parse("2030-01-07T00:00:01Z"))
                .withStepEnds()
                .gates()
                .filter(gate -> gate.kind() == Gate.Kind.STEP_END)
                .limit(STEPS)
                .forEach(gate -> {
                    var sold = new Activation(
                            BalancingProcess.BM,
                            gate.start(),
                            name,
                            "north",
                            gate.start(),
                            gate.end(),
                            8,
                            50 + partition,
                            "");
                    batches.add(
                            List.of(new StepFact.Power(gate.start().minusSeconds(1800), "north", "alder", 0, -1000)));
                    batches.add(List.of(
                            new StepFact.Delivery(
                                    gate.start(), name, "north", "alder", 0, 8, List.of(new Commitment(sold, 8))),
                            new StepFact.Power(gate.start(), "north", "alder", -10_000, -2000)));
                    batches.add(List.of(new StepFact.Closed(new Event.Marker(gate, null, PARTITIONS), SETTINGS)));
                });
        return batches;
    }

    /** The partitions run at random paces, and at random moments the book is rebuilt from its store. */
    private List<Settled> publish(long seed, IntConsumer storeSize) {
        stored.clear();
        var random = new Random(seed);
        var published = new ArrayList<Settled>();
        var out = new SettlementBook.Out() {
            @Override
            public void settled(Settled record) {
                published.add(record);
            }

            @Override
            public void finished(Gate end) {
                throw new AssertionError("no run has ended");
            }
        };
        List<Deque<List<StepFact>>> partitions = IntStream.range(0, PARTITIONS)
                .mapToObj(SettlementBookTest::told)
                .toList();
        var book = new SettlementBook(store, stored);
        for (int turn = 0; partitions.stream().anyMatch(left -> !left.isEmpty()); turn++) {
            int partition = seed == 0 ? turn % PARTITIONS : random.nextInt(PARTITIONS);
            book = seed != 0 && random.nextInt(5) == 0 ? new SettlementBook(store, new TreeMap<>(stored)) : book;
            if (!partitions.get(partition).isEmpty()) {
                book.add(partition, partitions.get(partition).remove(), out);
                storeSize.accept(stored.size());
            }
        }
        return published;
    }

    @Test
    void whatIsPublishedDependsNeitherOnThePaceOfThePartitionsNorOnRestarts() {
        List<Settled> inStep = publish(0, size -> {});
        assertThat(inStep)
                .filteredOn(record ->
                        record instanceof AreaBalance && record.start().equals(Instant.parse("2030-01-07T01:00:00Z")))
                .map(AreaBalance.class::cast)
                .extracting(AreaBalance::version, AreaBalance::imbalanceMw, AreaBalance::price)
                .containsExactly(tuple(1, 6.0, 52.0), tuple(2, 9.0, 52.0));
        assertThat(inStep)
                .filteredOn(UnitSettlement.class::isInstance)
                .hasSize(STEPS * PARTITIONS)
                .allMatch(record -> record.version() == 1);
        for (long seed = 1; seed <= 5; seed++) {
            assertThat(publish(seed, size -> {})).isEqualTo(inStep);
        }
    }

    @Test
    void theStateIsThatOfTheWindow() {
        var sizes = new ArrayList<Integer>();
        publish(0, sizes::add);
        // The window holds nine steps, each with its marker, a portfolio's sums and three units. Eight batches can
        // wait.
        assertThat(Collections.max(sizes)).isEqualTo(9 * 5 + 8);
    }
}
