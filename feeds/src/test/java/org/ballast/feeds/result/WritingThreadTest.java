package org.ballast.feeds.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class WritingThreadTest {
    @Test
    void aFailureReachesTheCallerAndStopsLaterTasks() {
        var done = new ArrayList<Integer>();
        var full = new UncheckedIOException(new IOException("No space left on device"));
        try (var writing = new WritingThread()) {
            writing.addLarge(() -> done.add(1));
            writing.add(() -> done.add(2));
            writing.addLarge(() -> {
                throw full;
            });
            writing.add(() -> done.add(3));
            assertThatThrownBy(writing::await).isSameAs(full);
        }
        assertThat(done).containsExactly(1, 2);
    }

    @Test
    void theCallerNeverGetsFarAhead() {
        var done = new AtomicInteger();
        try (var writing = new WritingThread()) {
            for (int given = 1; given <= 100; given++) {
                writing.addLarge(() -> {
                    LockSupport.parkNanos(500_000);
                    done.incrementAndGet();
                });
                assertThat(given - done.get()).isLessThanOrEqualTo(8);
            }
        }
        assertThat(done).hasValue(100);
    }
}
