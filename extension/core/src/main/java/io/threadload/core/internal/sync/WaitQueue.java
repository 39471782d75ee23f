package io.threadload.core.internal.sync;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.threadload.core.internal.settings.Values;
import io.threadload.core.internal.settings.WaitStrategy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Where threads wait for a condition that other threads make true without holding a lock.
 *
 * <p>A waiter is first <em>searching</em>: it looks at the condition, and may go on with that for a moment, as {@link Search}
 * decides. Then it <em>sleeps</em>, until a signal makes it <em>waking</em>, and once it runs it searches again. No signal is
 * lost, because each side writes before it reads: a waiter counts itself asleep and then looks at the condition once more,
 * while a signaller changes the condition with an atomic or volatile write, or under a lock that the condition takes, and
 * then reads the counts.
 *
 * <p>{@link #signal} wakes nobody while someone searches, or while several are waking. So it costs one read under load, and
 * a burst does not wake a herd. One waking thread is not enough, because it may have to wait for a core. The price is a duty:
 * a thread that returns from {@link #await}, for whatever reason, must signal in its turn if it leaves something for others.
 */
public final class WaitQueue {
    /** As a timeout: none. */
    public static final long FOREVER = Values.LONGEST.toNanos();

    private static final int MOST_WAKING = 2;
    private static final int MAX_SPARE_WAITERS = 64;
    // The three counts share one word.
    private static final long SLEEPER = 1;
    private static final long WAKING = 1L << 21;
    private static final long SEARCHER = 1L << 42;

    private final WaitStrategy strategy;
    private final PaddedLong counts = new PaddedLong(0);
    private final Search search;

    /** The sleepers. The newest is woken first, so that at a low rate one thread stays warm and the others can retire. */
    @GuardedBy("this")
    private @Nullable Waiter newest;

    @GuardedBy("this")
    private final ArrayDeque<Waiter> spareWaiters = new ArrayDeque<>();

    public WaitQueue() {
        this(WaitStrategy.BLOCK, new FloodDetector());
    }

    public WaitQueue(WaitStrategy strategy, FloodDetector flood) {
        this.strategy = strategy;
        this.search = new Search(flood);
    }

    /**
     * Waits for the condition.
     *
     * @param waiter the caller's own, or null if nobody needs to wake it in particular
     * @return false if the time ran out or the thread is interrupted, whose flag stays set
     */
    public boolean await(@Nullable Waiter waiter, BooleanSupplier condition, long timeoutNanos) {
        long start = System.nanoTime();
        if (strategy != WaitStrategy.BLOCK) {
            return search.repeatedly(strategy, condition, start, timeoutNanos);
        }
        long otherSearchers = counts.getAndAdd(SEARCHER) / SEARCHER;
        try {
            if (search.briefly(condition, start, timeoutNanos, otherSearchers)) {
                return true;
            }
            while (!condition.getAsBoolean()) {
                if (System.nanoTime() - start >= timeoutNanos
                        || Thread.currentThread().isInterrupted()) {
                    return false;
                }
                search.slept(sleep(waiter, condition, start + timeoutNanos) - start);
            }
            return true;
        } finally {
            counts.getAndAdd(-SEARCHER);
        }
    }

    /** Whether {@link #signal} would wake someone. */
    public boolean needsSignal() {
        long now = counts.get();
        return now < MOST_WAKING * WAKING && (now & (WAKING - 1)) != 0;
    }

    /** Makes sure that at least one waiter, if there is any, looks at its condition. */
    public void signal() {
        if (needsSignal()) {
            wakeNewest();
        }
    }

    /** Makes every waiter look at its condition. */
    public void signalAll() {
        if ((counts.get() & (WAKING - 1)) != 0) {
            List<Thread> threads = new ArrayList<>();
            synchronized (this) {
                while (newest != null) {
                    threads.add(wake(newest));
                }
            }
            threads.forEach(LockSupport::unpark);
        }
    }

    /** Makes this waiter look at its condition. */
    public void signal(Waiter waiter) {
        if (waiter.asleep) {
            Thread thread;
            synchronized (this) {
                thread = waiter.asleep ? wake(waiter) : null;
            }
            LockSupport.unpark(thread);
        }
    }

    /** Sleeps once, and returns the time at which the wait was over. */
    private long sleep(@Nullable Waiter own, BooleanSupplier condition, long deadline) {
        Waiter waiter = enqueue(own);
        long end;
        try {
            // The flag is read last, because a condition that waits for a lock can use up the signal's permit.
            while (!condition.getAsBoolean()
                    && waiter.asleep
                    && !Thread.currentThread().isInterrupted()) {
                long left = deadline - System.nanoTime();
                if (left <= 0) {
                    break;
                } else if (left > FOREVER / 2) {
                    LockSupport.park(this);
                } else {
                    LockSupport.parkNanos(this, left);
                }
            }
        } finally {
            end = dequeue(waiter, own);
        }
        return end;
    }

    private synchronized Waiter enqueue(@Nullable Waiter own) {
        Waiter waiter = own != null ? own : spareWaiters.isEmpty() ? new Waiter() : spareWaiters.pop();
        waiter.thread = Thread.currentThread();
        waiter.older = newest;
        if (newest != null) {
            newest.newer = waiter;
        }
        newest = waiter;
        waiter.asleep = true;
        counts.getAndAdd(SLEEPER - SEARCHER);
        return waiter;
    }

    private synchronized long dequeue(Waiter waiter, @Nullable Waiter own) {
        if (waiter.asleep) {
            wake(waiter);
        }
        counts.getAndAdd(SEARCHER - WAKING);
        if (own == null && spareWaiters.size() < MAX_SPARE_WAITERS) {
            spareWaiters.push(waiter);
        }
        return waiter.wokenAt;
    }

    private void wakeNewest() {
        Thread thread;
        synchronized (this) {
            thread = newest == null ? null : wake(newest);
        }
        LockSupport.unpark(thread);
    }

    /** Makes a sleeper a waking thread. */
    @GuardedBy("this")
    private Thread wake(Waiter waiter) {
        if (waiter.newer == null) {
            newest = waiter.older;
        } else {
            waiter.newer.older = waiter.older;
        }
        if (waiter.older != null) {
            waiter.older.newer = waiter.newer;
        }
        Thread thread = Objects.requireNonNull(waiter.thread);
        waiter.older = null;
        waiter.newer = null;
        waiter.thread = null;
        waiter.wokenAt = System.nanoTime();
        counts.getAndAdd(WAKING - SLEEPER);
        waiter.asleep = false;
        return thread;
    }
}
