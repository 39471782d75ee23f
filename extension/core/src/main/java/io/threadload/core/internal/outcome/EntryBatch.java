package io.threadload.core.internal.outcome;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The entries that a worker has taken together, with their outcomes so far. Other threads only ask what is unfinished. */
public final class EntryBatch {
    public final List<Object> entries;
    public final Outcome[] outcomes;
    private final AtomicInteger finishing = new AtomicInteger();

    /** The entries from this index on go back into the queue, because the first of them is deferred. */
    public int end;

    public EntryBatch(List<Object> entries) {
        this.entries = entries;
        this.end = entries.size();
        this.outcomes = new Outcome[entries.size()];
        for (int i = 0; i < outcomes.length; i++) {
            RetryState earlier = Envelope.retryStateOf(entries.get(i));
            outcomes[i] = earlier == null ? Outcome.UNMATCHED : earlier.outcome;
        }
    }

    /** The retry state of the entry at this index, which is put in an envelope that has one if need be. */
    public RetryState retryState(int index) {
        RetryState retryState = Envelope.retryStateOf(entries.get(index));
        if (retryState == null) {
            retryState = new RetryState();
            entries.set(index, Envelope.withRetryState(entries.get(index), retryState));
        }
        return retryState;
    }

    /** The entries up to this index are finished or being finished. */
    public void startFinishing(int index) {
        finishing.setRelease(index + 1);
    }

    public boolean isFinishing() {
        return finishing.get() > 0;
    }

    public List<Object> unfinished() {
        return entries.subList(finishing.get(), entries.size());
    }
}
