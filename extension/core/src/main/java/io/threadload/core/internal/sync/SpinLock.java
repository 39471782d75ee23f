package io.threadload.core.internal.sync;

import java.util.concurrent.locks.LockSupport;

/**
 * A lock for a few instructions that never block and never call users' code. It costs one atomic operation, and a
 * contender spins or yields before it sleeps. Not reentrant.
 */
public final class SpinLock {
    private final PaddedLong held = new PaddedLong(0);
    private final FloodDetector flood;

    public SpinLock(FloodDetector flood) {
        this.flood = flood;
    }

    public void lock() {
        if (!held.compareAndSet(0, 1)) {
            OutOfLine.run(SpinLock::contend, this, 0);
        }
    }

    private void contend(long losses) {
        do {
            flood.giveWay(losses++);
        } while (!held.compareAndSet(0, 1));
        if (losses > Backoff.COLLISIONS_BEFORE_PAUSE) {
            // Waiters take this lock just before they park, and a pause may have used up a permit that was meant for
            // that.
            LockSupport.unpark(Thread.currentThread());
        }
    }

    public void unlock() {
        held.setRelease(0);
    }
}
