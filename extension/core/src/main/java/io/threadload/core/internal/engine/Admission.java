package io.threadload.core.internal.engine;

import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.queue.Capacity;
import io.threadload.core.internal.queue.KeyPlace;
import io.threadload.core.internal.queue.Origin;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.sync.Backoff;
import io.threadload.core.internal.sync.OutOfLine;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.worker.DeadlockDetector;
import io.threadload.core.internal.worker.PoolContext;
import io.threadload.core.internal.worker.WorkerGroup;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gets a publisher a place in the {@link Capacity}, and waits for it if it may. With {@code fair}, waiting publishers queue
 * at a fair lock, and only its holder waits for room. It keeps the lock until it has stored its entry, so that the next
 * cannot overtake it.
 */
final class Admission {
    /** A yield can take a time slice, so a publisher with less time than this takes a free place at once. */
    private static final long SHORTEST_TIMEOUT_TO_YIELD = TimeUnit.SECONDS.toNanos(1);

    final EventLoopWarning eventLoopWarning;

    private final Capacity capacity;
    private final WorkerGroup group;
    private final @Nullable ReentrantLock fairLock;
    private final BooleanSupplier isAnswered;

    Admission(PoolContext pool, WorkerGroup group) {
        this.capacity = pool.capacity();
        this.group = group;
        this.eventLoopWarning = new EventLoopWarning(pool.log());
        this.fairLock = pool.settings().get(Setting.FAIR) ? new ReentrantLock(true) : null;
        this.isAnswered = () -> capacity.peek(Origin.CALLER) != AdmitResult.FULL;
    }

    /**
     * Takes one place. The caller stores its entry and then calls {@link #done}, whatever the answer. Without any time to
     * wait, the lack of room is FULL and not TIMED_OUT.
     */
    AdmitResult admit(long timeoutNanos) {
        return fairLock == null && capacity.admitToKnownRoom()
                ? AdmitResult.ADMITTED
                : OutOfLine.apply(Admission::admitSlowly, this, timeoutNanos);
    }

    private AdmitResult admitSlowly(long timeoutNanos) {
        if (timeoutNanos >= SHORTEST_TIMEOUT_TO_YIELD && fairLock == null) {
            capacity.giveWayIfCrowded();
        }
        AdmitResult result = mustQueue() ? peekWithoutOvertaking() : tryAdmit();
        return result != AdmitResult.FULL || timeoutNanos <= 0
                ? result
                : OutOfLine.apply(Admission::await, this, timeoutNanos);
    }

    private AdmitResult await(long timeoutNanos) {
        long deadline = System.nanoTime() + ShutdownCoordinator.limit(timeoutNanos);
        if (group.callerBlocksWorkers()) {
            return AdmitResult.WOULD_DEADLOCK;
        }
        if (group.isOwnThread()) {
            return awaitAsWorker(deadline);
        }
        eventLoopWarning.check();
        try {
            if (fairLock != null && !fairLock.tryLock(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                return AdmitResult.TIMED_OUT;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return AdmitResult.INTERRUPTED;
        }
        AdmitResult result = fairLock == null ? AdmitResult.FULL : tryAdmit();
        while (result == AdmitResult.FULL) {
            result = awaitOnce(isAnswered, deadline);
        }
        return result;
    }

    /** Waits for a place among the items of a key. The pool's own workers do not: the key may be waiting for them. */
    AdmitResult awaitKey(KeyPlace place, long timeoutNanos) {
        boolean mayWait = !group.isOwnThread() && !group.callerBlocksWorkers();
        if (!place.isGranted() && timeoutNanos > 0 && mayWait) {
            eventLoopWarning.check();
            place.await(ShutdownCoordinator.limit(timeoutNanos));
        }
        AdmitResult gate = capacity.gate(Origin.CALLER);
        if (place.isGranted()) {
            return AdmitResult.ADMITTED;
        } else if (gate != AdmitResult.ADMITTED) {
            return gate;
        } else if (timeoutNanos <= 0) {
            return AdmitResult.FULL;
        } else if (!mayWait) {
            return AdmitResult.WOULD_DEADLOCK;
        }
        return Thread.currentThread().isInterrupted() ? AdmitResult.INTERRUPTED : AdmitResult.TIMED_OUT;
    }

    void done() {
        if (fairLock != null && fairLock.isHeldByCurrentThread()) {
            fairLock.unlock();
        }
    }

    /** Takes one place if there is one, ahead of any who wait. */
    AdmitResult tryAdmit() {
        AdmitResult result = capacity.admit(Origin.CALLER, 0);
        if (result != AdmitResult.NO_WORKERS) {
            return result;
        }
        group.revive();
        return capacity.admit(Origin.CALLER, 0);
    }

    private boolean mustQueue() {
        return fairLock != null && (fairLock.isLocked() || fairLock.hasQueuedThreads());
    }

    /** The answer for a caller that must not overtake those who wait: FULL, unless the gate refuses it. */
    AdmitResult peekWithoutOvertaking() {
        AdmitResult result = capacity.peek(Origin.CALLER);
        return result == AdmitResult.ADMITTED ? AdmitResult.FULL : result;
    }

    /** One of the pool's workers does not queue at the lock: those ahead of it could be waiting for it. */
    private AdmitResult awaitAsWorker(long deadline) {
        DeadlockDetector detector = group.deadlockDetector;
        detector.enter();
        try {
            while (true) {
                AdmitResult result = awaitOnce(() -> isAnswered.getAsBoolean() || detector.looksStuck(), deadline);
                if (result != AdmitResult.FULL) {
                    return result;
                } else if (detector.giveUpIfStuck()) {
                    return AdmitResult.WOULD_DEADLOCK;
                }
                Backoff.pause();
            }
        } finally {
            detector.exit();
        }
    }

    /** Returns FULL if the caller is to wait again. */
    private AdmitResult awaitOnce(BooleanSupplier condition, long deadline) {
        WaitQueue publishers = capacity.publishers();
        capacity.awaitRoom(condition, deadline - System.nanoTime());
        AdmitResult result = tryAdmit();
        if (publishers.needsSignal() && capacity.peek(Origin.INTERNAL) == AdmitResult.ADMITTED) {
            publishers.signal();
        }
        if (result != AdmitResult.FULL) {
            return result;
        } else if (Thread.currentThread().isInterrupted()) {
            return AdmitResult.INTERRUPTED;
        }
        return deadline - System.nanoTime() > 0 ? result : AdmitResult.TIMED_OUT;
    }
}
