package org.ballast.feeds.elexon;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.ballast.feeds.table.Columns;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.BadInputException;
import org.ballast.model.time.Times;

/** One record of Elexon's, with its fields named as Insights names them. */
interface Fields {
    /** The form in which the names of fields are compared, so that {@code BM Unit ID} is {@code bmUnit}. */
    static String key(String field) {
        return Columns.key(field).replace("_", "").replace("unitid", "unit").replace("ngcbm", "nationalgridbm");
    }

    /** Empty if the field is absent or null. */
    String text(String field);

    /** The number in a field that is not empty. */
    double parseNumber(String field);

    /** The time in a field that is not empty. */
    Instant parseTime(String field);

    String place();

    default boolean has(String field) {
        return !text(field).isEmpty();
    }

    default double number(String field) {
        double value = parseNumber(present(field));
        if (!(Math.abs(value) <= Limits.MAGNITUDE)) {
            throw fault(field, "is beyond the limit of " + Amounts.text(Limits.MAGNITUDE));
        }
        return value;
    }

    default long whole(String field) {
        double value = parseNumber(present(field));
        if (value != Math.rint(value) || Math.abs(value) > 1e15) {
            throw fault(field, "is not a whole number");
        }
        return (long) value;
    }

    default Instant time(String field) {
        Instant time = parseTime(present(field));
        if (!Times.isPlausible(time)) {
            throw fault(field, "is not between 1971 and 2200");
        }
        return time.truncatedTo(ChronoUnit.MILLIS);
    }

    default String present(String field) {
        if (!has(field)) {
            throw new BadInputException(place(), field + " is missing");
        }
        return field;
    }

    default BadInputException fault(String field, String cause) {
        String text = text(field);
        return new BadInputException(
                place(), field + " '" + text.substring(0, Math.min(text.length(), 60)) + "' " + cause);
    }
}
