package io.threadload.core.internal.queue;

import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.outcome.OutcomeRecorder;
import io.threadload.core.internal.outcome.WorkerCounters;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.sync.Waiter;
import java.util.function.BooleanSupplier;

/** The reader of a worker that competes with others: what it takes is its alone. */
abstract class CompetingReader implements QueueReader {
    final Waiter waiter = new Waiter();
    private final WaitQueue workers;
    private final Capacity capacity;
    private final OutcomeRecorder recorder;

    CompetingReader(WaitQueue workers, Capacity capacity, OutcomeRecorder recorder) {
        this.workers = workers;
        this.capacity = capacity;
        this.recorder = recorder;
    }

    /** The oldest entry that this worker holds needs it no more. */
    void done() {}

    @Override
    public boolean await(BooleanSupplier condition, long timeoutNanos) {
        return workers.await(waiter, condition, timeoutNanos);
    }

    @Override
    public final void finish(Object entry, Outcome outcome, WorkerCounters counters) {
        if (!capacity.isBuffered()) {
            // Without a buffer, the place stands for the worker itself.
            capacity.release(1);
        }
        recorder.complete(entry, outcome, counters);
        // The key is freed last, so that the outcome of its next item cannot be told before this one.
        done();
    }

    @Override
    public void leave(WorkerCounters counters) {
        stopPolling();
    }
}
