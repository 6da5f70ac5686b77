package org.ballast.bm.mechanism;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.bm.mechanism.internal.ahead.EarlyRelief;
import org.ballast.bm.mechanism.internal.ahead.FleetMargins;
import org.ballast.bm.mechanism.internal.ahead.Instructions;
import org.ballast.bm.mechanism.internal.ahead.ReliefBeforeAuction;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.LineRules;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.LineSearch;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.grid.flow.GridState;
import org.ballast.grid.flow.LineLimit;
import org.ballast.grid.flow.LineLimits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Margin;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * D8, G3: changes a run's answer where it overloads a line, or leaves one overloaded. Most answers do neither, and stand.
 * The units that look ahead are held, and the frame is solved again for the others, with the lines that bind.
 */
final class LinePass {
    private final String area;
    private final Mechanism.Method method;
    private final List<UnitState> units;
    private final double[] needs;
    private final Window frame;
    private final GridState grid;
    private final LineRules rules;
    private final LineReasons reasons;

    LinePass(
            String area, Mechanism.Method method, List<UnitState> units, double[] needs, Window frame, GridState grid) {
        this.area = area;
        this.method = method;
        this.units = units;
        this.needs = needs;
        this.frame = frame;
        this.grid = grid;
        rules = new LineRules(LineLimits.ofMechanism(grid, area, frame.first(), frame.end()), area, frame);
        reasons = new LineReasons(rules, frame, needs);
    }

    /**
     * All answers are rounded and checked.
     *
     * @param ofFrame the answer before looking ahead
     * @param margins null unless the run looks ahead
     */
    Answer improve(Answer ofFrame, Answer ahead, @Nullable FleetMargins margins, Deadline deadline) {
        rules.takeUpBroken(ahead.solved().fleet(), ahead.solved().moves().mw());
        // A start that only saves money is not worth a line's room; one that keeps load served is.
        boolean forSavings =
                margins != null && margins.published().stream().allMatch(step -> step.alert() == Margin.Alert.NONE);
        Answer answer = forSavings && rules.limits.taken().stream().anyMatch(limit -> limit.step() >= frame.end())
                ? ofFrame
                : ahead;
        SolvedWindow free = answer.solved();
        rules.takeUpBroken(free.fleet(), free.moves().mw());
        var held = new ArrayList<Instructions.Held>();
        for (int unit = 0; unit < free.fleet().size(); unit++) {
            if (answer.purposes()
                    .reasons()
                    .containsKey(free.fleet().get(unit).unit.name())) {
                held.add(new Instructions.Held(
                        free.fleet().get(unit), free.moves().mw()[unit], ""));
            }
        }
        SolvedWindow solved = free;
        List<Instructions.Held> early = List.of();
        String trouble = "";
        List<LineLimit> forecast = margins == null ? List.of() : forecastOverloads();
        try {
            solved = reasons.unmet(free).isEmpty() ? free : solve(free, held, deadline);
            List<Instructions.Held> urgent = margins == null
                    ? List.of()
                    : EarlyRelief.of(
                            margins,
                            forecast,
                            rules,
                            LineReasons.movesByUnit(solved).keySet(),
                            deadline);
            if (!urgent.isEmpty()) {
                held.addAll(urgent);
                SolvedWindow hurried = solve(free, held, deadline);
                if (servesAsWell(hurried, free)) {
                    solved = hurried;
                    early = urgent;
                }
            }
        } catch (SolveFailure failure) {
            trouble = givenUp(failure);
        }
        solved = servesAsWell(solved, free) ? solved : free;
        reasons.compare(free, solved, early, answer.purposes());
        try {
            solved = margins == null ? solved : beforeAuction(solved, margins, forecast, deadline);
        } catch (SolveFailure failure) {
            trouble = givenUp(failure);
        }
        FleetMoves moves = solved.moves();
        Solve.Status status = trouble.isEmpty() && free.moves().isOptimal() ? moves.status() : Solve.Status.FEASIBLE;
        rules.takeUpBroken(solved.fleet(), moves.mw());
        return new Answer(
                new SolvedWindow(
                        solved.window(),
                        solved.fleet(),
                        new FleetMoves(moves.mw(), moves.objective(), moves.bound(), status)),
                reasons.withUnitsHeldBack(answer.purposes()),
                (answer.note() + " " + trouble + reasons.report(solved)).strip());
    }

    private static String givenUp(SolveFailure failure) {
        return "Solving for the lines was given up: " + failure.getMessage() + ". ";
    }

