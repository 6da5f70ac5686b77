package org.ballast.model.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProfileTest {
    private static final double[] VALUES = {0, -0.0, 1, 2.5, Double.NaN};

    @Test
    void aSliceOfASliceIsWhatACopyOfItsStepsWouldBe() {
        var random = new SplittableRandom(1);
        for (int trial = 0; trial < 2000; trial++) {
            double[] values = random.ints(1 + random.nextInt(12), 0, VALUES.length)
                    .mapToDouble(i -> VALUES[i])
                    .toArray();
            int from = 95 + random.nextInt(20);
            int to = from + 1 + random.nextInt(12);
            double[] expected = IntStream.range(from, to)
                    .mapToDouble(step -> values[Math.max(0, Math.min(values.length - 1, step - 100))])
                    .toArray();

            Profile slice = Profile.of(100, values)
                    .slice(from - random.nextInt(3), to + random.nextInt(3))
                    .slice(from, to);

            assertThat(IntStream.range(from, to).mapToDouble(slice::at).toArray())
                    .isEqualTo(expected);
            assertThat(new double[] {slice.at(0), slice.at(999)})
                    .isEqualTo(new double[] {expected[0], expected[to - from - 1]});
            assertThat(slice).isEqualTo(Profile.of(from, expected)).hasSameHashCodeAs(Profile.of(from, expected));
        }
    }

    @Test
    void itDoesNotFollowTheArrayThatItWasMadeFrom() {
        double[] values = {1, 2};
        Profile profile = Profile.of(7, values);
        values[1] = 3;

        assertThat(profile.at(8)).isEqualTo(2);
    }
}
