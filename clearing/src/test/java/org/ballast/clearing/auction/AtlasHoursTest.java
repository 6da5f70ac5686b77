package org.ballast.clearing.auction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Capacity;
import org.ballast.model.decision.StepValue;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Four day-ahead hours from the test data of RTE's ATLAS, with the prices and welfare that it found. */
class AtlasHoursTest {
    @ParameterizedTest
    @CsvSource({"17, 30, 73861454.17", "18, 35, 75955387", "19, 10, 68904342", "22, 45, 73558787"})
    void anHourClearsAtRtesPriceAndWelfare(int hour, double price, double welfare) throws IOException {
        String data = System.getProperty("reference.data", "");
        assumeFalse(data.isBlank(), "Set reference.data to run the tests on reference data");
        Settings settings = Settings.of(
                "step=PT1H",
                "processes=[rr]",
                "rr.price_cap=100000",
                "areas.ma_a=",
                "areas.ma_b=",
                "borders.ab.from=ma_a",
                "borders.ab.to=ma_b");
        Instant start = Instant.parse("2028-09-27T" + hour + ":00:00Z");
        List<List<String>> rows = Files.readAllLines(Path.of(data, "atlas", "order_cleared.csv")).stream()
                .map(line -> List.of(line.split(";", -1)))
                .toList();
        var orders = new ArrayList<Order>();
        for (List<String> row : rows.subList(1, rows.size())) {
            UnaryOperator<String> cell = column -> row.get(rows.get(0).indexOf(column));
            if (Instant.parse(cell.apply("start_date")).equals(start)) {
                orders.add(new Order(
                        cell.apply("name"),
                        cell.apply("order_type").equals("Sell") ? Order.Party.BSP : Order.Party.TSO,
                        "",
                        cell.apply("market_area"),
                        Direction.UP,
                        Order.Kind.PLAIN,
                        "",
                        0,
                        start,
                        Instant.parse(cell.apply("end_date")),
                        Double.parseDouble(cell.apply("qmin")),
                        Double.parseDouble(cell.apply("qmax")),
                        Double.parseDouble(cell.apply("price")),
                        Order.Status.OFFERED,
                        true));
            }
        }
        var book = new Book(
                Timetable.marketGate(settings, Gate.Kind.TSO, BalancingProcess.RR, start),
                orders,
                List.of(),
                List.of(new Capacity("ab", start, -1e6, 1e6)));
        AuctionResult result = Auction.clear(book, settings, Draft.TIME, null);
        assertThat(result.prices()).extracting(StepValue::value).containsExactly(price, price);
        assertThat(result.welfare()).isEqualTo(welfare);
    }
}
