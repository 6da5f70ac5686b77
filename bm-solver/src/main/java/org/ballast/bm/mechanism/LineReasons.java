package org.ballast.bm.mechanism;

import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ballast.bm.mechanism.internal.ahead.Instructions;
import org.ballast.bm.mechanism.internal.model.LineRules;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.grid.flow.LineLimit;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.unit.Unit;

/** G3: says which moves the grid caused and for which line, and reports the overloads that stay. */
final class LineReasons {
    private static final int LINES_SHOWN = 3;

    /** Rounding may take a limit this far past what the search was held to. */
    private static final double UNMET_MW = 2 * LineLimit.TOLERANCE_MW;

    private static final double SAME_MW = 0.01;

    private final LineRules rules;
    private final Window frame;
    private final double[] needs;

    /** By unit and by the start of the step. */
    private final Map<String, Map<Instant, Mark>> marks = new HashMap<>();

    private final SortedMap<String, String> heldBack = new TreeMap<>();

    private record Mark(Activation.Purpose purpose, String reason) {}

    LineReasons(LineRules rules, Window frame, double[] needs) {
        this.rules = rules;
        this.frame = frame;
        this.needs = needs;
    }

    /** Of the units that move. */
    static Map<String, double[]> movesByUnit(SolvedWindow solved) {
        var moves = new HashMap<String, double[]>();
        for (int unit = 0; unit < solved.fleet().size(); unit++) {
            if (Arrays.stream(solved.moves().mw()[unit]).anyMatch(mw -> mw != 0)) {
                moves.put(solved.fleet().get(unit).unit.name(), solved.moves().mw()[unit]);
            }
        }
        return moves;
    }

    private double added(LineLimit limit, SolvedWindow solved) {
        return rules.added(limit, solved.fleet(), solved.moves().mw());
    }

    private double excess(LineLimit limit, SolvedWindow solved) {
        return added(limit, solved) - limit.roomMw() + limit.reliefMw();
    }

    /** The limits taken up so far that some moves do not keep. */
    List<LineLimit> unmet(SolvedWindow solved) {
        return rules.limits.taken().stream()
                .filter(limit -> excess(limit, solved) > UNMET_MW)
                .toList();
    }

    /**
     * A move that the answer without the grid lacks was made for the line that it helps most. It is flagged, unless it
     * serves the need and no overload had to be removed: then it only takes the place of a unit that was passed over.
     */
    void compare(SolvedWindow free, SolvedWindow solved, List<Instructions.Held> early, Purposes ahead) {
        Map<String, double[]> before = movesByUnit(free);
        List<LineLimit> broken = unmet(free);
        LineLimit worst = broken.stream()
                .max(Comparator.comparingDouble(limit -> excess(limit, free)))
                .orElse(null);
        Map<String, String> hurried = early.stream()
                .collect(Collectors.toMap(unit -> unit.bounds().unit.name(), Instructions.Held::reason));
        boolean shortForGrid = IntStream.range(0, needs.length)
                .anyMatch(i -> Math.abs(solved.moves().shortfall(needs, i))
                        > Math.abs(free.moves().shortfall(needs, i)) + SAME_MW);
        for (int place = 0; place < solved.fleet().size(); place++) {
            Unit unit = solved.fleet().get(place).unit;
            double[] moves = solved.moves().mw()[place];
            if (ahead.reasons().containsKey(unit.name())) {
                continue;
            }
            if (shortForGrid && worst != null) {
                heldBack.put(unit.name(), "back by " + worst);
            }
            double[] was = Arrays.copyOf(before.getOrDefault(unit.name(), new double[0]), moves.length);
            for (int i = 0; i < moves.length; i++) {
                boolean further = Math.signum(moves[i]) * (moves[i] - was[i]) > SAME_MW;
                Mark mark = hurried.containsKey(unit.name())
                        ? new Mark(Activation.Purpose.GRID, hurried.get(unit.name()))
                        : further
                                ? mark(unit, i, moves[i], broken, early)
                                : shortForGrid ? new Mark(Activation.Purpose.BALANCE, "") : null;
                if (mark != null && moves[i] != 0) {
                    put(unit, i, mark);
                }
            }
        }
    }

