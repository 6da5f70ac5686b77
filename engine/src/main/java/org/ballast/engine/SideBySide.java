package org.ballast.engine;

import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Spreads a few tasks of unequal length over the cores. Each core takes the next when it is free, where a parallel stream would deal them out beforehand. */
final class SideBySide {
    private SideBySide() {}

    /** The results are in the order of the items. */
    static <T, R> List<R> map(List<T> items, Function<T, R> task) {
        var results = new AtomicReferenceArray<R>(items.size());
        var next = new AtomicInteger();
        IntStream.range(0, Math.min(items.size(), ForkJoinPool.getCommonPoolParallelism() + 1))
                .parallel()
                .forEach(core -> {
                    for (int i = next.getAndIncrement(); i < items.size(); i = next.getAndIncrement()) {
                        results.set(i, task.apply(items.get(i)));
                    }
                });
        return IntStream.range(0, items.size()).mapToObj(results::get).toList();
    }
}
