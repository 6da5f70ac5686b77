package org.ballast.feeds.live;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A source that is looked at again and again. */
public interface Follower {
    /** Sends what is new, reports any failure, and returns how long to wait before the next look. */
    Duration look(Instant now, BooleanSupplier stopping);

    /** Looks until the latch opens. What is being sent then is finished first. */
    default void follow(CountDownLatch stop) throws InterruptedException {
        Duration pause = Duration.ZERO;
        while (!stop.await(pause.toMillis(), TimeUnit.MILLISECONDS)) {
            pause = look(Instant.now(), () -> stop.getCount() == 0);
        }
    }
}
