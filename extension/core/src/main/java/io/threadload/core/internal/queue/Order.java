package io.threadload.core.internal.queue;

import io.threadload.core.internal.sync.WaitQueue;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The order in which a {@link LockedQueue} gives out entries. Its lock guards every call but {@link #prepare}. */
interface Order {

    /** Does, outside the lock, whatever has to be asked of an entry or its key before {@link #add}. */
    default Object prepare(Object entry, @Nullable Object key) {
        return entry;
    }

    /** Adds what was prepared. If this throws, nothing has changed. */
    void add(Object prepared);

    /** The next entry that this reader may handle now. It never calls users' code. */
    @Nullable
    Object poll(ReaderState reader);

    /** Whether entries belong to particular readers. Only then are {@link #join} and {@link #leave} called. */
    default boolean dividesEntries() {
        return false;
    }

    default void join(ReaderState reader) {}

    default void leave(ReaderState reader) {}

    /** The reader has finished the oldest of the entries in {@link ReaderState#held}. */
    default void done(ReaderState reader) {}

    /** See {@link QueueReader#putBack}. */
    default void putBack(ReaderState reader, Object entry, long due) {
        throw new UnsupportedOperationException("Only a pool that defers retries puts entries back");
    }

    /** 0 if any worker could take an entry now; otherwise how long until then, or {@link WaitQueue#FOREVER}. */
    default long nanosUntilReady() {
        return size() > 0 ? 0 : WaitQueue.FOREVER;
    }

    /** See {@link WorkQueue#evict}. */
    @Nullable
    Object evict(Object newcomer);

    default List<Object> removeAll() {
        return removeIf(entry -> true);
    }

    /** See {@link WorkQueue#removeIf}. */
    List<Object> removeIf(Predicate<Object> matches);

    int size();
}
