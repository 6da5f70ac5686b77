package org.ballast.grid.flow;

import com.powsybl.math.matrix.LUDecomposition;
import com.powsybl.math.matrix.Matrix;
import com.powsybl.math.matrix.MatrixFactory;
import java.lang.ref.Cleaner;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.PowerGrid;

/**
 * The linear load flow of a grid with some lines out. Buses and lines are numbered by their places in the grid, and the
 * first bus takes up whatever the injections leave. Several threads may use one.
 *
 * <pre>{@code
 * flow(l) = (angle(from) - angle(to) + shift(l)) / reactance(l),   injection(b) = the flows that leave b
 * }</pre>
 */
final class Topology {
    private static final double BASE_MVA = 100;
    private static final int KEPT = 8;
    private static final int RANGES_KEPT = 200;

    /** A loss that leaves less than this of a transfer to other paths splits the grid. */
    private static final double NO_OTHER_PATH = 1e-7;

    /** Keeps a series capacitor that cancels its neighbour exactly from leaving the angles without a solution. */
    private static final double DETUNING = 1 + 1e-9;

    private static final Cleaner CLEANER = Cleaner.create();

    private record Key(PowerGrid grid, BitSet out) {}

    /** The most recently used first. A topology follows from its key, so keeping one changes no result. */
    private static final Deque<Topology> RECENT = new ArrayDeque<>();

    final int buses;
    final int lines;

    private final Key key;
    private final int[] from;
    private final int[] to;

    /** 0 for a DC link, and for a line that is out. */
    private final double[] susceptances;

    private final BitSet lastLinks;
    private final LUDecomposition angles;
    private final Map<Integer, double[]> factors = new ConcurrentHashMap<>();
    private final Map<Integer, Optional<float[]>> lossFactors = new ConcurrentHashMap<>();
    private final Map<BitSet, Range> ranges = new ConcurrentHashMap<>();

    /** By line: the least and the greatest factor among some buses. */
    record Range(double[] least, double[] greatest) {}

    static Topology of(PowerGrid grid, BitSet out) {
        var key = new Key(grid, out);
        synchronized (RECENT) {
            Topology topology = RECENT.stream()
                    .filter(known -> known.key.equals(key))
                    .findFirst()
                    .orElseGet(() -> new Topology(grid, out, Matrices.BEST));
            RECENT.remove(topology);
            RECENT.addFirst(topology);
            if (RECENT.size() > KEPT) {
                RECENT.removeLast();
            }
            return topology;
        }
    }

    Topology(PowerGrid grid, BitSet out, MatrixFactory matrices) {
        key = new Key(grid, out);
        buses = grid.buses().size();
        lines = grid.lines().size();
        List<String> names = grid.buses().stream().map(Bus::name).toList();
        from = grid.lines().stream()
                .mapToInt(line -> Collections.binarySearch(names, line.from()))
                .toArray();
        to = grid.lines().stream()
                .mapToInt(line -> Collections.binarySearch(names, line.to()))
                .toArray();
        susceptances = grid.lines().stream()
                .mapToDouble(line -> line.isDc() ? 0 : (line.reactance() < 0 ? DETUNING : 1) / line.reactance())
                .toArray();
        lastLinks = LastLinks.among(grid, out);
        out.stream().filter(line -> !lastLinks.get(line)).forEach(line -> susceptances[line] = 0);
        LUDecomposition decomposed = matrix(matrices).decomposeLU();
        angles = decomposed;
        CLEANER.register(this, decomposed::close);
    }

    /** The first bus has the angle 0, and so a row and a column of its own. */
    private Matrix matrix(MatrixFactory matrices) {
        List<SortedMap<Integer, Double>> columns = Stream.<SortedMap<Integer, Double>>generate(TreeMap::new)
                .limit(buses)
                .toList();
        for (int line = 0; line < lines; line++) {
            for (int column : new int[] {from[line], to[line]}) {
                for (int row : new int[] {from[line], to[line]}) {
                    if (row > 0 && column > 0 && susceptances[line] != 0) {
                        columns.get(column)
                                .merge(row, row == column ? susceptances[line] : -susceptances[line], Double::sum);
                    }
                }
            }
        }
        columns.get(0).put(0, 1.0);
        Matrix matrix = matrices.create(buses, buses, buses + 2 * lines);
        for (int column = 0; column < buses; column++) {
            for (var entry : columns.get(column).entrySet()) {
                matrix.set(entry.getKey(), column, entry.getValue());
            }
        }
        return matrix;
    }

