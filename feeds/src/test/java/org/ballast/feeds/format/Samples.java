package org.ballast.feeds.format;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Roster;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.input.Input;
import org.ballast.model.series.Series;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Times;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitType;
import org.xml.sax.SAXException;

/** Small files in each format, and a system to read them for. */
public final class Samples {
    public static final Settings SETTINGS = Settings.of("areas.north.eic=10Y-NORTH------1", "areas.south=");
    public static final List<Unit> UNITS = List.of(
            Unit.builder("coal", UnitType.THERMAL, "north")
                    .eic("11W-COAL-------1")
                    .maxPower(400)
                    .build(),
            Unit.builder("T_ALPHA-1", UnitType.THERMAL, "north")
                    .variableCost(50)
                    .build(),
            Unit.builder("towns", UnitType.LOAD, "north").build(),
            Unit.builder("farms", UnitType.WIND, "north").build());

    public static final String LEGACY = """
            HDR,PHYSICAL BM DATA,20300107,21
            PN,T_ALPHA-1,21,20300107100000,100.000,20300107101500,130.000
            PN,T_ALPHA-1,21,20300107101500,130.000,20300107103000,130.000
            MEL,T_ALPHA-1,21,20300107100000,200.000,20300107103000,200.000
            MIL,T_ALPHA-1,21,20300107100000,0.000,20300107103000,0.000
            PN,2__ASUPP000,21,20300107100000,-80.500,20300107103000,-80.500
            MIL,2__ASUPP000,21,20300107100000,0.000,20300107103000,0.000
            BOALF,T_ALPHA-1,7,20300107095000,F,F,F,F,F,20300107101500,190.000,20300107103000,190.000
            BOALF,T_ALPHA-1,8,20300107095500,F,F,F,F,F,20300107101500,170.000,20300107103000,170.000
            BOD,T_ALPHA-1,1,20300107100000,30,20300107103000,30,40.00,60.00
            BOD,T_ALPHA-1,2,20300107100000,90,20300107103000,90,45.00,80.50
            BOD,T_ALPHA-1,-1,20300107100000,-130,20300107103000,-130,35.00,55.00
            FTR,11""";

    public static final String INSIGHTS = """
            {"metadata": {"datasets": ["MELS"]}, "data": [
              {"dataset": "MELS", "bmUnit": "T_ALPHA-1", "timeFrom": "2030-01-07T10:15:00Z", "timeTo": "2030-01-07T10:30:00Z",
               "levelFrom": 90, "levelTo": 90, "notificationTime": "2030-01-07T09:00:00Z", "notificationSequence": 12},
              {"dataset": "MELS", "bmUnit": "T_ALPHA-1", "timeFrom": "2030-01-07T10:00:00Z", "timeTo": "2030-01-07T10:45:00Z",
               "levelFrom": 150, "levelTo": 150, "notificationTime": "2030-01-07T09:30:00Z", "notificationSequence": 11},
              {"dataset": "MELS", "bmUnit": "T_ALPHA-1", "timeFrom": "2030-01-07T10:30:00Z", "timeTo": "2030-01-07T10:45:00Z",
               "levelFrom": 170, "levelTo": 170, "notificationTime": "2030-01-07T09:10:00Z", "notificationSequence": 11},
              {"dataset": "SEL", "bmUnit": "T_ALPHA-1", "time": "2030-01-01T00:00:00Z", "level": 40},
              {"dataset": "SEL", "bmUnit": "T_ALPHA-1", "time": "2030-01-07T10:15:00Z", "level": 60},
              {"dataset": "MNZT", "bmUnit": "T_ALPHA-1", "time": "2030-01-01T00:00:00Z", "periodMin": 240},
              {"dataset": "MZT", "bmUnit": "T_ALPHA-1", "time": "2030-01-01T00:00:00Z", "periodMin": 120},
              {"dataset": "NDZ", "bmUnit": "T_ALPHA-1", "time": "2030-01-01T00:00:00Z", "notice": 85},
              {"dataset": "RURE", "bmUnit": "T_ALPHA-1", "time": "2030-01-01T00:00:00Z", "rate1": 9, "elbow2": 80, "rate2": 4.5, "rate3": null},
              {"dataset": "RDRE", "bmUnit": "T_ALPHA-1", "time": "2030-01-02T00:00:00Z", "rate1": 12}
            ]}
            """;

    public static final String REGISTRY = """
            [{"nationalGridBmUnit": "ALPHA-1", "elexonBmUnit": "T_ALPHA-1", "eic": null, "fuelType": "CCGT", "leadPartyId": "OWNER"},
             {"nationalGridBmUnit": "OTHER-1", "elexonBmUnit": "T_OTHER-1", "eic": "11W-COAL-------1", "fuelType": "COAL"}]
            """;

    public static final String WIDE = """
            local_datetime,T_ALPHA-1,2__ASUPP000
            2030-01-07 10:00:00+00:00,100.5,-20.0
            2030-01-07 10:30:00+00:00,,-21.25
            2030-01-07 11:30:00+00:00,1200.0,-22.0
            """;

    private Samples() {}

    /** A document that was made at a time of 7 January 2030. */
    public static String document(String kind, String id, int revision, String created, String content) {
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<" + kind
                + "_MarketDocument xmlns=\"urn:iec62325.351:any:9:9\">\n"
                + tags("mRID", id, "revisionNumber", "" + revision, "createdDateTime", "2030-01-07T" + created + ":00Z")
                + content + "</" + kind + "_MarketDocument>\n";
    }

    /** Elements, from names and contents in turn. */
    public static String tags(String... pairs) {
        return IntStream.range(0, pairs.length / 2)
                .mapToObj(i -> "<" + pairs[2 * i] + ">" + pairs[2 * i + 1] + "</" + pairs[2 * i] + ">\n")
                .collect(Collectors.joining());
    }

