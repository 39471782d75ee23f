package io.threadload.core.internal.engine;

import io.threadload.RejectedItemException;
import io.threadload.RejectedItemException.Reason;
import io.threadload.core.internal.outcome.Counts;
import io.threadload.core.internal.queue.AdmitResult;
import java.util.Map;

/** Counts the items that a pool refuses. Any thread may call it. */
public final class Refusals {
    private final String pool;
    private final Counts<Reason> counts = new Counts<>(Reason.class);

    Refusals(String pool) {
        this.pool = pool;
    }

    /** Counts one item, and returns what to tell its publisher. */
    RejectedItemException refuse(AdmitResult result, int acceptedBefore) {
        count(result.reason(), 1);
        return new RejectedItemException(pool, result.reason(), acceptedBefore);
    }

    public void count(Reason reason, int items) {
        counts.add(reason, items);
    }

    /** The same refusal, for a {@code publishAll} that had so many items accepted before it. */
    public static RejectedItemException after(int accepted, RejectedItemException refusal) {
        return (RejectedItemException)
                new RejectedItemException(refusal.pool(), refusal.reason(), accepted).initCause(refusal.getCause());
    }

    Map<Reason, Long> snapshot() {
        return counts.snapshot();
    }
}
