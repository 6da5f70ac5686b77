package org.ballast.clearing.auction;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.ballast.clearing.auction.internal.model.Market;
import org.ballast.clearing.auction.internal.model.Network;
import org.ballast.clearing.auction.internal.model.Screening;
import org.ballast.clearing.auction.internal.model.Volumes;
import org.ballast.clearing.auction.internal.model.WelfareModel;
import org.ballast.clearing.auction.internal.search.FastSearch;
import org.ballast.clearing.auction.internal.search.PlainSearch;
import org.ballast.clearing.auction.internal.search.SolvedVolumes;
import org.ballast.clearing.auction.internal.search.TimedSolver;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Solve;
import org.ballast.model.settings.Settings;
import org.ballast.optimizer.HighsLibrary;
import org.jspecify.annotations.Nullable;

/** C1-C4 and P1: clears one auction, for all zones and the whole frame. */
public final class Auction {
    /** Screening so many orders takes as long as loading HiGHS. */
    private static final int SLOW_TO_SCREEN = 50_000;

    /** From so many orders on, the paths for large books repay their work. */
    private static final int LARGE = 100_000;

    /** How the volumes are searched for. All reach the same welfare, within the gap. */
    enum Search {
        PLAIN,
        FAST,
        LARGE
    }

    private Auction() {}

    /**
     * Clears a book. If the solver finds no solution, the result has failed and activates nothing. Orders that share an
     * id each get an outcome, and that of the one which kept the id comes first.
     *
     * @param modelFolder where to write the complete model, and each model that is solved, as MPS
     * @throws UncheckedIOException if a model cannot be written
     */
    public static AuctionResult clear(Book book, Settings settings, Duration timeLimit, @Nullable Path modelFolder) {
        return clear(
                book,
                settings,
                new TimedSolver(book.gate(), timeLimit, modelFolder),
                book.orders().size() < LARGE ? Search.FAST : Search.LARGE);
    }

    /** The same by one complete MILP, which holds every line: the baseline and the oracle of {@link #clear}. */
    public static AuctionResult clearPlainly(Book book, Settings settings, Duration timeLimit) {
        return clear(book, settings, new TimedSolver(book.gate(), timeLimit, null), Search.PLAIN);
    }

    static AuctionResult clear(Book book, Settings settings, TimedSolver solver, Search way) {
        if (book.orders().size() > SLOW_TO_SCREEN) {
            HighsLibrary.loadAhead();
        }
        var network = new Network(
                book.gate(), book.capacities(), book.domain(), book.grid().isEmpty() ? 0 : offeredMw(book), settings);
        var screening = new Screening(book.gate(), book.orders(), book.couplings(), network, settings);
        var market = new Market(
                network, screening, settings, settings.market(book.gate().process()));
        var limits = new AuctionLimits(book, market, settings);
        if (way == Search.PLAIN) {
            limits.takeUpAll();
        } else if (limits.exist()) {
            solver.keepTimeToStartAgain();
        }
        Supplier<SolvedVolumes> search = () -> way == Search.PLAIN
                ? PlainSearch.run(market, solver)
                : FastSearch.run(market, solver, limits, way == Search.LARGE);
        solver.write("complete", () -> WelfareModel.complete(market).model);
        try (var ranked = new RankedModel(solver)) {
            SolvedVolumes found = search.get();
            Volumes unlimited = found.volumes();
            while (limits.takeUpBroken(found.volumes()::mw)) {
                found = search.get();
            }
            var regions = new PriceRegions(market, found.volumes());
            double[] prices = Pricing.prices(market, found.volumes(), regions, ranked);
            String note = ranked.skipped.isEmpty() ? "" : "HiGHS could not solve these aims of C3: " + ranked.skipped;
            var solve = new Solve(found.solve().status(), found.solve().gap(), note);
            return new ClearedAuction(market, found.volumes(), regions, prices)
                    .result(book.gate(), solve, screening, new GridReasons(market, found.volumes(), unlimited, prices));
        } catch (TimedSolver.NoSolution failure) {
            List<OrderOutcome> outcomes = screening.outcomes(
                    bid -> new OrderOutcome(market.bids[bid].id, 0, OrderOutcome.Reason.AUCTION_FAILED, 0, ""));
            return new AuctionResult(
                    book.gate(),
                    Solve.failed(String.valueOf(failure.getMessage())),
                    0,
                    0,
                    0,
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    outcomes,
                    List.of());
        }
    }

    private static double offeredMw(Book book) {
        return Amounts.megawatts(book.orders().stream()
                .filter(order -> order.maxMw() > 0 && order.maxMw() <= Limits.MAGNITUDE)
                .mapToLong(order -> Amounts.kilowatts(order.maxMw()))
                .sum());
    }
}
