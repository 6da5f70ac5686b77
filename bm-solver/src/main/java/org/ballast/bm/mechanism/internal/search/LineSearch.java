package org.ballast.bm.mechanism.internal.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.bm.mechanism.internal.model.BalanceRows;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.LineRows;
import org.ballast.bm.mechanism.internal.model.LineRules;
import org.ballast.bm.mechanism.internal.model.UnitModel;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.grid.flow.LineLimit;
import org.ballast.model.decision.Solve;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.Unit;
import org.ballast.optimizer.Deadline;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.ballast.optimizer.Solution;
import org.ballast.optimizer.Sum;

/**
 * D8, G3: finds the optimum of the complete model with every line, while giving the solver few of either. A line comes in
 * once a solution breaks it. A unit outside the model has a stand-in of its own, which offers its room at its best price
 * with no ramp or store. It comes in once that is used, or once a start or a stop of its own could beat the best solution.
 */
public final class LineSearch {
    private static final double USED = 1e-6;

    /**
     * What is to be solved.
     *
     * @param needs what the held units leave of the frame's
     * @param shortfalls those of the answer without the grid
     * @param held units whose moves are settled, with those moves
     */
    public record Task(
            LineRules rules, double[] needs, double[] shortfalls, List<UnitMoveBounds> held, double[][] heldMoves) {}

    private final Task task;
    private final Window window;
    private final List<UnitGainBounds> fleet;
    private final Set<Integer> admitted = new TreeSet<>();

    /** @param first says which units to begin with */
    public LineSearch(Task task, Window window, List<UnitMoveBounds> units, Predicate<Unit> first) {
        this.task = task;
        this.window = window;
        fleet = units.stream().map(UnitGainBounds::new).toList();
        IntStream.range(0, units.size())
                .filter(unit -> first.test(units.get(unit).unit))
                .forEach(admitted::add);
    }

    public FleetMoves solve(Deadline deadline) throws SolveFailure {
        Optional<FleetMoves> found = Optional.empty();
        while (found.isEmpty()) {
            try (var round = new Round()) {
                found = round.solve(deadline);
            }
        }
        return found.get();
    }

    /** One model, of the units and the lines that are in. */
    private final class Round implements AutoCloseable {
        private final Model model = new Model();
        private final ModelSolver solver = new ModelSolver(model, window);
        private final SortedMap<Integer, UnitModel> units = new TreeMap<>();

        /** By step of the window: each unit's move. Stand-ins move only where a row could want them. */
        private final SortedMap<Integer, Sum[]> moves = new TreeMap<>();

        private final SortedMap<Integer, List<Integer>> standIns = new TreeMap<>();
        private final List<LineLimit> limits;
        private final int[] lineRows;
        private final int[] servedRows;
        private final BalanceRows balance;

        Round() {
            for (int unit : admitted) {
                UnitGainBounds bounds = fleet.get(unit);
                units.put(
                        unit,
                        new UnitModel(
                                model,
                                bounds.bounds,
                                bounds.canSwitch() ? UnitModel.Commitment.FREE : UnitModel.Commitment.AS_PLANNED));
            }
            balance = new BalanceRows(model, window, i -> total(i, unit -> 1));
            balance.setNeeds(task.needs);
            servedRows = IntStream.range(0, task.rules.servesNeedFirst() ? task.needs.length : 0)
                    .map(i -> LineRows.serveAsBefore(
                            model, task.rules, total(i, unit -> 1), task.needs[i], task.shortfalls[i], i))
                    .toArray();
            limits = task.rules.limits.taken().stream()
                    .filter(limit -> limit.step() < window.last())
                    .toList();
            lineRows = limits.stream().mapToInt(this::addLine).toArray();
        }

        private int addLine(LineLimit limit) {
            int i = limit.step() - window.first();
            Sum added = total(i, unit -> task.rules.effect(limit, unit))
                    .plusConstant(task.rules.added(limit, task.held, task.heldMoves));
            return LineRows.add(model, task.rules, limit, added, i);
        }

        private Sum total(int i, ToDoubleFunction<Unit> weight) {
            Sum[] byUnit = moves.computeIfAbsent(
                    i,
                    unused -> IntStream.range(0, fleet.size())
                            .mapToObj(unit -> move(unit, i))
                            .toArray(Sum[]::new));
            var total = new Sum();
            for (int unit = 0; unit < byUnit.length; unit++) {
                if (!byUnit[unit].isConstant()) {
                    total.plus(weight.applyAsDouble(fleet.get(unit).bounds.unit), byUnit[unit]);
                }
            }
            return total;
        }

        private Sum move(int unit, int i) {
            UnitModel inside = units.get(unit);
            if (inside != null) {
                return inside.move(window.first() + i);
            }
            var move = new Sum();
            UnitGainBounds outside = fleet.get(unit);
            for (Direction way : Direction.values()) {
                if (outside.room(i, way) > 0 && outside.ladder(i, way).size() > 0) {
                    int standIn = model.continuous(
                            way == Direction.UP ? "standInUp" : "standInDown",
                            outside.bounds.unit.name(),
                            i,
                            0,
                            outside.room(i, way));
                    model.setCost(standIn, outside.ladder(i, way).leastWeight());
                    standIns.computeIfAbsent(unit, unused -> new ArrayList<>()).add(standIn);
                    move.plus(way.sign(), standIn);
                }
            }
            return move;
        }

