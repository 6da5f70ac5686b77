package org.ballast.feeds.table;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Numbers with a decimal point or comma, and with or without thousands marks. */
final class NumberText {
    private static final Pattern POINT = written("\\.", ",");
    private static final Pattern COMMA = written(",", "\\.");
    private static final Pattern GROUPING = Pattern.compile("[\\h'\u2019]");
    private static final int EXACT_DIGITS = 15;

    private NumberText() {}

    private static Pattern written(String decimal, String thousands) {
        String grouped = "[1-9]\\d{0,2}(?:(?:" + thousands + "|[\\h'\u2019])\\d{3}){1,5}";
        return Pattern.compile("[-+\u2212]?(?:(?:\\d+|" + grouped + ")(?:" + decimal + "\\d*)?|" + decimal
                + "\\d+)(?:[eE][-+]?\\d{1,3})?");
    }

    /** @param decimalMark gives the mark of the file; it is asked only about numbers such as 1,234 and 1.234 */
    static double parse(String text, Function<String, Character> decimalMark) {
        double plain = plain(text);
        if (!Double.isNaN(plain)) {
            return isPointAmbiguous(text) && decimalMark.apply(text) == ',' ? read(text, ',') : plain;
        }
        boolean point = POINT.matcher(text).matches();
        boolean comma = COMMA.matcher(text).matches();
        if (!point && !comma) {
            throw new BadCell("is not a number");
        }
        boolean marked = text.contains(",") || text.contains(".");
        return read(text, point && comma && marked ? decimalMark.apply(text) : point ? '.' : ',');
    }

    /** A number as no locale can misread it: a fourth decimal keeps 1.234 from being taken for thousands. */
    static String unmistakable(BigDecimal number) {
        BigDecimal plain = number.stripTrailingZeros();
        return plain.scale() > 30 || plain.scale() < -30
                ? plain.toString()
                : plain.toPlainString() + (plain.scale() == 3 ? "0" : "");
    }

    /** The decimal mark that a cell must have been written with, if only one fits. */
    static Optional<Character> evidence(String text) {
        boolean point = POINT.matcher(text).matches();
        return point == COMMA.matcher(text).matches() ? Optional.empty() : Optional.of(point ? '.' : ',');
    }

    private static boolean isPointAmbiguous(String plain) {
        int first = plain.charAt(0) == '-' ? 1 : 0;
        int point = plain.indexOf('.');
        return point == plain.length() - 4 && point > first && point - first <= 3 && plain.charAt(first) != '0';
    }

    private static double read(String text, char decimalMark) {
        double value = Double.parseDouble(GROUPING.matcher(text)
                .replaceAll("")
                .replace(decimalMark == '.' ? "," : ".", "")
                .replace(',', '.')
                .replace('\u2212', '-'));
        if (Double.isInfinite(value)) {
            throw new BadCell("is too large");
        }
        return value + 0.0;
    }

    /** The common case, else NaN. Up to 15 digits over a power of ten round exactly as the full parser does. */
    private static double plain(String text) {
        long digits = 0;
        long scale = 0;
        int count = 0;
        boolean negative = text.startsWith("-");
        for (int i = negative ? 1 : 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '.' && scale == 0) {
                scale = 1;
            } else if (c >= '0' && c <= '9' && count < EXACT_DIGITS) {
                digits = digits * 10 + (c - '0');
                scale *= 10;
                count++;
            } else {
                return Double.NaN;
            }
        }
        return count == 0 ? Double.NaN : (double) (negative ? -digits : digits) / (double) Math.max(1, scale);
    }
}
