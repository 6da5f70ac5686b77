package org.ballast.feeds.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ballast.model.input.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    private static final Columns COLUMNS = Columns.of("name,max_power", "start");
    private static final String PLAIN = "name,max_power,start\nGénissiat,1420.5,2030-01-13T10:00:00Z\n";
    private static final Spelling PARIS = new Spelling(ZoneId.of("Europe/Paris"), "", "", "");

    private final Findings findings = new Findings();

    private <T> List<T> read(byte[] content, Spelling spelling, Function<Row, T> cells) {
        var rows = new ArrayList<T>();
        Table.read(TextSource.of("t.csv", content), COLUMNS, spelling, findings, row -> rows.add(cells.apply(row)));
        return rows;
    }

    private <T> List<T> read(String content, Spelling spelling, Function<Row, T> cells) {
        return read(content.getBytes(StandardCharsets.UTF_8), spelling, cells);
    }

    private List<Double> numbers(Spelling spelling, String... cells) {
        return read("name;max_power\nx;" + String.join("\nx;", cells), spelling, row -> row.number("max_power"));
    }

    private List<String> times(Spelling spelling, String... cells) {
        return read(
                "name;max_power;start\nx;1;" + String.join("\nx;1;", cells),
                spelling,
                row -> row.time("start").toString());
    }

    private List<String> faults() {
        return findings.faults().stream().map(Fault::toString).toList();
    }

    static Stream<byte[]> savedForms() {
        String mark = Character.toString(0xFEFF);
        Stream<byte[]> encoded = Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")
                .map(Charset::forName)
                .flatMap(charset -> Stream.of((mark + PLAIN).getBytes(charset)));
        Stream<byte[]> unmarked = Stream.of("UTF-16LE", "UTF-16BE", "windows-1252")
                .map(Charset::forName)
                .map(PLAIN::getBytes);
        Stream<byte[]> typed = Stream.of(
                        PLAIN.replace("\n", "\r\n"),
                        PLAIN.replace("\n", "\r"),
                        PLAIN.replace(",", "\t"),
                        PLAIN.replace(",", " , "),
                        PLAIN.replace("\n", ",,\n"),
                        PLAIN.replace("é", "e" + Character.toString(0x301)),
                        "sep=;\n" + PLAIN.replace(',', ';').replace('.', ','),
                        "Our fleet, by name\n\n" + PLAIN + "\n,,\n# the end, at last\n",
                        PLAIN.replace("1420.5", "\"1,420.50\""),
                        PLAIN.replace("1420.5", "\"1420,5\""),
                        "START;Max Power;Note;Name\n13/01/2030 10:00;1.420,5;old;\"Génissiat\"")
                .map(text -> text.getBytes(StandardCharsets.UTF_8));
        return Stream.of(encoded, unmarked, typed).flatMap(forms -> forms);
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void everyWayOfSavingReadsTheSame(byte[] content) {
        assertThat(read(
                        content,
                        Spelling.UTC,
                        row -> row.text("name") + " " + row.number("max_power") + " " + row.time("start")))
                .containsExactly("Génissiat 1420.5 2030-01-13T10:00:00Z");
        assertThat(faults()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2030-01-13T13:05:00Z", "2030-01-13 14:05", "2030-01-13T13:05:00.000+0000", "2030-01-13 08:05-05",
                        "2030/1/13 14:05:00",
                "13.01.2030 14:05", "13/01/30 14:05", "1/13/2030 2:05 PM", "13-Jan-2030 14:05",
                        "Sunday, January 13, 2030 2:05 pm",
                "20300113T1305Z", "2030-01-13 13:05 UTC", "2030-01-13T14:05+01:00[Europe/Paris]",
                        "2030-01-13 18:35 +5:30"
            })
    void usualSpellingsOfATime(String cell) {
        assertThat(times(PARIS, cell)).containsExactly("2030-01-13T13:05:00Z");
    }

    @Test
    void midnightAndNoon() {
        assertThat(times(Spelling.UTC, "2030-01-13", "2030-01-13 24:00", "1/13/2030 12:00 AM", "1/13/2030 12:00 PM"))
                .containsExactly(
                        "2030-01-13T00:00:00Z", "2030-01-14T00:00:00Z", "2030-01-13T00:00:00Z", "2030-01-13T12:00:00Z");
    }

    @Test
    void aLaterRowOrTheSettingSettlesTheOrderOfDayAndMonth() {
        assertThat(times(Spelling.UTC, "01/02/2030", "13/02/2030")).startsWith("2030-02-01T00:00:00Z");
        assertThat(times(Spelling.UTC, "01/02/2030", "01/13/2030")).startsWith("2030-01-02T00:00:00Z");
        assertThat(times(new Spelling(ZoneOffset.UTC, "month_first", "", ""), "01/02/2030"))
                .containsExactly("2030-01-02T00:00:00Z");
        assertThat(faults()).isEmpty();
        times(Spelling.UTC, "01/02/2030", "02/03/2030");
        assertThat(faults()).singleElement().asString().contains("line 2, column start", "date_order");
    }

    @Test
    void clockChangesAreNeverGuessed() {
        ZoneId paris = PARIS.timezone();
        assertThat(times(new Spelling(paris, "", "", "first"), "2030-10-27 02:30"))
                .containsExactly("2030-10-27T00:30:00Z");
        assertThat(times(new Spelling(paris, "", "", "second"), "2030-10-27 02:30"))
                .containsExactly("2030-10-27T01:30:00Z");
        times(PARIS, "2030-10-27 02:30", "2030-03-31 02:30");
        assertThat(faults())
                .satisfiesExactly(
                        fault -> assertThat(fault).contains("comes twice", "repeated_hour"),
                        fault -> assertThat(fault).contains("the clocks skip it"));
    }

    @Test
    void otherCellsOrTheSettingSettleTheDecimalMark() {
        assertThat(numbers(Spelling.UTC, "1,234", "0,5", "1 000")).containsExactly(1.234, 0.5, 1000.0);
        assertThat(numbers(Spelling.UTC, "1.234", "0.125", "1.5E+03")).containsExactly(1.234, 0.125, 1500.0);
        assertThat(numbers(new Spelling(ZoneOffset.UTC, "", "comma", ""), "1.234"))
                .containsExactly(1234.0);
        assertThat(findings.warnings()).isEmpty();
        assertThat(numbers(Spelling.UTC, "1.234", "0,5")).containsExactly(1234.0, 0.5);
        assertThat(findings.warnings()).singleElement().asString().contains("'1.234' is read as thousands");
        assertThat(faults()).isEmpty();
        numbers(Spelling.UTC, "1.234", "20", "5.678");
        assertThat(faults()).singleElement().asString().contains("line 2", "decimal_mark");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "Infinity", "1e999", "12 MW", "1.2.3", "0x10", "1f", "1,23,4", "-", "#DIV/0!"})
    void whatIsNoNumberIsAFault(String cell) {
        numbers(Spelling.UTC, cell);
        assertThat(faults())
                .singleElement()
                .asString()
                .startsWith("t.csv, line 2, column max_power: '" + cell + "' is ");
    }

    @Test
    void theFastPathAgreesWithTheFullParser() {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            String text = BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), random.nextInt(12))
                    .toPlainString();
            assertThat(NumberText.parse(text, number -> '.')).isEqualTo(Double.parseDouble(text));
        }
    }

    @Test
    void linesAreCountedThroughTitlesAndQuotedBreaks() {
        read(
                "Title\n\nname,max_power\n\"two\nlines\",1\n\nx,12,5\ny,z\n\"open,1\n",
                Spelling.UTC,
                row -> row.number("max_power"));
        assertThat(findings.faults())
                .extracting(Fault::place)
                .containsExactly("t.csv, line 7, column 3", "t.csv, line 8, column max_power", "t.csv, line 9");
    }

    @Test
    void aMisspeltColumnIsNotPassedOver() {
        read("name,max_power,strat\n", Spelling.UTC, Row::line);
        assertThat(faults()).singleElement().asString().contains("line 1, column 3", "did you mean 'start'?");
    }

    @Test
    void aFileInTwoEncodingsIsRefused() {
        var mixed = new ByteArrayOutputStream();
        mixed.writeBytes(PLAIN.getBytes(StandardCharsets.UTF_8));
        mixed.writeBytes("Rhône,1\n".getBytes(StandardCharsets.ISO_8859_1));
        assertThat(read(mixed.toByteArray(), Spelling.UTC, Row::line)).isEmpty();
        assertThat(faults()).singleElement().asString().contains("line 3", "not UTF-8");
    }

    @Test
    void formulasAreWrittenAsTextAndReadBackWhole(@TempDir Path folder) throws IOException {
        List<String> names = List.of("=1+1", "+a", "-b", "@c", "'=d", "'e", "f;=g", "h,\"i\"", "# 1");
        Path file = folder.resolve("t.csv");
        try (var out = new TableWriter(file, "name,max_power")) {
            names.forEach(name -> out.text(name).power(-0.0004).endRow());
            out.list(List.of("a|b", "c\\")).power(-1.0005).endRow();
        }
        assertThat(Files.readAllLines(file))
                .contains("'=1+1,0.000", "'+a,0.000", "'-b,0.000", "'@c,0.000", "\"f;=g\",0.000", "a\\|b|c\\\\,-1.001");
        byte[] written = Files.readAllBytes(file);
        assertThat(read(written, Spelling.UTC, row -> row.text("name"))).startsWith(names.toArray(String[]::new));
        assertThat(read(written, Spelling.UTC, row -> row.list("name"))).endsWith(List.of("a|b", "c\\"));
    }
}
