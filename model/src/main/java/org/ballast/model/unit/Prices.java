package org.ballast.model.unit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.ballast.model.amount.Amounts;
import org.ballast.model.order.Direction;
import org.ballast.model.series.Series;

/** What a unit asks for a move, in the markets and in the Balancing Mechanism alike (B2, B6, B8, M1). */
public final class Prices {
    private static final List<Double> DEFAULT_SPREADS = List.of(-30.0, -20.0, -10.0, 0.0, 10.0, 20.0, 30.0);

    /**
     * A stretch of power at one price.
     *
     * @param fragment names the stretch from one gate to the next; 0 where there is a single price
     * @param mw its width, infinite where there is a single price
     */
    public record Band(int fragment, double mw, double price) {}

    private Prices() {}

    /**
     * The bands that a move from the position crosses, nearest first. The unit cannot be moved past the last one, nor
     * at all if the list is empty. Declared bands come first, then a declared price, then the unit's own cost.
     */
    public static List<Band> bands(UnitState state, int step, Direction direction) {
        List<Level> levels = declaredBands(state, step);
        if (levels.isEmpty()) {
            double declared = state.declared(direction == Direction.UP ? Series.UP_PRICE : Series.DOWN_PRICE, step);
            double price = Double.isNaN(declared) ? cost(state, step, direction) : declared;
            if (Double.isNaN(price)) {
                return List.of();
            }
            if (state.unit().type() != UnitType.HYDRO
                    || !Double.isNaN(declared)
                    || Double.isInfinite(state.maxPower(step))) {
                return List.of(new Band(0, Double.POSITIVE_INFINITY, Amounts.money(price)));
            }
            levels = fragments(state, step, price);
        }
        return crossed(levels, state.position(step), direction);
    }

    private static double cost(UnitState state, int step, Direction direction) {
        double variable = state.variableCost(step);
        double water = state.declared(Series.WATER_VALUE, step);
        double dayAhead = withLosses(state, state.declared(Series.DAY_AHEAD_PRICE, step), direction);
        return switch (state.unit().type()) {
            case HYDRO -> given(water, given(variable, dayAhead));
            case STORAGE -> given(variable, given(water, dayAhead));
            default -> given(variable, 0);
        };
    }

    /** L5. At a negative price the two swap, so that selling stays the dearer. */
    private static double withLosses(UnitState state, double price, Direction direction) {
        if (!state.rules().lossesPriced()) {
            return price;
        }
        return (direction == Direction.UP) == (price >= 0)
                ? price / state.unit().dischargeEfficiency()
                : price * state.unit().chargeEfficiency();
    }

    private static double given(double value, double otherwise) {
        return Double.isNaN(value) ? otherwise : value;
    }

    private record Level(int fragment, double low, double high, double price) {}

    /** B6. The lowest fragment also covers pumping, if the unit's range goes below 0. */
    private static List<Level> fragments(UnitState state, int step, double waterValue) {
        List<Double> shares = state.unit().fragments();
        List<Double> spreads = state.unit().spreads();
        if (spreads.isEmpty()) {
            spreads = shares.isEmpty() || shares.size() == DEFAULT_SPREADS.size()
                    ? DEFAULT_SPREADS
                    : Collections.nCopies(shares.size(), 0.0);
        }

        double total = shares.isEmpty()
                ? spreads.size()
                : shares.stream().mapToDouble(Double::doubleValue).sum();
        var levels = new ArrayList<Level>();
        double low = Math.min(0, state.minPower(step));
        double filled = 0;
        for (int i = 0; i < (shares.isEmpty() ? spreads : shares).size(); i++) {
            filled += shares.isEmpty() ? 1 : shares.get(i);
            double high = Amounts.power(state.maxPower(step) * filled / total);
            levels.add(new Level(i + 1, low, high, waterValue + spreads.get(i)));
            low = high;
        }
        return levels;
    }

    /** Bands are stacked outwards from the base; the result runs from the lowest to the highest. */
    private static List<Level> declaredBands(UnitState state, int step) {
        var levels = new ArrayList<Level>();
        for (Direction side : Direction.values()) {
            boolean up = side == Direction.UP;
            double edge = state.base(step);
            for (int i = 0; i < Series.UP_BANDS.size(); i++) {
                double width = state.declared((up ? Series.UP_BANDS : Series.DOWN_BANDS).get(i), step);
                double price = width > 0
                        ? state.declared((up ? Series.UP_BAND_PRICES : Series.DOWN_BAND_PRICES).get(i), step)
                        : Double.NaN;
                if (!Double.isNaN(price)) {
                    double next = edge + side.sign() * width;
                    levels.add(
                            up ? levels.size() : 0,
                            new Level(side.sign() * (i + 1), Math.min(edge, next), Math.max(edge, next), price));
                    edge = next;
                }
            }
        }
        return levels;
    }

    /** A position outside all levels comes back to them at the price of the nearest. */
    private static List<Band> crossed(List<Level> levels, double position, Direction direction) {
        var bands = new ArrayList<Band>();
        double reached = position;
        for (int i = 0; i < levels.size(); i++) {
            Level level = levels.get(direction == Direction.UP ? i : levels.size() - 1 - i);
            double edge = direction == Direction.UP ? level.high() : level.low();
            double width = Amounts.power(direction.sign() * (edge - reached));
            if (width > 0) {
                bands.add(new Band(level.fragment(), width, Amounts.money(level.price())));
                reached = edge;
            }
        }
        return bands;
    }
}
