package io.threadload.core.internal.worker;

import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.sync.WaitQueue;

/**
 * The one thread that enforces a pool's {@code call-timeout}. It sleeps until the earliest deadline. A call that begins
 * meanwhile is due later than that, so it wakes the timer only if that has found no call at all.
 *
 * <p>The timer says that it is dormant before it looks at the deadlines, and a worker sets its deadline before it reads
 * that, so one of them sees the other.
 */
final class CallTimer extends Watcher {
    /** A look at all workers is not repeated sooner than this for each, which keeps a huge pool's timer cheap. */
    private static final long NANOS_PER_WORKER = 10_000;

    private volatile boolean dormant;

    CallTimer(WorkerSet workers) {
        super(workers);
    }

    void wakeIfDormant() {
        if (dormant) {
            wake();
        }
    }

    @Override
    long look() {
        dormant = true;
        long pause = WaitQueue.FOREVER;
        for (WorkerHandle worker : workers.handles()) {
            pause = Math.min(pause, worker.deadline.check());
        }
        dormant = pause == WaitQueue.FOREVER;
        return Math.max(pause, workers.size() * NANOS_PER_WORKER);
    }
}
