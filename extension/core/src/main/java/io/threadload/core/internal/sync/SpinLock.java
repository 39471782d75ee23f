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
        if (!held.compareAndSet(0, 1) && OutOfLine.apply(SpinLock::contend, this, 0)) {
            // Waiters take this lock just before they park, and a sleep may have used up the permit for that.
            LockSupport.unpark(Thread.currentThread());
        }
    }

    /** For rare steps. Those on an item's path lock by hand, which allocates nothing. */
    public void runLocked(Runnable step) {
        lock();
        try {
            step.run();
        } finally {
            unlock();
        }
    }

    /** Takes the lock, and returns whether it had to sleep. */
    private boolean contend(long collisions) {
        boolean slept;
        do {
            slept = flood.giveWay(collisions++);
        } while (!held.compareAndSet(0, 1));
        return slept;
    }

    public void unlock() {
        held.setRelease(0);
    }
}
