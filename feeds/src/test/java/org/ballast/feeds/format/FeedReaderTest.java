package org.ballast.feeds.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Roster;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.OutsideOrders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeedReaderTest {
    private static final String OUTAGE = Samples.outage("é", 1, "08:00", "A05", "10:00", "11:00", "1=0 3=120");
    private static final String ORDERS = """
            id,party,zone,direction,start,end,min_mw,max_mw,price
            a,bsp,north,up,2030-01-07T10:00Z,2030-01-07T10:15Z,0,5,1
            b,bsp,north,up,2030-01-07T10:00Z,2030-01-07T10:15Z,0,5,2
            """;
    private static final Map<String, String> SAMPLES = Map.of(
            "outage",
            OUTAGE,
            "prices",
            Samples.prices("A03", Samples.period("Period", "10:00", "11:00", "PT15M", "price.amount", "1=5 3=7")),
            "bids",
            Samples.bids(
                    "09:00",
                    Samples.bid(
                            "a",
                            5,
                            1,
                            Samples.tags("multipartBidIdentification", "m", "exclusiveBidsIdentification", "x")),
                    Samples.bid(
                            "b",
                            5,
                            2,
                            Samples.tags(
                                    "multipartBidIdentification",
                                    "m",
                                    "status",
                                    "A65",
                                    "Linked_BidTimeSeries",
                                    Samples.tags("mRID", "p", "status", "A55")))),
            "legacy",
            Samples.LEGACY,
            "insights",
            Samples.INSIGHTS,
            "registry",
            Samples.REGISTRY,
            "wide",
            Samples.WIDE);

    @TempDir
    Path folder;

    private List<Input> read(Path file) {
        return FeedReader.news(
                        List.of(FeedFile.of(file)),
                        new Roster(Samples.SETTINGS, Samples.UNITS, false),
                        FeedMemory.empty())
                .inputs();
    }

    private List<Input> read(byte[] content) {
        return read(Samples.write(folder, content));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static byte[] zip(Map<String, byte[]> entries) throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(packed)) {
            for (var entry : new TreeMap<>(entries).entrySet()) {
                var dated = new ZipEntry(entry.getKey());
                dated.setTimeLocal(LocalDateTime.of(2030, 1, 7, 0, 0));
                zip.putNextEntry(dated);
                zip.write(entry.getValue());
            }
        }
        return packed.toByteArray();
    }

    private static byte[] gzip(byte[] content) throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var gzip = new GZIPOutputStream(packed)) {
            gzip.write(content);
        }
        return packed.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"outage", "bids", "legacy", "insights", "wide"})
    void contentDecidesTheFormatHoweverItIsPackedOrEncoded(String sample) throws IOException {
        String text = SAMPLES.get(sample);
        List<Input> plain = read(bytes(text));
        assertThat(plain).isNotEmpty();
        assertThat(read(gzip(bytes(text)))).isEqualTo(plain);
        assertThat(read(zip(Map.of(
                        "in/inner.zip",
                        zip(Map.of("../wrong.txt", bytes(text))),
                        "README.md",
                        bytes("Hello"),
                        "__MACOSX/._x",
                        new byte[9]))))
                .isEqualTo(plain);
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
            assertThat(read(("\uFEFF\r\n" + text.replace("\n", "\r\n")).getBytes(Charset.forName(encoding))))
                    .isEqualTo(plain);
        }
    }

    @Test
    void xmlFollowsItsDeclaredEncodingAndIsRefusedIfItBreaksIt() {
        assertThat(read(OUTAGE.replace("UTF-8", "ISO-8859-1").getBytes(StandardCharsets.ISO_8859_1)))
                .isEqualTo(read(bytes(OUTAGE)));
        assertThatThrownBy(() -> read(OUTAGE.getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageContaining("save it as UTF-8");
    }

    @Test
    void zippedOrdersAreReadOnceAndWithTheirCouplings() throws IOException {
        List<Input> inputs = read(zip(
                Map.of("s/orders.csv", bytes(ORDERS), "s/couplings.csv", bytes("id,type,orders\nx,exclusion,a|b\n"))));
        assertThat(inputs).hasSize(1);
        assertThat(((OutsideOrders) inputs.get(0)).couplings())
                .extracting(Coupling::id)
                .containsExactly("x");
    }

    @Test
    void dtdIsRefusedAndWhatItNamesIsNotRead() throws IOException {
        URI secret = Samples.write(folder, "private words").toUri();
        try (var server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            for (String dtd : List.of(
                    "[<!ENTITY e SYSTEM \"" + secret + "\">]",
                    "[<!ENTITY e \"a\">]",
                    "SYSTEM \"http://127.0.0.1:" + server.getLocalPort() + "/d.dtd\"")) {
                String document =
                        OUTAGE.replace("?>", "?><!DOCTYPE d " + dtd + ">").replace("é", "&e;");
                assertThatThrownBy(() -> read(bytes(document)))
                        .hasMessageContaining("DTDs and entities are refused")
                        .hasMessageNotContaining("private");
            }
            server.setSoTimeout(1);
            assertThatThrownBy(server::accept).isInstanceOf(SocketTimeoutException.class);
        }
    }

    @Test
    void bombsAndOversizeAreRefused() throws IOException {
        byte[] spaces = bytes(" ".repeat(20 << 20));
        assertThatThrownBy(() -> read(zip(Map.of("a.xml", spaces))))
                .hasMessageContaining("unpacks to more than 300 times");
        assertThatThrownBy(() -> read(gzip(gzip(spaces)))).hasMessageContaining("unpacks to more than 300 times");
        assertThatThrownBy(() -> read(gzip(gzip(gzip(gzip(bytes(OUTAGE)))))))
                .hasMessageContaining("nested more than 3 deep");
        assertThatThrownBy(() -> read(bytes(OUTAGE.replace("<type>", "<!--" + "x".repeat(2 << 20) + "--><type>"))))
                .hasMessageContaining("is longer than");
        assertThatThrownBy(() -> read(bytes(OUTAGE.replace("<type>", "<a>".repeat(500)))))
                .hasMessageContaining("more than 12 deep");
        Path huge = folder.resolve("huge.xml");
        try (var file = new RandomAccessFile(huge.toFile(), "rw")) {
            file.setLength(FeedReader.FILE_BYTES + 1);
        }
        assertThatThrownBy(() -> read(huge)).hasMessageContaining("larger than the limit of 512 MB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"outage", "prices", "bids", "legacy", "insights", "registry", "wide", "zip"})
    void mutatedFilesAreReadOrCleanlyRefused(String sample) throws IOException {
        byte[] original = sample.equals("zip")
                ? zip(Map.of("a", bytes(OUTAGE), "b", gzip(bytes(Samples.LEGACY))))
                : bytes(SAMPLES.get(sample));
        var random = new Random(sample.hashCode());
        int rounds = Integer.getInteger("fuzz.rounds", 150);
        int refused = 0;
        for (int round = 0; round < rounds; round++) {
            String text = new String(original, StandardCharsets.ISO_8859_1);
            for (int change = random.nextInt(3); change >= 0 && !text.isEmpty(); change--) {
                text = mutate(text, random);
            }
            Path file = Files.write(folder.resolve("mutant"), text.getBytes(StandardCharsets.ISO_8859_1));
            try {
                FeedReader.news(
                        List.of(FeedFile.of(file)),
                        new Roster(Samples.SETTINGS.with(List.of("areas.gb=")), Samples.UNITS, true),
                        FeedMemory.empty());
                var importer =
                        new ScenarioImport(null, true, List.of("from=2030-01-07T10:00Z", "to=2030-01-07T11:00Z"));
                assertThat((SAMPLES.getOrDefault(sample, "").startsWith("<")
                                        ? importer.cim(List.of(file))
                                        : importer.elexon(List.of(file)))
                                .scenario()
                                .settings()
                                .areas())
                        .isNotEmpty();
            } catch (BadInputException clean) {
                assertThat(clean.getMessage()).as(text).isNotBlank().doesNotContain("Exception");
                refused++;
            } catch (RuntimeException crash) {
                throw new AssertionError("Round " + round + " crashed on:\n" + text, crash);
            }
        }
        assertThat(refused).isGreaterThan(rounds / 10);
        assertThat(sample.equals("zip") || refused < rounds).isTrue();
    }

    private static String mutate(String text, Random random) {
        List<String> odd = List.of(
                "",
                "0",
                "-1",
                "1e308",
                "999999999",
                "NaN",
                "\"",
                "<",
                "&x;",
                "\0",
                "PT0M",
                "P99Y",
                "2200-12-31T23:00Z",
                "A03",
                "null",
                "[]",
                "<!DOCTYPE a [");
        int at = random.nextInt(text.length());
        Matcher value =
                Pattern.compile("(?<=[>,\"]|: )[\\w.:+-]+(?=[<,\"}\\n])").matcher(text);
        int line = text.lastIndexOf('\n', at) + 1;
        int next = text.indexOf('\n', line) + 1;
        return switch (random.nextInt(8)) {
            case 0 -> text.substring(0, at);
            case 1 -> text.substring(0, at) + (char) random.nextInt(256) + text.substring(at + 1);
            case 2 -> next > 0 ? text.substring(0, line) + text.substring(next) : text;
            case 3 -> next > 0 ? text.substring(0, next) + text.substring(line) : text;
            default ->
                value.find(at)
                        ? text.substring(0, value.start())
                                + odd.get(random.nextInt(odd.size()))
                                + text.substring(value.end())
                        : text;
        };
    }
}
