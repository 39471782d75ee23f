package io.threadload.core.internal.queue;

import io.threadload.core.internal.settings.WaitStrategy;
import io.threadload.core.internal.sync.FloodDetector;
import io.threadload.core.internal.sync.PaddedLong;
import io.threadload.core.internal.sync.WaitQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongUnaryOperator;

/**
 * The exact bound of every queue, and its <em>gate</em>: the flags that refuse publishers. A publisher is
 * <em>admitted</em> before it stores an item, and the place is <em>released</em> when the item leaves.
 *
 * <p>The gate's flags live in the same word as the count of admissions. So an item is either admitted before the gate
 * closes, and then seen by whoever closed it, or refused: there is no moment in between. Publishers and workers write
 * different counters, and publishers read the workers' only when the room that they last saw is used up.
 */
public final class Capacity {

    /** Places beyond the bound, for follow-up tasks that an executor can neither run at once nor refuse. */
    public static final int RESERVE = 1024;

    /** A queue is crowded when less than an eighth of its places are free. */
    private static final int CROWDED = 8;

    private static final long DRAINING_FLAG = 1L << 60;
    private static final long NO_WORKERS_FLAG = 1L << 61;
    private static final long CLOSED_FLAG = 1L << 62;
    static final long COUNT = DRAINING_FLAG - 1;

    /** Set in {@link #releasedInOrder} while the pool is paused or aborted. */
    static final long HALTED_FLAG = 1L << 61;

    private final PaddedLong admitted = new PaddedLong(0);
    private final PaddedLong released = new PaddedLong(0);

    /** Releases beside those of {@link #release}. A {@link MpmcArrayQueue} keeps its head here, and signals for itself. */
    final PaddedLong releasedInOrder = new PaddedLong(0);

    /** Admissions below this count are known to fit. It stays 0 where the bound can shrink. */
    private final PaddedLong knownLimit = new PaddedLong(0);

    private final AtomicLong cancelled = new AtomicLong();
    private final AtomicLong unstored = new AtomicLong();

    /** Where publishers wait for a {@link KeyPlace}, or for the gate to refuse them. */
    final WaitQueue keyPublishers = new WaitQueue();

    final FloodDetector flood;
    private final WaitQueue publishers;
    private final boolean fixed;
    private volatile int bound;

    /** With a bound of 0 there is no buffer, and {@link #setBound} says how many workers can take an item. */
    public Capacity(int bound) {
        this.bound = bound;
        this.fixed = bound > 0;
        this.flood = new FloodDetector(this::released, bound);
        this.publishers = newWaitQueue(WaitStrategy.BLOCK);
    }

    /** Takes up to {@code wanted} places, and returns how many. */
    public int admitSome(int wanted, Origin origin) {
        for (int collisions = 0; ; collisions++) {
            long word = admitted.get();
            long room = knownLimit.get() - word;
            if (room < wanted) {
                room = gate(word, origin) == AdmitResult.ADMITTED ? room(word) : 0;
                if (room <= 0) {
                    return 0;
                }
            }
            int count = (int) Math.min(room, wanted);
            if (admitted.compareAndSet(word, word + count)) {
                return count;
            }
            flood.afterCollision(collisions);
        }
    }

    /** One try at a place that is known to be free. A flag of the gate makes the word exceed {@link #knownLimit}, so it then fails. */
    public boolean admitToKnownRoom() {
        long word = admitted.get();
        if (word >= knownLimit.get()) {
            return false;
        } else if (admitted.compareAndSet(word, word + 1)) {
            return true;
        }
        flood.afterCollision(0);
        return false;
    }

    /** Takes one place, which may lie up to {@code extra} places beyond the bound. */
    public AdmitResult admit(Origin origin, int extra) {
        for (int collisions = 0; ; collisions++) {
            long word = admitted.get();
            AdmitResult result = word < knownLimit.get() ? AdmitResult.ADMITTED : peek(word, origin, extra);
            if (result != AdmitResult.ADMITTED || admitted.compareAndSet(word, word + 1)) {
                return result;
            }
            flood.afterCollision(collisions);
        }
    }

    /** Counts an item as accepted that will never be stored, unless the gate refuses it. */
    public AdmitResult admitWithoutPlace(Origin origin) {
        // Counted first, so that whoever closes the gate after this thread has found it open will wait for the item.
        unstored.incrementAndGet();
        AdmitResult result = gate(admitted.get(), origin);
        if (result != AdmitResult.ADMITTED) {
            unstored.decrementAndGet();
        }
        return result;
    }

