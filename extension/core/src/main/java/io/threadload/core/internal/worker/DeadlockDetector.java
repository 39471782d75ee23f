package io.threadload.core.internal.worker;

import io.threadload.core.internal.lifecycle.PoolState;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.queue.Capacity;
import io.threadload.core.internal.queue.Origin;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The workers that wait for room in their own pool, which is a deadlock once no other worker can make any. Each adds and
 * removes itself. A first look takes no lock and may err. The second, under the monitor, counts only if no entry moved
 * while it was taken.
 */
public final class DeadlockDetector {
    private final WorkerSet workers;
    private final PoolContext pool;
    private final Set<WorkerHandle> waiting = ConcurrentHashMap.newKeySet();

    DeadlockDetector(WorkerSet workers, PoolContext pool) {
        this.workers = workers;
        this.pool = pool;
    }

    /** The calling worker is about to wait. */
    public void enter() {
        waiting.add(Objects.requireNonNull(WorkerHandle.current()));
    }

    public void exit() {
        waiting.remove(Objects.requireNonNull(WorkerHandle.current()));
    }

    /** Whether no worker that is free to run could make room. While an item is on its way in or out, this may err. */
    public boolean looksStuck() {
        return holdEveryPlace()
                || workers.handles().stream()
                        .noneMatch(worker -> !waiting.contains(worker) && worker.reader.canMakeRoom());
    }

    /** Without a buffer, retiring workers keep their places, so all can be taken while other workers idle. */
    private boolean holdEveryPlace() {
        if (pool.capacity().isBuffered() || pool.lifecycle().state() == PoolState.PAUSED) {
            return false;
        }
        long held = waiting.stream().filter(WorkerHandle::isBusy).count();
        return held > 0 && held >= pool.capacity().placesInUse();
    }

    /** Makes sure of {@link #looksStuck}. If it is so, the caller stops counting as waiting, so only one worker is refused. */
    public synchronized boolean giveUpIfStuck() {
        long released = pool.capacity().released();
        long moves = pool.queue().moves();
        boolean stuck = isFull()
                && looksStuck()
                && isFull()
                && pool.capacity().released() == released
                && pool.queue().moves() == moves;
        if (stuck) {
            exit();
        }
        return stuck;
    }

    /** Whether every place is taken by an entry that has been stored. */
    private boolean isFull() {
        Capacity capacity = pool.capacity();
        return capacity.peek(Origin.INTERNAL) == AdmitResult.FULL
                && (!capacity.isBuffered() || pool.queue().size() >= capacity.placesInUse());
    }

    /** A worker that could have made room may have run out of work, or gone. */
    void recheck() {
        if (!waiting.isEmpty()) {
            pool.capacity().publishers().signalAll();
        }
    }
}
