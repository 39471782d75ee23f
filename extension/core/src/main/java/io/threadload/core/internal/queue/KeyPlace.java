package io.threadload.core.internal.queue;

import io.threadload.core.internal.sync.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * A publisher's request for a place among the waiting items of one key. Whoever frees a place grants the oldest request, and
 * wakes its publisher alone. The publisher passes a granted place to the queue as the key, and closes it in any case.
 */
public final class KeyPlace implements AutoCloseable {
    private final KeyedQueue queue;
    private final Capacity capacity;
    private final Waiter waiter = new Waiter();
    private volatile boolean granted;
    private volatile @Nullable Runnable onGrant;

    // Only the publisher uses these.
    KeyChain chain;
    boolean filled;

    KeyPlace(KeyedQueue queue, Capacity capacity, KeyChain chain) {
        this.queue = queue;
        this.capacity = capacity;
        this.chain = chain;
    }

    void grant() {
        granted = true;
        capacity.keyPublishers.signal(waiter);
        Runnable action = onGrant;
        if (action != null) {
            action.run();
        }
    }

    /** For a thread that waits for several places. The action runs under the queue's lock, and only for a later grant. */
    public void onGrant(Runnable action) {
        onGrant = action;
    }

    public boolean isGranted() {
        return granted;
    }

    /** Waits until the place is granted, the pool refuses this publisher, the time is up, or the thread is interrupted. */
    public void await(long nanos) {
        capacity.keyPublishers.await(
                waiter, () -> granted || capacity.gate(Origin.CALLER) != AdmitResult.ADMITTED, nanos);
    }

    /** Takes out the oldest waiting entry of this key, unless the place has been granted or there is none. */
    public @Nullable Object evictOldest() {
        return queue.evictFor(this);
    }

    @Override
    public void close() {
        if (!filled) {
            queue.giveUp(this);
        }
    }
}
