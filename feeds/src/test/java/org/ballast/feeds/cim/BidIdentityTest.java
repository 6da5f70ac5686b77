package org.ballast.feeds.cim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.feeds.format.Samples.at;
import static org.ballast.feeds.format.Samples.bid;
import static org.ballast.feeds.format.Samples.read;
import static org.ballast.feeds.format.Samples.tags;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import org.ballast.feeds.format.FeedMemory;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BidIdentityTest {
    @TempDir
    Path folder;

    /** Bids for the quarter hour from a time, in a document that covers just that. */
    private static String sent(String sender, String created, String start, String... bids) {
        String period = tags(
                "reserveBid_Period.timeInterval",
                tags("start", at("10:00").toString(), "end", at("10:15").toString()));
        return Samples.bids(created, bids)
                .replaceFirst("<type>", tags("sender_MarketParticipant.mRID", sender) + period + "<type>")
                .replace(at("10:15") + "</end", at(start).plusSeconds(900) + "</end")
                .replace(at("10:00") + "</start", at(start) + "</start");
    }

    /** The orders that stand once all have arrived, each as its id, start and MW. */
    private static List<String> book(List<Input> inputs) {
        var book = new TreeMap<String, Double>();
        inputs.forEach(input -> ((OutsideOrders) input)
                .orders()
                .forEach(order -> book.put(order.id() + " " + order.start(), order.maxMw())));
        return book.entrySet().stream()
                .filter(order -> order.getValue() > 0)
                .map(order -> (order.getKey() + " " + order.getValue()).replaceAll("2030-01-07T|:00Z", ""))
                .toList();
    }

    @Test
    void numberBelongsToItsSenderEvenWithNoMemory() {
        var inputs = new ArrayList<>(
                read(folder, sent("A", "08:00", "10:00", bid("1", 30, 50, ""))).inputs());
        inputs.addAll(
                read(folder, sent("B", "08:05", "10:00", bid("1", 20, 70, ""))).inputs());
        inputs.addAll(
                read(folder, sent("A", "08:10", "10:00", bid("1", 35, 50, ""))).inputs());
        assertThat(book(inputs)).containsExactly("A/1 10:00 35.0", "B/1 10:00 20.0");
    }

    @Test
    void anyOtherIdAndAGroupDoSoOnceTheyMeet() throws IOException {
        String group = tags("exclusiveBidsIdentification", "g");
        FeedMemory memory = FeedMemory.empty();
        var inputs = new ArrayList<>(
                read(folder, memory, sent("A", "08:00", "10:00", bid("x", 1, 50, group), bid("y", 2, 50, group)))
                        .inputs());
        inputs.addAll(read(
                        folder,
                        FeedMemory.restore(memory.save(at("08:00"))),
                        sent("B", "08:05", "10:00", bid("x", 3, 50, group), bid("z", 4, 50, group)),
                        sent("B", "08:10", "10:00", bid("x", 5, 50, group)))
                .inputs());
        assertThat(book(inputs)).containsExactly("B/x 10:00 5.0", "x 10:00 1.0", "y 10:00 2.0", "z 10:00 4.0");
        assertThat(inputs.stream()
                        .flatMap(input -> ((OutsideOrders) input).couplings().stream())
                        .map(coupling -> coupling.id() + new TreeSet<>(coupling.orders()))
                        .distinct())
                .containsExactly("exclusive-g[x, y]", "exclusive-B/g[B/x, z]");
    }

    @Test
    void bidIsMovedUntilItsTimeComesAndAfterThatItsIdIsFree() {
        String first = sent("A", "08:00", "10:00", bid("x", 30, 50, ""));
        assertThat(book(read(folder, first, sent("A", "09:00", "12:00", bid("x", 20, 50, "")))
                        .inputs()))
                .containsExactly("x 12:00 20.0");
        assertThat(book(read(folder, first, sent("A", "10:30", "12:00", bid("x", 20, 50, "")))
                        .inputs()))
                .containsExactly("x 10:00 30.0", "x#12:00 12:00 20.0");
    }

    @Test
    void downloadsOfOtherTimesOrZonesStandSideBySide() {
        String other = sent("T", "13:02", "10:00", bid("7", 10, 50, "")).replace(">north<", ">south<");
        assertThat(book(read(
                                folder,
                                sent("T", "13:00", "10:00", bid("7", 30, 50, "")),
                                sent("T", "13:01", "10:15", bid("7", 20, 50, "")),
                                other)
                        .inputs()))
                .containsExactly("T/7 10:00 30.0", "T/7#10:00 10:00 10.0", "T/7#10:15 10:15 20.0");
    }

    @Test
    void conditionNamesTheSendersOwnBid() {
        String condition = tags("status", "A65", "Linked_BidTimeSeries", tags("mRID", "1", "status", "A55"));
        List<Input> inputs = read(
                        folder,
                        sent("A", "08:00", "10:00", bid("1", 1, 50, "")),
                        sent("B", "08:01", "10:00", bid("1", 1, 50, "")),
                        sent("A", "08:02", "10:15", bid("2", 1, 50, condition)))
                .inputs();
        assertThat(((OutsideOrders) inputs.get(2)).links()).containsExactly(new Link("A/2", "A/1", true, false));
    }

    @Test
    void pointThatSpansAuctionsGivesAnOrderInEach() {
        String hour = Samples.bids("08:00", bid("h", 30, 50, ""))
                .replace("PT15M", "PT60M")
                .replace("10:15:00Z", "11:00:00Z");
        assertThat(book(read(folder, hour).inputs()))
                .containsExactly(
                        "h@10:00 10:00 30.0", "h@10:15 10:15 30.0", "h@10:30 10:30 30.0", "h@10:45 10:45 30.0");
        assertThat(book(read(folder, hour.replace("A47", "A46")).inputs())).containsExactly("h 10:00 30.0");
    }

    @Test
    void oldestAndNewestVersionsSpellFieldsDifferently() {
        String document = Samples.bids(
                        "08:00",
                        bid(
                                "v",
                                30,
                                50,
                                tags(
                                        "minimumActivationQuantity",
                                        "10",
                                        "RegisteredResource",
                                        tags("mRID", "11W-COAL-------1"))))
                .replace("quantity.quantity", "quantity")
                .replace(">A47<", "><")
                .replace("B74", "A97");
        Intake intake = read(folder, document);
        var batch = (OutsideOrders) intake.inputs().get(0);
        assertThat(batch.process()).isEqualTo(BalancingProcess.MFRR);
        assertThat(batch.orders())
                .extracting(Order::unit, Order::minMw, Order::maxMw)
                .containsExactly(tuple("coal", 10.0, 30.0));
        assertThat(intake.warnings()).isEmpty();
    }
}
