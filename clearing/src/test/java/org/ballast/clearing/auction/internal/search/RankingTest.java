package org.ballast.clearing.auction.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RankingTest {
    private static final double[] AWKWARD = {
        0.0, -0.0, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, -1, 1
    };

    @Test
    void ranksAsAStableSortDoes() {
        var random = new SplittableRandom(1);
        for (int size = 0; size < 300; size++) {
            double[] reals = random.doubles(size, -1e4, 1e4)
                    .map(value -> random.nextBoolean() ? value : AWKWARD[random.nextInt(AWKWARD.length)])
                    .toArray();
            long[] wholes =
                    random.longs(size).map(value -> value >> random.nextInt(64)).toArray();
            List<Integer> items = IntStream.range(0, size).boxed().toList();

            assertThat(Ranking.byDouble(items, i -> reals[i]))
                    .isEqualTo(items.stream()
                            .sorted(Comparator.comparingDouble(i -> reals[i]))
                            .toList());
            assertThat(IntStream.of(Ranking.places(wholes, size)).boxed().toList())
                    .isEqualTo(items.stream()
                            .sorted(Comparator.comparingLong(i -> wholes[i]))
                            .toList());
        }
    }
}
