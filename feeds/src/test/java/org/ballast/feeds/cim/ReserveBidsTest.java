package org.ballast.feeds.cim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.feeds.format.Samples.bid;
import static org.ballast.feeds.format.Samples.bids;
import static org.ballast.feeds.format.Samples.read;
import static org.ballast.feeds.format.Samples.tags;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.ballast.feeds.format.FeedMemory;
import org.ballast.feeds.format.Samples;
import org.ballast.model.admission.Limits;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReserveBidsTest {
    private static final String EXCLUSIVE = tags("exclusiveBidsIdentification", "x");
    private static final String MULTIPART = tags("multipartBidIdentification", "m");
    private static final String INCLUSIVE = tags("inclusiveBidsIdentification", "i");

    private static final String DIRECT = tags("standard_MarketProduct.marketProductType", "A07");

    @TempDir
    Path folder;

    private OutsideOrders last(String... documents) {
        List<Input> inputs = read(folder, documents).inputs();
        return (OutsideOrders) inputs.get(inputs.size() - 1);
    }

    private static String status(String code) {
        return tags("status", tags("value", code));
    }

    private static String linked(String id, String condition) {
        return tags("Linked_BidTimeSeries", tags("mRID", id) + status(condition));
    }

    @Test
    void groupsBecomeCouplings() {
        assertThat(last(bids(
                                "09:00",
                                bid("a", 5, 30, EXCLUSIVE),
                                bid("b", 5, 20, EXCLUSIVE),
                                bid("c", 5, 9, MULTIPART),
                                bid("d", 5, 8, MULTIPART),
                                bid("e", 5, 1, INCLUSIVE),
                                bid("f", 5, 1, INCLUSIVE)))
                        .couplings())
                .containsExactly(
                        new Coupling("exclusive-x", Coupling.Type.EXCLUSION, List.of("a", "b")),
                        new Coupling("multipart-m", Coupling.Type.MULTIPART, List.of("d", "c")),
                        new Coupling("inclusive-i", Coupling.Type.IDENTICAL_RATIO, List.of("e", "f")));
    }

    @Test
    void bestPartOfADownBidIsTheDearest() {
        String down = bids("09:00", bid("c", 5, 8, MULTIPART), bid("d", 5, 9, MULTIPART))
                .replace("direction>A01", "direction>A02");
        assertThat(last(down).couplings().get(0).orders()).containsExactly("d", "c");
    }

    @Test
    void technicalLinkTiesNothingInMfrrButTiesInRr() {
        String link = tags("linkedBidsIdentification", "t");
        String document = bids("09:00", bid("a", 5, 1, link), bid("b", 5, 2, link));
        assertThat(last(document).couplings()).isEmpty();
        assertThat(last(document.replace("A47", "A46")).couplings())
                .extracting(Coupling::type)
                .containsExactly(Coupling.Type.IDENTICAL_RATIO);
    }

    @Test
    void conditionsBecomeLinks() {
        OutsideOrders read = last(bids(
                "09:00",
                bid("a", 5, 1, status("A65") + linked("p", "A55") + linked("q", "A56") + linked("r", "A60")),
                bid("b", 5, 1, status("A66") + linked("p", "A69") + linked("q", "A68")),
                bid("c", 5, 1, status("A66") + linked("p", "A70")),
                bid("d", 5, 1, status("A65") + linked("p", "A59") + linked("q", "A57")),
                bid("never", 5, 1, status("A66") + linked("p", "A71"))));
        assertThat(read.links())
                .containsExactly(
                        new Link("a", "p", true, false),
                        new Link("a", "q", false, false),
                        new Link("a", "r", true, false, Link.Counts.DIRECT),
                        new Link("b", "p", true, true, Link.Counts.SCHEDULED),
                        new Link("b", "q", false, true),
                        new Link("c", "p", true, true, Link.Counts.DIRECT),
                        new Link("d", "p", true, false, Link.Counts.SCHEDULED));
        assertThat(read.orders()).extracting(Order::maxMw).containsExactly(5.0, 5.0, 5.0, 5.0, 0.0);
    }

    @Test
    void onlyProductA07AllowsDirectActivation() {
        String document = bids(
                "09:00",
                bid("a", 5, 1, DIRECT),
                bid("b", 5, 1, DIRECT.replace("A07", "A05")),
                bid("c", 5, 1, ""),
                bid("d", 5, 1, DIRECT + status("A65") + linked("p", "A58")));
        assertThat(last(document).orders()).extracting(Order::direct).containsExactly(true, false, false, false);
        assertThat(last(document.replace("A47", "A46")).orders()).noneMatch(Order::direct);
    }

    private static String later(String bid, String start, String end) {
        return bid.replace("T10:15", "T" + end).replace("T10:00", "T" + start);
    }

    private static Link blocks(String earlier, String order) {
        return new Link(order, earlier, true, false, Link.Counts.DIRECT);
    }

    @Test
    void technicalLinkBlocksOnlyTheNextQuarterHourOfItsOwnSender() {
        String link = DIRECT + tags("linkedBidsIdentification", "t");
        String first = bids("09:00", bid("a", 5, 1, link), bid("a2", 5, 2, link));
        String next = bids(
                "09:10", later(bid("b", 5, 1, link), "10:15", "10:30"), later(bid("d", 5, 1, link), "10:45", "11:00"));
        assertThat(last(first, next).links()).containsExactly(blocks("a", "b"), blocks("a2", "b"));
        assertThat(last(first, next.replace("<type>", tags("sender_MarketParticipant.mRID", "rival") + "<type>"))
                        .links())
                .isEmpty();
    }

    @Test
    void earlierBidThatComesSecondStillBlocksTheOneInForce() throws IOException {
        String link = DIRECT + tags("linkedBidsIdentification", "t");
        FeedMemory memory = FeedMemory.empty();
        var sent = new ArrayList<>(read(folder, memory, bids("09:10", later(bid("b", 5, 1, link), "10:15", "10:30")))
                .inputs());
        memory = FeedMemory.restore(memory.save(Samples.at("09:10")));
        sent.addAll(read(folder, memory, bids("09:00", bid("a", 5, 1, link))).inputs());
        Supplier<List<Link>> inForce = () -> OutsideOrders.latest(
                        sent.stream().map(OutsideOrders.class::cast).toList(), order -> true)
                .links();
        assertThat(inForce.get()).containsExactly(blocks("a", "b"));

        sent.addAll(read(folder, memory, bids("09:20", bid("a", 5, 1, DIRECT))).inputs());
        assertThat(inForce.get()).isEmpty();
    }

    @Test
    void directActivationOfOneStepBlocksTheBidsNextStep() {
        String twoSteps = bid("a", 5, 1, DIRECT + tags("curveType", "A03")).replace("10:15", "10:30");
        assertThat(last(bids("09:00", twoSteps)).links())
                .containsExactly(blocks("a@2030-01-07T10:00:00Z", "a@2030-01-07T10:15:00Z"));
        assertThat(last(bids("09:00", twoSteps.replace("A07", "A05"))).links()).isEmpty();
    }

    @Test
    void conditionThatTheFirstReleaseRememberedCountsAnyActivation() throws IOException {
        FeedMemory memory = FeedMemory.empty();
        read(folder, memory, bids("09:00", bid("a", 5, 1, EXCLUSIVE + status("A65") + linked("p", "A55"))));
        String saved = new String(memory.save(Samples.at("09:00")), StandardCharsets.UTF_8);
        String old = saved.replaceAll(",\"(direct|counts|technical)\":[^,}]*|,\"origin\":\\{[^}]*}", "");
        assertThat(old).doesNotContain("direct\"", "counts", "technical", "origin");
        var again = (OutsideOrders) read(
                        folder,
                        FeedMemory.restore(old.getBytes(StandardCharsets.UTF_8)),
                        bids("09:10", bid("b", 5, 1, EXCLUSIVE)))
                .inputs()
                .get(0);
        assertThat(again.links()).containsExactly(new Link("a", "p", true, false));
    }

    @Test
    void unavailableBidHoldsBackThoseThatNeedIt() {
        assertThat(last(bids(
                                "09:00",
                                bid("a", 5, 1, MULTIPART),
                                bid("b", 5, 2, MULTIPART + status("A11")),
                                bid("c", 5, 3, MULTIPART),
                                bid("d", 5, 1, INCLUSIVE + status("A11")),
                                bid("e", 5, 1, INCLUSIVE)))
                        .orders())
                .filteredOn(order -> order.maxMw() > 0)
                .extracting(Order::id)
                .containsExactly("a");
    }

    @Test
    void newerDocumentChangesOneBidAndKeepsItsGroupAcrossARestart() throws IOException {
        FeedMemory memory = FeedMemory.empty();
        read(
                folder,
                memory,
                bids("09:00", bid("a", 5, 1, MULTIPART), bid("b", 5, 2, MULTIPART), bid("c", 5, 3, MULTIPART)));
        memory = FeedMemory.restore(memory.save(Samples.at("09:00")));
        var update = (OutsideOrders)
                read(folder, memory, bids("09:10", bid("a", 7, 9, MULTIPART), bid("b", 0, 2, MULTIPART)))
                        .inputs()
                        .get(0);
        assertThat(update.orders())
                .extracting(Order::id, Order::maxMw)
                .containsExactlyInAnyOrder(tuple("a", 7.0), tuple("b", 0.0), tuple("c", 5.0));
        assertThat(update.couplings())
                .containsExactly(new Coupling("multipart-m", Coupling.Type.MULTIPART, List.of("c", "a")));
        assertThat(read(folder, memory, bids("09:05", bid("a", 99, 1, ""))).inputs())
                .isEmpty();
    }

    @Test
    void groupThatIsLeftIsUndone() {
        assertThat(last(
                                bids("09:00", bid("a", 5, 1, INCLUSIVE), bid("b", 5, 1, INCLUSIVE)),
                                bids("09:10", bid("a", 0, 1, INCLUSIVE)))
                        .couplings())
                .containsExactly(new Coupling("inclusive-i", Coupling.Type.IDENTICAL_RATIO, List.of("b")));
    }

    @Test
    void stepsOfOneBidDoNotExcludeEachOther() {
        String twoSteps = bid("a", 5, 1, EXCLUSIVE + tags("curveType", "A03")).replace("10:15", "10:30");
        OutsideOrders read =
                last(bids("08:00", twoSteps, bid("b", 5, 1, EXCLUSIVE)).replace("A47", "A46"));
        assertThat(read.couplings())
                .extracting(Coupling::orders)
                .containsExactly(List.of("a@2030-01-07T10:00:00Z", "b"), List.of("a@2030-01-07T10:15:00Z", "b"));
    }

    @Test
    void needWithNoPriceIsInelasticAndLiesInItsAcquiringDomain() {
        String need = bid("n", 40, 1, tags("acquiring_Domain.mRID", "south"))
                .replace("B74", "B75")
                .replace("direction>A01", "direction>A02")
                .replace(tags("energy_Price.amount", "1.0"), "");
        assertThat(last(bids("09:00", need)).orders())
                .extracting(Order::party, Order::zone, Order::price)
                .containsExactly(tuple(Order.Party.TSO, "south", -Limits.MAGNITUDE));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "stepIncrementQuantity",
                "priority",
                "minimum_ConstraintDuration.duration",
                "somethingOfALaterVersion"
            })
    void attributeThatCannotBeHonouredIsReported(String attribute) {
        assertThat(read(folder, bids("09:00", bid("a", 5, 1, tags(attribute, "1"))))
                        .warnings())
                .extracting(Fault::cause)
                .containsExactly(attribute + " is not honoured: a");
    }
}
