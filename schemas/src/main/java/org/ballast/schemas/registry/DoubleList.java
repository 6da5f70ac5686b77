package org.ballast.schemas.registry;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** An array of doubles as the list that a record holds. The serde reads and writes one without boxing. */
public final class DoubleList extends AbstractList<Double> implements RandomAccess {
    private final double[] values;

    /** The array is not copied. */
    public DoubleList(double[] values) {
        this.values = values;
    }

    /** The values of any list. The array must not be changed. */
    public static double[] values(List<?> list) {
        return list instanceof DoubleList own
                ? own.values
                : list.stream().mapToDouble(Double.class::cast).toArray();
    }

    @Override
    public Double get(int index) {
        return values[index];
    }

    @Override
    public int size() {
        return values.length;
    }
}
