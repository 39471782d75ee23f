package io.threadload.core.internal.queue;

import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.Sequence;
import com.lmax.disruptor.SequenceBarrier;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.outcome.OutcomeRecorder;
import io.threadload.core.internal.outcome.WorkerCounters;
import io.threadload.core.internal.settings.AfterFailure;
import io.threadload.core.internal.settings.ProducerType;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.sync.Slots;
import io.threadload.core.internal.sync.SpinLock;
import io.threadload.core.internal.sync.WaitQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * An LMAX ring in which every worker, a {@link Stage}, sees every entry. The stage that passes an entry last <em>retires</em>
 * it: clears the slot, releases its place and records its outcome. Slots are cleared in order, so the {@link Capacity} alone keeps
 * publishers from overrunning the ring, and they sleep there instead of spinning in the sequencer.
 */
final class RingQueue implements WorkQueue {
    /** Unused where there is one stage. */
    static final class Slot {
        /** What the stages so far made of the entry. Guarded by the lock. */
        Outcome outcome = Outcome.UNMATCHED;

        /** The least priority of a stage that has failed on the entry. It is written before that stage passes. */
        int failedAt = Integer.MAX_VALUE;
    }

    private final RingBuffer<Slot> ring;

    /** Side by side, so that a cache line carries a run of them from core to core. The ring's sequences guard them. */
    private final @Nullable Object[] entries;

    private final Stage[] stages;
    private final Capacity capacity;
    private final OutcomeRecorder recorder;
    private final SpinLock lock;
    private final AtomicInteger joined = new AtomicInteger();
    private final @Nullable SingleProducer singleProducer;
    private final boolean skips;

    /** Guarded by the lock. */
    private long retired = -1;

    /** The stage that retires entries now. There is one at most, so that outcomes are told in order. Guarded by the lock. */
    private @Nullable Stage retiring;

    /** Workers join in the order of the priorities, which is ascending. */
    RingQueue(Settings settings, List<Integer> priorities, Capacity capacity, OutcomeRecorder recorder) {
        boolean single = settings.get(Setting.PRODUCER_TYPE) == ProducerType.SINGLE;
        this.ring = single
                ? RingBuffer.createSingleProducer(Slot::new, settings.capacity(), new NoWait())
                : RingBuffer.createMultiProducer(Slot::new, settings.capacity(), new NoWait());
        this.entries = new Object[ring.getBufferSize()];
        this.singleProducer = single ? new SingleProducer(settings.name()) : null;
        this.capacity = capacity;
        this.lock = new SpinLock(capacity.flood);
        this.recorder = recorder;
        this.skips = settings.get(Setting.AFTER_FAILURE) == AfterFailure.SKIP;
        this.stages = new Stage[priorities.size()];
        for (int i = 0; i < stages.length; i++) {
            Sequence[] upstream = Arrays.stream(stages, 0, priorities.indexOf(priorities.get(i)))
                    .map(stage -> stage.passed)
                    .toArray(Sequence[]::new);
            SequenceBarrier barrier = ring.newBarrier(upstream);
            stages[i] = new Stage(
                    this,
                    priorities.get(i),
                    barrier,
                    upstream,
                    capacity.newWaitQueue(settings.get(Setting.WAIT_STRATEGY)));
        }
    }

    @Override
    public void put(Object entry, @Nullable Object key) {
        if (singleProducer == null || singleProducer.isCaller()) {
            store(entry);
        } else {
            singleProducer.enter(() -> store(entry));
        }
    }

    private void store(Object entry) {
        long sequence = claim(1);
        Slots.setRelease(entries, sequence, entry);
        ring.publish(sequence);
        wakeStages();
    }

    @Override
    public int putSome(Object[] entries, int from, int count) {
        if (singleProducer == null || singleProducer.isCaller()) {
            store(entries, from, count);
        } else {
            singleProducer.enter(() -> store(entries, from, count));
        }
        return count;
    }

    private void store(Object[] entries, int from, int count) {
        long last = claim(count);
        long first = last - count + 1;
        for (int i = 0; i < count; i++) {
            Slots.setRelease(this.entries, first + i, entries[from + i]);
        }
        ring.publish(first, last);
        wakeStages();
    }

    @Override
    public void allowSecondWriter() {
        if (singleProducer != null) {
            singleProducer.share();
        }
    }

    private long claim(int count) {
        return singleProducer == null ? ring.next(count) : SingleProducer.claim(ring, count);
    }

    private void wakeStages() {
        for (Stage stage : stages) {
            stage.wakeIfReady();
        }
    }

    @Override
    public QueueReader join() {
        return stages[joined.getAndIncrement()];
    }

