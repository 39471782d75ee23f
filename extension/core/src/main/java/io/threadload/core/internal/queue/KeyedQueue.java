package io.threadload.core.internal.queue;

import io.threadload.core.internal.outcome.OutcomeRecorder;
import org.jspecify.annotations.Nullable;

/** A {@link KeyOrder} behind the lock, with the places of {@code key-capacity}. */
public final class KeyedQueue extends LockedQueue {
    private final KeyOrder order;
    private final Capacity capacity;

    KeyedQueue(KeyOrder order, Capacity capacity, OutcomeRecorder recorder) {
        super(order, capacity, recorder);
        this.order = order;
        this.capacity = capacity;
    }

    /** Asks for a place for an item of this key. It is granted at once if the key has room. */
    public KeyPlace request(Object key) {
        KeyPlace place = new KeyPlace(this, capacity, new KeyChain(key));
        change(() -> order.request(place));
        return place;
    }

    void giveUp(KeyPlace place) {
        change(() -> order.giveUp(place));
    }

    @Nullable
    Object evictFor(KeyPlace place) {
        return evictWith(() -> order.evictFor(place));
    }
}