    private SolvedWindow beforeAuction(
            SolvedWindow solved, FleetMargins margins, List<LineLimit> forecast, Deadline deadline)
            throws SolveFailure {
        FleetMoves before = solved.moves();
        List<Instructions.Held> further =
                ReliefBeforeAuction.of(margins, forecast, rules, solved.fleet(), before.mw(), deadline);
        var fleet = new ArrayList<>(solved.fleet());
        var moves = new ArrayList<>(List.of(before.mw()));
        for (Instructions.Held unit : further) {
            double[] mw = unit.mw().clone();
            int place = fleet.stream()
                    .map(bounds -> bounds.unit.name())
                    .toList()
                    .indexOf(unit.bounds().unit.name());
            if (place >= 0) {
                fleet.remove(place);
                double[] ordered = moves.remove(place);
                IntStream.range(0, ordered.length).forEach(i -> mw[i] += ordered[i]);
            }
            fleet.add(unit.bounds());
            moves.add(Rounding.round(unit.bounds(), mw));
        }
        further.forEach(reasons::markFurther);
        return new SolvedWindow(
                solved.window(),
                fleet,
                new FleetMoves(moves.toArray(double[][]::new), before.objective(), before.bound(), before.status()));
    }

    private boolean servesAsWell(SolvedWindow solved, SolvedWindow free) {
        return !rules.servesNeedFirst()
                || shortfall(solved) <= shortfall(free) + needs.length * Rounding.BALANCE_TOLERANCE_MW;
    }

    /** Gives each activation that the grid caused its purpose and its line. */
    MechanismResult marked(MechanismResult result) {
        return reasons.marked(result);
    }

    private List<LineLimit> forecastOverloads() {
        int horizon = frame.lookingAhead().horizon();
        LineLimits later = LineLimits.ofLaterRuns(grid, area, frame.end(), horizon);
        IntStream.range(frame.end(), horizon).forEach(step -> later.takeUpBroken(step, new TreeMap<>()));
        return later.taken();
    }

    /** M5: the tail is opened if the frame alone leaves a shortfall or an overload, and used if it does better. */
    private SolvedWindow solve(SolvedWindow free, List<Instructions.Held> held, Deadline deadline) throws SolveFailure {
        SolvedWindow alone = solve(frame, free, held, deadline);
        Window longer = held.isEmpty() ? frame.withTail() : frame.lookingAhead().withoutHorizon();
        if (!longer.hasTail()
                || (shortfall(alone) < Amounts.TOLERANCE && reasons.unmet(alone).isEmpty())) {
            return alone;
        }
        try {
            SolvedWindow withTail = solve(longer, free, held, deadline);
            boolean unmetInTail = reasons.unmet(alone).stream().anyMatch(limit -> limit.step() >= frame.end());
            return unmetInTail || withTail.moves().objective() < alone.moves().objective() - 1e-4 ? withTail : alone;
        } catch (SolveFailure failure) {
            FleetMoves moves = alone.moves();
            return new SolvedWindow(
                    frame,
                    alone.fleet(),
                    new FleetMoves(moves.mw(), moves.objective(), moves.bound(), Solve.Status.FEASIBLE));
        }
    }

    private SolvedWindow solve(Window window, SolvedWindow free, List<Instructions.Held> held, Deadline deadline)
            throws SolveFailure {
        List<UnitMoveBounds> settled =
                held.stream().map(Instructions.Held::bounds).toList();
        double[][] settledMoves = held.stream().map(Instructions.Held::mw).toArray(double[][]::new);
        Set<String> names = settled.stream().map(bounds -> bounds.unit.name()).collect(Collectors.toSet());
        List<UnitMoveBounds> others = units.stream()
                .filter(state -> !names.contains(state.unit().name()))
                .map(state -> new UnitMoveBounds(state, window, 1))
                .toList();
        double[] left = new double[needs.length];
        double[] shortfalls = new double[needs.length];
        Arrays.setAll(
                left,
                i -> needs[i] - Stream.of(settledMoves).mapToDouble(mw -> mw[i]).sum());
        Arrays.setAll(shortfalls, i -> Amounts.power(free.moves().shortfall(needs, i)));
        Set<String> moved = LineReasons.movesByUnit(free).keySet();
        if (method == Mechanism.Method.PLAIN) {
            IntStream.range(window.first(), window.last()).forEach(rules.limits::takeUpAll);
        }
        FleetMoves found = new LineSearch(
                        new LineSearch.Task(rules, left, shortfalls, settled, settledMoves),
                        window,
                        others,
                        unit -> method == Mechanism.Method.PLAIN || moved.contains(unit.name()))
                .solve(deadline);
        List<UnitMoveBounds> fleet =
                Stream.concat(others.stream(), settled.stream()).toList();
        double[][] all =
                Stream.concat(Stream.of(found.mw()), Stream.of(settledMoves)).toArray(double[][]::new);
        return new SolvedWindow(
                window,
                fleet,
                Rounding.deliverable(
                        new FleetMoves(all, found.objective(), found.bound(), found.status()), fleet, needs));
    }

    private double shortfall(SolvedWindow solved) {
        return IntStream.range(0, needs.length)
                .mapToDouble(i -> Math.abs(solved.moves().shortfall(needs, i)))
                .sum();
    }
}
