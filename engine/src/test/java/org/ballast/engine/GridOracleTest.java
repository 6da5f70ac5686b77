package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.Mechanism;
import org.ballast.bsp.fleet.Fleet;
import org.ballast.bsp.fleet.FleetOutputs;
import org.ballast.bsp.fleet.Saved;
import org.ballast.clearing.auction.Auction;
import org.ballast.clearing.gate.AuctionGate;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.GridFact;
import org.ballast.model.grid.GridShare;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Event;
import org.ballast.model.journal.JournalEntry;
import org.ballast.model.need.AreaShare;
import org.ballast.model.need.Imbalance;
import org.ballast.model.order.Offer;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;
import org.ballast.tso.need.AreaTotals;
import org.ballast.tso.order.TsoOrders;
import org.junit.jupiter.api.Test;

/** The searches that add only the rows that bind, against plain models that hold every line. */
class GridOracleTest {
    private static final Duration LIMIT = Duration.ofMinutes(5);
    private static final int BUSES = 7;

    /** What the fleet publishes at the first decision of a random case. */
    private static final class Published implements FleetOutputs {
        final Settings settings;
        final Gate gate;
        final AuctionGate auction = new AuctionGate();
        final List<UnitState> states = new ArrayList<>();
        final List<GridShare> grid = new ArrayList<>();
        final List<AreaTotals> areas = new ArrayList<>();

        Published(String process, int seed, int units) {
            var random = new Random(seed);
            settings = Settings.of(
                    "from=" + Triangle.FROM,
                    "to=" + Triangle.FROM.plusSeconds(1800),
                    "areas.p=",
                    "areas.q=",
                    "borders.pq.from=p",
                    "borders.pq.to=q",
                    "processes=[" + process + "]",
                    "rules=operator",
                    "rr.gap=0",
                    "bm.gap=0",
                    "bm.tail=PT30M",
                    "bm.look_ahead=0",
                    "grid.contingencies=" + (seed % 3 == 0 ? "[l1,l4]" : ""));
            gate = new Timetable(settings)
                    .gates()
                    .filter(each -> each.isDecision() && each.frameStart().equals(Triangle.FROM))
                    .findFirst()
                    .orElseThrow();
            var fleet = new Fleet(0, Saved.Store.NONE, List.of());
            fleet.apply(new JournalEntry(0, Input.OUTSET, new Event.Configured(settings)), this);
            inputs(random, units)
                    .forEach(input -> fleet.apply(new JournalEntry(0, Input.OUTSET, new Event.Admitted(input)), this));
            fleet.apply(new JournalEntry(0, gate.time(), new Event.Marker(gate, null, 1)), this);
        }

        private static List<Input> inputs(Random random, int units) {
            var lines = new ArrayList<Line>();
            for (int i = 0; i < BUSES + 3; i++) {
                lines.add(Line.ac(
                        "l" + i,
                        "b" + i % BUSES,
                        "b" + (i < BUSES ? i + 1 : i + 3) % BUSES,
                        0.05 + random.nextDouble() / 10,
                        8 + random.nextInt(30)));
            }
            var inputs = new ArrayList<Input>(new PowerGrid(
                            IntStream.range(0, BUSES)
                                    .mapToObj(i -> new Bus("b" + i, "", 0))
                                    .toList(),
                            lines)
                    .parts(Input.OUTSET));
            for (int i = 0; i < units; i++) {
                String zone = i % 2 == 0 ? "p" : "q";
                String bus = "b" + random.nextInt(BUSES);
                double size = 600.0 / units;
                double least = random.nextInt(3) == 0 ? Math.rint(size / 3) : 0;
                double plan = least > 0 && random.nextBoolean() ? 0 : Math.rint(size / 2);
                inputs.add(Triangle.plant("u" + i, zone, bus, 20 + random.nextInt(8000) / 100.0)
                        .minPower(least)
                        .maxPower(size)
                        .startupCost(random.nextInt(200))
                        .build());
                inputs.add(flat("u" + i, Series.PLAN, plan));
                inputs.add(Triangle.load("d" + i, zone, random.nextBoolean() ? bus : "b" + random.nextInt(BUSES)));
                inputs.add(flat("d" + i, Series.PLAN, -plan));
                inputs.add(flat("d" + i, Series.FORECAST, -plan * (0.9 + 0.4 * random.nextDouble())));
            }
            inputs.add(flat("pq", Series.MAX_FLOW, 40));
            inputs.add(flat("pq", Series.MIN_FLOW, -40));
            return inputs;
        }

