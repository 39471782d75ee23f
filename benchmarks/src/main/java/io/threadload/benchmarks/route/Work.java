package io.threadload.benchmarks.route;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** What workers do with an item, and the count of the items that they have done it to. */
public final class Work {
    private static final long TIMEOUT_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Consumer<Item> action;
    private final List<Counter> counters = new CopyOnWriteArrayList<>();
    private final LongAdder shared = new LongAdder();

    public Work(Consumer<Item> action) {
        this.action = action;
    }

    /** Keeps the processor busy for this long. */
    public static void spin(long nanos) {
        long start = System.nanoTime();
        while (System.nanoTime() - start < nanos) {
            Thread.onSpinWait();
        }
    }

    /** One worker's state. */
    Counter newCounter() {
        Counter counter = new Counter(action);
        counters.add(counter);
        return counter;
    }

    /** For routes whose workers have no state. */
    public void handle(Item item) {
        action.accept(item);
        shared.increment();
    }

    /** Returns once exactly this many items have been handled since the start. */
    public void awaitHandled(long expected) {
        awaitAtLeast(expected);
        if (handled() != expected) {
            throw new IllegalStateException(handled() + " items were handled instead of " + expected);
        }
    }

    /** Gives up after a minute. */
    void awaitAtLeast(long count) {
        long start = System.nanoTime();
        while (handled() < count && System.nanoTime() - start < TIMEOUT_NANOS) {
            LockSupport.parkNanos(20_000);
        }
    }

    public long handled() {
        long sum = shared.sum();
        for (int i = 0; i < counters.size(); i++) {
            sum += counters.get(i).cells.get(Counter.MIDDLE);
        }
        return sum;
    }

    /** Counts for one thread, in a cache line of its own. */
    static final class Counter {
        private static final int MIDDLE = 16;

        private final AtomicLongArray cells = new AtomicLongArray(2 * MIDDLE);
        private final Consumer<Item> action;

        private Counter(Consumer<Item> action) {
            this.action = action;
        }

        void handle(Item item) {
            action.accept(item);
            cells.setRelease(MIDDLE, cells.getPlain(MIDDLE) + 1);
        }
    }
}
