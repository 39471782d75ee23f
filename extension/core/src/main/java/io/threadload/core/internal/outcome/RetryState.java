package io.threadload.core.internal.outcome;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How far an item has come with its handlers. Only an item that has failed, or has gone back into the queue, has one. It
 * belongs to the thread that holds the item.
 */
public final class RetryState {
    /** The handlers that are done with the item, by identity. */
    public final Set<Object> finished = Collections.newSetFromMap(new IdentityHashMap<>(2));

    /** What those handlers made of it. */
    public Outcome outcome = Outcome.UNMATCHED;

    /** Handlers of a later priority do not get the item. */
    public int lastPriority = Integer.MAX_VALUE;

    /** The failed tries of the handler whose turn it is. */
    public int tries;

    /** How many of those tries ended with its batch being halved. */
    public int splits;

    /** The {@code nanoTime} before which the item is not taken again. */
    public long due = System.nanoTime();

    public @Nullable Throwable lastFailure;
    public RetryTracker.@Nullable Episode episode;
}
