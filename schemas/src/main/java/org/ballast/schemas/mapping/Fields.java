package org.ballast.schemas.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;

/** Conversions that many records share. */
final class Fields {
    private Fields() {}

    /** Reads a label, and names the field if it is wrong. */
    static <E extends Enum<E>> E label(Class<E> type, String field, String text) {
        return Labels.find(type, text)
                .orElseThrow(() -> new BadInputException(field, Labels.unknown(field, text, Labels.all(type))));
    }

    static <T, R> List<R> each(List<T> items, Function<T, R> mapping) {
        var mapped = new ArrayList<R>(items.size());
        for (T item : items) {
            mapped.add(mapping.apply(item));
        }
        return mapped;
    }

    static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    static double or(@Nullable Double value, double otherwise) {
        return value == null ? otherwise : value;
    }
}
