package org.ballast.cli.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.format.ScenarioImport;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.ScenarioWriter;

/** Invented inputs of each format. Each method writes one of a given size into an empty folder, and returns how to read it. */
final class ReaderInputs {
    private static final Instant START = Instant.parse("2030-01-07T00:00:00Z");
    private static final int DAY = 96;
    private static final int WEEK = 7 * DAY;
    private static final ScenarioImport IMPORT = new ScenarioImport(null, true, List.of());

    private ReaderInputs() {}

    static Supplier<Scenario> longTable(Path folder, int units) {
        fleet(folder, units);
        write(
                folder,
                "series.csv",
                "subject,series,start,end,value",
                units * WEEK,
                i -> "u" + i / WEEK + ",plan," + quarter(i % WEEK) + "," + quarter(i % WEEK + 1) + "," + level(i));
        return () -> ScenarioReader.read(folder, List.of());
    }

    static Supplier<Scenario> workbook(Path folder, int units) {
        Path file = folder.resolve("all.xlsx");
        ScenarioWriter.write(longTable(folder.resolve("plain"), units).get(), file);
        return () -> ScenarioReader.read(file, List.of());
    }

    static Supplier<Scenario> wideTable(Path folder, int units) {
        fleet(folder, units);
        write(
                folder,
                "plan.csv",
                "start" + cells(units, i -> "u" + i),
                WEEK,
                row -> quarter(row) + cells(units, i -> level(row + i)));
        return () -> ScenarioReader.read(folder, List.of());
    }

    static Supplier<Scenario> webExport(Path folder, int days) {
        var clock = DateTimeFormatter.ofPattern("dd/MM/uuuu HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);
        write(
                folder,
                "load.csv",
                "MTU (UTC),Area,Actual Total Load (MW),Day-ahead Total Load Forecast (MW)",
                days * DAY,
                i -> clock.format(quarter(i)) + " - " + clock.format(quarter(i + 1)) + ",BZN|FI," + level(i) + ","
                        + level(i + 3));
        return () -> IMPORT.cim(List.of(folder)).scenario();
    }

    /** A download for each quarter hour, each of which numbers its fifty bids from 0. */
    static Supplier<Scenario> bids(Path folder, int documents) {
        for (int step = 0; step < documents; step++) {
            String interval = "<start>" + quarter(step) + "</start><end>" + quarter(step + 1) + "</end>";
            String head = """
                    <ReserveBid_MarketDocument><mRID>%s</mRID><process.processType>A47</process.processType>
                    <createdDateTime>%s</createdDateTime><reserveBid_Period.timeInterval>%s</reserveBid_Period.timeInterval>
                    """.formatted(step, quarter(step + WEEK), interval);
            write(
                    folder,
                    step + ".xml",
                    head,
                    51,
                    i -> i == 50 ? "</ReserveBid_MarketDocument>" : """
                    <Bid_TimeSeries><mRID>%s</mRID><businessType>B74</businessType><connecting_Domain.mRID>north</connecting_Domain.mRID>
                    <flowDirection.direction>A01</flowDirection.direction><Period><timeInterval>%s</timeInterval><resolution>PT15M</resolution>
                    <Point><position>1</position><quantity>5</quantity><energy_Price.amount>%s</energy_Price.amount></Point></Period></Bid_TimeSeries>
                    """.formatted(i, interval, level(i)));
        }
        return () -> IMPORT.cim(List.of(folder)).scenario();
    }

    /** A day of plans, limits that are notified an hour ahead, and acceptances. */
    static Supplier<Scenario> elexon(Path folder, int units) {
        write(folder, "day.json", "", units * 48 * 3, i -> """
                {"dataset": "%s", "bmUnit": "T_UNIT-%s", "timeFrom": "%s", "timeTo": "%s", "levelFrom": %5$s, "levelTo": %5$s,
                 "notificationTime": "%6$s", "acceptanceTime": "%6$s", "acceptanceNumber": %7$s}
                """.formatted(
                        List.of("PN", "MELS", "BOALF").get(i % 3),
                        i / 144,
                        quarter(i / 3 % 48 * 2),
                        quarter(i / 3 % 48 * 2 + 2),
                        level(i),
                        quarter(i / 3 % 48 * 2 - 4),
                        i));
        return () -> IMPORT.elexon(List.of(folder)).scenario();
    }

    static Supplier<Scenario> pypsa(Path folder, int generators) {
        write(folder, "snapshots.csv", ",snapshot", WEEK, i -> i + "," + START.plus(Duration.ofHours(i)));
        write(folder, "buses.csv", "name,country", generators, i -> "b" + i + ",AA");
        write(folder, "generators.csv", "name,bus,p_nom", generators, i -> "g" + i + ",b" + i + ",500");
        write(
                folder,
                "generators-p.csv",
                cells(generators, i -> "g" + i),
                WEEK,
                row -> row + cells(generators, i -> level(row + i)));
        return () -> IMPORT.pypsa(List.of(folder)).scenario();
    }

    static Supplier<Scenario> atlas(Path folder, int units) {
        write(folder, "objects/node.csv", "name;market_area", 1, i -> "n;north");
        write(folder, "objects/thermal.csv", "name;node;power", units, i -> "u" + i + ";n;forecasting_matrix");
        for (int unit = 0; unit < units; unit++) {
            write(
                    folder,
                    "forecasting_matrix/thermal/u" + unit + ".csv",
                    "time;attribute;2030-01-06 12:00:00;2030-01-06 18:00:00",
                    WEEK,
                    i -> quarter(i) + ";power;" + level(i) + ";" + level(i + 1));
        }
        return () -> IMPORT.atlas(List.of(folder)).scenario();
    }

    private static void fleet(Path folder, int units) {
        write(folder, "ballast.yaml", "from: " + START + "\nto: " + quarter(WEEK), 1, i -> "areas: [north]");
        write(folder, "units.csv", "name,type,zone", units, i -> "u" + i + ",thermal,north");
    }

    private static Instant quarter(int step) {
        return START.plus(Duration.ofMinutes(15L * step));
    }

    /** No two neighbours are equal, so that no rows are merged. */
    private static String level(int index) {
        return index * 37L % 401 + ".5";
    }

    private static String cells(int count, IntFunction<String> cell) {
        return IntStream.range(0, count).mapToObj(i -> "," + cell.apply(i)).collect(Collectors.joining());
    }

    private static void write(Path folder, String name, String header, int rows, IntFunction<String> row) {
        try {
            Path file = folder.resolve(name);
            Files.createDirectories(requireNonNull(file.getParent()));
            Files.write(
                    file,
                    Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row))
                            .toList());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
