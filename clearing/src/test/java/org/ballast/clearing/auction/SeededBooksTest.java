package org.ballast.clearing.auction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.clearing.auction.internal.search.TimedSolver;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Capacity;
import org.ballast.model.decision.OrderOutcome;
import org.ballast.model.decision.Solve;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;
import org.ballast.optimizer.Model;
import org.ballast.optimizer.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The auction against enumeration, and its fast paths against the plain model. */
class SeededBooksTest {
    private static final int SCALE = Integer.getInteger("seeds", 1);

    /** What C1 and C2 rank solutions by. */
    private record Score(double welfare, double need, double bsp, double flow) {
        static final Comparator<Score> RANK = Comparator.comparingDouble(Score::welfare)
                .thenComparingDouble(Score::need)
                .thenComparingDouble(score -> -score.bsp)
                .thenComparingDouble(score -> -score.flow);
    }

    @Test
    void welfareAndTiesAreThoseFoundByEnumeration() {
        int trading = 0;
        for (int seed = 0; seed < 150 * SCALE; seed++) {
            Book book = RandomBooks.tiny(seed).book();
            Score best = enumerate(book, new double[book.orders().size()], 0).orElseThrow();
            for (AuctionResult result : List.of(
                    Auction.clear(book, Draft.SETTINGS, Draft.TIME, null),
                    clearAsLarge(book, Draft.SETTINGS, null),
                    Auction.clearPlainly(book, Draft.SETTINGS, Draft.TIME))) {
                assertThat(score(book, volumes(book, result)))
                        .as("seed " + seed)
                        .contains(best);
                assertThat(result.welfare()).as("seed " + seed).isEqualTo(best.welfare());
                assertSound(book, result);
            }
            trading += best.welfare() > 0 ? 1 : 0;
        }
        assertThat(trading).isGreaterThan(75);
    }

    @Test
    void fastPathsReachTheWelfareOfThePlainModel() {
        Settings exact = Draft.SETTINGS.with(List.of("rr.gap=0.01"));
        for (int seed = 0; seed < 12 * SCALE; seed++) {
            Book book = RandomBooks.fleet(seed, 12).book();
            AuctionResult fast = Auction.clear(book, exact, Draft.TIME, null);
            AuctionResult plain = Auction.clearPlainly(book, exact, Draft.TIME);
            assertThat(fast.solve().status()).isEqualTo(Solve.Status.OPTIMAL);
            assertThat(fast.solve().gap()).as("seed " + seed).isLessThanOrEqualTo(0.02);
            assertThat(fast.welfare()).as("seed " + seed).isCloseTo(plain.welfare(), within(0.05));
            assertSound(book, fast);
            assertSound(book, plain);
        }
    }

    @Test
    void thePathsForLargeBooksReachTheSameWelfare(@TempDir Path folder) throws IOException {
        Settings exact = Draft.SETTINGS.with(List.of("rr.gap=0.01"));
        var endings = new HashSet<String>();
        for (int seed = 0; seed < 20 * SCALE; seed++) {
            Book book = RandomBooks.fleet(seed, 12).book();
            Path models = folder.resolve("seed" + seed);
            AuctionResult large = clearAsLarge(book, exact, models);
            assertThat(large.solve().status()).isEqualTo(Solve.Status.OPTIMAL);
            assertThat(large.solve().gap()).as("seed " + seed).isLessThanOrEqualTo(0.02);
            assertThat(large.welfare())
                    .as("seed " + seed)
                    .isCloseTo(Auction.clear(book, exact, Draft.TIME, null).welfare(), within(0.05));
            assertSound(book, large);
            try (Stream<Path> files = Files.list(models)) {
                endings.add(files.map(file -> file.getFileName().toString())
                        .sorted()
                        .map(name -> name.replaceAll(".*-|\\.mps", ""))
                        .filter(List.of("pooled", "chosen", "core")::contains)
                        .collect(Collectors.joining(" ")));
            }
        }

        assertThat(endings)
                .as("some are settled at once, and some after a split")
                .contains("pooled chosen", "pooled chosen pooled chosen");
    }

    private static AuctionResult clearAsLarge(Book book, Settings settings, Path models) {
        return Auction.clear(book, settings, new TimedSolver(book.gate(), Draft.TIME, models), Auction.Search.LARGE);
    }

    @Test
    void aModelThatHighsGivesUpOnIsSolvedAnotherWay() {
        var model = new Model();
        model.setCost(model.continuous("x", "", 0, 2, 3), 1);
        UnaryOperator<Options> broken = options -> options.with("dual_simplex_cost_perturbation_multiplier", -1);
        assertThat(model.solve(broken.apply(Options.within(Draft.TIME))).found())
                .isFalse();
        var solver = new TimedSolver(new Draft().book().gate(), Draft.TIME, null);
        assertThat(solver.search("test", model, broken).objective()).isEqualTo(2);
    }

    @Test
    void shufflingTheBookChangesNothing() {
        for (int seed = 0; seed < 40; seed++) {
            Draft draft = seed < 3 ? RandomBooks.fleet(seed, 9) : RandomBooks.tiny(seed);
            String before = draft.clear().toString();
            var random = new Random(seed);
            Stream.of(draft.orders, draft.couplings, draft.capacities)
                    .forEach(list -> Collections.shuffle(list, random));
            assertThat(draft.clear().toString()).isEqualTo(before);
        }
    }

