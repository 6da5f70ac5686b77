package org.ballast.cli.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.ballast.clearing.auction.Book;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.feeds.table.TableWriter;
import org.ballast.model.decision.Capacity;
import org.ballast.model.input.Input;
import org.ballast.model.order.Order;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;

/** Writes a book for the {@code clear} command, with only the columns that every release reads. */
final class BookFolder {
    private BookFolder() {}

    static void write(Book book, Settings settings, Path folder) throws IOException {
        var limits = new ArrayList<Input>();
        for (Capacity capacity : book.capacities()) {
            Instant end = capacity.start().plus(settings.grid().step());
            limits.add(new Update(
                    capacity.border(),
                    Series.MAX_FLOW,
                    Input.OUTSET,
                    0,
                    List.of(new Segment(capacity.start(), end, capacity.maxFlow()))));
            limits.add(new Update(
                    capacity.border(),
                    Series.MIN_FLOW,
                    Input.OUTSET,
                    0,
                    List.of(new Segment(capacity.start(), end, capacity.minFlow()))));
        }
        ScenarioWriter.write(new Scenario(settings, limits, List.of()), folder);
        Files.deleteIfExists(folder.resolve("units.csv"));
        try (var out = new TableWriter(
                folder.resolve("orders.csv"), "process,id,party,unit,zone,direction,start,end,min_mw,max_mw,price")) {
            for (Order order : book.orders()) {
                out.label(book.gate().process())
                        .text(order.id())
                        .label(order.party())
                        .text(order.unit())
                        .text(order.zone())
                        .label(order.direction());
                out.time(order.start())
                        .time(order.end())
                        .exact(order.minMw())
                        .exact(order.maxMw())
                        .exact(order.price())
                        .endRow();
            }
        }
        try (var out = new TableWriter(folder.resolve("couplings.csv"), "id,type,orders")) {
            book.couplings()
                    .forEach(coupling -> out.text(coupling.id())
                            .label(coupling.type())
                            .list(coupling.orders())
                            .endRow());
        }
    }
}
