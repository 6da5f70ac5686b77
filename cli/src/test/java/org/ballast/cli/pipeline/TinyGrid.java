package org.ballast.cli.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.ballast.cli.cluster.Publisher;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Namespaces;

/** One area whose results can be worked out by hand: coal at 40 meets 150 MW of load with 20 MW to spare, and gas at 90 is idle. */
public final class TinyGrid {
    private static final String DAY = "2030-01-07T00:00:00Z,2030-01-17T00:00:00Z";

    private TinyGrid() {}

    /** Writes the scenario for 10:00 to 11:00, with more rows for series.csv. */
    public static Path write(Path parent, String... updates) throws IOException {
        Path folder = Files.createDirectories(parent.resolve("scenario"));
        Files.writeString(folder.resolve("ballast.yaml"), """
                from: 2030-01-07T10:00:00Z
                to: 2030-01-07T11:00:00Z
                areas:
                  north: {}
                """);
        Files.writeString(folder.resolve("units.csv"), """
                name,type,zone,min_power,max_power,variable_cost
                coal,thermal,north,0,170,40
                gas,thermal,north,0,200,90
                town,load,north,,,
                """);
        Files.writeString(
                folder.resolve("series.csv"),
                "issued_at,subject,series,start,end,value\n" + ",coal,plan," + DAY + ",150\n,gas,plan," + DAY
                        + ",0\n,town,plan," + DAY + ",-150\n" + String.join("\n", updates));
        return folder;
    }

    /** The town's forecast for the quarter hour from 10:00. */
    public static String forecast(String issuedAt, double mw) {
        return "2030-01-07T" + issuedAt + "Z,town,forecast,2030-01-07T10:00:00Z,2030-01-07T10:15:00Z," + mw;
    }

    /** The town's forecast for ten days, as a live producer would send it. */
    public static Update forecast(long revision, double mw) {
        return new Update(
                "town",
                Series.FORECAST,
                Instant.parse("2030-01-07T08:00:00Z"),
                revision,
                List.of(new Segment(Instant.parse("2030-01-07T00:00:00Z"), Instant.parse("2030-01-17T00:00:00Z"), mw)));
    }

    public static void publish(Cluster cluster, List<Input> inputs) {
        try (var publisher = new Publisher(cluster, "test")) {
            publisher.publish(inputs);
        }
    }

    /** Creates the namespace and sends it the scenario's units and plans. */
    public static Path publish(Cluster cluster, Path parent) throws IOException {
        Path folder = write(parent);
        Namespaces.create(cluster, 2);
        publish(cluster, ScenarioReader.read(folder, List.of()).inputs());
        return folder;
    }
}
