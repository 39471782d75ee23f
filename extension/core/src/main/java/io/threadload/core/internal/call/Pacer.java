package io.threadload.core.internal.call;

import io.threadload.core.internal.lifecycle.PoolState;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.outcome.BatchCallback;
import io.threadload.core.internal.outcome.EntryBatch;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.sync.WaitQueue;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds one worker to {@code rate-limit}.
 *
 * @param limiter null where there is no limit
 */
public record Pacer(@Nullable RateLimiter limiter, WorkerHandle worker) {

    /** Waits until an entry, a call's batch or an {@link EntryBatch} may start, or the pool is aborted. */
    public void await(Object work) {
        if (limiter == null) {
            return;
        }
        List<Object> entries = work instanceof EntryBatch batch ? batch.entries : BatchCallback.entriesOf(work);
        BooleanSupplier unwanted =
                () -> worker.pool.isAborted() || entries.stream().noneMatch(Envelope::isWanted);
        // The wait can be long, and an item must not start long after its pool was paused.
        while (!unwanted.getAsBoolean()
                && !limiter.acquire(entries.size(), () -> isPaused() || unwanted.getAsBoolean())) {
            worker.sleep(WaitQueue.FOREVER, () -> !isPaused());
        }
    }

    private boolean isPaused() {
        return worker.pool.state() == PoolState.PAUSED;
    }
}
