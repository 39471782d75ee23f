package io.threadload.core.internal.queue;

import com.lmax.disruptor.util.Util;
import io.threadload.core.internal.sync.Backoff;
import io.threadload.core.internal.sync.FloodDetector;
import io.threadload.core.internal.sync.PaddedLong;
import io.threadload.core.internal.sync.Slots;
import io.threadload.core.internal.sync.WaitQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A circular array into which any thread puts and from which any thread takes, in order and without a lock.
 *
 * <p>A thread claims slots by moving an index, and then fills or clears them. A publisher claims only slots that are
 * clear. A taker claims only slots that are filled and lie below the tail, so what it finds is never left over from the lap
 * before. That is all the state there is: a queue with a sequence number for each slot would move three times as many cache
 * lines between cores.
 *
 * <p>The array has no bound of its own. Publishers hold a place in the {@link Capacity}, and the head is one of the
 * capacity's counts of releases, so taking an entry frees its place in the same atomic step.
 */
final class MpmcArrayQueue {
    /** Set in the head while entries are removed from the middle. The array then looks empty to takers. */
    private static final long LOCKED = 1L << 62;

    private final @Nullable Object[] slots;
    private final PaddedLong tail = new PaddedLong(0);
    private final PaddedLong head;
    private final WaitQueue publishers;
    private final FloodDetector flood;

    MpmcArrayQueue(int size, Capacity capacity) {
        this.slots = new Object[Util.ceilingNextPowerOfTwo(size)];
        this.head = capacity.releasedInOrder;
        this.publishers = capacity.publishers();
        this.flood = capacity.flood;
    }

    void put(Object entry) {
        long index = tail.get();
        if (Slots.getAcquire(slots, index) != null || !tail.compareAndSet(index, index + 1)) {
            index = claim(1);
        }
        Slots.setRelease(slots, index, entry);
    }

    void putAll(Object[] entries, int from, int count) {
        long first = claim(count);
        for (int i = 0; i < count; i++) {
            Slots.setRelease(slots, first + i, entries[from + i]);
        }
    }

    private long claim(int count) {
        for (int losses = 0; ; losses++) {
            long first = tail.get();
            if (areClear(first, count) && tail.compareAndSet(first, first + count)) {
                return first;
            }
            flood.afterCollision(losses);
        }
    }

    /** Takes out the entries that match, and closes the gaps by moving older entries towards the tail. */
    synchronized List<Object> removeIf(Predicate<Object> matches) {
        Set<Object> doomed = Collections.newSetFromMap(new IdentityHashMap<>());
        for (long index = takenCount(), end = tail.get(); index < end; index++) {
            Object entry = Slots.getAcquire(slots, index);
            if (entry != null && matches.test(entry)) {
                doomed.add(entry);
            }
        }
        if (doomed.isEmpty()) {
            return List.of();
        }
        List<Object> removed = new ArrayList<>(doomed.size());
        long first = head.getAndAdd(LOCKED) & Capacity.COUNT;
        for (long index = tail.get() - 1; index >= first; index--) {
            Object entry;
            while ((entry = Slots.getAcquire(slots, index)) == null) {
                Backoff.pause();
            }
            if (doomed.contains(entry)) {
                removed.add(entry);
            } else {
                Slots.setRelease(slots, index + removed.size(), entry);
            }
        }
        for (int i = 0; i < removed.size(); i++) {
            Slots.setRelease(slots, first + i, null);
        }
        head.getAndAdd(removed.size() - LOCKED);
        publishers.signal();
        return removed;
    }

    private boolean areClear(long first, int count) {
        for (int i = 0; i < count; i++) {
            if (Slots.getAcquire(slots, first + i) != null) {
                return false;
            }
        }
        return true;
    }

    /** How many slots in a row are filled, up to a limit. */
    private int countFilled(long first, int limit) {
        int length = 0;
        while (length < limit && Slots.getAcquire(slots, first + length) != null) {
            length++;
        }
        return length;
    }

    /** How many entries have ever been put, or are being put right now. */
    long putCount() {
        return tail.get();
    }

    long takenCount() {
        return head.get() & Capacity.COUNT;
    }

    int size() {
        long taken = takenCount();
        return (int) Math.min(slots.length, tail.get() - taken);
    }

    /** One thread's way to take. It looks at the tail only when it has used up what it last saw there. */
    final class Taker {
        // Copies, which spare each take a load for each use.
        private final @Nullable Object[] slots = MpmcArrayQueue.this.slots;
        private final PaddedLong head = MpmcArrayQueue.this.head;
        private final WaitQueue publishers = MpmcArrayQueue.this.publishers;
        private long knownTail;

        /** Where the head is unless another thread has moved it. */
        private long next;

        /** The next entry, or null if there is none or its publisher has yet to store it. */
        @Nullable
        Object poll() {
            for (int losses = 0; ; losses++) {
                long word = head.get();
                long first = word & ~Capacity.HALTED_FLAG;
                Object entry = known(first, 1) > 0 ? Slots.getAcquire(slots, first) : null;
                if (entry != null && take(word)) {
                    return entry;
                } else if (entry == null && head.get() == word) {
                    return null;
                }
                flood.afterCollision(losses);
            }
        }

        /** One try at an entry that this taker knows of. Any flag in the head puts it beyond the tail. */
        @Nullable
        Object tryPoll() {
            // Another taker has written both the head and the slots near it. In this order they are fetched together.
            Object likely = Slots.getAcquire(slots, next);
            long first = head.get();
            Object entry = first >= knownTail ? null : first == next ? likely : Slots.getAcquire(slots, first);
            if (entry == null || take(first)) {
                return entry;
            }
            flood.afterCollision(0);
            return null;
        }

        private boolean take(long word) {
            if (!head.compareAndSet(word, word + 1)) {
                return false;
            }
            Slots.setRelease(slots, word, null);
            next = word + 1;
            publishers.signal();
            return true;
        }

        /** As many entries as {@link #poll} would give, up to a limit. */
        List<Object> pollSome(int limit) {
            for (int losses = 0; ; losses++) {
                long word = head.get();
                long first = word & ~Capacity.HALTED_FLAG;
                // Made before the claim, after which nothing may fail.
                Object[] entries = new Object[countFilled(first, known(first, limit))];
                List<Object> list = Arrays.asList(entries);
                if (entries.length > 0 && head.compareAndSet(word, word + entries.length)) {
                    for (int i = 0; i < entries.length; i++) {
                        entries[i] = Objects.requireNonNull(Slots.getAcquire(slots, first + i));
                        Slots.setRelease(slots, first + i, null);
                    }
                    publishers.signal();
                    return list;
                } else if (entries.length == 0 && head.get() == word) {
                    return list;
                }
                flood.afterCollision(losses);
            }
        }

        private int known(long first, int wanted) {
            if (knownTail - first < wanted) {
                knownTail = tail.get();
            }
            return (int) Math.max(0, Math.min(wanted, knownTail - first));
        }
    }
}
