package org.ballast.feeds.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetPartsTest {
    private static final Instant TEN = Instant.parse("2030-01-07T10:00:00.123Z");
    private static final List<String> AWKWARD =
            List.of("", "=1+1", "'=quoted", "a,\"b\"\nc", "Žilina 風", "x".repeat(70_000));
    /** More than a row group, so that the second part's offsets move and a group is left part full. */
    private static final int ROWS = 70_000;

    @TempDir
    Path folder;

    private record Need(
            String process,
            Instant frame,
            String area,
            Instant start,
            @Nullable Double need,
            double submitted,
            long units) {}

    /** Its columns are constant, empty in the end, cyclic, all distinct, and distinct only after a while. */
    private static Need need(int i) {
        return new Need(
                i < ROWS ? "mfrr" : "rr",
                TEN.plusSeconds(i / 1000),
                i < AWKWARD.size()
                        ? AWKWARD.get(i)
                        : i < 1000 ? sharingAHash(i % 256) : "area" + (i < 5000 ? i % 3 : i),
                TEN.minusSeconds(i),
                i % 7 == 0 || i > ROWS - 3 ? null : Double.valueOf((i % 300 - 150) / 8.0),
                -i / 1000.0 + 0.0,
                i % 2);
    }

    private static String sharingAHash(int number) {
        return Integer.toBinaryString(256 + number).replace("0", "Aa").replace("1", "BB");
    }

    private Path write() throws IOException {
        try (var table = new ParquetParts(ResultFile.NEEDS)) {
            RowWriter second = table.open(folder.resolve("b.part"));
            RowWriter first = table.open(folder.resolve("a.part"));
            for (int i = 0; i < ROWS + 10; i++) {
                Need need = need(i);
                RowWriter out = (i < ROWS ? first : second)
                        .text(need.process)
                        .time(need.frame)
                        .text(need.area);
                out.time(need.start).power(need.need == null ? Double.NaN : need.need);
                out.power(need.submitted + 0.0001).whole(need.units).endRow();
            }
            table.join(folder.resolve("needs.parquet"));
        }
        return folder.resolve("needs.parquet");
    }

    @Test
    void duckDbAndBallastReadBackEveryCell() throws IOException, SQLException {
        Path file = write();
        List<Need> expected =
                IntStream.range(0, ROWS + 10).mapToObj(ParquetPartsTest::need).toList();
        var read = new ArrayList<Need>();
        try (var duck = DriverManager.getConnection("jdbc:duckdb:");
                var query = duck.createStatement()) {
            ResultSet rows = query.executeQuery("from '" + file + "'");
            while (rows.next()) {
                read.add(new Need(
                        rows.getString(1),
                        rows.getObject(2, OffsetDateTime.class).toInstant(),
                        Objects.toString(rows.getString(3), ""),
                        rows.getObject(4, OffsetDateTime.class).toInstant(),
                        (Double) rows.getObject(5),
                        rows.getDouble(6),
                        rows.getLong(7)));
            }
            // A filter trusts the statistics of the row groups.
            ResultSet ends = query.executeQuery(
                    "select count(*) from '" + file + "' where submitted_mw < -65.9995 and need_mw is null");
            assertThat(ends.next()).isTrue();
            assertThat(ends.getLong(1))
                    .isEqualTo(expected.stream()
                            .filter(need -> need.submitted <= -66 && need.need == null)
                            .count());
        }
        assertThat(read).isEqualTo(expected);

        read.clear();
        new StoredTables(folder)
                .read(
                        ResultFile.NEEDS,
                        read::add,
                        row -> new Need(
                                row.text("process"),
                                row.time("frame_start"),
                                row.text("area"),
                                row.time("start"),
                                row.has("need_mw") ? Double.valueOf(row.number("need_mw")) : null,
                                row.number("submitted_mw"),
                                row.whole("units_without_plan", -1)));
        assertThat(read).isEqualTo(expected);
    }

    @Test
    void aCellOfTheWrongTypeOrAShortRowIsRefused() {
        try (var table = new ParquetParts(ResultFile.PORTFOLIOS)) {
            assertThatThrownBy(() ->
                            table.open(folder.resolve("a.part")).text("big").power(1))
                    .hasMessageContaining("start");
            assertThatThrownBy(() -> table.open(folder.resolve("b.part"))
                            .text("big")
                            .time(TEN)
                            .endRow())
                    .hasMessageContaining("position_mw");
        }
    }
}
