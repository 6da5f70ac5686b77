package org.ballast.cli.auction;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.ballast.clearing.auction.Auction;
import org.ballast.clearing.auction.Book;
import org.ballast.feeds.result.ResultFiles;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.input.BadInputException;
import org.ballast.model.order.Offer;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "clear", description = "Clear one auction from a folder of files.")
final class ClearCommand implements Callable<Integer> {
    private static final int INVALID_SHOWN = 20;

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Parameters(
            paramLabel = "DIR",
            description = "The folder that holds ballast.yaml and orders.csv, and any couplings.csv and series.csv.")
    private Path folder;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Write the result files to this folder.")
    private Path out;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a setting, as in rr.gap=0.")
    private List<String> overrides = new ArrayList<>();

    @Option(
            names = "--write-models",
            paramLabel = "DIR",
            description = "Also write each solved model to this folder, as an MPS file.")
    private @Nullable Path models;

    @Override
    public Integer call() {
        PrintWriter err = spec.commandLine().getErr();
        if (models != null && Files.exists(models) && !Files.isDirectory(models)) {
            throw new BadInputException("--write-models", models + " is a file; name a folder");
        }
        Scenario scenario = ScenarioReader.readAuction(folder, overrides);
        scenario.warnings().forEach(warning -> err.println("Warning: " + warning));
        if (scenario.all(OutsideOrders.class).stream()
                .anyMatch(batch -> !batch.links().isEmpty())) {
            err.println("Warning: links.csv is not applied, since a lone auction has no earlier one");
        }
        Book book = LoneAuction.book(scenario);
        AuctionResult result = clear(book, scenario.settings());
        List<OrderOutcome> invalid = result.outcomes().stream()
                .filter(outcome -> outcome.reason() == OrderOutcome.Reason.INVALID)
                .toList();
        invalid.stream()
                .limit(INVALID_SHOWN)
                .forEach(outcome -> err.println("Rejected " + outcome.order() + ": " + outcome.detail()));
        if (invalid.size() > INVALID_SHOWN) {
            err.println("... and " + (invalid.size() - INVALID_SHOWN) + " more (see outcomes.csv)");
        }
        if (result.solve().status() == Solve.Status.FAILED) {
            err.println("The auction failed, and activates nothing: "
                    + result.solve().detail());
            return 1;
        }
        describe(book, result, spec.commandLine().getOut());
        return 0;
    }

    private AuctionResult clear(Book book, Settings settings) {
        Gate gate = book.gate();
        try (var files = new ResultFiles(out, settings)) {
            long started = System.nanoTime();
            AuctionResult result = Auction.clear(book, settings, settings.timeLimit(gate.process()), models);
            Duration took = Duration.ofNanos(System.nanoTime() - started);
            boolean failed = result.solve().status() == Solve.Status.FAILED;
            files.offer(new Offer(gate, "orders", "", true, book.orders(), book.couplings(), List.of()));
            files.auction(result);
            files.outcome(new GateOutcome(
                    gate,
                    failed ? GateOutcome.Status.FAILED : GateOutcome.Status.DECIDED,
                    result.solve().detail(),
                    took,
                    Duration.ZERO));
            files.finish(Map.of("clearing", took.toMillis() / 1000.0));
            return result;
        }
    }

    private void describe(Book book, AuctionResult result, PrintWriter text) {
        text.printf(
                Locale.ROOT,
                "%s: %s%n",
                book.gate().frameId(),
                result.solve().status() == Solve.Status.OPTIMAL
                        ? "optimal"
                        : String.format(
                                Locale.ROOT,
                                "stopped by the time limit, within %,.2f of the bound",
                                result.solve().gap()));
        text.printf(
                Locale.ROOT,
                "Accepted %,d of %,d orders. Welfare %,.2f, cost %,.2f, make-whole payments %,.2f.%n",
                result.outcomes().stream()
                        .filter(outcome -> outcome.acceptedMw() > 0)
                        .count(),
                result.outcomes().size(),
                result.welfare(),
                result.cost(),
                result.outcomes().stream().mapToDouble(OrderOutcome::makeWhole).sum());
        text.println("Results are in " + out);
    }
}
