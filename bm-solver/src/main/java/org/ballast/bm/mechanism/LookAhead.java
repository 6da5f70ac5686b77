package org.ballast.bm.mechanism;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.ahead.FleetMargins;
import org.ballast.bm.mechanism.internal.ahead.Instructions;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.search.SolveFailure;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Solve;
import org.ballast.model.unit.UnitState;
import org.ballast.optimizer.Deadline;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * L1, L2: changes the frame's answer where something cannot wait. The units planned over the horizon are held to their
 * instructions, and the frame is solved again for the others. Whatever goes wrong, the frame's answer stands.
 */
final class LookAhead {

    private static final Logger LOG = LoggerFactory.getLogger(Mechanism.class);

    /** It may use this share of the time that the frame has left, so that a live answer is never late for its sake. */
    private static final double SHARE = 0.8;

    /** Solves the frame for some of the units, and gives the moves as the solver found them. */
    interface FrameSolver {
        SolvedWindow solve(List<UnitState> units, double[] needs, Deadline deadline) throws SolveFailure;
    }

    private final String area;
    private final List<UnitState> units;
    private final double[] needs;
    private final FleetMargins margins;
    private final FrameSolver frames;

    LookAhead(String area, List<UnitState> units, double[] needs, FleetMargins margins, FrameSolver frames) {
        this.area = area;
        this.units = units;
        this.needs = needs;
        this.margins = margins;
        this.frames = frames;
    }

    /** Both answers are rounded and checked. */
    Answer improve(Answer answer, Deadline deadline) {
        Deadline own = deadline.share(SHARE);
        SolvedWindow frame = answer.solved();
        try {
            double[][] before = frame.fleet().isEmpty()
                    ? new double[units.size()][0]
                    : frame.moves().mw();
            Optional<Instructions> instructions = Instructions.of(margins, before, own);
            return instructions.isEmpty() ? answer : follow(instructions.get(), frame, before, own);
        } catch (SolveFailure e) {
            LOG.warn(
                    "{} in {}: the frame's answer stands, since in looking ahead {}",
                    frame.window().gate().id(),
                    area,
                    e.getMessage());
            return answer.withoutLookingAhead(String.valueOf(e.getMessage()), own.hasPassed());
        }
    }

    private Answer follow(Instructions instructions, SolvedWindow frame, double[][] before, Deadline deadline)
            throws SolveFailure {
        var others = new ArrayList<Integer>();
        IntStream.range(0, units.size())
                .filter(place -> !instructions.held.containsKey(place))
                .forEach(others::add);
        double[] left = new double[needs.length];
        Arrays.setAll(
                left,
                i -> Amounts.power(needs[i]
                        - instructions.held.values().stream()
                                .mapToDouble(unit -> unit.mw()[i])
                                .sum()));
        SolvedWindow rest = frames.solve(others.stream().map(units::get).toList(), left, deadline);

        var fleet = new ArrayList<>(rest.fleet());
        var moves = new ArrayList<>(List.of(rest.moves().mw()));
        var purposes = new TreeMap<String, String>();
        instructions.held.values().forEach(unit -> {
            fleet.add(unit.bounds());
            moves.add(unit.mw());
            if (!unit.reason().isEmpty()) {
                purposes.put(unit.bounds().unit.name(), unit.reason());
            }
        });
        double gap = rest.moves().objective() - rest.moves().bound();
        FleetMoves rounded = Rounding.deliverable(
                new FleetMoves(
                        moves.toArray(double[][]::new),
                        instructions.objective,
                        instructions.objective - gap,
                        frame.moves().isOptimal() ? rest.moves().status() : Solve.Status.FEASIBLE),
                fleet,
                needs);
        double accepted =
                Math.max(total(i -> frame.moves().shortfall(needs, i)), total(i -> instructions.shortfalls[i]));
        if (total(i -> rounded.shortfall(needs, i)) > accepted + 2 * needs.length * Rounding.BALANCE_TOLERANCE_MW) {
            throw new SolveFailure("the other units could not make room for it");
        }
        var unchanged = new HashMap<String, double[]>();
        IntStream.range(0, units.size())
                .forEach(place -> unchanged.put(units.get(place).unit().name(), before[place]));
        return new Answer(new SolvedWindow(rest.window(), fleet, rounded), new Purposes(purposes, unchanged), "");
    }

    private double total(IntToDoubleFunction shortfall) {
        return IntStream.range(0, needs.length)
                .mapToDouble(shortfall)
                .map(Math::abs)
                .sum();
    }
}
