package io.threadload.core.internal.call;

import io.threadload.core.internal.sync.WaitQueue;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Spaces starts evenly. The time of the next one is a single atomic word, which a thread moves on only once that time has
 * come. So a thread that gives up has used no start.
 *
 * <p>Threads that come too early wait in a queue. The first sleeps until the next start, and wakes the second when it leaves,
 * so there is no timer.
 */
public final class RateLimiter {
    /** A thread that is later than this has been idle, and may not catch up. Less is put down to the scheduler. */
    private static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(4);

    private final double intervalNanos;
    private final AtomicLong nextStart = new AtomicLong(System.nanoTime() - SLACK_NANOS);
    private final Queue<Thread> waiting = new ConcurrentLinkedQueue<>();

    public RateLimiter(double intervalNanos) {
        this.intervalNanos = intervalNanos;
    }

    /** Waits until so many items may start, or returns false when it is woken and the condition holds. It ignores interrupts. */
    public boolean acquire(int items, BooleanSupplier givenUp) {
        if (tryAcquire(items, System.nanoTime()) == 0) {
            return true;
        }
        Thread caller = Thread.currentThread();
        boolean interrupted = false;
        waiting.add(caller);
        try {
            while (!givenUp.getAsBoolean()) {
                long wait = caller.equals(waiting.peek()) ? tryAcquire(items, System.nanoTime()) : WaitQueue.FOREVER;
                if (wait == 0) {
                    return true;
                }
                LockSupport.parkNanos(this, wait);
                interrupted |= Thread.interrupted();
            }
            return false;
        } finally {
            waiting.remove(caller);
            LockSupport.unpark(waiting.peek());
            if (interrupted) {
                caller.interrupt();
            }
        }
    }

    /** Has each waiting thread check its condition. */
    public void wakeAll() {
        waiting.forEach(LockSupport::unpark);
    }

    /** Takes a start for so many items and returns 0, or else returns the time until there is one. */
    long tryAcquire(int items, long now) {
        long cost = (long) Math.min(Math.ceil(intervalNanos * items), (double) WaitQueue.FOREVER);
        while (true) {
            long next = nextStart.get();
            if (next - now > 0) {
                return next - now;
            } else if (nextStart.compareAndSet(next, (now - next >= SLACK_NANOS ? now : next) + cost)) {
                return 0;
            }
        }
    }
}
