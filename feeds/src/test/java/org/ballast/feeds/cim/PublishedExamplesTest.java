package org.ballast.feeds.cim;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.ballast.feeds.format.Samples.reference;
import static org.ballast.feeds.format.Samples.values;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.ballast.feeds.format.Samples;
import org.ballast.feeds.format.ScenarioImport;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.model.answer.Answer;
import org.ballast.model.input.Input;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Series;
import org.ballast.model.unit.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Public examples, against values read off the files. */
class PublishedExamplesTest {
    private static Scenario imported(String file) {
        return new ScenarioImport(null, true, List.of())
                .cim(List.of(reference("cim/" + file)))
                .scenario();
    }

    private static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.walk(reference("cim"))) {
            return files.filter(file -> file.toString().endsWith(".xml"))
                    .sorted()
                    .toList();
        }
    }

    @Test
    void everyExampleMakesAScenarioThatReadsBackOrIsReportedAsUnused(@TempDir Path out) throws IOException {
        assertThat(examples()).hasSize(27);
        for (Path file : examples()) {
            String name = reference("cim").relativize(file).toString();
            if (name.matches("(?i).*(Activation_Market(?!.*Response)|acknowledgement).*")) {
                assertThatThrownBy(() -> imported(name)).hasMessageContaining("holds nothing that Ballast uses");
            } else {
                ScenarioWriter.write(imported(name), out);
                assertThat(ScenarioReader.read(out, List.of()).all(OutsideOrders.class).stream()
                                .flatMap(batch -> batch.orders().stream()))
                        .as(name)
                        .containsExactlyInAnyOrderElementsOf(imported(name).all(OutsideOrders.class).stream()
                                .flatMap(batch -> batch.orders().stream())
                                .toList());
            }
        }
    }

    @Test
    void everyBidHasTheValuesThatATreeParserFinds() throws Exception {
        int compared = 0;
        for (Path file : examples()) {
            var series = DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .parse(file.toFile())
                    .getElementsByTagName("Bid_TimeSeries");
            for (int i = 0; i < series.getLength(); i++, compared++) {
                var bid = (org.w3c.dom.Element) series.item(i);
                UnaryOperator<String> field =
                        name -> bid.getElementsByTagName(name).getLength() == 0
                                ? "0"
                                : bid.getElementsByTagName(name).item(0).getTextContent();
                double most = Double.parseDouble(field.apply("quantity.quantity"));
                assertThat(imported(reference("cim").relativize(file).toString())
                                .all(OutsideOrders.class)
                                .get(0)
                                .orders())
                        .extracting(
                                Order::id,
                                Order::zone,
                                Order::direction,
                                Order::start,
                                Order::minMw,
                                Order::maxMw,
                                Order::price)
                        .contains(tuple(
                                field.apply("mRID"),
                                field.apply(
                                        field.apply("businessType").equals("B75")
                                                ? "acquiring_Domain.mRID"
                                                : "connecting_Domain.mRID"),
                                field.apply("flowDirection.direction").equals("A01") ? Direction.UP : Direction.DOWN,
                                Samples.at(field.apply("start")),
                                field.apply("divisible").equals("A02")
                                        ? most
                                        : Double.parseDouble(field.apply("minimum_Quantity.quantity")),
                                most,
                                Double.parseDouble(field.apply("energy_Price.amount"))));
            }
        }
        assertThat(compared).isEqualTo(36);
    }

    private static OutsideOrders statnett(String name) {
        return imported("statnett/SN_" + name + "_ReserveBid_MarketDocument.xml")
                .all(OutsideOrders.class)
                .get(0);
    }

    @Test
    void statnettsComplexBidsKeepTheirTies() {
        assertThat(Stream.of("Exclusive", "Inclusive", "Multipart")
                        .flatMap(name -> statnett("Complex_" + name).couplings().stream()))
                .extracting(
                        Coupling::type,
                        coupling -> coupling.orders().stream()
                                .map(id -> id.substring(0, 2))
                                .toList())
                .containsExactly(
                        tuple(Coupling.Type.EXCLUSION, List.of("6e", "d1", "89", "c8")),
                        tuple(Coupling.Type.IDENTICAL_RATIO, List.of("6e", "d1", "89", "c8")),
                        tuple(Coupling.Type.MULTIPART, List.of("52", "75", "fb", "cb")));
        assertThat(statnett("Simple_ConditionallyLinked").links())
                .extracting(
                        link -> link.order().substring(0, 2),
                        link -> link.earlierOrder().substring(0, 2),
                        Link::whenActivated,
                        Link::enables)
                .containsExactly(
                        tuple("b0", "8d", true, true), tuple("34", "b0", true, false), tuple("34", "8d", false, false));
        OutsideOrders linked = statnett("Simple_Techlinked");
        assertThat(linked.couplings()).isEmpty();
        assertThat(linked.orders()).allMatch(Order::direct);
        assertThat(linked.links())
                .extracting(
                        link -> link.earlierOrder().substring(0, 2) + ">"
                                + link.order().substring(0, 2),
                        Link::counts)
                .containsExactly(
                        tuple("27>af", Link.Counts.DIRECT),
                        tuple("af>84", Link.Counts.DIRECT),
                        tuple("84>d4", Link.Counts.DIRECT));
    }

    @Test
    void statnettsResponsesAnswerTheirBids() {
        assertThat(Stream.of("Direct", "Scheduled")
                        .flatMap(
                                name -> imported("statnett/SN_Activation_MarketDocument_" + name + "_Response.xml")
                                        .all(Answer.class)
                                        .stream()))
                .containsExactly(
                        accepted("45fb8cb1-a25a-469c-a1b3-ece91e45d1f0", "2022-02-04T", "13:14:13", "13:24", "13:45"),
                        accepted("cbe9e8ab-9414-4090-9a8d-8b70f98a5ac3", "2021-11-22T", "22:37:38", "22:45", "23:00"),
                        accepted("6ce03f0d-a99a-4896-971f-9773af693294", "2021-11-22T", "22:37:38", "22:45", "23:00"));
    }

    private static Answer accepted(String bid, String day, String made, String start, String end) {
        return new Answer(
                "",
                Answer.Status.ACCEPTED,
                "",
                Samples.at(day + made),
                bid,
                Samples.at(day + start),
                Samples.at(day + end));
    }

    @Test
    void downloadedBidsAreKnownFromTheOutsetAndKeepTheirPrices() {
        Scenario german = imported("transparency/balancing_energy_bids_a37_reservebid_de_20260601.xml");
        assertThat(german.inputs()).extracting(Input::issuedAt).containsOnly(Input.OUTSET);
        assertThat(german.settings().mfrr().priceCap()).isEqualTo(15_000);
    }

    @Test
    void yearOfLoadHasItsFourHoles() {
        double[] load = values(
                imported("transparency/ActualLoad2020.xml").inputs(),
                "10YCS-CG-TSO---S load",
                Series.FORECAST,
                "2020-01-01",
                365 * 96);
        assertThat(load).startsWith(-427, -427, -427, -427, -395).endsWith(-402, -379, -379, -379, -379);
        assertThat(DoubleStream.of(load).filter(Double::isNaN).count()).isEqualTo(4 * (2 + 9 + 3 + 12));
    }

    @Test
    void pricesExchangesReservesAndOutage() {
        double[] belgian = values(
                imported("transparency/BE_60M_15M_mix.xml").inputs(),
                "10YBE----------2",
                Series.DAY_AHEAD_PRICE,
                "2024-10-05T22:00Z",
                3 * 96);
        assertThat(new double[] {
                    belgian[3], belgian[4], belgian[95], belgian[96], belgian[191], belgian[195], belgian[287]
                })
                .containsExactly(55.35, 44.22, 52.33, 34.58, 77.18, 64.98, 50);
        assertThat(values(
                        imported("transparency/market_121d_day_ahead_prices_NL.xml")
                                .inputs(),
                        "10YNL----------L",
                        Series.DAY_AHEAD_PRICE,
                        "2024-09-01T22:00Z",
                        97))
                .startsWith(91.24)
                .endsWith(104, NaN);
        List<Input> trade = imported("transparency/transmission121_f_commercial_schedules.xml")
                .inputs();
        assertThat(values(trade, "10YFR-RTE------C", Series.BALANCE, "2023-08-24T06:45Z", 2))
                .containsExactly(0, -502.7);
        assertThat(values(trade, "10Y1001A1001A82H", Series.BALANCE, "2023-08-24T21:45Z", 1))
                .containsExactly(1669);
        List<Input> reserve = imported("fingrid/FCR_0_PlannedResourceSchedule_MarketDocument.xml")
                .inputs();
        assertThat(values(reserve, "----------------", Series.FCR_DOWN, "2024-11-16T23:00Z", 96))
                .startsWith(10, 10, 10, 10, 11)
                .endsWith(33);
        List<Input> outage = imported("transparency/GenerationOutage.xml").inputs();
        assertThat(values(outage, "Piva_G2", Series.MAX_POWER, "2023-06-03T22:45Z", 2))
                .containsExactly(0, NaN);
        assertThat((Unit) outage.get(0))
                .extracting(Unit::maxPower, Unit::eic)
                .containsExactly(114.0, "21W00000G20PIVAF");
    }
}