    /** The entry as this stage is to see it. */
    Object entryAt(long sequence, Stage reader) {
        Object entry = Objects.requireNonNull(Slots.getAcquire(entries, sequence));
        if (!skips) {
            return entry;
        } else if (ring.get(sequence).failedAt < reader.priority) {
            return Skipped.entry(entry, Outcome.UNMATCHED);
        }
        for (Stage stage : stages) {
            if (stage.priority < reader.priority && stage.taken() < sequence) {
                return Skipped.entry(
                        entry,
                        Outcome.failed(new IllegalStateException("A handler of an earlier priority has terminated")));
            }
        }
        return entry;
    }

    /**
     * Whether an entry with this sequence is published or about to be. Asking the capacity and not the cursor lets a
     * publisher's admission be the atomic write that a sleeping stage's signal relies on.
     */
    boolean isComing(long sequence) {
        return capacity.stored() > sequence;
    }

    void pass(Stage stage, Object entry, Outcome outcome, WorkerCounters counters) {
        long sequence = stage.passed.get() + 1;
        if (stages.length == 1) {
            Slots.setRelease(entries, sequence, null);
            stage.passed.set(sequence);
            capacity.release(1);
            recorder.complete(entry, outcome, counters);
            return;
        }
        Slot slot = ring.get(sequence);
        lock.lock();
        try {
            slot.outcome = slot.outcome.and(
                    Envelope.callbackOf(entry) instanceof Skipped skipped ? skipped.outcome() : outcome);
            if (outcome.type() == Outcome.Type.FAILED || outcome.type() == Outcome.Type.LEFT) {
                slot.failedAt = Math.min(slot.failedAt, stage.priority);
            }
            stage.passed.setVolatile(sequence);
        } finally {
            lock.unlock();
        }
        advance(stage, counters);
    }

    /** A handler that has terminated holds nobody up, and the others go on without it. */
    void remove(Stage stage, WorkerCounters counters) {
        if (stages.length > 1) {
            stage.passed.setVolatile(Long.MAX_VALUE);
            advance(stage, counters);
        }
    }

    private void advance(Stage stage, WorkerCounters counters) {
        wakeStages();
        while (true) {
            Object entry;
            Outcome outcome;
            lock.lock();
            try {
                if (retiring != null && retiring != stage) {
                    return;
                }
                retiring = retired < passedByAll() ? stage : null;
                if (retiring == null) {
                    return;
                }
                Slot slot = ring.get(++retired);
                entry = Slots.getAcquire(entries, retired);
                outcome = slot.outcome;
                Slots.setRelease(entries, retired, null);
                slot.outcome = Outcome.UNMATCHED;
                slot.failedAt = Integer.MAX_VALUE;
            } finally {
                lock.unlock();
            }
            if (entry != null) {
                capacity.release(1);
                recorder.complete(entry, outcome, counters);
            }
        }
    }

    /** With no stage left, nothing passes any more. The caller holds the lock. */
    private long passedByAll() {
        long least = Long.MAX_VALUE;
        for (Stage stage : stages) {
            least = Math.min(least, stage.passed.get());
        }
        return least == Long.MAX_VALUE ? retired : least;
    }

    @Override
    public @Nullable Object evict(Object newcomer) {
        throw new UnsupportedOperationException("The settings of a Disruptor allow no eviction");
    }

    /** Only for when no stage polls any more. It leaves what a call that is still running holds. */
    @Override
    public List<Object> removeAll() {
        List<Object> removed = new ArrayList<>();
        lock.runLocked(() -> {
            // A lone stage passes without the lock, so only what it never took is safe to touch.
            long first = (stages.length == 1 ? stages[0].taken() : passedByAll()) + 1;
            long last = ring.getCursor();
            for (long sequence = Math.max(first, last - ring.getBufferSize() + 1); sequence <= last; sequence++) {
                Object entry = Slots.getAcquire(entries, sequence);
                if (entry != null && !isHeld(sequence)) {
                    removed.add(entry);
                    Slots.setRelease(entries, sequence, null);
                }
            }
        });
        capacity.release(removed.size());
        return removed;
    }

    private boolean isHeld(long sequence) {
        return Arrays.stream(stages).anyMatch(stage -> stage.passed.get() < sequence && sequence <= stage.taken());
    }

    @Override
    public int size() {
        return capacity.placesInUse();
    }

    /** Makes a barrier answer at once with what is there. Stages wait in a {@link WaitQueue}, like all workers. */
    private static final class NoWait implements com.lmax.disruptor.WaitStrategy {
        @Override
        public long waitFor(long sequence, Sequence cursor, Sequence upstream, SequenceBarrier barrier) {
            return upstream == cursor ? cursor.get() : Math.min(upstream.get(), cursor.get());
        }

        @Override
        public void signalAllWhenBlocking() {}
    }
}
