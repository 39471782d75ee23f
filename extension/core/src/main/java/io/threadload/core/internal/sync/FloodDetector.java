package io.threadload.core.internal.sync;

import java.util.function.LongSupplier;

/**
 * Tells the waiters of one queue how fast items pass through it. The fields are hints, which any waiter may write without a
 * lock.
 */
@SuppressWarnings("ThreadPriorityCheck") // Only speed depends on what the scheduler makes of a yield.
public final class FloodDetector {
    private static final long NANOS_PER_ITEM = 2_000;
    private static final int SAMPLE = 64;

    private static final long HEAD_START_NANOS_PER_PLACE = 12;
    private static final long LONGEST_HEAD_START_NANOS = 20_000;

    public final Yielding yielding;

    private final LongSupplier passed;
    private final int places;

    private long sampledAt = System.nanoTime();
    private long sampledCount;
    private boolean flooded;

    /** For waiters that have no queue, and so never see a flood. */
    public FloodDetector() {
        this(() -> 0, 0);
    }

    /** The supplier counts the items that have left a queue of so many places. */
    public FloodDetector(LongSupplier passed, int places) {
        this.passed = passed;
        this.places = places;
        this.yielding = new Yielding(passed);
    }

    /** A publisher yields for the head start, if that still pays. It counts as having found the queue full. */
    public void giveHeadStart() {
        long start = System.nanoTime();
        yielding.foundFull();
        long nanos = yielding.pays(start) ? headStartNanos(start) : 0;
        while (System.nanoTime() - start < nanos) {
            Thread.yield();
        }
    }

    /** Like {@link Backoff#afterCollision}, but where yields have been found to pay, the loser lets another thread run. */
    public void afterCollision(int earlier) {
        OutOfLine.apply(FloodDetector::giveWay, this, earlier);
    }

    /** Returns whether it has slept. */
    boolean giveWay(long earlier) {
        boolean sleeps = earlier >= Backoff.COLLISIONS_BEFORE_PAUSE;
        if (!sleeps && yielding.isOn()) {
            Thread.yield();
        } else {
            Backoff.afterCollision(earlier);
        }
        return sleeps;
    }

    /**
     * How long a waiter lets the other side work before it first looks: not at all, or in a flood for less time than the
     * queue needs to fill or to empty. It would otherwise follow one item behind, in the same cache lines, at half the speed
     * for both.
     */
    long headStartNanos(long now) {
        long nanos = now - sampledAt;
        if (nanos >= SAMPLE * NANOS_PER_ITEM) {
            long items = passed.getAsLong() - sampledCount;
            flooded = nanos < items * NANOS_PER_ITEM;
            sampledAt = now;
            sampledCount += items;
        }
        return flooded ? Math.min(places * HEAD_START_NANOS_PER_PLACE, LONGEST_HEAD_START_NANOS) : 0;
    }
}
