package org.ballast.feeds.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import org.ballast.feeds.format.Samples;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Series;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DropFolderTest {
    private static final String OUTAGE = Samples.outage("a", 1, "08:00", "A05", "10:00", "11:00", "1=0");

    @TempDir
    Path folder;

    private final Recorder system = new Recorder();
    private DropFolder drop;
    private Instant now = Instant.EPOCH;

    @BeforeEach
    void start() throws IOException {
        drop = new DropFolder(
                folder,
                new Courier(system, folder.resolve(DropFolder.MEMORY)),
                Duration.ofSeconds(2),
                Duration.ofSeconds(30),
                system.reports::add);
    }

    @AfterEach
    void stop() throws IOException {
        drop.close();
    }

    private void pass(int seconds) {
        for (int i = 0; i < seconds; i++) {
            now = now.plusSeconds(1);
            drop.look(now, () -> false);
        }
    }

    @Test
    void halfWrittenDocumentIsWaitedFor() throws IOException {
        Path file = Files.writeString(folder.resolve("outage.xml"), OUTAGE.substring(0, 300));
        pass(20);
        Files.writeString(file, OUTAGE.substring(300), StandardOpenOption.APPEND);
        pass(2);
        assertThat(system.inputs).isEmpty();
        pass(1);
        assertThat(system.inputs).hasSize(1);
        assertThat(folder.resolve("done/outage.xml")).hasContent(OUTAGE);
        assertThat(folder.resolve("rejected")).doesNotExist();
    }

    @Test
    void csvCutInsideANumberIsNotTakenAtItsWord() throws IOException {
        Path file = Files.writeString(
                folder.resolve("plan.csv"),
                "subject,series,start,end,value\ncoal,plan,2030-01-07T10:00Z,2030-01-07T10:15Z,1");
        pass(20);
        Files.writeString(file, "50", StandardOpenOption.APPEND);
        pass(31);
        assertThat(system.inputs).hasSize(1);
        assertThat(Samples.values(system.inputs, "coal", Series.PLAN, "10:00", 1))
                .containsExactly(150);
    }

    @Test
    void badFileIsSetAsideWithItsReasonAndHoldsNothingUp() throws IOException {
        Files.writeString(folder.resolve("a.xml"), OUTAGE.replace("PT15M", "soon"));
        Files.writeString(folder.resolve("b.xml"), OUTAGE);
        Files.writeString(folder.resolve("c.xml.part"), "<");
        pass(3);
        assertThat(system.inputs).hasSize(1);
        pass(30);
        assertThat(folder.resolve("rejected/a.xml")).exists();
        assertThat(folder.resolve("rejected/a.xml.reason.txt"))
                .content()
                .contains("resolution 'soon' is not a duration");
        assertThat(folder.resolve("c.xml.part")).exists();
    }

    @Test
    void restartNeitherLosesNorRepeatsAFile() throws IOException {
        Path file = Files.writeString(folder.resolve("outage.xml"), OUTAGE);
        system.down = true;
        pass(60);
        system.down = false;
        system.losesAnswer = true;
        pass(1);
        assertThat(file).exists();
        system.losesAnswer = false;
        stop();
        start();
        pass(3);
        assertThat(system.inputs).hasSize(1);
        assertThat(file).doesNotExist();

        stop();
        start();
        Files.writeString(file, Samples.outage("b", 1, "09:00", "A05", "10:45", "11:15", "1=90"));
        pass(3);
        assertThat(Samples.values(system.inputs, "coal", Series.MAX_POWER, "10:45", 2))
                .containsExactly(0, 90);
        assertThat(folder.resolve("done/2-outage.xml")).exists();
    }

    @Test
    void ordersGoTogetherWithTheirCouplings() throws IOException {
        Files.writeString(
                folder.resolve("orders.csv"),
                "id,party,zone,direction,start,end,min_mw,max_mw,price\na,bsp,north,up,2030-01-07T10:00Z,2030-01-07T10:15Z,0,5,1\n");
        pass(1);
        Files.writeString(folder.resolve("couplings.csv"), "id,type,orders\nx,exclusion,a\n");
        pass(40);
        assertThat(system.inputs)
                .singleElement()
                .matches(input -> ((OutsideOrders) input).couplings().size() == 1);
        assertThat(folder.resolve("done/couplings.csv")).exists();
    }

    @Test
    void secondWatcherIsRefused() {
        assertThatThrownBy(this::start).hasMessageContaining("is already being watched");
    }
}
