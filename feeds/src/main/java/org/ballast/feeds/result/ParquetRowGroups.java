package org.ballast.feeds.result;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.ballast.feeds.result.ResultFile.Column;
import org.ballast.feeds.table.TableWriter;
import org.ballast.model.amount.Amounts;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;

/** Gathers rows by column, and writes them to one part of a Parquet file a row group at a time. */
final class ParquetRowGroups implements RowWriter {
    /** Small enough that the groups of all open tables take a few tens of MB. */
    private static final int ROWS_PER_GROUP = 1 << 16;

    private final OutputStream out;
    private final ParquetColumn[] columns;
    private final List<RowGroup> written = new ArrayList<>();
    private final IdentityHashMap<Enum<?>, String> labels = new IdentityHashMap<>();
    private long bytes;
    private int rows;
    private int cell;

    ParquetRowGroups(Path part, List<Column> columns) {
        this.columns = columns.stream().map(ParquetColumn::new).toArray(ParquetColumn[]::new);
        try {
            out = Files.newOutputStream(part);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public RowWriter text(String text) {
        ParquetColumn column = next(Column.Type.TEXT);
        if (!text.isEmpty()) {
            column.add(rows, text);
        }
        return this;
    }

    @Override
    public RowWriter label(Enum<?> constant) {
        return text(labels.computeIfAbsent(constant, Labels::of));
    }

    @Override
    public RowWriter list(List<String> items) {
        return text(TableWriter.listText(items));
    }

    @Override
    public RowWriter time(@Nullable Instant time) {
        ParquetColumn column = next(Column.Type.TIME);
        if (time != null) {
            column.add(rows, time.getEpochSecond() * 1_000_000 + time.getNano() / 1000);
        }
        return this;
    }

    @Override
    public RowWriter whole(long value) {
        next(Column.Type.WHOLE).add(rows, value);
        return this;
    }

    @Override
    public RowWriter power(double value) {
        return number(Amounts.power(value));
    }

    @Override
    public RowWriter money(double value) {
        return number(Amounts.money(value));
    }

    private RowWriter number(double rounded) {
        ParquetColumn column = next(Column.Type.NUMBER);
        if (Double.isFinite(rounded)) {
            column.add(rows, Double.doubleToRawLongBits(rounded));
        }
        return this;
    }

    private ParquetColumn next(Column.Type type) {
        ParquetColumn next = columns[cell++];
        if (next.column.type() != type) {
            throw new IllegalStateException(next.column + " was given a cell of type " + type);
        }
        return next;
    }

    @Override
    public void endRow() {
        if (cell != columns.length) {
            throw new IllegalStateException(columns[cell].column + " was given no cell");
        }
        cell = 0;
        if (++rows == ROWS_PER_GROUP) {
            try {
                writeGroup();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }

    private void writeGroup() throws IOException {
        int count = rows;
        rows = 0;
        var group = new RowGroup().setNum_rows(count);
        for (ParquetColumn column : columns) {
            ColumnMetaData chunk = column.write(count, out, bytes);
            bytes += chunk.getTotal_compressed_size();
            group.setTotal_byte_size(group.getTotal_byte_size() + chunk.getTotal_uncompressed_size());
            group.addToColumns(new ColumnChunk().setFile_offset(0).setMeta_data(chunk));
        }
        written.add(group);
    }

    List<RowGroup> written() {
        return written;
    }

    void close() {
        try (out) {
            if (rows > 0) {
                writeGroup();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