    /** Flags the steps on which the unit moves further. */
    void markFurther(Instructions.Held unit) {
        IntStream.range(0, unit.mw().length)
                .filter(i -> Math.abs(unit.mw()[i]) > Amounts.TOLERANCE)
                .forEach(i -> put(unit.bounds().unit, i, new Mark(Activation.Purpose.GRID, unit.reason())));
    }

    private void put(Unit unit, int i, Mark mark) {
        marks.computeIfAbsent(unit.name(), name -> new HashMap<>())
                .put(frame.grid().start(frame.first() + i), mark);
    }

    private Mark mark(Unit unit, int i, double mw, List<LineLimit> broken, List<Instructions.Held> early) {
        int step = frame.first() + i;
        Optional<LineLimit> line = broken.stream()
                .min(Comparator.comparingInt((LineLimit limit) -> Math.abs(limit.step() - step))
                        .thenComparingDouble(limit -> mw * rules.effect(limit, unit)));
        if (line.isEmpty()) {
            return new Mark(
                    Activation.Purpose.GRID,
                    early.isEmpty()
                            ? "to keep the lines within their ratings"
                            : "to offset " + early.get(0).bounds().unit.name() + ", moved "
                                    + early.get(0).reason());
        }
        LineLimit limit = line.get();
        if (limit.reliefMw() > 0) {
            return new Mark(
                    Activation.Purpose.GRID,
                    "to relieve " + limit + ", " + Amounts.text(limit.overloadMw(0)) + " MW over at "
                            + frame.grid().start(limit.step()));
        }
        boolean servesNeed = i >= needs.length || mw * needs[i] > 0;
        return new Mark(
                servesNeed ? Activation.Purpose.BALANCE : Activation.Purpose.GRID,
                "to keep " + limit + " within its rating, with " + Amounts.text(limit.roomMw()) + " MW to spare");
    }

    /** With these, a shortfall that the grid causes is put down to its line. */
    Purposes withUnitsHeldBack(Purposes purposes) {
        var reasons = new TreeMap<>(heldBack);
        reasons.putAll(purposes.reasons());
        return new Purposes(reasons, purposes.frameAnswer());
    }

    MechanismResult marked(MechanismResult result) {
        List<Activation> activations = result.activations().stream()
                .map(activation -> {
                    Mark mark = marks.getOrDefault(activation.unit(), Map.of()).get(activation.start());
                    return mark == null ? activation : activation.madeFor(mark.purpose, mark.reason);
                })
                .toList();
        return new MechanismResult(
                result.gate(), result.area(), result.solve(), result.steps(), activations, result.margins());
    }

    /** Empty if every limit is kept. */
    String report(SolvedWindow solved) {
        List<LineLimit> unmet = unmet(solved).stream()
                .sorted(Comparator.comparingDouble(limit -> -excess(limit, solved)))
                .toList();
        return unmet.stream()
                        .limit(LINES_SHOWN)
                        .map(limit -> report(limit, added(limit, solved)))
                        .collect(Collectors.joining(" "))
                + (unmet.size() > LINES_SHOWN ? " So for " + (unmet.size() - LINES_SHOWN) + " more limits." : "")
                + (unmet.stream().anyMatch(limit -> added(limit, solved) > limit.roomMw() + UNMET_MW)
                        ? " " + MechanismResult.GAVE_WAY
                        : "");
    }

    private String report(LineLimit limit, double addedMw) {
        String where = " on " + limit + " at " + frame.grid().start(limit.step());
        if (addedMw > limit.roomMw() + UNMET_MW) {
            return Amounts.text(addedMw - limit.roomMw()) + " MW are added beyond this area's room" + where + ".";
        }
        return Amounts.text(addedMw + limit.reliefMw()) + " MW of overload stay" + where
                + ", which no unit of the area can remove at a cost below the overload's"
                + (limit.cause().isEmpty() ? "" : " (" + limit.cause() + ")") + ".";
    }
}
