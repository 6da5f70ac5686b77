package org.ballast.cli.price;

import static java.lang.Double.parseDouble;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.ballast.cli.Ballast;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command is given only what the operators took as input, and must give what they published. */
class PublishedPricesTest {
    private static final Map<String, String> TAGGED_VOLUMES = Map.of(
            "DA", "after_de_minimis_mwh", "AV", "after_arbitrage_mwh", "NV", "after_netting_mwh", "PV", "priced_mwh");

    @TempDir
    private Path folder;

    private Path data;

    @BeforeEach
    void findData() {
        String root = System.getProperty("reference.data", "");
        assumeFalse(root.isBlank(), "Set reference.data to run this test on public data");
        data = Path.of(root, "imbalance");
    }

    @Test
    void gbGivesEveryPriceAndTaggedVolumeThatElexonPublished() throws IOException {
        List<Map<String, String>> messages = Files.readAllLines(data.resolve("gb-2021-04-01/ispstack.txt")).stream()
                .filter(line -> !line.isBlank())
                .map(PublishedPricesTest::fields)
                .sorted(Comparator.comparing(PublishedPricesTest::start))
                .toList();
        var actions = new ArrayList<>(List.of("start,unit,pair,mwh,price,flagged,loss_factor"));
        for (Map<String, String> message : messages) {
            actions.add(String.join(
                    ",",
                    start(message).toString(),
                    message.get("CI"),
                    message.getOrDefault("NN", ""),
                    message.get("IV"),
                    message.get("IP"),
                    String.valueOf(
                            message.get("CF").equals("T") || message.get("SO").equals("T")),
                    message.get("TM")));
        }
        Files.write(folder.resolve("actions.csv"), actions);
        Ballast.succeed("price", folder, "--method", "gb", "--out", folder);

        // The actions begin with the day's second half hour.
        List<CSVRecord> published =
                table(data.resolve("gb-2021-04-01/system_prices.csv")).subList(1, 49);
        List<CSVRecord> prices = table(folder.resolve("imbalance_prices.csv"));
        assertThat(prices).hasSize(48);
        for (int i = 0; i < prices.size(); i++) {
            assertClose(prices.get(i), "price", published.get(i).get(2), 0.00001);
            assertClose(prices.get(i), "imbalance_mwh", published.get(i).get(4), 0.0001);
        }
        List<CSVRecord> stack = table(folder.resolve("imbalance_stack.csv"));
        assertThat(stack).hasSize(3178);
        for (int i = 0; i < stack.size(); i++) {
            for (var volume : TAGGED_VOLUMES.entrySet()) {
                assertClose(stack.get(i), volume.getValue(), messages.get(i).get(volume.getKey()), 0.0001);
            }
        }
    }

    @Test
    void dkGivesAllButOneOfEnerginetsPrices() throws IOException {
        List<CSVRecord> published = table(data.resolve("dk1-2025/imbalance_DK1.csv.gz")).stream()
                .filter(row -> row.get("TimeDK").compareTo("2025-03-19") >= 0)
                .filter(row -> row.stream().noneMatch(String::isEmpty))
                .toList();
        var actions = new ArrayList<>(List.of("start,unit,product,mwh,price"));
        var periods = new ArrayList<>(List.of("start,direction,day_ahead_price"));
        for (CSVRecord row : published) {
            String start = row.get("TimeUTC");
            periods.add(String.join(",", start, row.get("DominatingDirection"), row.get("SpotPriceEUR")));
            for (String way : List.of("Up", "Down")) {
                // No mFRR volume is published, and none bears on the price. Unused aFRR has 0 MW at a price of 0.
                String mfrrPrice = row.get("mFRRMarginalPrice" + way + "EUR");
                actions.add(String.join(",", start, way, "mfrr", way.equals("Up") ? "1" : "-1", mfrrPrice));
                double mwh = parseDouble(row.get("aFRR" + way + "MW")) / 4;
                String afrrPrice = row.get("aFRRVWA" + way + "EUR");
                if (mwh != 0 || parseDouble(afrrPrice) != 0) {
                    actions.add(String.join(",", start, way, "afrr", String.valueOf(mwh), afrrPrice));
                }
            }
        }
        Files.write(folder.resolve("actions.csv"), actions);
        Files.write(folder.resolve("periods.csv"), periods);
        Ballast.succeed("price", folder, "--method", "dk", "--out", folder);

        List<CSVRecord> prices = table(folder.resolve("imbalance_prices.csv"));
        assertThat(prices).hasSize(27_641);
        assertThat(IntStream.range(0, prices.size())
                        .filter(i -> parseDouble(prices.get(i).get("price"))
                                != parseDouble(published.get(i).get("ImbalancePriceEUR")))
                        .mapToObj(i -> prices.get(i).get("start")))
                .containsExactly("2025-09-07T11:15:00Z");
    }

    private static void assertClose(CSVRecord row, String column, String published, double tolerance) {
        assertThat(parseDouble(row.get(column)))
                .as(() -> column + " of " + row.toList())
                .isCloseTo(parseDouble(published), within(tolerance));
    }

    private static Map<String, String> fields(String message) {
        return Stream.of(message.substring(message.indexOf('{') + 1).split(","))
                .map(field -> field.split("=", 2))
                .collect(toMap(field -> field[0], field -> field[1]));
    }

    private static Instant start(Map<String, String> message) {
        return LocalDate.parse(message.get("SD").substring(0, 10).replace(':', '-'))
                .atStartOfDay(ZoneId.of("Europe/London"))
                .toInstant()
                .plus(Duration.ofMinutes(30).multipliedBy(Long.parseLong(message.get("SP")) - 1));
    }

    private static List<CSVRecord> table(Path file) throws IOException {
        try (InputStream bytes = Files.newInputStream(file);
                var text = new InputStreamReader(
                        file.toString().endsWith(".gz") ? new GZIPInputStream(bytes) : bytes, StandardCharsets.UTF_8)) {
            return CSVFormat.DEFAULT.builder().setHeader().get().parse(text).getRecords();
        }
    }
}