        /** Gives nothing if more units or lines have come in. */
        Optional<FleetMoves> solve(Deadline deadline) throws SolveFailure {
            Solution relaxation = found(solver.solve(options(deadline).relaxed()));
            if (relaxation.status() != Solution.Status.OPTIMAL) {
                throw new SolveFailure(relaxation.detail());
            }
            SortedMap<Integer, Double> switching = switchingNets(relaxation);
            if (List.of(takeUpLines(relaxation), admitUsed(relaxation), admitBelow(switching, -FastSearch.NOISE))
                    .contains(true)) {
                return Optional.empty();
            }
            if (units.values().stream().allMatch(unit -> ModelSolver.isWhole(unit, relaxation.values()))) {
                return Optional.of(moves(relaxation, relaxation.objective(), Solve.Status.OPTIMAL));
            }
            double gap = window.rules().gap();
            Solution best = found(solver.solve(options(deadline)
                    .gap(gap)
                    .withoutSubProgrammes()
                    .with("mip_allow_restart", false)
                    .with("mip_heuristic_run_feasibility_jump", false)));
            if (List.of(takeUpLines(best), admitUsed(best)).contains(true)
                    || (best.status() == Solution.Status.OPTIMAL
                            && admitBelow(switching, best.objective() - gap - relaxation.objective()))) {
                return Optional.empty();
            }
            double outside = switching.values().stream()
                    .mapToDouble(net -> relaxation.objective() + net)
                    .min()
                    .orElse(best.bound());
            return Optional.of(moves(
                    best,
                    Math.min(best.bound(), outside),
                    best.status() == Solution.Status.OPTIMAL ? Solve.Status.OPTIMAL : Solve.Status.FEASIBLE));
        }

        /** Stand-ins are many columns in the same few rows, which presolve compares pairwise for far longer than the solve takes. */
        private Options options(Deadline deadline) {
            return standIns.size() > units.size() ? deadline.options().with("presolve", "off") : deadline.options();
        }

        private static Solution found(Solution solution) throws SolveFailure {
            if (!solution.found()) {
                throw new SolveFailure(solution.detail());
            }
            return solution;
        }

        private FleetMoves moves(Solution solution, double bound, Solve.Status status) {
            return new FleetMoves(solver.moves(solution, units, fleet.size()), solution.objective(), bound, status);
        }

        private boolean takeUpLines(Solution solution) {
            double[][] mw = new double[fleet.size()][window.size()];
            moves.forEach(
                    (i, byUnit) -> standIns.keySet().forEach(unit -> mw[unit][i] = byUnit[unit].at(solution.values())));
            units.forEach((place, unit) ->
                    Arrays.setAll(mw[place], i -> unit.move(window.first() + i).at(solution.values())));
            return task.rules.takeUpBroken(
                    Stream.concat(fleet.stream().map(unit -> unit.bounds), task.held.stream())
                            .toList(),
                    Stream.concat(Stream.of(mw), Stream.of(task.heldMoves)).toArray(double[][]::new));
        }

        private boolean admitUsed(Solution solution) {
            return admitted.addAll(standIns.keySet().stream()
                    .filter(unit -> requireNonNull(standIns.get(unit)).stream()
                            .anyMatch(standIn -> solution.value(standIn) > USED))
                    .toList());
        }

        /** By outside unit that could start or stop: the least that this adds to the relaxation, at the worth of a MW where it stands. */
        private SortedMap<Integer, Double> switchingNets(Solution relaxation) {
            double[] shared = Arrays.copyOf(balance.marginalWeights(relaxation), window.size());
            for (int i = 0; i < servedRows.length; i++) {
                shared[i] += relaxation.dual(servedRows[i]);
            }
            var nets = new TreeMap<Integer, Double>();
            for (int unit = 0; unit < fleet.size(); unit++) {
                if (!units.containsKey(unit) && fleet.get(unit).canSwitch()) {
                    double[] worth = shared.clone();
                    for (int row = 0; row < lineRows.length; row++) {
                        LineLimit limit = limits.get(row);
                        worth[limit.step() - window.first()] +=
                                relaxation.dual(lineRows[row]) * task.rules.effect(limit, fleet.get(unit).bounds.unit);
                    }
                    nets.put(unit, fleet.get(unit).netSwitching(worth));
                }
            }
            return nets;
        }

        /** The most promising come first, in batches that grow with the model. */
        private boolean admitBelow(SortedMap<Integer, Double> nets, double limit) {
            return admitted.addAll(nets.entrySet().stream()
                    .filter(unit -> unit.getValue() < limit)
                    .sorted(Map.Entry.comparingByValue())
                    .limit(Math.max(FastSearch.SMALLEST_BATCH, units.size() / 2))
                    .map(Map.Entry::getKey)
                    .toList());
        }

        @Override
        public void close() {
            solver.close();
        }
    }
}
