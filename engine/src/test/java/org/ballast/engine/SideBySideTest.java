package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SideBySideTest {
    @Test
    void eachTaskRunsOnceAndTheResultsKeepTheirOrder() {
        var runs = new AtomicInteger();
        List<Integer> items = IntStream.range(0, 100).boxed().toList();

        assertThat(SideBySide.map(items, item -> {
                    runs.incrementAndGet();
                    return -item;
                }))
                .isEqualTo(items.stream().map(item -> -item).toList());
        assertThat(runs).hasValue(100);
    }

    @Test
    void aFailureReachesTheCaller() {
        assertThatThrownBy(() -> SideBySide.map(List.of("1", "two", "3"), Integer::valueOf))
                .isInstanceOf(NumberFormatException.class);
    }
}
