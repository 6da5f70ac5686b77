package org.ballast.feeds.table;

import blue.strategic.parquet.Hydrator;
import blue.strategic.parquet.ParquetReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file with flat columns, each cell as text. */
final class ParquetRows implements AutoCloseable {
    private static final int REMEMBERED_CELLS = 10_000;
    private static final String UNREADABLE =
            "it is damaged, or is Parquet of a kind that is not read; write it with flat columns, and with zstd, snappy or no compression";

    private final List<Type> columns;
    private final Stream<String[]> stream;
    private final Iterator<String[]> rows;

    ParquetRows(Path file) throws IOException {
        try {
            columns = ParquetReader.readMetadata(file.toFile())
                    .getFileMetaData()
                    .getSchema()
                    .getFields();
            List<String> names = names();
            if (!columns.stream()
                    .allMatch(column -> column.isPrimitive() && !column.isRepetition(Type.Repetition.REPEATED))) {
                throw new IOException(UNREADABLE);
            }
            stream = ParquetReader.streamContent(file.toFile(), new RowMaker(), path -> names.indexOf(path[0]));
            rows = stream.iterator();
        } catch (IOException | RuntimeException | LinkageError unreadable) {
            throw new IOException(UNREADABLE);
        }
    }

    List<String> names() {
        return columns.stream().map(Type::getName).toList();
    }

    /** Null at the end. */
    String @Nullable [] next() throws IOException {
        try {
            return rows.hasNext() ? rows.next() : null;
        } catch (RuntimeException | LinkageError unreadable) {
            throw new IOException(UNREADABLE);
        }
    }

    private static String text(PrimitiveType column, Object value) {
        LogicalTypeAnnotation meaning = column.getLogicalTypeAnnotation();
        if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
            Instant time = Instant.EPOCH.plus(
                    (Long) value, ChronoUnit.valueOf(stamp.getUnit().name()));
            return stamp.isAdjustedToUTC()
                    ? time.toString()
                    : LocalDateTime.ofInstant(time, ZoneOffset.UTC).toString();
        } else if (meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
            return LocalDate.ofEpochDay((Integer) value).toString();
        } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            int scale = meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal
                    ? decimal.getScale()
                    : 0;
            return NumberText.unmistakable(new BigDecimal(number.toString()).movePointLeft(scale));
        }
        boolean text = meaning instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation
                || meaning instanceof LogicalTypeAnnotation.EnumLogicalTypeAnnotation;
        return text || value instanceof Number || value instanceof Boolean
                ? value.toString()
                : Cells.BROKEN + "is of a type that is not read; write it as text, a number or a timestamp";
    }

    private final class RowMaker implements Hydrator<String[], String[], Integer> {
        /** Times and figures repeat, and are slow to spell. */
        private final List<Map<Object, String>> spelt = columns.stream()
                .<Map<Object, String>>map(column -> new HashMap<>())
                .toList();

        @Override
        public String[] start() {
            var row = new String[columns.size()];
            Arrays.fill(row, "");
            return row;
        }

        @Override
        public String[] add(String[] row, Integer column, @Nullable Object value) {
            PrimitiveType type = columns.get(column).asPrimitiveType();
            if (value instanceof Number) {
                Map<Object, String> known = spelt.get(column);
                if (known.size() == REMEMBERED_CELLS) {
                    known.clear();
                }
                row[column] = known.computeIfAbsent(value, number -> text(type, number));
            } else if (value != null) {
                row[column] = text(type, value);
            }
            return row;
        }

        @Override
        public String[] finish(String[] row) {
            return row;
        }
    }

    @Override
    public void close() {
        stream.close();
    }
}
