package org.ballast.feeds.table;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ballast.model.amount.Amounts;
import org.ballast.model.name.Labels;

/** Writes UTF-8 CSV cell by cell. Text stays text in a spreadsheet, and a number that is not finite is left empty. */
public final class TableWriter implements AutoCloseable {
    private static final int BUFFER = 1 << 16;
    private static final int REMEMBERED_TIMES = 10_000;

    private final Writer out;
    private final StringBuilder buffer = new StringBuilder();
    private final Map<Instant, String> times = new HashMap<>();
    private boolean rowStarted;

    /** @param header the column names with commas between them; empty for none */
    public TableWriter(Path file, String header) {
        try {
            out = new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.UTF_8));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        buffer.append(header.isEmpty() ? "" : header + "\n");
    }

    private TableWriter(Writer out) {
        this.out = out;
    }

    /** A writer whose rows go nowhere. */
    public static TableWriter discarding() {
        return new TableWriter(Writer.nullWriter());
    }

    /** Semicolons and tabs are quoted too, since a spreadsheet may split at them. */
    public TableWriter text(String text) {
        String cell = Cells.guard(text);
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c == ',' || c == '"' || c == ';' || c < ' ') {
                next().append('"').append(cell.replace("\"", "\"\"")).append('"');
                return this;
            }
        }
        next().append(cell);
        return this;
    }

    public TableWriter label(Enum<?> constant) {
        next().append(Labels.of(constant));
        return this;
    }

    public TableWriter list(List<String> items) {
        return text(Cells.join(items));
    }

    /** The text of a cell that holds these items. */
    public static String listText(List<String> items) {
        return Cells.join(items);
    }

    public TableWriter time(Instant time) {
        if (times.size() == REMEMBERED_TIMES) {
            times.clear();
        }
        next().append(times.computeIfAbsent(time, Instant::toString));
        return this;
    }

    public TableWriter whole(long value) {
        next().append(value);
        return this;
    }

    /** To 0.001. */
    public TableWriter power(double value) {
        return fixed(Amounts.power(value), 1000);
    }

    /** To 0.01. */
    public TableWriter money(double value) {
        return fixed(Amounts.money(value), 100);
    }

    /** With as many digits as it takes to read the same number back. */
    public TableWriter exact(double value) {
        next().append(digits(value));
        return this;
    }

    public TableWriter exact(List<Double> values) {
        return list(values.stream().map(TableWriter::digits).toList());
    }

    private static String digits(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : "";
    }

    private TableWriter fixed(double rounded, int scale) {
        StringBuilder cell = next();
        if (Double.isFinite(rounded)) {
            long units = Math.round(Math.abs(rounded) * scale);
            cell.append(rounded < 0 ? "-" : "").append(units / scale).append('.');
            for (int digit = scale / 10; digit > 0; digit /= 10) {
                cell.append((char) ('0' + units / digit % 10));
            }
        }
        return this;
    }

    private StringBuilder next() {
        if (rowStarted) {
            buffer.append(',');
        }
        rowStarted = true;
        return buffer;
    }

    public void endRow() {
        buffer.append('\n');
        rowStarted = false;
        if (buffer.length() > BUFFER) {
            try {
                out.append(buffer);
                buffer.setLength(0);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }

    @Override
    public void close() {
        try (out) {
            if (!buffer.isEmpty()) {
                out.append(buffer);
                buffer.setLength(0);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
