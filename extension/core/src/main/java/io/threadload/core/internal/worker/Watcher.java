package io.threadload.core.internal.worker;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A thread that looks at a pool's workers, and sleeps in between, until it is stopped. */
abstract class Watcher {
    final WorkerSet workers;
    private volatile @Nullable Thread thread;
    private volatile boolean stopped;

    Watcher(WorkerSet workers) {
        this.workers = workers;
    }

    /** Returns the nanoseconds until the next look. */
    abstract long look();

    final void start(String role) {
        workers.startHelper(workers.watcherThreads, role, this::watch, started -> thread = started);
    }

    final void stop() {
        stopped = true;
        wake();
    }

    final void wake() {
        LockSupport.unpark(thread);
    }

    private void watch() {
        while (!stopped) {
            long pause = look();
            Thread.interrupted();
            if (!stopped) {
                LockSupport.parkNanos(this, pause);
            }
        }
    }
}
