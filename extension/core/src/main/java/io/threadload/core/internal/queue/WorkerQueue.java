package io.threadload.core.internal.queue;

import io.threadload.core.internal.sync.FloodDetector;
import io.threadload.core.internal.sync.SpinLock;
import io.threadload.core.internal.sync.Waiter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The keyed entries that wait for one worker, in a circular array that grows as needed. Each has the bucket of its key,
 * its age among all keyed entries, and a mark: how many entries without a key came before it.
 */
final class WorkerQueue {
    private static final int FIRST_LENGTH = 16;

    /** An empty queue gives up arrays longer than this, so that past bursts do not add up over the workers. */
    private static final int LONGEST_KEPT = 2048;

    private static final Object[] NO_ENTRIES = {};
    private static final long[] NO_STAMPS = {};

    record Keyed(Object entry, int bucket, long age, long mark) {}

    private final SpinLock lock;
    final Waiter waiter;

    /** How many buckets this queue owns. Guarded by the {@link KeyRouter}. */
    int buckets;

    /** Asks the worker to share out some of its buckets. */
    volatile boolean hasSurplus;

    /** Whether the worker has got past its first init, and looked for items. */
    volatile boolean served;

    // Guarded by the lock. Each entry has two stamps: its age above its bucket, and its mark.
    private @Nullable Object[] entries = NO_ENTRIES;
    private long[] stamps = NO_STAMPS;
    private int head;
    private int size;

    WorkerQueue(Waiter waiter, FloodDetector flood) {
        this.lock = new SpinLock(flood);
        this.waiter = waiter;
    }

    /** Appends the entry, unless the table has given its bucket to another queue. */
    boolean offer(AtomicReferenceArray<WorkerQueue> owners, Object entry, int bucket, long age, long mark) {
        lock.lock();
        try {
            if (owners.get(bucket) != this) {
                return false;
            }
            append(entry, bucket, age, mark);
            return true;
        } finally {
            lock.unlock();
        }
    }

    void add(Keyed keyed) {
        lock.runLocked(() -> append(keyed.entry, keyed.bucket, keyed.age, keyed.mark));
    }

    /** Keeps the entries that {@code moved} does not take, and runs the action before any other thread sees the result. */
    void moveOut(Predicate<Keyed> moved, Runnable action) {
        lock.runLocked(() -> {
            for (Keyed keyed : takeAll()) {
                if (!moved.test(keyed)) {
                    append(keyed.entry, keyed.bucket, keyed.age, keyed.mark);
                }
            }
            action.run();
        });
    }

    private void append(Object entry, int bucket, long age, long mark) {
        if (size == entries.length) {
            grow();
        }
        int slot = (head + size++) & (entries.length - 1);
        entries[slot] = entry;
        stamps[2 * slot] = age << KeyRouter.BUCKET_BITS | bucket;
        stamps[2 * slot + 1] = mark;
    }

    /** The first entry, unless there is none or it must wait for more than this many entries without a key. */
    @Nullable
    Object poll(long unkeyedTaken) {
        lock.lock();
        try {
            return size == 0 || stamps[2 * head + 1] > unkeyedTaken ? null : removeFirst();
        } finally {
            lock.unlock();
        }
    }

    private List<Keyed> takeAll() {
        List<Keyed> all = new ArrayList<>(size);
        while (size > 0) {
            long stamp = stamps[2 * head];
            long mark = stamps[2 * head + 1];
            all.add(new Keyed(removeFirst(), bucketOf(stamp), stamp >>> KeyRouter.BUCKET_BITS, mark));
        }
        return all;
    }

    /** Taking the lock here is what keeps a worker from falling asleep on an entry that has just come. */
    int size() {
        lock.lock();
        try {
            return size;
        } finally {
            lock.unlock();
        }
    }

    BitSet occupiedBuckets() {
        BitSet occupied = new BitSet();
        lock.runLocked(() -> {
            for (int i = 0; i < size; i++) {
                occupied.set(bucketOf(stamps[2 * ((head + i) & (entries.length - 1))]));
            }
        });
        return occupied;
    }

    private static int bucketOf(long stamp) {
        return (int) (stamp & (KeyRouter.BUCKETS - 1));
    }

    long ageOfFirst() {
        lock.lock();
        try {
            return size == 0 ? Long.MAX_VALUE : stamps[2 * head] >>> KeyRouter.BUCKET_BITS;
        } finally {
            lock.unlock();
        }
    }

    private Object removeFirst() {
        Object entry = Objects.requireNonNull(entries[head]);
        entries[head] = null;
        head = (head + 1) & (entries.length - 1);
        if (--size == 0 && entries.length > LONGEST_KEPT) {
            entries = NO_ENTRIES;
            stamps = NO_STAMPS;
            head = 0;
        }
        return entry;
    }

    private void grow() {
        int length = Math.max(FIRST_LENGTH, 2 * size);
        Object[] moreEntries = new Object[length];
        long[] moreStamps = new long[2 * length];
        int toEnd = size - head;
        System.arraycopy(entries, head, moreEntries, 0, toEnd);
        System.arraycopy(entries, 0, moreEntries, toEnd, head);
        System.arraycopy(stamps, 2 * head, moreStamps, 0, 2 * toEnd);
        System.arraycopy(stamps, 0, moreStamps, 2 * toEnd, 2 * head);
        entries = moreEntries;
        stamps = moreStamps;
        head = 0;
    }
}