    /** A period whose points are written as position=value. Times without a date are on 7 January 2030. */
    public static String period(String name, String start, String end, String resolution, String field, String points) {
        return tags(
                name,
                tags(
                                "timeInterval",
                                tags("start", at(start).toString(), "end", at(end).toString()),
                                "resolution",
                                resolution)
                        + Stream.of(points.split(" ", -1))
                                .map(point -> point.split("=", 2))
                                .map(point -> tags("Point", tags("position", point[0], field, point[1])))
                                .collect(Collectors.joining()));
    }

    public static String prices(String curve, String... periods) {
        return document(
                "Publication",
                "prices",
                1,
                "06:00",
                tags("type", "A44")
                        + Stream.of(periods)
                                .map(period -> tags(
                                        "TimeSeries",
                                        tags("in_Domain.mRID", "10Y-NORTH------1", "curveType", curve) + period))
                                .collect(Collectors.joining()));
    }

    public static String outage(
            String id, int revision, String created, String status, String start, String end, String points) {
        return document(
                "Unavailability",
                id,
                revision,
                created,
                tags(
                        "type",
                        "A80",
                        "docStatus",
                        tags("value", status),
                        "TimeSeries",
                        tags(
                                        "biddingZone_Domain.mRID",
                                        "north",
                                        "curveType",
                                        "A03",
                                        "production_RegisteredResource.pSRType.powerSystemResources.mRID",
                                        "11W-COAL-------1")
                                + period("Available_Period", start, end, "PT15M", "quantity", points)));
    }

    /** An up offer from 10:00 to 10:15, divisible from 0. */
    public static String bid(String id, double mw, double price, String more) {
        return tags(
                "Bid_TimeSeries",
                tags(
                                "mRID",
                                id,
                                "businessType",
                                "B74",
                                "connecting_Domain.mRID",
                                "north",
                                "divisible",
                                "A01",
                                "flowDirection.direction",
                                "A01")
                        + more
                        + period("Period", "10:00", "10:15", "PT15M", "quantity.quantity", "1=" + mw)
                                .replace("</Point>", tags("energy_Price.amount", "" + price) + "</Point>"));
    }

    public static String bids(String created, String... bids) {
        return document(
                "ReserveBid",
                "bids " + created,
                1,
                created,
                tags("type", "A37", "process.processType", "A47") + String.join("", bids));
    }

    public static Instant at(String time) {
        return Times.parse(time.contains("-") ? time : "2030-01-07T" + time, ZoneOffset.UTC);
    }

    public static Roster roster() {
        return new Roster(SETTINGS, UNITS, false);
    }

    public static Path write(Path folder, byte[] content) {
        try {
            return Files.write(Files.createTempFile(folder, "feed", ""), content);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static Path write(Path folder, String content) {
        return write(folder, content.getBytes(StandardCharsets.UTF_8));
    }

    /** Writes files under a folder, from relative names and texts in turn, and returns the folder. */
    public static Path files(Path folder, String... namesAndTexts) {
        try {
            for (int i = 0; i < namesAndTexts.length; i += 2) {
                Path file = folder.resolve(namesAndTexts[i]);
                Files.createDirectories(file.getParent());
                Files.writeString(file, namesAndTexts[i + 1]);
            }
            return folder;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static ScenarioImport importing(String... assignments) {
        return new ScenarioImport(null, true, List.of(assignments));
    }

    public static Unit unit(Scenario scenario, String name) {
        return scenario.all(Unit.class).stream()
                .filter(unit -> unit.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** A series on the first quarter of each of some hours. */
    public static double[] hourly(List<Input> inputs, String subject, Series series, String start, int hours) {
        double[] quarters = values(inputs, subject, series, start, 4 * hours);
        return IntStream.range(0, hours).mapToDouble(hour -> quarters[4 * hour]).toArray();
    }

    /** Reads the texts together, as news for the sample system. */
    public static Intake read(Path folder, FeedMemory memory, String... texts) {
        return FeedReader.news(
                Stream.of(texts).map(text -> FeedFile.of(write(folder, text))).toList(), roster(), memory);
    }

    public static Intake read(Path folder, String... texts) {
        return read(folder, FeedMemory.empty(), texts);
    }

    /** The mean of a series on some quarter hours once the inputs have arrived; NaN in a gap. */
    public static double[] values(List<Input> inputs, String subject, Series series, String start, int steps) {
        var timeline = new Timeline();
        for (Input input : inputs) {
            if (input instanceof Update update && update.subject().equals(subject) && update.series() == series) {
                timeline.apply(update, update.issuedAt());
            }
        }
        int from = SETTINGS.grid().floor(at(start));
        return timeline.averages(SETTINGS.grid(), from, from + steps, step -> Double.NaN);
    }

    public static Path reference(String path) {
        String folder = System.getProperty("reference.data", "");
        assumeFalse(folder.isBlank(), "Set reference.data to run this test on public data");
        return Path.of(folder, path);
    }

    /** Validates by one of the published schemas. */
    public static void validate(String schema, List<Path> documents) throws IOException, SAXException {
        var factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
        var validator = factory.newSchema(
                        reference("cim/xsd/iec62325-" + schema + ".xsd").toFile())
                .newValidator();
        for (Path document : documents) {
            validator.validate(new StreamSource(document.toFile()));
        }
    }

    /** The XML files under a folder that are not hidden. */
    public static List<Path> documents(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> folder.relativize(file).toString().matches("[^.].*\\.xml"))
                    .sorted()
                    .toList();
        }
    }
}
