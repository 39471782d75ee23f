package io.threadload.core.internal.queue;

import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.outcome.WorkerCounters;
import io.threadload.core.internal.sync.WaitQueue;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * How one worker takes entries from a {@link WorkQueue}. Only that worker calls it, except where a method says
 * otherwise. It finishes entries in the order in which it took them.
 */
public interface QueueReader {
    /** The next entry for a worker that holds none, or null if there is none right now. */
    @Nullable
    Object poll();

    /**
     * Like {@link #poll}, where the take and {@link Capacity#halt} are atomic steps on one word. The worker then need not
     * mark the take, which saves it a fence. Null proves nothing.
     */
    default @Nullable Object tryPoll() {
        return null;
    }

    /** Whether {@link #tryPoll} can take anything at present. */
    default boolean supportsTryPoll() {
        return false;
    }

    /** Like {@link #poll}, for a worker that is filling a batch. */
    default @Nullable Object pollMore() {
        return poll();
    }

    /** Up to so many further entries for a batch, if this reader can take them faster than one by one. */
    default List<Object> pollSome(int limit) {
        return List.of();
    }

    /** Whether a poll is worth trying. */
    boolean isReady();

    /** Whether {@link #pollMore} is worth trying. */
    default boolean hasMore() {
        return isReady();
    }

    /** How long until this worker can take an entry if nothing else changes: 0, a delay, or for ever. Any thread may ask. */
    default long nanosUntilReady() {
        return isReady() ? 0 : WaitQueue.FOREVER;
    }

    /** Waits until the condition holds, which includes {@link #isReady}. It may return early, and then returns true. */
    boolean await(BooleanSupplier condition, long timeoutNanos);

    /** Wakes another worker if there is work that it could take. This is due after each wait: see {@link WaitQueue}. */
    void signalNext();

    /** Like {@link #signalNext}, for a worker that will not poll for some time. */
    default void stopPolling() {
        signalNext();
    }

    /** Says what came of an entry, which is its outcome if no other worker has to see it. */
    void finish(Object entry, Outcome outcome, WorkerCounters counters);

    /** In place of {@link #finish}: the entry takes a place again, and waits until this {@code nanoTime}. Its key waits too. */
    default void putBack(Object entry, long due) {
        throw new UnsupportedOperationException("Only a pool that defers retries puts entries back");
    }

    /** Whether other workers see the same entries. */
    default boolean isShared() {
        return false;
    }

    /** Whether this worker, left to run, could make room. Any thread may ask. */
    boolean canMakeRoom();

    /** The worker, which holds nothing, has gone. */
    void leave(WorkerCounters counters);
}
