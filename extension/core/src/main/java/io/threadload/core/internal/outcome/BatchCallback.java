package io.threadload.core.internal.outcome;

import io.threadload.Batch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Stands for the callbacks of all entries in one call of a batch handler. The worker records their outcomes one by one. */
public final class BatchCallback implements ItemCallback {
    private final List<Object> entries;
    private final int splits;
    private final BitSet elsewhere = new BitSet(0);

    public BatchCallback(List<Object> entries, int splits) {
        this.entries = entries;
        this.splits = splits;
    }

    /** How often a failed batch was halved to give this call. Those calls count as attempts, but use up no retries. */
    public static int splitsOf(Object entry) {
        return Envelope.callbackOf(entry) instanceof BatchCallback batch ? batch.splits : 0;
    }

    /** The entries behind the entry of a call: those of its batch, or itself. */
    public static List<Object> entriesOf(Object entry) {
        return Envelope.callbackOf(entry) instanceof BatchCallback batch ? batch.entries : List.of(entry);
    }

    /** The entry that is passed down the stack of decorators. */
    public Envelope toEntry() {
        List<Object> items = new ArrayList<>(entries.size());
        entries.forEach(entry -> items.add(Envelope.itemOf(entry)));
        return new Envelope(Batch.copyOf(items), this, null, Envelope.UNTIMED);
    }

    /** Whether the entry at this index is no longer this pool's to try. */
    public boolean hasLeft(int index) {
        return elsewhere.get(index) || !Envelope.isWanted(entries.get(index));
    }

    @Override
    public boolean isWanted() {
        for (int i = 0; i < entries.size(); i++) {
            if (hasLeft(i)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean retryElsewhere(Duration pause, Throwable cause) {
        for (int i = 0; i < entries.size(); i++) {
            elsewhere.set(i, Envelope.retryElsewhere(entries.get(i), pause.toNanos(), cause));
        }
        return !elsewhere.isEmpty();
    }
}
