package io.threadload.core.internal.worker;

import io.threadload.core.internal.call.Call;
import io.threadload.core.internal.call.Sampler;
import io.threadload.core.internal.lifecycle.Lifecycle;
import io.threadload.core.internal.outcome.FailureLog;
import io.threadload.core.internal.outcome.OutcomeRecorder;
import io.threadload.core.internal.queue.Capacity;
import io.threadload.core.internal.queue.WorkQueue;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.sync.WaitQueue;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the publishers and workers of one pool share.
 *
 * @param progress where threads wait for the pool to be idle or for its workers to stop
 * @param sampler null where nothing is timed
 * @param wrapper adds a transport's own decorator around each try
 */
public record PoolContext(
        Settings settings,
        Lifecycle lifecycle,
        Capacity capacity,
        WorkQueue queue,
        OutcomeRecorder recorder,
        WaitQueue progress,
        @Nullable Sampler sampler,
        UnaryOperator<Call> wrapper) {
    public FailureLog log() {
        return recorder.log();
    }

    /** Whether every accepted item has had its outcome. */
    public boolean isIdle() {
        // In this order, equal counts prove that there was a moment with nothing pending.
        long completed = recorder.completed();
        return completed == capacity.accepted();
    }
}
