package org.ballast.grid.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.powsybl.math.matrix.DenseMatrixFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ballast.grid.check.FullLoadFlow;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Factors and flows against Open Load Flow's full load flow, on seeded meshes with phase shifters and a series capacitor. */
class TopologyTest {
    private static final int BUSES = 12;

    private static PowerGrid mesh(Random random) {
        var lines = new ArrayList<Line>();
        for (int i = 0; i < BUSES + 6; i++) {
            int to = i < BUSES ? i + 1 : i + 2 + random.nextInt(5);
            lines.add(new Line(
                    "l" + i,
                    "b" + i % BUSES,
                    "b" + to % BUSES,
                    Line.Type.AC,
                    i == 3 ? -0.01 : 0.05 + random.nextDouble() / 5,
                    100,
                    i % 7 == 0 ? random.nextInt(9) - 4 : 0,
                    0));
        }
        return new PowerGrid(
                IntStream.range(0, BUSES).mapToObj(i -> new Bus("b" + i, "", 0)).toList(), lines);
    }

    private static double[] injections(Random random) {
        double[] mw = random.doubles(BUSES, -100, 100).toArray();
        mw[BUSES - 1] -= Arrays.stream(mw).sum();
        return mw;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void flowsFactorsAndLossesAgreeWithAFullLoadFlow(int seed) {
        var random = new Random(seed);
        PowerGrid grid = mesh(random);
        double[] mw = injections(random);
        Topology topology = Topology.of(grid, new BitSet());
        var full = new FullLoadFlow(grid, new BitSet());
        double[] flows = full.flows(mw);
        double[] idle = full.flows(new double[BUSES]);
        assertThat(topology.shiftedFlows(mw)).containsExactly(flows, within(1e-5));
        for (int line = 0; line < flows.length; line++) {
            double[] factors = topology.factors(line);
            assertThat(IntStream.range(0, BUSES)
                            .mapToDouble(bus -> factors[bus] * mw[bus])
                            .sum())
                    .isCloseTo(flows[line] - idle[line], within(1e-3));
            var lost = new BitSet();
            lost.set(line);
            float[] shares = topology.lossFactors(line).orElseThrow();
            double carried = flows[line];
            assertThat(IntStream.range(0, flows.length)
                            .mapToDouble(other -> flows[other] + shares[other] * carried)
                            .toArray())
                    .containsExactly(new FullLoadFlow(grid, lost).flows(mw), within(1e-3));
        }
    }

    @Test
    void theDenseSolverGivesTheSameFactors() {
        PowerGrid grid = mesh(new Random(4));
        var dense = new Topology(grid, new BitSet(), new DenseMatrixFactory());
        for (int line = 0; line < dense.lines; line++) {
            assertThat(dense.factors(line))
                    .isEqualTo(Topology.of(grid, new BitSet()).factors(line));
        }
    }

    @Test
    void theLossOfALastLinkIsNoContingency() {
        var pair = new PowerGrid(
                List.of(new Bus("a", "", 0), new Bus("b", "", 0)), List.of(Line.ac("ab", "a", "b", 0.1, 1)));
        assertThat(Topology.of(pair, new BitSet()).lossFactors(0)).isEmpty();
    }
}
