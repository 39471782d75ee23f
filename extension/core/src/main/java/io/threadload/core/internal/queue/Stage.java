package io.threadload.core.internal.queue;

import com.lmax.disruptor.AlertException;
import com.lmax.disruptor.Sequence;
import com.lmax.disruptor.SequenceBarrier;
import com.lmax.disruptor.TimeoutException;
import com.lmax.disruptor.util.Util;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.outcome.WorkerCounters;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.sync.Waiter;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One handler's way along a {@link RingQueue}, behind the stages of smaller priority. Only its worker writes its sequences.
 * It may read a slot once the publisher and all those stages have passed it.
 */
final class Stage implements QueueReader {
    /** The last entry that this stage has finished; {@code Long.MAX_VALUE} once it has terminated. */
    final Sequence passed = new Sequence();

    final int priority;

    private final Sequence taken = new Sequence();
    private final RingQueue ring;
    private final SequenceBarrier barrier;
    private final Sequence[] upstream;
    private final WaitQueue waiters;
    private final Waiter waiter = new Waiter();
    private long available = -1;

    Stage(RingQueue ring, int priority, SequenceBarrier barrier, Sequence[] upstream, WaitQueue waiters) {
        this.priority = priority;
        this.ring = ring;
        this.barrier = barrier;
        this.upstream = upstream;
        this.waiters = waiters;
    }

    long taken() {
        return taken.get();
    }

    @Override
    public @Nullable Object poll() {
        long next = taken.get() + 1;
        if (next > available && next > lookAhead(next)) {
            return null;
        }
        taken.set(next);
        return ring.entryAt(next, this);
    }

    private long lookAhead(long next) {
        try {
            available = barrier.waitFor(next);
            return available;
        } catch (AlertException | InterruptedException | TimeoutException e) {
            throw new IllegalStateException("This barrier never waits and is never alerted", e);
        }
    }

    @Override
    public boolean isReady() {
        long next = taken.get() + 1;
        return Util.getMinimumSequence(upstream) >= next && ring.isComing(next);
    }

    void wakeIfReady() {
        if (waiters.needsSignal() && isReady()) {
            waiters.signal();
        }
    }

    @Override
    public boolean await(BooleanSupplier condition, long timeoutNanos) {
        return waiters.await(waiter, condition, timeoutNanos);
    }

    @Override
    public void signalNext() {}

    @Override
    public void finish(Object entry, Outcome outcome, WorkerCounters counters) {
        ring.pass(this, entry, outcome, counters);
    }

    @Override
    public boolean isShared() {
        return true;
    }

    /** Every stage has to pass an entry before its slot is free, so none can be counted on alone. */
    @Override
    public boolean canMakeRoom() {
        return false;
    }

    @Override
    public void leave(WorkerCounters counters) {
        ring.remove(this, counters);
    }
}
