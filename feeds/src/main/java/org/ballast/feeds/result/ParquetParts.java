package org.ballast.feeds.result;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TypeDefinedOrder;
import org.apache.parquet.format.Util;

/**
 * A table as Parquet. The file is put together from Apache Parquet's own structures, not by its writer, which lists a column's encodings in hash order
 * and so gives other bytes from one run to the next.
 */
final class ParquetParts implements TableParts {
    private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);

    private final List<ResultFile.Column> columns;
    private final SortedMap<Path, ParquetRowGroups> parts = new TreeMap<>();

    ParquetParts(ResultFile table) {
        columns = table.typedColumns();
    }

    @Override
    public RowWriter open(Path part) {
        var out = new ParquetRowGroups(part, columns);
        parts.put(part, out);
        return out;
    }

    @Override
    public void join(Path whole) throws IOException {
        close();
        Files.write(whole, MAGIC);
        try (FileChannel out = FileChannel.open(whole, StandardOpenOption.APPEND)) {
            var groups = new ArrayList<RowGroup>();
            for (Map.Entry<Path, ParquetRowGroups> part : parts.entrySet()) {
                for (RowGroup group : part.getValue().written()) {
                    groups.add(shift(group, out.size()));
                }
                TableParts.append(part.getKey(), out);
            }
            footer(groups).writeTo(Channels.newOutputStream(out));
        }
    }

    /** Offsets were counted from the start of the part. */
    private static RowGroup shift(RowGroup group, long bytes) {
        for (ColumnChunk chunk : group.getColumns()) {
            ColumnMetaData column = chunk.getMeta_data();
            column.setData_page_offset(column.getData_page_offset() + bytes);
            if (column.isSetDictionary_page_offset()) {
                column.setDictionary_page_offset(column.getDictionary_page_offset() + bytes);
            }
        }
        return group;
    }

    private ByteArrayOutputStream footer(List<RowGroup> groups) throws IOException {
        var schema = new ArrayList<>(List.of(new SchemaElement("schema").setNum_children(columns.size())));
        columns.forEach(column -> schema.add(ParquetColumn.schema(column)));
        var footer = new ByteArrayOutputStream();
        Util.writeFileMetaData(
                new FileMetaData(
                                1,
                                schema,
                                groups.stream().mapToLong(RowGroup::getNum_rows).sum(),
                                groups)
                        .setColumn_orders(
                                Collections.nCopies(columns.size(), ColumnOrder.TYPE_ORDER(new TypeDefinedOrder()))),
                footer);
        footer.writeBytes(ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(footer.size())
                .array());
        footer.writeBytes(MAGIC);
        return footer;
    }

    @Override
    public void close() {
        parts.values().forEach(ParquetRowGroups::close);
    }
}
