package io.threadload.core.internal.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A thread has one permit for all that parks it, and a lock that a waiter takes must not use up its wake-up. */
@Timeout(30)
class PermitTest {

    @Test
    void aSignalCountsAlthoughTheConditionHasParked() {
        WaitQueue queue = new WaitQueue();
        Waiter waiter = new Waiter();
        AtomicBoolean signalled = new AtomicBoolean();
        boolean met = queue.await(
                waiter,
                () -> {
                    if (!waiter.asleep || signalled.getAndSet(true)) {
                        return signalled.get();
                    }
                    queue.signal();
                    LockSupport.parkNanos(1);
                    return false;
                },
                WaitQueue.FOREVER);
        assertThat(met).isTrue();
        assertThat(Thread.interrupted())
                .as("woken only by the test's time limit")
                .isFalse();
    }

    @Test
    void aSpinLockLeavesThePermit() throws Exception {
        SpinLock lock = new SpinLock(new FloodDetector());
        lock.lock();
        FutureTask<Boolean> contender = new FutureTask<>(() -> {
            LockSupport.unpark(Thread.currentThread());
            lock.lock();
            LockSupport.park();
            return true;
        });
        Thread thread = new Thread(contender);
        thread.setDaemon(true);
        thread.start();
        while (thread.getState() != Thread.State.TIMED_WAITING
                && !Thread.currentThread().isInterrupted()) {
            Thread.onSpinWait();
        }
        lock.unlock();
        assertThat(contender.get(20, TimeUnit.SECONDS)).isTrue();
    }
}
