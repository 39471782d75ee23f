package io.threadload.core.internal.queue;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Holds admitted entries until workers take them. It has no bound of its own: callers hold a place in the {@link Capacity}
 * for what they put, and it releases the place of whatever leaves. Any thread may call it.
 */
public interface WorkQueue {
    /** The answer of {@link #evict} when the entry to drop is the one that was to come in. */
    Object NEWCOMER = new Object();

    /** Stores an entry and wakes a worker for it. If this throws, nothing was stored. */
    void put(Object entry, @Nullable Object key);

    /** Stores some of {@code count} entries without keys, at least one, and returns how many. */
    default int putSome(Object[] entries, int from, int count) {
        put(entries[from], null);
        return 1;
    }

    /**
     * Another thread is going to store entries for the caller.
     *
     * @throws IllegalStateException if the queue takes entries from one thread only, and that is not the caller
     */
    default void allowSecondWriter() {}

    /** The reader for a new worker. */
    QueueReader join();

    /**
     * Takes out the entry that overflow drops: the oldest, or in a priority queue the one that would run last.
     *
     * @return that entry, {@link #NEWCOMER}, or null if there is nothing to take right now
     */
    @Nullable
    Object evict(Object newcomer);

    /** Takes out all that waits, in order. */
    List<Object> removeAll();

    /** Takes out the entries that match. It may leave some to the workers, but none of an executor, and none deferred. */
    default List<Object> removeIf(Predicate<Object> matches) {
        return List.of();
    }

    /** How many entries are stored, which lags behind the capacity's count while a put or a take is under way. */
    int size();

    /** How often entries have passed from one reader to another. A look at each reader in turn can miss those. */
    default long moves() {
        return 0;
    }
}
