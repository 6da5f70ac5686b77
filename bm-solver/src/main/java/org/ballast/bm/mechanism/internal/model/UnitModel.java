package org.ballast.bm.mechanism.internal.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.ballast.model.order.Direction;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Sum;

/**
 * One unit's part of the model. Rows are indexed by the step's place in the frame. Outside the window every expression
 * is a constant, which is how the rows hold across both edges. With every binary at 0 the unit can stay where it is.
 */
public final class UnitModel {
    /** Whether the model may change when the unit runs. */
    public enum Commitment {
        FREE,
        /** Starts and stops are left out, for a unit that has no other way to place them. */
        AS_PLANNED
    }

    final Model model;
    final UnitMoveBounds bounds;
    final Window window;
    public final List<Integer> binaries = new ArrayList<>();

    /** The binaries that say where it runs other than as its position does. */
    public final List<Integer> commitments;

    private final int firstVariable;
    private final int endVariable;
    private final double constantCost;
    private final Sum[] up;
    private final Sum[] down;
    private final CommitmentRows commitment;

    public UnitModel(Model model, UnitMoveBounds bounds, Commitment freedom) {
        this.model = model;
        this.bounds = bounds;
        this.window = bounds.window;
        firstVariable = model.variableCount();
        double offset = model.offset();
        up = new Sum[window.size()];
        down = new Sum[window.size()];
        for (int step = window.first(); step < window.last(); step++) {
            BandRows.add(this, step, freedom);
        }
        int earlier = binaries.size();
        commitment = new CommitmentRows(this, freedom);
        commitments = List.copyOf(binaries.subList(earlier, binaries.size()));
        RampRows.add(this, commitment);
        StartRampRows.add(this, commitment);
        StablePowerRows.add(this, commitment);
        EnergyRows.add(this);
        TransitionRows.add(this);
        endVariable = model.variableCount();
        constantCost = model.offset() - offset;
    }

    /** The unit's weight in the objective of a solution. */
    public double weight(double[] values) {
        double weight = constantCost;
        for (int variable = firstVariable; variable < endVariable; variable++) {
            weight += model.cost(variable) * values[variable];
        }
        return weight;
    }

    /** The MW bought one way on a step of the window. The rows of the bands fill it in. */
    Sum bought(int step, Direction direction) {
        Sum[] side = direction == Direction.UP ? up : down;
        int i = step - window.first();
        if (side[i] == null) {
            side[i] = new Sum();
        }
        return side[i];
    }

    /** A(u, t). */
    public Sum move(int step) {
        return window.holds(step)
                ? new Sum().plus(1, bought(step, Direction.UP)).plus(-1, bought(step, Direction.DOWN))
                : new Sum();
    }

    /** 1 if the unit runs on a step. */
    public Sum running(int step) {
        return commitment.running(step);
    }

    /** Allows no start to be added on the steps [from, to). A stop may still be called off there. */
    public void forbidStarts(int from, int to) {
        for (int step = from; step < Math.min(to, window.last()); step++) {
            if (!bounds.running(step) && !running(step).isConstant()) {
                atMost("noEarlyStart", step, running(step), running(step - 1));
            }
        }
    }

    public static Sum totalMove(Collection<UnitModel> units, int step) {
        var total = new Sum();
        units.forEach(unit -> total.plus(1, unit.move(step)));
        return total;
    }

    /** p(t): the position plus the move. */
    Sum power(int step) {
        return move(step).plusConstant(bounds.position(step));
    }

    Sum continuous(String family, int step, double lower, double upper) {
        return Sum.of(model.continuous(family, bounds.unit.name(), step - window.first(), lower, upper));
    }

    /** A yes-or-no decision. Its binary says whether it differs from what the position does. */
    Sum decision(String family, int step, boolean planned) {
        int binary = model.binary(planned ? "not_" + family : family, bounds.unit.name(), step - window.first());
        binaries.add(binary);
        return planned ? Sum.constant(1).plus(-1, binary) : Sum.of(binary);
    }

    /** Adds the row {@code left <= right}, unless neither side holds a variable. */
    void atMost(String family, int step, Sum left, Sum right) {
        if (!left.isConstant() || !right.isConstant()) {
            model.row(family, bounds.unit.name(), step - window.first())
                    .plus(left)
                    .minus(right)
                    .atMost(0);
        }
    }

    void equal(String family, int step, Sum left, Sum right) {
        model.row(family, bounds.unit.name(), step - window.first())
                .plus(left)
                .minus(right)
                .equalTo(0);
    }

    static Sum times(double factor, Sum sum) {
        return new Sum().plus(factor, sum);
    }

    static Sum not(Sum decision) {
        return Sum.constant(1).plus(-1, decision);
    }

    static Sum truth(boolean value) {
        return Sum.constant(value ? 1 : 0);
    }
}
