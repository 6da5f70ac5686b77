package org.ballast.feeds.live;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A source that is looked at again and again. */
public interface Follower {
    /** Sends what is new, reports any failure, and returns how long to wait before the next look. */
    Duration look(Instant now, BooleanSupplier stopping);

    /** Follows each source on a thread of its own until a stop is asked for. What is being sent then is finished first. */
    static void followAll(List<Follower> followers, BooleanSupplier stopAsked)
            throws InterruptedException, ExecutionException {
        var stop = new CountDownLatch(1);
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<Boolean>> running = followers.stream()
                .map(follower -> threads.submit(() -> follow(follower, stop)))
                .toList();
        threads.shutdown();
        while (!stopAsked.getAsBoolean() && running.stream().noneMatch(Future::isDone)) {
            LockSupport.parkNanos(100_000_000);
        }
        stop.countDown();
        for (Future<Boolean> follower : running) {
            follower.get();
        }
    }

    private static boolean follow(Follower follower, CountDownLatch stop) throws InterruptedException {
        Duration pause = Duration.ZERO;
        while (!stop.await(pause.toMillis(), TimeUnit.MILLISECONDS)) {
            pause = follower.look(Instant.now(), () -> stop.getCount() == 0);
        }
        return true;
    }
}