        private static Update flat(String subject, Series series, double value) {
            return new Update(
                    subject,
                    series,
                    Input.OUTSET,
                    0,
                    List.of(new Segment(Triangle.FROM.minusSeconds(7200), Triangle.FROM.plusSeconds(14_400), value)));
        }

        @Override
        public void offer(Offer offer) {
            auction.add(offer);
        }

        @Override
        public void unitState(Gate at, String area, UnitState state) {
            states.add(state);
        }

        @Override
        public void positions(UnitPositions positions) {}

        @Override
        public void gridShare(GridShare share) {
            grid.add(share);
        }

        @Override
        public void share(AreaShare share) {
            areas.add(AreaTotals.of(List.of(share)).orElseThrow());
        }
    }

    @Test
    void theAuctionFindsThePlainModelsWelfare() {
        int bound = 0;
        for (int seed = 0; seed < 16; seed++) {
            var fleet = new Published("rr", seed, seed % 4 == 0 ? 60 : 12);
            fleet.areas.forEach(area ->
                    fleet.auction.add(TsoOrders.formulate(area.view(), List.of(), fleet.settings), area.capacities()));
            double free = Auction.clear(fleet.auction.book(), fleet.settings, LIMIT, null)
                    .welfare();
            fleet.grid.forEach(fleet.auction::add);
            AuctionResult fast = Auction.clear(fleet.auction.book(), fleet.settings, LIMIT, null);
            AuctionResult plain = Auction.clearPlainly(fleet.auction.book(), fleet.settings, LIMIT);
            assertThat(List.of(fast.solve().status(), plain.solve().status()))
                    .as("seed " + seed)
                    .containsOnly(Solve.Status.OPTIMAL);
            // A kW of need that rounding serves or leaves is worth 2.5.
            assertThat(fast.welfare())
                    .as("seed " + seed)
                    .isCloseTo(plain.welfare(), within(fast.served().equals(plain.served()) ? 0.5 : 20));
            bound += free > fast.welfare() + 1 ? 1 : 0;
        }
        assertThat(bound).isGreaterThan(5);
    }

    @Test
    void theMechanismFindsThePlainModelsOptimum() {
        int bound = 0;
        for (int seed = 0; seed < 16; seed++) {
            var fleet = new Published("bm", seed, seed % 4 == 0 ? 60 : 16);
            Imbalance needs = TsoOrders.imbalance(fleet.areas.get(0).view(), fleet.settings);
            List<UnitState> units = fleet.states.stream()
                    .filter(state -> state.unit().zone().equals("p"))
                    .toList();
            List<GridFact> grid = GridShare.factsOf(fleet.grid.stream()
                    .filter(share -> share.area().equals("p"))
                    .toList());
            Mechanism.Scored fast = Mechanism.solveBy(Mechanism.Method.FAST, needs, units, grid, fleet.settings, LIMIT);
            Mechanism.Scored plain =
                    Mechanism.solveBy(Mechanism.Method.PLAIN, needs, units, grid, fleet.settings, LIMIT);
            assertThat(fast.result().solve().status()).as("seed " + seed).isEqualTo(Solve.Status.OPTIMAL);
            assertThat(fast.objective())
                    .as("seed " + seed)
                    .isCloseTo(plain.objective(), within(1 + 1e-5 * Math.abs(plain.objective())));
            bound += fast.objective()
                            > Mechanism.solveBy(Mechanism.Method.FAST, needs, units, fleet.settings, LIMIT)
                                            .objective()
                                    + 1
                    ? 1
                    : 0;
        }
        assertThat(bound).isGreaterThan(5);
    }
}
