package io.threadload.core.internal.call;

import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.outcome.BatchCallback;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.outcome.OutcomeRecorder;
import io.threadload.core.internal.outcome.RetryTracker;
import java.util.Objects;

/**
 * Decides what follows a failed call. The next try is made elsewhere if the item's transport keeps it, later under {@code
 * retry-mode=deferred}, and otherwise here, where the worker does nothing else meanwhile. Each way keeps a key's order.
 */
public record RetryingCall(
        Call next, String label, RetryPolicy policy, Pacer pacer, WorkerHandle worker, OutcomeRecorder recorder)
        implements Call {

    @Override
    public Outcome call(Object entry) {
        Outcome outcome = next.call(entry);
        return mayRetry(entry, outcome) ? retry(entry, outcome) : outcome;
    }

    private Outcome retry(Object entry, Outcome first) {
        int items = BatchCallback.entriesOf(entry).size();
        Outcome outcome = first;
        RetryTracker.Episode episode = null;
        try {
            do {
                Throwable failure = Objects.requireNonNull(outcome.cause());
                long pause = policy.pauseNanos(tries(entry));
                recorder.log()
                        .warn(label + " failed, and will be tried again: " + policy.describe(tries(entry)), failure);
                recorder.retries().countRetries(items);
                worker.beginAttemptAfter(worker.attempt);
                if (Envelope.retryElsewhere(entry, pause, failure)) {
                    return Outcome.HANDED_BACK;
                } else if (policy.settings().defersRetries()) {
                    worker.retryAt = System.nanoTime() + pause;
                    return Outcome.deferred(failure);
                }
                episode = episode != null ? episode : recorder.retries().begin(items);
                worker.sleep(pause, () -> worker.pool.isAborted() || !Envelope.isWanted(entry));
                pacer.await(entry);
                outcome = next.call(entry);
                outcome = outcome.equals(Outcome.LEFT) ? Outcome.left(failure) : outcome;
            } while (mayRetry(entry, outcome));
            return outcome;
        } finally {
            recorder.retries().end(episode);
        }
    }

    private boolean mayRetry(Object entry, Outcome outcome) {
        return outcome.type() == Outcome.Type.FAILED
                && !worker.has(WorkerHandle.Request.TERMINATE)
                && policy.allowsRetry(tries(entry), Objects.requireNonNull(outcome.cause()));
    }

    private int tries(Object entry) {
        return worker.attempt - BatchCallback.splitsOf(entry);
    }
}
