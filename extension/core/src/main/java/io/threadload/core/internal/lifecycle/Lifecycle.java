package io.threadload.core.internal.lifecycle;

import io.threadload.core.internal.queue.Capacity;

/**
 * Owns a pool's {@link PoolState}. Apart from resuming, the state only moves forward, and may skip steps.
 *
 * <pre>
 * to          made by                                                    wakes
 * PAUSED      pause()                                                    workers
 * RUNNING     resume()                                                   workers
 * PREPARING   the thread that shuts down, in all pools before it goes on workers
 * DRAINING    that thread                                                workers, publishers
 * CLOSED      that thread, once all pools are quiescent. After           workers, publishers
 *             ExecutorService.shutdown, or a shutdown by a worker,
 *             whichever thread finds the backlog empty
 * EXITING     whichever thread finds the closed queue empty              workers
 * ABORTED     the thread that shuts down, at the timeout or when only    workers, busy ones with an interrupt; publishers
 *             stranded items are left; shutdownNow
 * TERMINATED  that thread as its last step, or the last worker to exit   workers, publishers
 * </pre>
 *
 * <p>A transition first sets the gate of the {@link Capacity} and then writes the state, so whoever reads CLOSED knows
 * that no further item can be admitted. Publishers are woken when the gate changes, so not again after CLOSED. In PAUSED,
 * ABORTED and TERMINATED the capacity is also halted, which makes {@code QueueReader.tryPoll} take nothing. Then {@code
 * WorkerGroup.stateChanged} runs outside the monitor, and wakes the workers.
 */
public final class Lifecycle {
    private final Capacity capacity;
    private final Runnable onStateChange;
    private volatile PoolState state = PoolState.RUNNING;

    public Lifecycle(Capacity capacity, Runnable onStateChange) {
        this.capacity = capacity;
        this.onStateChange = onStateChange;
    }

    public PoolState state() {
        return state;
    }

    public boolean isAtLeast(PoolState least) {
        return state.compareTo(least) >= 0;
    }

    public boolean isShuttingDown() {
        return isAtLeast(PoolState.PREPARING);
    }

    /** Whether no further call may start, which also holds after an orderly end. */
    public boolean isAborted() {
        PoolState now = state;
        return now == PoolState.ABORTED || now == PoolState.TERMINATED;
    }

    /** Moves to the target, unless the pool is past it. RUNNING may also follow PAUSED. */
    public void moveTo(PoolState target) {
        moveTo(target, () -> {});
    }

    /** Like {@link #moveTo(PoolState)}, with an action that sees the workers before they are woken. It runs in any case. */
    public void moveTo(PoolState target, Runnable beforeWaking) {
        synchronized (this) {
            if (!isShuttingDown() || !isAtLeast(target)) {
                if (target == PoolState.DRAINING) {
                    capacity.closeToExternal();
                } else if (target.compareTo(PoolState.CLOSED) >= 0) {
                    capacity.close();
                }
                if (target == PoolState.PAUSED || target.compareTo(PoolState.ABORTED) >= 0) {
                    capacity.halt();
                } else {
                    capacity.resume();
                }
                state = target;
            }
        }
        beforeWaking.run();
        onStateChange.run();
    }
}
