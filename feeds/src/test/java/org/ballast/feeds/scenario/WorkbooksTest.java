package org.ballast.feeds.scenario;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ballast.feeds.format.Samples.at;
import static org.ballast.feeds.format.Samples.importing;
import static org.ballast.feeds.format.Samples.values;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.ballast.feeds.format.FeedMemory;
import org.ballast.feeds.format.FeedReader;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.ballast.model.unit.WaterValues;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class WorkbooksTest {
    private static final String UNITS = "name,type,zone\ngas,thermal,north\n";
    private static final String YAML = "from: 2030-01-07T10:00Z\nto: 2030-01-07T11:00Z\nareas: [north]\n";

    @TempDir
    Path folder;

    private record Formatted(double value, String format) {}

    private Path workbook(String name, String sheetName, List<List<Object>> rows) throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve(name));
                var workbook = new Workbook(out, "test", null)) {
            workbook.newWorksheet("Empty");
            Worksheet sheet = workbook.newWorksheet(sheetName);
            for (int row = 0; row < rows.size(); row++) {
                for (int column = 0; column < rows.get(row).size(); column++) {
                    Object value = rows.get(row).get(column);
                    if (value instanceof Formatted cell) {
                        sheet.value(row, column, cell.value);
                        sheet.style(row, column).format(cell.format).set();
                    } else if (value instanceof Number number) {
                        sheet.value(row, column, number);
                    } else if (value.toString().startsWith("=")) {
                        sheet.formula(row, column, value.toString().substring(1));
                    } else {
                        sheet.value(row, column, value.toString());
                    }
                }
            }
        }
        return folder.resolve(name);
    }

    /** Rewrites the text of every part of a workbook. */
    public static void change(Path workbook, UnaryOperator<String> change) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var zip = new ZipFile(workbook.toFile());
                var out = new ZipOutputStream(bytes)) {
            for (ZipEntry entry : zip.stream().toList()) {
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write(
                        change.apply(new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.ISO_8859_1))
                                .getBytes(StandardCharsets.ISO_8859_1));
            }
        }
        Files.delete(workbook);
        Files.write(workbook, bytes.toByteArray());
    }

    private Scenario read(String... files) {
        return ScenarioReader.read(
                Samples.files(Samples.files(folder, "ballast.yaml", YAML, "units.csv", UNITS), files), List.of());
    }

    private Path plans(Object first, Object second) throws IOException {
        return workbook(
                "plans.xlsx",
                "Sheet1",
                List.of(
                        List.of("Plans, as agreed"),
                        List.of(),
                        List.of("Date", "Time", "gas"),
                        List.of(new Formatted(47490, "dd/mm/yyyy"), new Formatted(0.41666666, "h:mm"), first),
                        List.of(new Formatted(47490, "[$-409]d\\-mmm;@"), "10:15", second)));
    }

    @Test
    void typedCellsDependOnNoLocaleAndTextOnItsOwn() throws IOException {
        plans(new Formatted(1.234, "0.0 \"days\""), "2,5");
        assertThat(values(read().inputs(), "gas", Series.PLAN, "10:00", 3)).containsExactly(1.234, 2.5, NaN);
        plans(0.5, "1,234");
        assertThatThrownBy(this::read)
                .hasMessageContaining(
                        "plans.xlsx, sheet Sheet1, line 5, column gas: '1,234' may have a decimal or a thousands mark");
    }

    @Test
    void datesMayCountFrom1904() throws IOException {
        change(plans(1, 2), text -> text.replace("47490", "46028").replace("date1904=\"false\"", "date1904=\"true\""));
        assertThat(values(read().inputs(), "gas", Series.PLAN, "10:00", 2)).containsExactly(1, 2);
    }

    @Test
    void formulaGivesItsSavedValueAndIsAFaultWithNone() throws IOException {
        Path file = plans(1, "=C4*2");
        assertThatThrownBy(this::read).hasMessageContaining("line 5, column gas: is a formula with no saved value");
        change(file, text -> text.replace("</f>", "</f><v>2</v>"));
        assertThat(values(read().inputs(), "gas", Series.PLAN, "10:00", 2)).containsExactly(1, 2);
        change(file, text -> text.replace("><f>", " t=\"e\"><f>").replace("</f><v>2", "</f><v>#REF!"));
        assertThatThrownBy(this::read).hasMessageContaining("holds the error #REF!");
    }

    @Test
    void workbookYieldsToTheCsvThatWasSavedFromIt() throws IOException {
        plans(1, 2);
        Scenario scenario = read("plans.csv", "start,gas\n2030-01-07,9\n");
        assertThat(values(scenario.inputs(), "gas", Series.PLAN, "10:00", 2)).containsExactly(9, 9);
        assertThat(scenario.warnings().toString()).contains("plans.csv is read in its place");
    }

    @Test
    void importTakesAWorkbookWhereItTakesCsv() throws IOException {
        Path file = workbook(
                "any.bin",
                "MEL",
                List.of(List.of("start", "T_ELM-1"), List.of(new Formatted(47490.4375, "yyyy-mm-dd hh:mm"), 80)));
        assertThat(values(
                        importing().elexon(List.of(file)).scenario().inputs(), "T_ELM-1", Series.MAX_POWER, "10:15", 4))
                .containsExactly(NaN, 80, 80, NaN);
    }

    @Test
    void runningSystemIsSentAWorkbooksUnitsWithTheWideTablesThatNameThem() throws IOException {
        Path units = workbook(
                "fleet.xlsx", "Units", List.of(List.of("name", "type", "zone"), List.of("gas", "thermal", "north")));
        Intake intake = FeedReader.news(
                List.of(FeedFile.of(plans(1, 2)), FeedFile.of(units)), Samples.roster(), FeedMemory.empty());
        assertThat(intake.inputs().get(0))
                .isEqualTo(Unit.builder("gas", UnitType.THERMAL, "north").build());
        assertThat(values(intake.inputs(), "gas", Series.PLAN, "10:00", 2)).containsExactly(1, 2);
    }

    @Test
    void workbookHasTheLimitsOfAnArchive() throws IOException {
        change(plans(1, 2), text -> text.replace("<sheetData>", "<sheetData>" + " ".repeat(17 << 20)));
        assertThatThrownBy(this::read).hasMessageContaining("unpacks to more than 300 times");
        change(plans(1, 2), text -> text.replace("r=\"C4\"", "r=\"ZZZZZZ4\""));
        assertThatThrownBy(this::read).hasMessageContaining("plans.xlsx: is damaged");
    }

    /** A scenario with awkward names and numbers, and a row in every table. */
    public static Scenario awkward() {
        var order = new Order(
                "007",
                Order.Party.BSP,
                "",
                "1.250",
                Direction.UP,
                Order.Kind.PLAIN,
                "",
                0,
                at("10:00"),
                at("10:15"),
                0,
                1.125,
                50,
                Order.Status.OFFERED,
                true);
        return new Scenario(
                Settings.of(
                        "from=2030-01-07T10:00Z",
                        "to=2030-01-07T11:00Z",
                        "timezone=Asia/Tokyo",
                        "processes=[rr,bm]",
                        "areas.a.zones=[1.250,b]",
                        "areas.c=",
                        "areas.d.ratio_bands=[]",
                        "areas.d.up_ratios=1.5",
                        "areas.d.down_ratios=0.5"),
                List.of(
                        Unit.builder("=1+1, \"x\"", UnitType.HYDRO, "b")
                                .maxPower(0.1 + 0.2)
                                .fragments(List.of(0.25, 0.75))
                                .notice(Duration.ofSeconds(450))
                                .waterValues(new WaterValues(List.of(new WaterValues.Point(at("10:00"), 5, 1.001))))
                                .build(),
                        new Update(
                                "=1+1, \"x\"",
                                Series.PLAN,
                                at("09:00").plusMillis(5),
                                3,
                                List.of(new Segment(at("10:00"), at("11:00"), -1.234, 2))),
                        new OutsideOrders(
                                BalancingProcess.RR,
                                at("09:01"),
                                List.of(order),
                                List.of(new Coupling("c", Coupling.Type.EXCLUSION, List.of("007"))),
                                List.of())),
                List.of());
    }

    @Test
    void scenarioComesBackWholeFromOneWorkbook() {
        ScenarioWriter.write(awkward(), folder.resolve("all.xlsx"));
        for (Path scenario : List.of(folder.resolve("all.xlsx"), folder)) {
            Scenario read = ScenarioReader.read(scenario, List.of());
            assertThat(read.settings()).isEqualTo(awkward().settings());
            assertThat(read.inputs()).isEqualTo(awkward().inputs());
        }
    }

    @Test
    void publishedWorkbookWithAWrongDimensionIsReadToItsEnd() {
        var days = new ArrayList<Instant>();
        Table.read(
                TextSource.of(Samples.reference("formats/regelleistung/afrr-energy-bids.xlsx")),
                Columns.atLeast("delivery_date"),
                Spelling.UTC,
                new Findings(),
                row -> days.add(row.time("delivery_date")));
        assertThat(days).hasSize(1168).containsOnly(at("2024-09-01"));
    }
}
