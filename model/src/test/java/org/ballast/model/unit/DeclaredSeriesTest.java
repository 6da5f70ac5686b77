package org.ballast.model.unit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.junit.jupiter.api.Test;

class DeclaredSeriesTest {
    /** This also fails once there are more series than a word has bits. */
    @Test
    void itHoldsWhatAMapWouldWhateverTheOrderOfAdding() {
        var names = new ArrayList<>(List.of(Series.values()));
        names.addAll(List.of(Series.values()));
        Collections.shuffle(names, new Random(1));
        var expected = new EnumMap<Series, Profile>(Series.class);
        DeclaredSeries series = DeclaredSeries.of(Map.of());
        for (int i = 0; i < names.size(); i++) {
            expected.put(names.get(i), Profile.constant(i));
            series = series.with(names.get(i), Profile.constant(i));

            for (Series name : Series.values()) {
                assertThat(series.get(name)).isEqualTo(expected.get(name));
            }
            assertThat(List.copyOf(series.entrySet())).isEqualTo(List.copyOf(new TreeMap<>(expected).entrySet()));
            assertThat(series).isEqualTo(DeclaredSeries.of(expected)).hasSameHashCodeAs(expected);
        }
    }
}
