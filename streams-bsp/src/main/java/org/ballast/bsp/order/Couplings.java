package org.ballast.bsp.order;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.unit.UnitState;
import org.ballast.model.unit.UnitType;

/** B12: the ties that keep every combination of a unit's orders deliverable. */
final class Couplings {
    /** Past so many fragments, the first stands for the rest, since excluding pairs grows with the square. */
    private static final int MOST_PAIRED = 7;

    private final Draft draft;
    private final UnitState state;
    private final List<Block> blocks;
    private final List<Coupling> couplings = new ArrayList<>();
    private final Set<String> parents = new HashSet<>();

    private Couplings(Draft draft, List<Block> blocks) {
        this.draft = draft;
        this.state = draft.state();
        this.blocks = blocks;
    }

    /** The couplings of these blocks, which are the draft's own or what the re-check left of them. */
    static List<Coupling> of(Draft draft, List<Block> blocks) {
        var builder = new Couplings(draft, blocks);
        UnitType type = draft.state().unit().type();
        if (type == UnitType.THERMAL && !blocks.isEmpty()) {
            blocks.forEach(builder::join);
            builder.excludeThermalBlocks();
        } else if (type.hasReservoir()) {
            builder.excludeReversals();
        }
        return builder.couplings;
    }

    private void join(Block block) {
        for (List<Order> part : block.parts()) {
            if (part.size() > 1) {
                add(Coupling.Type.IDENTICAL_RATIO, ids(part, Order::id));
            }
        }
        for (int i = 0; block.parts().size() > 1 && i < block.move().length(); i++) {
            add(Coupling.Type.PARENT_CHILDREN, idsOnStep(block, i));
        }
    }

    private static List<String> idsOnStep(Block block, int offset) {
        return ids(block.parts(), part -> part.get(offset).id());
    }

    private static <T> List<String> ids(List<T> items, Function<T, String> id) {
        var ids = new String[items.size()];
        for (int i = 0; i < ids.length; i++) {
            ids[i] = id.apply(items.get(i));
        }
        return List.of(ids);
    }

    /**
     * One set for each step holds the blocks that overlap on it. Two for each boundary hold those that go one way
     * before it and the other way after. A block that excludes all others is in every set.
     */
    private void excludeThermalBlocks() {
        boolean stable = new StablePower(state).binds();
        var sets = new ArrayList<BitSet>();
        for (int step = draft.from(); step < draft.to(); step++) {
            sets.add(clique(step, step, stable));
            if (step > draft.from()) {
                sets.add(clique(step - 1, step, stable));
                sets.add(clique(step, step - 1, stable));
            }
        }
        for (int i = 0; i < sets.size(); i++) {
            if (sets.get(i).cardinality() > 1 && !isImplied(sets, i)) {
                add(Coupling.Type.EXCLUSION, heads(sets.get(i)));
            }
        }
    }

    private List<String> heads(BitSet some) {
        var ids = new String[some.cardinality()];
        for (int block = some.nextSetBit(0), i = 0; block >= 0; block = some.nextSetBit(block + 1)) {
            ids[i++] = blocks.get(block).head().id();
        }
        return List.of(ids);
    }

    private BitSet clique(int upStep, int downStep, boolean stable) {
        var set = new BitSet(blocks.size());
        for (int i = 0; i < blocks.size(); i++) {
            Move move = blocks.get(i).move();
            if (stable
                    || move.kind() != Order.Kind.PLAIN
                    || move.covers(move.direction() == Direction.UP ? upStep : downStep)) {
                set.set(i);
            }
        }
        return set;
    }

    /** Whether a set lies within a larger one, or repeats an earlier one. */
    private static boolean isImplied(List<BitSet> sets, int index) {
        BitSet set = sets.get(index);
        var rest = new BitSet();
        for (int i = 0; i < sets.size(); i++) {
            rest.or(set);
            rest.andNot(sets.get(i));
            if (rest.isEmpty() && (i < index || !set.equals(sets.get(i)))) {
                return true;
            }
        }
        return false;
    }

    private void excludeReversals() {
        for (Block up : blocks) {
            for (Block down : blocks) {
                if (up.move().direction() == Direction.UP
                        && down.move().direction() == Direction.DOWN
                        && (breaksRamp(up, down) || skipsRest(up, down))) {
                    for (String upId : representatives(up)) {
                        for (String downId : representatives(down)) {
                            add(Coupling.Type.EXCLUSION, List.of(upId, downId));
                        }
                    }
                }
            }
        }
    }

    /** D2: each fits the ramp while the other step stays, but not while it goes the other way. */
    private boolean breaksRamp(Block up, Block down) {
        int high = up.move().from();
        int low = down.move().from();
        return Math.abs(high - low) == 1
                && state.position(high) + volume(up) - state.position(low) + volume(down)
                        > state.rampPerStep(Math.max(high, low)) + Amounts.TOLERANCE;
    }

    /** D7: both leave rest, into opposite modes, too close to each other. */
    private boolean skipsRest(Block up, Block down) {
        int distance = Math.abs(up.move().from() - down.move().from());
        return distance > 0
                && distance <= state.restSteps()
                && state.position(up.move().from()) == 0
                && state.position(down.move().from()) == 0;
    }

    private static double volume(Block block) {
        double mw = 0;
        for (List<Order> part : block.parts()) {
            mw += part.get(0).maxMw();
        }
        return mw;
    }

    private List<String> representatives(Block block) {
        List<String> ids = idsOnStep(block, 0);
        if (ids.size() <= MOST_PAIRED) {
            return ids;
        }
        if (parents.add(ids.get(0))) {
            add(Coupling.Type.PARENT_CHILDREN, ids);
        }
        return ids.subList(0, 1);
    }

    private void add(Coupling.Type type, List<String> orders) {
        couplings.add(new Coupling(draft.prefix() + 'c' + couplings.size(), type, orders));
    }
}
