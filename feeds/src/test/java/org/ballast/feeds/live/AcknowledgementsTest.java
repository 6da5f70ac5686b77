package org.ballast.feeds.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ballast.feeds.format.Samples.bid;
import static org.ballast.feeds.format.Samples.documents;
import static org.ballast.feeds.format.Samples.tags;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.input.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AcknowledgementsTest {
    private static final String GOOD = bid("good", 5, 1, "");

    @TempDir
    Path in;

    @TempDir
    Path out;

    private final Recorder system = new Recorder();

    private static String from(String sender, String... bids) {
        return Samples.bids("09:00", bids)
                .replace(
                        "<type>",
                        tags("sender_MarketParticipant.mRID", sender, "sender_MarketParticipant.marketRole.type", "A46")
                                + "<type>");
    }

    private void receive(String... texts) throws IOException {
        new Courier(system, null, out)
                .receive(
                        "id",
                        Stream.of(texts)
                                .map(text -> FeedFile.of(Samples.write(in, text)))
                                .toList(),
                        () -> true,
                        true,
                        system.reports::add);
    }

    private void refuse(String... texts) {
        assertThatThrownBy(() -> receive(texts)).isInstanceOf(BadInputException.class);
    }

    /** The rejected series and the reasons of a sender's one acknowledgement. */
    private String said(String sender) throws IOException {
        assertThat(documents(out.resolve(sender))).hasSize(1);
        String text = Files.readString(documents(out.resolve(sender)).get(0));
        assertThat(text).doesNotContain(in.toString());
        return text.substring(text.indexOf("<Re")).replaceAll("(\\s*<[^>]*>\\s*)+", "|");
    }

    @Test
    void droppedDocumentIsAcceptedOnlyOnceItIsHeldAndRefusedOnlyOnceThatIsFinal() throws IOException {
        try (var drop = new DropFolder(
                in, new Courier(system, null, out), Duration.ZERO, Duration.ofSeconds(30), system.reports::add)) {
            Samples.files(
                    in,
                    "a.xml",
                    from("bsp", GOOD),
                    "b.xml",
                    from("slow", GOOD, GOOD).substring(0, 700));
            system.down = true;
            drop.look(Instant.EPOCH, () -> false);
            system.down = false;
            system.losesAnswer = true;
            drop.look(Instant.EPOCH, () -> false);
            assertThat(documents(out)).isEmpty();

            system.losesAnswer = false;
            system.now = Samples.at("12:00");
            drop.look(Instant.EPOCH, () -> false);
            assertThat(said("bsp")).isEqualTo("|A01|Accepted.|");
            assertThat(documents(out)).hasSize(1);
            drop.look(Instant.EPOCH.plusSeconds(30), () -> false);
            assertThat(said("slow")).contains("|A02|line ", "not well-formed");
        }
    }

    @Test
    void everyFaultySeriesIsNamedToItsOwnSenderOnly() throws IOException {
        refuse(
                from("bsp", bid("one", -5, 1, ""), GOOD, bid("two", 5, 1, tags("blockBid", "maybe"))),
                from("rival", GOOD));
        assertThat(system.inputs).isEmpty();
        assertThat(said("bsp"))
                .containsSubsequence("|one|A20|line ", "may be negative|two|A20|line ", "blockBid is not A01", "|A02|")
                .doesNotContain("good");
        assertThat(said("rival"))
                .isEqualTo("|A02|Refused with the files that came with it; ask the operator for the cause.|");
    }

    @Test
    void orderThatBreaksARuleIsTracedToItsSeries() throws IOException {
        refuse(from("bsp", GOOD, bid("7", 5, 1, "").replace("T10:00", "T10:07")));
        assertThat(said("bsp")).startsWith("|7|A20|start: ").contains("|A02|");
    }

    @Test
    void seriesThatIsLeftOutIsRejectedAndTheRestAccepted() throws IOException {
        receive(from(
                "bsp", GOOD, bid("far", 5, 1, "").replace("north", "west"), bid("off", 5, 1, tags("status", "A11"))));
        assertThat(said("bsp"))
                .startsWith("|far|A20|left out, as no zone has this name or eic: west|A03|")
                .contains("|A95|off: not offered");
    }

    @Test
    void bidWhoseGateHasClosedIsNotCalledAccepted() throws IOException {
        system.now = Samples.at("09:59");
        receive(from("bsp", GOOD));
        assertThat(said("bsp")).startsWith("|good|A20|missed its gate").contains("|A02|");
    }

    @Test
    void documentThatIsNotUsedIsRejectedAndAnAcknowledgementGetsNone() throws IOException {
        receive(
                from("bsp", GOOD).replace("A37", "A99"),
                Samples.document("Acknowledgement", "theirs", 1, "09:00", ""),
                Samples.outage("trip", 1, "08:00", "A05", "10:00", "11:00", "1=0"));
        assertThat(said("bsp")).isEqualTo("|A02|not used: document type: A99|");
        assertThat(said("_no-sender")).isEqualTo("|A01|Accepted.|");
        assertThat(documents(out)).hasSize(2);
    }

    @Test
    void allAreValidByThePublishedSchemaWhateverWasReceived() throws Exception {
        String overlong = "x".repeat(600);
        receive(from("10X1001A1001A38Y", GOOD, bid("far", 5, 1, "").replace("north", overlong)));
        refuse("<not xml");
        refuse(from("../" + overlong, bid(overlong, -1, 1, ""))
                .replace("bids 09:00", overlong)
                .replace("A46", "Z99")
                .replace("A37", "A24")
                .replace("Number>1<", "Number>0<"));
        refuse(from("9999909919920", GOOD)
                .replace("2030-01-07T09:00:00Z", "soon")
                .replace("A37", "A29")
                .replace("A47", "A76"));
        assertThat(documents(out)).hasSize(4);
        Samples.validate("451-1-acknowledgement_v8_1", documents(out));
    }
}
