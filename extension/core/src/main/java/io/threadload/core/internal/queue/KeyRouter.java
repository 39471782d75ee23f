package io.threadload.core.internal.queue;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.threadload.core.internal.sync.FloodDetector;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.sync.Waiter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Sticky routing: keys hash to a fixed number of buckets, and each bucket belongs to one worker's {@link WorkerQueue}. No key is
 * stored, so memory does not depend on how many there are.
 *
 * <p>Only its owner gives a bucket away, and only while it holds no item, so no key is ever on two workers. It keeps its
 * queue locked while it moves the bucket's entries and then changes the table; a publisher looks at the table again once it
 * has a queue's lock, so later entries land behind the moved ones. Locks are taken in this order: this object, the source's
 * queue, the target's queue.
 */
final class KeyRouter {
    static final int BUCKET_BITS = 12;
    static final int BUCKETS = 1 << BUCKET_BITS;

    /** Multiplying by 2^32 over the golden ratio spreads even consecutive hash codes evenly. */
    private static final int SPREAD = 0x9E3779B9;

    private final WaitQueue workers;
    private final int bits;
    private final int buckets;
    private final AtomicLong moves = new AtomicLong();

    /** Owns every bucket while there is no worker. */
    private final WorkerQueue unowned = new WorkerQueue(new Waiter(), new FloodDetector());

    @GuardedBy("this")
    private final Set<WorkerQueue> queues = new LinkedHashSet<>();

    /** Made for the first key, so that a pool without keys pays nothing. */
    private volatile @Nullable AtomicReferenceArray<WorkerQueue> table;

    /** There are two to the power of {@code bits} buckets, and at most {@link #BUCKETS}. */
    KeyRouter(WaitQueue workers, int bits) {
        this.workers = workers;
        this.bits = bits;
        this.buckets = 1 << bits;
    }

    static int bucketOf(int hash, int bits) {
        return (hash * SPREAD) >>> (Integer.SIZE - bits);
    }

    boolean isInUse() {
        return table != null;
    }

    void put(Object entry, int hash, long age, long mark) {
        AtomicReferenceArray<WorkerQueue> owners = table;
        if (owners == null) {
            owners = openTable();
        }
        int bucket = bucketOf(hash, bits);
        WorkerQueue queue;
        do {
            queue = owners.get(bucket);
        } while (!queue.offer(owners, entry, bucket, age, mark));
        workers.signal(queue.waiter);
    }

    private synchronized AtomicReferenceArray<WorkerQueue> openTable() {
        AtomicReferenceArray<WorkerQueue> owners = table;
        if (owners == null) {
            owners = new AtomicReferenceArray<>(buckets);
            List<WorkerQueue> all = queues.isEmpty() ? List.of(unowned) : List.copyOf(queues);
            for (int bucket = 0; bucket < buckets; bucket++) {
                WorkerQueue queue = all.get(bucket * all.size() / buckets);
                owners.set(bucket, queue);
                queue.buckets++;
            }
            table = owners;
        }
        return owners;
    }

    synchronized void join(WorkerQueue newcomer) {
        queues.add(newcomer);
        if (isInUse() && queues.size() <= buckets) {
            reassign(unowned, 0);
            for (WorkerQueue queue : queues) {
                if (queue.buckets > fairShare()) {
                    queue.hasSurplus = true;
                    workers.signal(queue.waiter);
                }
            }
        }
    }

    /** Called by the queue's worker, between items. */
    synchronized void rebalance(WorkerQueue queue) {
        queue.hasSurplus = false;
        reassign(queue, fairShare());
    }

    /** Called by the queue's worker, which holds nothing. */
    synchronized void leave(WorkerQueue queue) {
        queues.remove(queue);
        reassign(queue, 0);
    }

    @GuardedBy("this")
    private int fairShare() {
        return (buckets + queues.size() - 1) / queues.size();
    }

    @GuardedBy("this")
    private void reassign(WorkerQueue source, int keep) {
        AtomicReferenceArray<WorkerQueue> owners = table;
        if (owners == null || source.buckets <= keep) {
            return;
        }
        WorkerQueue[] targets = new WorkerQueue[buckets];
        if (!source.served && !queues.contains(source)) {
            // What waited for a worker that never began must not go on to wait for another such, perhaps for ever.
            BitSet waiting = source.occupiedBuckets();
            assign(
                    source,
                    keep,
                    waiting::get,
                    queues.stream().filter(queue -> queue.served).toList(),
                    targets);
        }
        List<WorkerQueue> others =
                queues.stream().filter(queue -> queue != source).toList();
        assign(
                source,
                keep,
                bucket -> owners.get(bucket) == source,
                others.isEmpty() ? List.of(unowned) : others,
                targets);
        source.moveOut(keyed -> handOver(keyed, targets[keyed.bucket()]), () -> {
            for (int bucket = 0; bucket < buckets; bucket++) {
                if (targets[bucket] != null) {
                    owners.set(bucket, targets[bucket]);
                }
            }
            moves.incrementAndGet();
        });
    }

    private boolean handOver(WorkerQueue.Keyed keyed, @Nullable WorkerQueue target) {
        if (target != null) {
            target.add(keyed);
            workers.signal(target.waiter);
        }
        return target != null;
    }

    /** Notes a new owner for offered buckets that have none yet: always the taker that has the fewest. */
    @GuardedBy("this")
    private void assign(
            WorkerQueue source, int keep, IntPredicate offered, List<WorkerQueue> candidates, WorkerQueue[] targets) {
        PriorityQueue<WorkerQueue> leastLoaded = new PriorityQueue<>(Comparator.comparingInt(queue -> queue.buckets));
        leastLoaded.addAll(candidates);
        for (int bucket = buckets - 1; bucket >= 0 && source.buckets > keep && !leastLoaded.isEmpty(); bucket--) {
            if (targets[bucket] == null && offered.test(bucket)) {
                WorkerQueue target = leastLoaded.remove();
                targets[bucket] = target;
                target.buckets++;
                source.buckets--;
                leastLoaded.add(target);
            }
        }
    }

    /** How often entries have moved between queues. It rises before the source's queue can be seen without them. */
    long moves() {
        return moves.get();
    }

    @Nullable
    WorkerQueue queueWithOldest() {
        WorkerQueue found = null;
        long oldest = Long.MAX_VALUE;
        for (WorkerQueue queue : queuesInUse()) {
            long age = queue.ageOfFirst();
            if (age < oldest) {
                oldest = age;
                found = queue;
            }
        }
        return found;
    }

    /** Takes out every entry, oldest first. */
    synchronized List<WorkerQueue.Keyed> removeAll() {
        List<WorkerQueue.Keyed> all = new ArrayList<>();
        queuesInUse().forEach(queue -> queue.moveOut(all::add, () -> {}));
        all.sort(Comparator.comparingLong(WorkerQueue.Keyed::age));
        return all;
    }

    int size() {
        return queuesInUse().stream().mapToInt(WorkerQueue::size).sum();
    }

    private List<WorkerQueue> queuesInUse() {
        if (!isInUse()) {
            return List.of();
        }
        synchronized (this) {
            return queues.isEmpty() ? List.of(unowned) : List.copyOf(queues);
        }
    }
}
