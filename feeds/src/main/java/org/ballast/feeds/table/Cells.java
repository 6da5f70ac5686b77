package org.ballast.feeds.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** How text and lists are held in a cell. */
final class Cells {
    private static final String FORMULA_STARTS = "=+-@\t\r";
    private static final int END_OF_FILE = 0x1A;
    private static final int ZERO_WIDTH_SPACE = 0x200B;
    private static final int BYTE_ORDER_MARK = 0xFEFF;

    private static final Pattern BETWEEN_TIMES = Pattern.compile(
            "\\h+[-\u2013]\\h+|\u2013|(?<=^\\d?\\d:\\d\\d)-(?=\\d?\\d:\\d\\d$)|(?<=:\\d\\dZ?)/(?=\\d{4}-)");

    /** Opens a cell of a workbook that has no value to give. The cause follows. */
    static final String BROKEN = "\ufffc";

    private Cells() {}

    /** The two times of a span such as {@code 10:00 - 10:15}; the cell alone if it is no span. */
    static List<String> ends(String cell) {
        return List.of(BETWEEN_TIMES.split(cell, 2));
    }

    /** Strips spaces of every kind, visible or not, and joins letters to their accents as most systems do. */
    static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isBlank(cell.charAt(from))) {
            from++;
        }
        while (to > from && isBlank(cell.charAt(to - 1))) {
            to--;
        }
        for (int i = from; i < to; i++) {
            if (cell.charAt(i) > '~') {
                return Normalizer.normalize(cell.substring(from, to), Normalizer.Form.NFC);
            }
        }
        return cell.substring(from, to);
    }

    private static boolean isBlank(char c) {
        return (c <= ' ' || c > '~')
                && (Character.isWhitespace(c)
                        || Character.isSpaceChar(c)
                        || c == END_OF_FILE
                        || c == ZERO_WIDTH_SPACE
                        || c == BYTE_ORDER_MARK);
    }

    /** Puts an apostrophe before text that a spreadsheet would take for a formula. */
    static String guard(String text) {
        return needsGuard(text) ? "'" + text : text;
    }

    static String unguard(String cell) {
        return cell.startsWith("'") && needsGuard(cell) ? cell.substring(1) : cell;
    }

    /** Text that already looks guarded is guarded again, so that reading gives it back whole. */
    private static boolean needsGuard(String text) {
        int first = 0;
        while (first < text.length() && text.charAt(first) == '\'') {
            first++;
        }
        return first < text.length() && FORMULA_STARTS.indexOf(text.charAt(first)) >= 0;
    }

    /** Separates items by bars. A backslash goes before an item's own bar or backslash. */
    static String join(List<String> items) {
        String plain = String.join("|", items);
        int bars = 0;
        for (int at = plain.indexOf('|'); at >= 0; at = plain.indexOf('|', at + 1)) {
            bars++;
        }
        if (bars < items.size() && plain.indexOf('\\') < 0) {
            return plain;
        }
        var cell = new StringJoiner("|");
        items.forEach(item -> cell.add(item.replace("\\", "\\\\").replace("|", "\\|")));
        return cell.toString();
    }

    static List<String> split(String cell) {
        var items = new ArrayList<String>();
        var item = new StringBuilder();
        for (int i = 0; i <= cell.length(); i++) {
            char c = i < cell.length() ? cell.charAt(i) : '|';
            if (c == '|') {
                items.add(trim(item.toString()));
                item.setLength(0);
            } else if (c == '\\' && i + 1 < cell.length() && "|\\".indexOf(cell.charAt(i + 1)) >= 0) {
                item.append(cell.charAt(++i));
            } else {
                item.append(c);
            }
        }
        items.removeIf(String::isEmpty);
        return List.copyOf(items);
    }

    /** A cell as a message quotes it. */
    static String shown(String cell) {
        return "'" + (cell.length() > 60 ? cell.substring(0, 60) + "..." : cell) + "'";
    }
}