    /** Counts an item as accepted that will never be stored, whatever the gate says. Its outcome must follow at once. */
    public void countUnstored() {
        unstored.incrementAndGet();
    }

    /** What a request for a place would be answered now. */
    public AdmitResult peek(Origin origin) {
        return peek(admitted.get(), origin, 0);
    }

    private AdmitResult peek(long word, Origin origin, int extra) {
        AdmitResult result = gate(word, origin);
        return result == AdmitResult.ADMITTED && room(word) + extra <= 0 ? AdmitResult.FULL : result;
    }

    /** Whether the pool admits such a publisher at all, however full it is. */
    public AdmitResult gate(Origin origin) {
        return gate(admitted.get(), origin);
    }

    private static AdmitResult gate(long word, Origin origin) {
        if ((word & CLOSED_FLAG) != 0 || ((word & DRAINING_FLAG) != 0 && !origin.isInternal())) {
            return AdmitResult.SHUT_DOWN;
        }
        return (word & NO_WORKERS_FLAG) != 0 ? AdmitResult.NO_WORKERS : AdmitResult.ADMITTED;
    }

    private long room(long word) {
        long limit = released() + bound;
        if (fixed && limit != knownLimit.get()) {
            knownLimit.setRelease(limit);
        }
        return limit - (word & COUNT);
    }

    public void release(int count) {
        released.getAndAdd(count);
        publishers.signal();
    }

    /** Takes a place again for an item that had left. That never fails, so the bound may be passed by what workers held. */
    void retake() {
        released.getAndAdd(-1);
        knownLimit.set(0);
    }

    /** Takes back admissions whose items could not be stored. */
    public void cancel(int count) {
        cancelled.addAndGet(count);
        release(count);
    }

    public long accepted() {
        return stored() + unstored.get();
    }

    /** How many items have ever been stored, or are being stored right now. */
    public long stored() {
        long takenBack = cancelled.get();
        return (admitted.get() & COUNT) - takenBack;
    }

    public long released() {
        return released.get() + (releasedInOrder.get() & COUNT);
    }

    /** It may count too many during concurrent changes, but never too few, so 0 is certain. */
    public int placesInUse() {
        long gone = released();
        return (int) Math.min(Integer.MAX_VALUE, (admitted.get() & COUNT) - gone);
    }

    /** A queue for threads that wait for entries or for room, which adapts to how fast they come. */
    WaitQueue newWaitQueue(WaitStrategy strategy) {
        return new WaitQueue(strategy, flood);
    }

    /**
     * In a flood, a publisher that finds little room lets the workers make more. If it took each place as it came free, it
     * would never find the queue full, and would keep taking their cache lines from them.
     */
    public void giveWayIfCrowded() {
        if (flood.yielding.isOn() && room(admitted.get()) < bound / CROWDED) {
            flood.giveHeadStart();
        }
    }

    /** Waits in {@link #publishers} for a condition that room would make true. */
    public void awaitRoom(BooleanSupplier condition, long timeoutNanos) {
        flood.yielding.foundFull();
        publishers.await(null, condition, timeoutNanos);
    }

    /** Where publishers wait for room, or for the gate to refuse them. */
    public WaitQueue publishers() {
        return publishers;
    }

    public boolean isBuffered() {
        return fixed;
    }

    public void setBound(int workers) {
        bound = workers;
        publishers.signal();
    }

    /** From now on, only internal publishers are admitted. */
    public void closeToExternal() {
        changeGate(word -> word | DRAINING_FLAG);
    }

    public void close() {
        changeGate(word -> word | CLOSED_FLAG);
    }

    public void setNoWorkers() {
        changeGate(word -> word | NO_WORKERS_FLAG);
    }

    public void clearNoWorkers() {
        changeGate(word -> word & ~NO_WORKERS_FLAG);
    }

    /** From now on, {@link QueueReader#tryPoll} takes nothing. */
    public void halt() {
        releasedInOrder.getAndUpdate(word -> word | HALTED_FLAG);
    }

    public void resume() {
        releasedInOrder.getAndUpdate(word -> word & ~HALTED_FLAG);
    }

    private void changeGate(LongUnaryOperator change) {
        long word = admitted.getAndUpdate(change);
        if (change.applyAsLong(word) != word) {
            publishers.signalAll();
            keyPublishers.signalAll();
        }
    }
}