    private static Optional<Score> enumerate(Book book, double[] mw, int next) {
        if (next == mw.length) {
            return score(book, mw);
        }
        Order order = book.orders().get(next);
        var scores = new ArrayList<Score>();
        for (int volume = 0; volume <= order.maxMw(); volume++) {
            if ((volume == 0 || volume >= order.minMw()) && (!order.id().endsWith("'") || volume == mw[next - 1])) {
                mw[next] = volume;
                enumerate(book, mw, next + 1).ifPresent(scores::add);
            }
        }
        return scores.stream().max(Score.RANK);
    }

    /** Empty if a tiny book's volumes break a rule. */
    private static Optional<Score> score(Book book, double[] mw) {
        double flow = 0;
        for (Capacity capacity : book.capacities()) {
            double export = injection(book, mw, "a", capacity.start());
            if (export + injection(book, mw, "b", capacity.start()) != 0
                    || export < capacity.minFlow()
                    || export > capacity.maxFlow()) {
                return Optional.empty();
            }
            flow += Math.abs(export);
        }
        double welfare = 0;
        double[] byParty = new double[2];
        for (int i = 0; i < mw.length; i++) {
            Order order = book.orders().get(i);
            double mwh = mw[i]
                    * (double) Duration.between(order.start(), order.end()).toMinutes()
                    / 60;
            welfare += (order.sells() ? -mwh : mwh) * order.price();
            byParty[order.party() == Order.Party.TSO ? 0 : 1] += mwh;
        }
        return obeysCouplings(book, mw)
                ? Optional.of(new Score(welfare, byParty[0], byParty[1], flow))
                : Optional.empty();
    }

    private static double injection(Book book, double[] mw, String zone, Instant start) {
        double total = 0;
        for (int i = 0; i < mw.length; i++) {
            Order order = book.orders().get(i);
            if (order.zone().equals(zone)
                    && !order.start().isAfter(start)
                    && order.end().isAfter(start)) {
                total += order.sells() ? mw[i] : -mw[i];
            }
        }
        return total;
    }

    private static boolean obeysCouplings(Book book, double[] mw) {
        var places = new HashMap<String, Integer>();
        book.orders().forEach(order -> places.put(order.id(), places.size()));
        for (Coupling coupling : book.couplings()) {
            int[] at = coupling.orders().stream().mapToInt(places::get).toArray();
            boolean holds = switch (coupling.type()) {
                case EXCLUSION -> Arrays.stream(at).filter(i -> mw[i] > 0).count() <= 1;
                case IDENTICAL_RATIO -> Arrays.stream(at).allMatch(i -> mw[i] == mw[at[0]]);
                case PARENT_CHILDREN -> mw[at[0]] > 0 || Arrays.stream(at).allMatch(i -> mw[i] == 0);
                case MULTIPART ->
                    IntStream.range(1, at.length)
                            .allMatch(k -> mw[at[k]] == 0
                                    || mw[at[k - 1]]
                                            == book.orders().get(at[k - 1]).maxMw());
            };
            if (!holds) {
                return false;
            }
        }
        List<Order> own = IntStream.range(0, mw.length)
                .filter(i -> mw[i] > 0)
                .mapToObj(book.orders()::get)
                .filter(order -> order.party() == Order.Party.TSO && !order.outside())
                .toList();
        return own.stream()
                .noneMatch(one -> own.stream()
                        .anyMatch(other -> one.zone().equals(other.zone())
                                && one.direction() != other.direction()
                                && one.start().isBefore(other.end())
                                && other.start().isBefore(one.end())));
    }

    private static double[] volumes(Book book, AuctionResult result) {
        Map<String, Double> byId =
                result.outcomes().stream().collect(Collectors.toMap(OrderOutcome::order, OrderOutcome::acceptedMw));
        return book.orders().stream().mapToDouble(order -> byId.get(order.id())).toArray();
    }

    /** Bounds, couplings, balances, capacities and the prices across borders. */
    private static void assertSound(Book book, AuctionResult result) {
        double[] mw = volumes(book, result);
        assertThat(IntStream.range(0, mw.length))
                .allMatch(i -> mw[i] == Amounts.power(mw[i])
                        && (mw[i] == 0
                                || (mw[i] >= book.orders().get(i).minMw()
                                        && mw[i]
                                                <= Amounts.power(
                                                        book.orders().get(i).maxMw()))));
        assertThat(obeysCouplings(book, mw)).isTrue();
        for (int step = 0; step < 4; step++) {
            Instant start = Draft.start(step);
            double ab = Draft.value(result.flows(), "ab", start);
            double bc = Draft.value(result.flows(), "bc", start);
            assertThat(injection(book, mw, "a", start)).isCloseTo(ab, within(0.003));
            assertThat(injection(book, mw, "b", start)).isCloseTo(bc - ab, within(0.003));
            assertThat(injection(book, mw, "c", start)).isCloseTo(-bc, within(0.003));
        }
        for (Capacity capacity : book.capacities()) {
            double flow = Draft.value(result.flows(), capacity.border(), capacity.start());
            double spread = Draft.value(result.prices(), capacity.border().substring(1), capacity.start())
                    - Draft.value(result.prices(), capacity.border().substring(0, 1), capacity.start());
            assertThat(flow >= capacity.minFlow() && flow <= capacity.maxFlow()).isTrue();
            assertThat((spread > 0 && flow < capacity.maxFlow()) || (spread < 0 && flow > capacity.minFlow()))
                    .isFalse();
        }
    }
}
