package io.threadload.core.internal.call;

import io.threadload.core.internal.sync.WaitQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Gives out evenly spaced start times. The next free one is a single atomic word, and each worker sleeps until its own, so
 * there is no timer.
 */
public final class RateLimiter {
    /** A worker that is later than this has been idle, and may not catch up. Less is put down to the scheduler. */
    private static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(4);

    private final double intervalNanos;
    private final AtomicLong nextStart = new AtomicLong(System.nanoTime() - SLACK_NANOS);

    public RateLimiter(double intervalNanos) {
        this.intervalNanos = intervalNanos;
    }

    /** Reserves a start for so many items, and returns the time until then. */
    long reserve(int items, long now) {
        long cost = (long) Math.min(Math.ceil(intervalNanos * items), (double) WaitQueue.FOREVER);
        while (true) {
            long next = nextStart.get();
            long start = now - next >= SLACK_NANOS ? now : next;
            if (start - now >= WaitQueue.FOREVER || nextStart.compareAndSet(next, start + cost)) {
                return start - now;
            }
        }
    }
}