    private synchronized double[] solve(double[] injections) {
        double[] solved = injections.clone();
        solved[0] = 0;
        angles.solve(solved);
        return solved;
    }

    /** Whether the angles decide its flow. */
    boolean conducts(int line) {
        return susceptances[line] != 0;
    }

    /** Whether it is out, and nothing else joins its two sides. */
    boolean isLastLink(int line) {
        return lastLinks.get(line);
    }

    /** Adds MW that enter at a line's start and leave at its end. */
    void transfer(int line, double mw, double[] injections) {
        injections[from[line]] += mw;
        injections[to[line]] -= mw;
    }

    /** By line: what some injections add to its flow. */
    double[] flows(double[] injections) {
        double[] solved = solve(injections);
        double[] flows = new double[lines];
        for (int line = 0; line < lines; line++) {
            flows[line] = susceptances[line] * (solved[from[line]] - solved[to[line]]);
        }
        return flows;
    }

    /** The same with what the phase shifters drive. */
    double[] shiftedFlows(double[] injections) {
        double[] driven = new double[lines];
        double[] rest = injections.clone();
        for (int line = 0; line < lines; line++) {
            driven[line] = BASE_MVA
                    * susceptances[line]
                    * Math.toRadians(key.grid.lines().get(line).phaseShift());
            transfer(line, -driven[line], rest);
        }
        double[] flows = flows(rest);
        Arrays.setAll(flows, line -> flows[line] + driven[line]);
        return flows;
    }

    /** By bus: the share of one MW injected there that takes a line. The matrix is symmetric, so one solve gives all. */
    double[] factors(int line) {
        return factors.computeIfAbsent(line, unused -> {
            double[] ends = new double[buses];
            transfer(line, susceptances[line], ends);
            return Arrays.stream(solve(ends)).map(Amounts::factor).toArray();
        });
    }

    /** By line: the share of a lost line's flow that moves to it. Empty if the loss splits the grid. */
    Optional<float[]> lossFactors(int lost) {
        return lossFactors.computeIfAbsent(lost, unused -> {
            double[] ends = new double[buses];
            transfer(lost, 1, ends);
            double[] taken = flows(ends);
            double elsewhere = 1 - taken[lost];
            if (Math.abs(elsewhere) < NO_OTHER_PATH) {
                return Optional.empty();
            }
            float[] shares = new float[lines];
            for (int line = 0; line < lines; line++) {
                shares[line] = line == lost ? -1 : (float) Amounts.factor(taken[line] / elsewhere);
            }
            return Optional.of(shares);
        });
    }

    /** Of no bus at all, the least is infinite and the greatest is minus that. */
    Range range(BitSet among) {
        if (ranges.size() > RANGES_KEPT) {
            ranges.clear();
        }
        return ranges.computeIfAbsent(among, unused -> {
            var range = new Range(new double[lines], new double[lines]);
            Arrays.fill(range.least, Double.POSITIVE_INFINITY);
            Arrays.fill(range.greatest, Double.NEGATIVE_INFINITY);
            among.stream().forEach(bus -> {
                double[] one = new double[buses];
                one[bus] = 1;
                double[] taken = flows(one);
                for (int line = 0; line < lines; line++) {
                    range.least[line] = Math.min(range.least[line], taken[line]);
                    range.greatest[line] = Math.max(range.greatest[line], taken[line]);
                }
            });
            Arrays.setAll(range.least, line -> Amounts.factor(range.least[line]));
            Arrays.setAll(range.greatest, line -> Amounts.factor(range.greatest[line]));
            return range;
        });
    }
}
