package org.ballast.feeds.pypsa;

import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.table.Row;

/**
 * A generator, a line or the like, with its series. It is valid only during the call that receives it.
 *
 * @param kind the name of its table
 */
record Component(String kind, Row row, NetworkFiles files) {
    String name() {
        return row.text("name");
    }

    /** Only components of one kind must differ in name, so one whose name is taken has its kind added. */
    String freeName(Predicate<String> taken) {
        String suffix = " (" + kind.replaceFirst("s$", "").replace('_', ' ') + ")";
        return Stream.iterate(name(), name -> name + suffix)
                .filter(taken.negate())
                .findFirst()
                .orElseThrow();
    }

    /** PyPSA writes {@code inf} or nothing where there is no limit. */
    double number(String attribute, double otherwise) {
        double value = row.text(attribute).equalsIgnoreCase("inf") ? Double.NaN : row.numberOrGap(attribute);
        return Double.isNaN(value) ? otherwise : value;
    }

    boolean flag(String attribute) {
        return row.has(attribute) && row.flag(attribute);
    }

    /** What was built, if the solver chose it; else what was given. */
    double capacity(String attribute) {
        return Math.max(0, number(flag(attribute + "_extendable") ? attribute + "_opt" : attribute, 0));
    }

    boolean hasSeries(String attribute) {
        return files.series(kind + "-" + attribute, name()).isPresent();
    }

    /** An input's value at each snapshot: its series, or else its one value. */
    double[] values(String attribute, double otherwise) {
        double constant = number(attribute, otherwise);
        double[] values = files.series(kind + "-" + attribute, name()).orElse(new double[0]);
        return IntStream.range(0, files.snapshots().size())
                .mapToDouble(i -> values.length == 0 || Double.isNaN(values[i]) ? constant : values[i])
                .toArray();
    }

    /** A result at each snapshot. One that is always 0 has no column, but a column has no empty cell. */
    double[] result(String attribute) {
        double[] values = files.series(kind + "-" + attribute, name())
                .orElseGet(() -> new double[files.snapshots().size()]);
        if (Arrays.stream(values).anyMatch(Double::isNaN)) {
            row.fault(
                    "name",
                    "'" + name() + "' has an empty cell in " + kind + "-" + attribute + ".csv; solve every snapshot");
        }
        return Arrays.stream(values)
                .map(value -> Double.isNaN(value) ? 0 : value)
                .toArray();
    }
}
