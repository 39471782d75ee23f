package io.threadload.core.internal.queue;

import io.threadload.core.internal.outcome.OutcomeRecorder;
import io.threadload.core.internal.outcome.WorkerCounters;
import io.threadload.core.internal.settings.WaitStrategy;
import io.threadload.core.internal.sync.Uninterruptibly;
import io.threadload.core.internal.sync.WaitQueue;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Any {@link Order} behind one lock.
 *
 * <p>Where entries become ready by time alone, some waiting worker must know when. Each change of the order gets a new
 * version, and a worker whose timeout was worked out for an older version counts as ready: so the one worker that is
 * signalled looks again, and sleeps anew for the right time.
 */
class LockedQueue implements WorkQueue {
    /** A comparator runs under the lock. If it hangs, shutdown must still end. */
    private static final long LONGEST_REMOVAL_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final ReentrantLock lock = new ReentrantLock();
    private final WaitQueue workers;
    private final Order order;
    private final Capacity capacity;
    private final OutcomeRecorder recorder;

    /** How many workers wait for more entries while they hold keys. */
    private final AtomicInteger fillingBatches = new AtomicInteger();

    // Written under the lock, so that waiting workers need not take it.
    private final AtomicInteger size = new AtomicInteger();
    private final AtomicLong version = new AtomicLong();
    private volatile long nanosUntilReady = WaitQueue.FOREVER;

    LockedQueue(Order order, Capacity capacity, OutcomeRecorder recorder) {
        this.workers = capacity.newWaitQueue(WaitStrategy.BLOCK);
        this.order = order;
        this.capacity = capacity;
        this.recorder = recorder;
    }

    @Override
    public void put(Object entry, @Nullable Object key) {
        refuseReentry();
        Object prepared = order.prepare(entry, key);
        lock.lock();
        try {
            order.add(prepared);
        } finally {
            unlockChanged();
        }
        if (nanosUntilReady != 0 && fillingBatches.get() > 0) {
            // The entry waits behind its key, and only the worker that holds that key can take it.
            workers.signalAll();
        }
        offerWork();
    }

    @Override
    public QueueReader join() {
        LockedReader reader = new LockedReader();
        if (order.dividesEntries()) {
            change(() -> order.join(reader.state));
        }
        return reader;
    }

    final void change(Runnable change) {
        refuseReentry();
        lock.lock();
        try {
            change.run();
        } finally {
            unlockChanged();
        }
        offerWork();
    }

    @Override
    public @Nullable Object evict(Object newcomer) {
        return evictWith(() -> order.evict(newcomer));
    }

    final @Nullable Object evictWith(Supplier<@Nullable Object> eviction) {
        refuseReentry();
        Object victim;
        lock.lock();
        try {
            victim = eviction.get();
        } finally {
            unlockChanged();
        }
        if (victim != null && victim != NEWCOMER) {
            capacity.release(1);
            // The entry may have been deferred, and have held back the next of its key.
            offerWork();
        }
        return victim;
    }

    @Override
    public List<Object> removeAll() {
        return remove(order::removeAll);
    }

    @Override
    public List<Object> removeIf(Predicate<Object> matches) {
        return remove(() -> order.removeIf(matches));
    }

    /** A comparator or a key that calls back in would change the order in the middle of an insertion. */
    private void refuseReentry() {
        if (lock.isHeldByCurrentThread()) {
            throw new IllegalStateException("A comparator or a key's equals method cannot use the pool that calls it");
        }
    }

    private List<Object> remove(Supplier<List<Object>> removal) {
        refuseReentry();
        long deadline = System.nanoTime() + LONGEST_REMOVAL_WAIT_NANOS;
        if (!Uninterruptibly.await(deadline, nanos -> lock.tryLock(nanos, TimeUnit.NANOSECONDS))) {
            return List.of();
        }
        List<Object> entries;
        try {
            entries = removal.get();
        } finally {
            unlockChanged();
        }
        capacity.release(entries.size());
        offerWork();
        return entries;
    }

    @Override
    public int size() {
        return size.get();
    }

    private void unlockChanged() {
        size.setRelease(order.size());
        setNanosUntilReady(order.nanosUntilReady());
        version.setRelease(version.getPlain() + 1);
        lock.unlock();
    }

    private void setNanosUntilReady(long nanos) {
        if (nanosUntilReady != nanos) {
            nanosUntilReady = nanos;
        }
    }

    private void offerWork() {
        if (nanosUntilReady != WaitQueue.FOREVER) {
            workers.signal();
        }
    }

    private final class LockedReader extends CompetingReader {
        private final ReaderState state = new ReaderState(() -> workers.signal(waiter));
        private final Deque<KeyNode> held = state.held;
        private final AtomicBoolean holdsKeys = new AtomicBoolean();
        private long seenVersion = -1;
        private long timeout = WaitQueue.FOREVER;

        LockedReader() {
            super(workers, capacity, recorder);
        }

        @Override
        public @Nullable Object poll() {
            Object entry = null;
            lock.lock();
            try {
                entry = order.poll(state);
                holdsKeys.setRelease(!held.isEmpty());
                seenVersion = version.get();
                timeout = order.nanosUntilReady();
            } finally {
                if (entry == null) {
                    setNanosUntilReady(timeout);
                    lock.unlock();
                } else {
                    unlockChanged();
                }
            }
            if (entry != null) {
                offerWork();
                if (capacity.isBuffered()) {
                    capacity.release(1);
                }
            }
            return entry;
        }

        @Override
        void done() {
            if (!held.isEmpty()) {
                lock.lock();
                try {
                    order.done(state);
                } finally {
                    unlockChanged();
                }
                holdsKeys.setRelease(!held.isEmpty());
                // This worker may be kept from its next poll, by a failed init for one.
                offerWork();
            }
        }

        @Override
        public void putBack(Object entry, long due) {
            capacity.retake();
            change(() -> order.putBack(state, entry, due));
            holdsKeys.setRelease(!held.isEmpty());
        }

        @Override
        public void leave(WorkerCounters counters) {
            if (order.dividesEntries()) {
                change(() -> order.leave(state));
            }
            super.leave(counters);
        }

        @Override
        public boolean isReady() {
            return state.hasOwn || (hasMore() && nanosUntilReady != WaitQueue.FOREVER);
        }

        @Override
        public boolean hasMore() {
            return state.hasOwn || version.get() != seenVersion;
        }

        @Override
        public long nanosUntilReady() {
            if (state.hasOwn || !lock.tryLock()) {
                return 0;
            }
            try {
                return order.nanosUntilReady();
            } finally {
                lock.unlock();
            }
        }

        @Override
        public boolean await(BooleanSupplier condition, long timeoutNanos) {
            int filling = held.isEmpty() ? 0 : 1;
            fillingBatches.addAndGet(filling);
            try {
                return super.await(condition, Math.min(timeoutNanos, timeout)) || timeout < timeoutNanos;
            } finally {
                fillingBatches.addAndGet(-filling);
            }
        }

        @Override
        public void signalNext() {
            // A worker that found nothing due goes back to wait for it, and needs no other to do the same.
            if (version.get() != seenVersion) {
                offerWork();
            }
        }

        @Override
        public boolean canMakeRoom() {
            return !capacity.isBuffered()
                    || holdsKeys.get()
                    || state.hasOwn
                    || nanosUntilReady != WaitQueue.FOREVER
                    || size.get() == 0;
        }

        @Override
        public void stopPolling() {
            seenVersion = -1;
            offerWork();
        }
    }
}
