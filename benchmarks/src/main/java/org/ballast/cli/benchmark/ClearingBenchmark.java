package org.ballast.cli.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.ballast.clearing.auction.Auction;
import org.ballast.clearing.auction.Book;
import org.ballast.feeds.generate.Generator;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Row;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** RR auctions of generated fleets: against the plain model at 100,000 orders, and alone at 500,000. */
public final class ClearingBenchmark implements Benchmark {
    private static final long SEED = 1;
    private static final double GIGABYTE = 1e9;

    /** @param shortage what every area lacks beyond its forecast errors, as a share of its production */
    record Case(String name, int hour, double shortage) {}

    /** The shortage forces starts, which are the hard part. */
    static final List<Case> CASES =
            List.of(new Case("morning ramp", 6, 0), new Case("noon", 11, 0), new Case("evening, 12% short", 18, 0.12));

    private record Timed(AuctionResult result, double seconds) {
        static Timed of(Supplier<AuctionResult> clearing) {
            long started = System.nanoTime();
            AuctionResult result = clearing.get();
            return new Timed(result, (System.nanoTime() - started) / 1e9);
        }

        boolean is(Solve.Status status) {
            return result.solve().status() == status;
        }

        String describe() {
            return is(Solve.Status.FAILED)
                    ? String.format(Locale.ROOT, "%.1f s, no solution", seconds)
                    : String.format(
                            Locale.ROOT,
                            "%.1f s, %s, welfare %,.2f, gap %,.2f",
                            seconds,
                            Labels.of(result.solve().status()),
                            result.welfare(),
                            result.solve().gap());
        }
    }

    @Override
    public String name() {
        return "clearing";
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) {
        warmUp();
        return List.of(againstPlain(Generator.generate(7_000, 20, 1, SEED), progress), alone(largeFleet(), progress));
    }

    static Scenario largeFleet() {
        return Generator.generate(34_500, 50, 1, SEED);
    }

    /** Neither side pays for loading HiGHS or for a cold JVM. */
    private static void warmUp() {
        Scenario scenario = Generator.generate(800, 4, 1, SEED);
        Settings settings = scenario.settings();
        Book book = book(scenario, CASES.get(0));
        Auction.clear(book, settings, settings.rr().timeLimit(), null);
        Auction.clearPlainly(book, settings, settings.rr().timeLimit());
    }

    static Row againstPlain(Scenario scenario, PrintWriter progress) {
        Settings settings = scenario.settings();
        double gap = settings.rr().gap();
        double logRatios = 0;
        int stopped = 0;
        boolean agree = true;
        var sizes = new IntSummaryStatistics();
        for (Case each : CASES) {
            Book book = book(scenario, each);
            Timed fast =
                    Timed.of(() -> Auction.clear(book, settings, settings.rr().timeLimit(), null));
            Timed plain = Timed.of(
                    () -> Auction.clearPlainly(book, settings, settings.rr().timeLimit()));
            progress.printf(
                    Locale.ROOT,
                    "%s, %,d orders: %s; plain %s%n",
                    each.name(),
                    book.orders().size(),
                    fast.describe(),
                    plain.describe());
            double lead = fast.result().welfare() - plain.result().welfare();
            agree &= fast.is(Solve.Status.OPTIMAL)
                    && lead >= -gap
                    && (plain.is(Solve.Status.FAILED)
                            || lead <= plain.result().solve().gap() + gap);
            stopped += plain.is(Solve.Status.OPTIMAL) ? 0 : 1;
            logRatios += Math.log(plain.seconds() / fast.seconds());
            sizes.accept(book.orders().size());
        }
        double ratio = Math.exp(logRatios / CASES.size());
        return new Row(
                work(sizes, settings),
                "at least 10 times faster than the plain model, the same welfare within the gap",
                String.format(
                        Locale.ROOT,
                        "%.1f times faster (geometric mean of %d books; the plain model ran out of time on %d), welfare %s",
                        ratio,
                        CASES.size(),
                        stopped,
                        agree ? "within the gaps" : "differs or is unproved"),
                ratio >= 10 && agree);
    }

    static Row alone(Scenario scenario, PrintWriter progress) {
        Settings settings = scenario.settings();
        double slowest = 0;
        double widest = 0;
        var sizes = new IntSummaryStatistics();
        for (Case each : CASES) {
            Book book = book(scenario, each);
            Timed fast =
                    Timed.of(() -> Auction.clear(book, settings, settings.rr().timeLimit(), null));
            progress.printf(
                    Locale.ROOT,
                    "%s, %,d orders: %s%n",
                    each.name(),
                    book.orders().size(),
                    fast.describe());
            slowest = Math.max(slowest, fast.seconds());
            widest = Math.max(
                    widest,
                    fast.is(Solve.Status.FAILED)
                            ? 1
                            : fast.result().solve().gap()
                                    / Math.max(1, Math.abs(costAsBid(book, fast.result(), settings.grid()))));
            sizes.accept(book.orders().size());
        }
        double memory = peakMemory() / GIGABYTE;
        return new Row(
                work(sizes, settings),
                "inside the time limit of 60 s, within 0.1% of the bound on activation cost, in 8 GB",
                String.format(
                        Locale.ROOT,
                        "at most %.1f s, %.4f%% from the bound, %.1f GB for the whole process",
                        slowest,
                        100 * widest,
                        memory),
                slowest <= (double) settings.rr().timeLimit().toSeconds() && widest <= 0.001 && memory <= 8);
    }

    private static String work(IntSummaryStatistics sizes, Settings settings) {
        return String.format(
                Locale.ROOT,
                "RR clearing of %,d to %,d orders, %d zones",
                sizes.getMin(),
                sizes.getMax(),
                settings.zones().size());
    }

    static Book book(Scenario scenario, Case each) {
        Settings settings = scenario.settings();
        Instant frame = requireNonNull(settings.from()).plus(Duration.ofHours(each.hour()));
        return FleetBook.of(
                scenario, Timetable.marketGate(settings, Gate.Kind.TSO, BalancingProcess.RR, frame), each.shortage());
    }

    /** Welfare is dwarfed by needs at the cap, so the gap is held against what the accepted BSP orders cost. */
    private static double costAsBid(Book book, AuctionResult result, Grid grid) {
        Map<String, Double> accepted = result.outcomes().stream()
                .filter(outcome -> outcome.acceptedMw() > 0)
                .collect(Collectors.toMap(OrderOutcome::order, OrderOutcome::acceptedMw));
        return book.orders().stream()
                .filter(order -> order.party() == Order.Party.BSP)
                .mapToDouble(order -> order.direction().sign()
                        * order.price()
                        * accepted.getOrDefault(order.id(), 0.0)
                        * grid.hours())
                .sum();
    }

    /** In bytes: the peak resident size where Linux gives it, which counts HiGHS too; elsewhere the size of the heap. */
    private static double peakMemory() {
        long resident = Launcher.peakResident(ProcessHandle.current().pid());
        return (double) (resident > 0 ? resident : Runtime.getRuntime().totalMemory());
    }
}
