package org.ballast.feeds.result;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.feeds.table.TableWriter;
import org.jspecify.annotations.Nullable;

/** A table as CSV. */
final class CsvParts implements TableParts {
    private final ResultFile table;
    private final SortedMap<Path, TableWriter> parts = new TreeMap<>();

    CsvParts(ResultFile table) {
        this.table = table;
    }

    @Override
    public RowWriter open(Path part) {
        var out = new TableWriter(part, "");
        parts.put(part, out);
        return new Cells(out);
    }

    @Override
    public void join(Path whole) throws IOException {
        close();
        Files.writeString(whole, table.header() + "\n");
        try (FileChannel out = FileChannel.open(whole, StandardOpenOption.APPEND)) {
            for (Path part : parts.keySet()) {
                TableParts.append(part, out);
            }
        }
    }

    @Override
    public void close() {
        parts.values().forEach(TableWriter::close);
    }

    private record Cells(TableWriter out) implements RowWriter {
        @Override
        public RowWriter time(@Nullable Instant time) {
            if (time == null) {
                return text("");
            }
            out.time(time);
            return this;
        }

        @Override
        public RowWriter text(String text) {
            out.text(text);
            return this;
        }

        @Override
        public RowWriter whole(long value) {
            out.whole(value);
            return this;
        }

        @Override
        public RowWriter power(double value) {
            out.power(value);
            return this;
        }

        @Override
        public RowWriter money(double value) {
            out.money(value);
            return this;
        }

        @Override
        public RowWriter label(Enum<?> constant) {
            out.label(constant);
            return this;
        }

        @Override
        public RowWriter list(List<String> items) {
            out.list(items);
            return this;
        }

        @Override
        public void endRow() {
            out.endRow();
        }
    }
}
