package io.threadload.core.internal.queue;

import io.threadload.core.internal.outcome.OutcomeRecorder;
import io.threadload.core.internal.outcome.WorkerCounters;
import io.threadload.core.internal.settings.WaitStrategy;
import io.threadload.core.internal.sync.Backoff;
import io.threadload.core.internal.sync.WaitQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The default queue. Entries without a key go through one lock-free array that all workers poll. Entries with a key go to
 * the {@link WorkerQueue} of the worker that owns the key, marked with how many had entered the array, so that neither sort
 * starves the other.
 */
final class FifoQueue implements WorkQueue {
    private final MpmcArrayQueue shared;
    private final WaitQueue workers;
    private final KeyRouter router;
    private final Capacity capacity;
    private final OutcomeRecorder recorder;

    FifoQueue(int size, Capacity capacity, OutcomeRecorder recorder) {
        this.shared = new MpmcArrayQueue(size, capacity);
        this.workers = capacity.newWaitQueue(WaitStrategy.BLOCK);
        this.router = new KeyRouter(workers, KeyRouter.BUCKET_BITS);
        this.capacity = capacity;
        this.recorder = recorder;
    }

    @Override
    public void put(Object entry, @Nullable Object key) {
        if (key != null) {
            router.put(entry, key.hashCode(), capacity.stored(), shared.putCount());
            return;
        }
        shared.put(entry);
        workers.signal();
    }

    @Override
    public int putSome(Object[] entries, int from, int count) {
        shared.putAll(entries, from, count);
        workers.signal();
        return count;
    }

    @Override
    public QueueReader join() {
        return new FifoReader();
    }

    @Override
    public @Nullable Object evict(Object newcomer) {
        WorkerQueue queue = router.queueWithOldest();
        Object keyed = queue == null ? null : pollKeyed(queue);
        return keyed != null ? keyed : shared.new Taker().poll();
    }

    private @Nullable Object pollKeyed(WorkerQueue queue) {
        Object keyed = queue.poll(shared.takenCount());
        if (keyed != null) {
            capacity.release(1);
        }
        return keyed;
    }

    @Override
    public List<Object> removeAll() {
        List<Object> entries = new ArrayList<>();
        List<WorkerQueue.Keyed> allKeyed = router.removeAll();
        // Read before any place is freed, so that what comes in afterwards stays.
        long end = shared.putCount();
        for (WorkerQueue.Keyed keyed : allKeyed) {
            removeShared(keyed.mark(), entries);
            entries.add(keyed.entry());
            capacity.release(1);
        }
        removeShared(end, entries);
        return entries;
    }

    @Override
    public List<Object> removeIf(Predicate<Object> matches) {
        return shared.removeIf(matches);
    }

    private void removeShared(long upTo, List<Object> entries) {
        MpmcArrayQueue.Taker taker = shared.new Taker();
        while (shared.takenCount() < upTo) {
            Object entry = taker.poll();
            if (entry == null) {
                Backoff.pause();
            } else {
                entries.add(entry);
            }
        }
    }

    @Override
    public int size() {
        return shared.size() + router.size();
    }

    @Override
    public long moves() {
        return router.moves();
    }

    private final class FifoReader extends CompetingReader {
        private final WorkerQueue queue = new WorkerQueue(waiter, capacity.flood);
        private final MpmcArrayQueue.Taker taker = shared.new Taker();

        FifoReader() {
            super(workers, capacity, recorder);
            router.join(queue);
        }

        @Override
        public @Nullable Object poll() {
            if (!queue.served) {
                queue.served = true;
            }
            if (queue.hasSurplus) {
                router.rebalance(queue);
            }
            return pollMore();
        }

        @Override
        public boolean supportsTryPoll() {
            return !router.isInUse();
        }

        @Override
        public @Nullable Object tryPoll() {
            return taker.tryPoll();
        }

        @Override
        public @Nullable Object pollMore() {
            Object keyed = router.isInUse() ? pollKeyed(queue) : null;
            return keyed != null ? keyed : taker.poll();
        }

        @Override
        public List<Object> pollSome(int limit) {
            return router.isInUse() ? List.of() : taker.pollSome(limit);
        }

        @Override
        public boolean isReady() {
            return queue.hasSurplus || hasMore();
        }

        @Override
        public boolean hasMore() {
            return shared.size() > 0 || (router.isInUse() && queue.size() > 0);
        }

        @Override
        public void signalNext() {
            if (workers.needsSignal() && shared.size() > 0) {
                workers.signal();
            }
        }

        @Override
        public boolean canMakeRoom() {
            return !router.isInUse() || isReady();
        }

        @Override
        public void leave(WorkerCounters counters) {
            router.leave(queue);
            super.leave(counters);
        }
    }
}
