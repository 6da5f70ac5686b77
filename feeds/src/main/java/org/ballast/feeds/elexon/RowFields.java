package org.ballast.feeds.elexon;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.model.input.BadInputException;
import org.ballast.model.time.Times;

/**
 * A row of CSV as a record.
 *
 * @param columnOf gives the column that holds a field
 */
record RowFields(FeedFile file, Row row, Findings findings, UnaryOperator<String> columnOf) implements Fields {

    private static final Pattern DIGITS = Pattern.compile("\\d{14}([.,]0+)?");
    private static final Pattern THREE_DECIMALS = Pattern.compile("-?\\d{1,3}[.,]\\d{3}");
    private static final Pattern GROUPED = Pattern.compile("\\d\\d([\\h.,']\\d{3}){4}");
    private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d+[eE]\\+?13");

    @Override
    public String text(String field) {
        String text = row.text(columnOf.apply(field));
        return text.equalsIgnoreCase("null") ? "" : text;
    }

    @Override
    public double parseNumber(String field) {
        double value = sound(row.number(columnOf.apply(field)));
        if (Math.abs(value) >= 1000 && THREE_DECIMALS.matcher(text(field)).matches() && field.startsWith("level")) {
            throw fault(field, "has a mark that the file's other numbers use for thousands, where Elexon has decimals");
        }
        return value;
    }

    @Override
    public Instant parseTime(String field) {
        String text = GROUPED.matcher(text(field)).matches() ? text(field).replaceAll("\\D", "") : text(field);
        if (ROUNDED.matcher(text).matches()) {
            throw fault(
                    field,
                    "is a time that a spreadsheet has rounded; use the original file, or format the column as text");
        } else if (!DIGITS.matcher(text).matches()) {
            return sound(row.time(columnOf.apply(field)));
        }
        try {
            return Times.parse(text.substring(0, 14), ZoneOffset.UTC);
        } catch (DateTimeException impossible) {
            throw new BadInputException(place(), field + " " + impossible.getMessage());
        }
    }

    private <T> T sound(T value) {
        if (!row.isSound()) {
            findings.refuseIfFaulty();
        }
        return value;
    }

    @Override
    public String place() {
        return file.place(row.line());
    }
}
